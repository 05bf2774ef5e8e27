//! TypeScript, with or without JSX. It builds on the record for JavaScript.

use tree_sitter::Language as Grammar;

use super::javascript;
use crate::lang::syntax::{Lexing, Nodes, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "typescript",
    title: "TypeScript",
    extensions: "ts tsx mts cts",
    interpreters: "deno ts-node tsx",
    family: Some("javascript"),
    grammar: Some(pick_grammar),
    keywords: "abstract as async await break case catch class const continue debugger default
        delete do else enum export extends finally for function if implements import in instanceof
        interface keyof let new null private protected public readonly return static super switch
        this throw try typeof undefined var void while with yield",
    nodes: Nodes {
        strings: "string template_string template_literal_type regex",
        interpolations: "template_substitution template_type",
        blocks: "program statement_block class_body interface_body switch_body switch_case
            switch_default",
        ..javascript::SYNTAX.nodes
    },
    lexing: Some(Lexing::TypeScript),
    ..javascript::SYNTAX
};

/// One grammar cannot serve both dialects: `<T>value` is a cast in one and an element in the other.
fn pick_grammar(text: &str) -> Grammar {
    let has_elements = text.contains("</") || text.contains("/>");
    if has_elements {
        tree_sitter_typescript::LANGUAGE_TSX.into()
    } else {
        tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into()
    }
}
