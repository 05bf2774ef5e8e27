//! Lua.

use crate::lang::syntax::{
    Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "lua",
    title: "Lua",
    extensions: "lua",
    interpreters: "lua luajit",
    keywords: "and break do else elseif end for function goto if in local nil not or repeat return
        then until while",
    booleans: "true false",
    fallback: Fallback {
        line_comments: &["--"],
        block_comments: &[("--[[", "]]"), ("--[=[", "]=]"), ("--[==[", "]==]")],
        quotes: &[
            Quote::Line("\""),
            Quote::Line("'"),
            Quote::Raw("[[", "]]"),
            Quote::Raw("[=[", "]=]"),
            Quote::Raw("[==[", "]==]"),
        ],
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: "; then do",
        continuations: "end until then do",
        functions: Functions::Word("function"),
        ..Structure::LINES
    },
    conventions: Conventions {
        optional: Optional::COMMAS_AND_SEMICOLONS,
        imports: &["require", ".. = require"],
        tests: Tests {
            files: "*_spec *_test test_*",
            folders: "spec",
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
