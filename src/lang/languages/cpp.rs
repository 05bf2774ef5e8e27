//! C++. It builds on the record for C, and claims a `.h` file by its contents.

use super::c;
use crate::lang::syntax::{
    Attributes, Conventions, Fallback, Idioms, Lexing, Nodes, Optional, Quote, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "cpp",
    title: "C++",
    extensions: "cpp cc cxx c++ hpp hh hxx h++ ipp tpp inl ino",
    shares: Some(("h", is_cpp)),
    family: Some("c"),
    grammar: Some(|_| tree_sitter_cpp::LANGUAGE.into()),
    keywords: "NULL alignas alignof and auto bool break case catch char class co_await co_return
        co_yield concept const const_cast consteval constexpr constinit continue decltype default
        define delete do double dynamic_cast elif else endif enum explicit extern float for friend
        goto if ifdef ifndef include inline int long mutable namespace new noexcept not nullptr
        operator or pragma private protected public register reinterpret_cast requires return short
        signed sizeof static static_assert static_cast struct switch template this thread_local
        throw try typedef typeid typename undef union unsigned using virtual void volatile while",
    nodes: Nodes {
        strings: "string_literal raw_string_literal char_literal",
        imports: "preproc_include using_declaration",
        ..c::SYNTAX.nodes
    },
    fallback: Fallback {
        quotes: &[
            Quote::Raw("R\"(", ")\""),
            Quote::Line("\""),
            Quote::Character,
        ],
        ..c::SYNTAX.fallback
    },
    lexing: Some(Lexing::Cpp),
    conventions: Conventions {
        optional: Optional::COMMAS_IN_TABLES,
        imports: &[
            "# import",
            "# pragma once",
            "import NAME",
            "import <",
            "export import",
        ],
        attributes: Attributes::Brackets,
        tests: Tests {
            files: "test_* *_test *_tests *_unittest *Test *Tests *_bench *_benchmark",
            statements: &[
                "TEST (",
                "TEST_F (",
                "TEST_P (",
                "TYPED_TEST (",
                "TEST_CASE (",
                "SCENARIO (",
                "BOOST_AUTO_TEST_CASE (",
            ],
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    idioms: Idioms {
        outputs: "printf fprintf puts fputs putchar perror fflush syslog cout cerr clog print
            println",
        receivers: "this",
        private: "",
        wrappers: "try",
        lengths: "size length",
        elements: "at",
        ..c::SYNTAX.idioms
    },
    ..c::SYNTAX
};

/// Looks only at how lines start, since the comments of a C header may well speak of classes.
fn is_cpp(header: &str) -> bool {
    const STARTS: &[&str] = &[
        "class ",
        "namespace ",
        "template ",
        "template<",
        "using ",
        "public:",
        "private:",
        "std::",
        "constexpr ",
    ];
    let includes_library = |line: &str| {
        line.strip_prefix("#include <")
            .is_some_and(|name| !name.contains('.'))
    };
    header
        .lines()
        .map(str::trim_start)
        .any(|line| includes_library(line) || STARTS.iter().any(|start| line.starts_with(start)))
}
