//! Zig.

use crate::lang::syntax::{
    Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "zig",
    title: "Zig",
    extensions: "zig",
    keywords: "align and anytype asm break catch comptime const continue defer else enum errdefer
        error export extern fn for if inline null opaque or orelse packed pub return struct switch
        test try undefined union unreachable var volatile while",
    booleans: "true false",
    fallback: Fallback {
        line_comments: &["//"],
        quotes: &[
            Quote::Line("\""),
            Quote::Character,
            Quote::Raw("\\\\", "\n"),
        ],
        ..Fallback::NONE
    },
    structure: Structure {
        continuations: "else catch orelse",
        functions: Functions::Word("fn"),
        ..Structure::BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS,
        imports: &[".. = @ import ("],
        tests: Tests {
            statements: &["test STRING", "test {"],
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
