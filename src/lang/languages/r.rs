//! R. A dot can be part of a name, as in `is.na`.

use crate::lang::syntax::{
    Conventions, Fallback, Idioms, Nodes, Optional, Quote, QuotedName, Syntax, Tests,
};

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
    has_bare_points: true,
    quoted_name: Some(QuotedName::Between("`")),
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
        quotes: &[Quote::Multiline("\""), Quote::Multiline("'")],
        ..Fallback::NONE
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &[
            "library (",
            "require (",
            "requireNamespace (",
            "source (",
            "box :: use (",
            "NAME ( library (",
        ],
        tests: Tests {
            files: "test-* test_*",
            folders: "testthat tinytest",
            statements: &["test_that ("],
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "print cat message",
        selector: "$",
        lengths: "length",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
