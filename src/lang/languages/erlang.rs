//! Erlang.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "erlang",
    title: "Erlang",
    extensions: "erl hrl",
    interpreters: "escript",
    keywords: "after and andalso band begin bnot bor bsl bsr bxor case catch div end fun if not of
        or orelse receive rem try when xor",
    booleans: "true false",
    fallback: Fallback {
        line_comments: &["%"],
        quotes: &[Quote::Multiline("\""), Quote::Line("'")],
        odd_names: &[
            "$\"", "$'", "$%", "$\\\"", "$\\'", "$(", "$)", "$[", "$]", "${", "$}",
        ],
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: ". , ; ->",
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &[
            "- module",
            "- export",
            "- import",
            "- include",
            "- include_lib",
            // Types only declare, as imports do.
            "- spec",
            "- type",
            "- opaque",
            "- callback",
        ],
        imports_end_at: Some("."),
        tests: Tests {
            files: "*_SUITE *_tests",
            ..Tests::NONE
        },
        branches: "case receive",
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
