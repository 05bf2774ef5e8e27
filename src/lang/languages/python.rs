//! Python. Indentation delimits its blocks, and so becomes tokens.

use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "python",
    title: "Python",
    extensions: "py pyi pyw",
    interpreters: "python pypy",
    grammar: Some(|_| tree_sitter_python::LANGUAGE.into()),
    keywords: "None and as assert async await break class continue def del elif else except finally
        for from global if import in is lambda nonlocal not or pass raise return try while with
        yield",
    booleans: "True False",
    indented: Some("class def return try while"),
    assignment_declares: true,
    interpolates: has_format_prefix,
    has_bare_points: true,
    nodes: Nodes {
        comments: "comment",
        strings: "string format_specifier type_conversion",
        interpolations: "interpolation format_expression",
        imports: "import_statement import_from_statement future_import_statement",
        functions: "function_definition decorated_definition",
        blocks: "module block",
    },
    fallback: Fallback {
        line_comments: &["#"],
        quotes: &[
            Quote::Multiline("\"\"\""),
            Quote::Multiline("'''"),
            Quote::Line("\""),
            Quote::Line("'"),
        ],
        quote_prefixes: "r u b f t br rb fr rf tr rt",
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Python),
    conventions: Conventions {
        optional: Optional {
            docstrings: true,
            parentheses_after: &["return", "=", "if", "elif", "while"],
            ..Optional::COMMAS_AND_SEMICOLONS
        },
        imports: &[
            "__all__ =",
            "__all__ +=",
            "NAME = importlib . import_module (",
        ],
        attributes: Attributes::AtLineStart,
        tests: Tests {
            files: "test_* *_test *_tests tests conftest bench_*",
            attributes: "pytest",
            statements: &["class NAME ( .. *TestCase"],
            ..Tests::NONE
        },
        per_type_methods: "__eq__ __hash__ __repr__",
        has_scripts: true,
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "print pprint stdout stderr logging logger log LOG LOGGER debug info warning",
        receivers: "self cls",
        receiver_is_parameter: true,
        switches: "match",
        wrappers: "try finally with",
        ranges: "range xrange",
        lengths: "len",
        ..Idioms::NONE
    },
    ..Syntax::PLAIN
};

/// Whether a string starts like `f"`, `rf"` or `t"`.
fn has_format_prefix(string: &str) -> bool {
    let mut prefix = string.bytes().take_while(u8::is_ascii_alphabetic);
    prefix.any(|letter| b"fFtT".contains(&letter))
}
