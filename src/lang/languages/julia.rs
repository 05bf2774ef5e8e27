//! Julia.

use crate::lang::syntax::{Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "julia",
    title: "Julia",
    extensions: "jl",
    interpreters: "julia",
    keywords: "baremodule begin break catch const continue do else elseif end export finally for
        function global if import in let local macro module nothing quote return struct try using
        where while",
    booleans: "true false",
    has_bare_points: true,
    fallback: Fallback {
        line_comments: &["#"],
        block_comments: &[("#=", "=#")],
        quotes: &[
            Quote::Multiline("\"\"\""),
            Quote::Multiline("\""),
            Quote::Line("`"),
            Quote::Character,
        ],
        comments_nest: true,
        quote_prefixes: "r raw b v",
        ticks_follow_values: true,
        ..Fallback::NONE
    },
    structure: Structure {
        functions: Functions::Word("function macro"),
        ..Structure::LINES
    },
    conventions: Conventions {
        optional: Optional {
            docstrings: true,
            ..Optional::COMMAS_AND_SEMICOLONS
        },
        imports: &["using", "import", "export", "include ("],
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
