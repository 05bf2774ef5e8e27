//! Bash. Commands and bare words are split like other code, so `ls -l a.txt` has four names.

use crate::lang::syntax::{Conventions, Fallback, Idioms, Nodes, Optional, Quote, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "bash",
    title: "Bash",
    extensions: "sh bash",
    interpreters: "bash sh dash ksh zsh",
    grammar: Some(|_| tree_sitter_bash::LANGUAGE.into()),
    keywords: "case declare do done elif else esac export fi for function if in local readonly
        return select then until while",
    booleans: "true false",
    assignment_declares: true,
    // As in `16#FF`.
    digit_separator: Some(b'#'),
    nodes: Nodes {
        comments: "comment",
        strings: "string raw_string ansi_c_string heredoc_body",
        interpolations: "expansion simple_expansion command_substitution",
        imports: "",
        functions: "function_definition",
        blocks: "program compound_statement do_group",
    },
    fallback: Fallback {
        line_comments: &["#"],
        quotes: &[Quote::Multiline("\""), Quote::Raw("'", "'")],
        comments_start_words: true,
        backslash_escapes: true,
        ..Fallback::NONE
    },
    conventions: Conventions {
        optional: Optional {
            semicolons: true,
            ..Optional::NONE
        },
        imports: &["source", "."],
        tests: Tests {
            files: "test_* test-* *_test *-test *_spec",
            ..Tests::NONE
        },
        has_scripts: true,
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "echo printf logger",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};
