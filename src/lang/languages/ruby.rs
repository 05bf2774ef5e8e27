//! Ruby. The `@` or `$` of a variable is part of its name.

use crate::lang::syntax::{
    Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "ruby",
    title: "Ruby",
    extensions: "rb rake gemspec",
    interpreters: "ruby",
    grammar: Some(|_| tree_sitter_ruby::LANGUAGE.into()),
    keywords: "alias and begin break case class def do else elsif end ensure for if in module next
        nil not or redo rescue retry return self super then undef unless until when while yield",
    booleans: "true false",
    name_characters: "@$",
    assignment_declares: true,
    nodes: Nodes {
        comments: "comment uninterpreted",
        strings: "string regex heredoc_beginning heredoc_body string_array symbol_array subshell
            delimited_symbol character",
        interpolations: "interpolation",
        imports: "",
        functions: "method singleton_method",
        blocks: "program body_statement block_body then else do",
    },
    fallback: Fallback {
        line_comments: &["#"],
        quotes: &[Quote::Multiline("\""), Quote::Multiline("'")],
        block_comments: &[("=begin", "\n=end")],
        odd_names: &["$'", "$\"", "$`"],
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Ruby),
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &[
            "require STRING",
            "require ( STRING",
            "require_relative",
            "autoload",
            "load STRING",
        ],
        tests: Tests {
            files: "*_test *_spec test_*",
            folders: "spec",
            statements: &[
                "RSpec . describe",
                "class NAME < .. *Test",
                "class NAME < .. *TestCase",
            ],
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "puts print printf p pp warn logger STDERR $stderr",
        receivers: "self",
        switches: "case",
        wrappers: "begin ensure",
        lengths: "length size",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
