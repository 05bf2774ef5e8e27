//! R. A dot can be part of a name, as in `is.na`.

use crate::lang::syntax::{Fallback, Nodes, Quote, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "r",
    title: "R",
    extensions: "r",
    interpreters: "Rscript",
    grammar: Some(|_| tree_sitter_r::LANGUAGE.into()),
    keywords: "Inf NA NULL NaN break else for function if in next repeat while",
    booleans: "TRUE FALSE",
    name_characters: ".",
    assignment_declares: true,
    nodes: Nodes {
        comments: "comment",
        strings: "string",
        interpolations: "",
        imports: "",
        functions: "function_definition",
        blocks: "program braced_expression",
    },
    fallback: Fallback {
        line_comments: &["#"],
        quotes: &[
            Quote::Multiline("\""),
            Quote::Multiline("'"),
            Quote::Line("`"),
        ],
        ..Fallback::NONE
    },
    ..Syntax::PLAIN
};
