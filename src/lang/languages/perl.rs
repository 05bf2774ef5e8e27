//! Perl. The sign of a scalar or an array is part of its name.

use crate::lang::syntax::{
    Conventions, Fallback, Functions, Lexing, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "perl",
    title: "Perl",
    extensions: "pl pm",
    interpreters: "perl",
    keywords: "and cmp defined do else elsif eq eval for foreach ge grep gt if last le local lt map
        my ne next no not or our package redo require return split sub undef unless until use while
        xor",
    name_characters: "$@",
    fallback: Fallback {
        line_comments: &["#"],
        quotes: &[
            Quote::Multiline("\""),
            Quote::Multiline("'"),
            Quote::Line("`"),
        ],
        odd_names: &["$#", "$'", "$\"", "$`", "$/", "$(", "$)"],
        regex_after: &[
            "~", "(", ",", "=", "{", ";", "!", "&&", "||", "?", ":", "if", "unless", "while",
            "and", "or", "not", "split", "grep", "return",
        ],
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Perl),
    structure: Structure {
        functions: Functions::Word("sub"),
        ..Structure::BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS,
        imports: &["use", "no", "require", "package"],
        tests: Tests {
            folders: "t",
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
