//! C. Macro bodies are tokenized like other code, and both branches of an `#if` are kept.

use crate::lang::syntax::{Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "c",
    title: "C",
    extensions: "c h",
    grammar: Some(|_| tree_sitter_c::LANGUAGE.into()),
    keywords: "NULL _Alignas _Alignof _Atomic _Bool _Generic _Noreturn _Static_assert _Thread_local
        auto bool break case char const continue default define do double elif else endif enum
        extern float for goto if ifdef ifndef include inline int long pragma register restrict
        return short signed sizeof static struct switch typedef undef union unsigned void volatile
        while",
    booleans: "true false",
    name_characters: "$",
    digit_separator: Some(b'\''),
    has_bare_points: true,
    nodes: Nodes {
        comments: "comment",
        strings: "string_literal char_literal",
        interpolations: "",
        imports: "preproc_include",
        functions: "function_definition",
        blocks: "translation_unit compound_statement field_declaration_list declaration_list",
    },
    fallback: Fallback {
        quote_prefixes: "l u u8",
        ..Fallback::C_LIKE
    },
    lexing: Some(Lexing::C),
    conventions: Conventions {
        optional: Optional::COMMAS_IN_TABLES,
        imports: &["# import", "# pragma once"],
        tests: Tests {
            files: "test_* *_test *_tests *_unittest *_bench",
            statements: &["START_TEST ("],
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "printf fprintf puts fputs putchar perror fflush syslog",
        private: "static",
        selector: "->",
        switches: "switch",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
