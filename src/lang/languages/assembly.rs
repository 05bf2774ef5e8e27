//! Assembly for x86, MIPS, ARM and RISC-V. Its lexer tells instructions from names.

use crate::lang::syntax::{Conventions, Fallback, Lexing, OwnNames, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "assembly",
    title: "Assembly",
    extensions: "asm s nasm mips",
    keywords: "byte word dword qword ptr offset rel lsl lsr asr ror sxtw uxtw",
    ignores_case: true,
    name_characters: ".",
    fallback: Fallback {
        line_comments: &[";", "//"],
        block_comments: &[("/*", "*/")],
        quotes: &[Quote::Line("\""), Quote::Line("'")],
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Assembly),
    structure: Structure {
        own_names: OwnNames::All,
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &[
            ".include",
            "% include",
            ".globl",
            ".global",
            "extern",
            "global",
        ],
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
