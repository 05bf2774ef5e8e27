//! Elixir.

use crate::lang::syntax::{
    Conventions, Fallback, Functions, Lexing, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "elixir",
    title: "Elixir",
    extensions: "ex exs",
    interpreters: "elixir",
    keywords: "after alias and case catch cond def defdelegate defguard defimpl defmacro defmacrop
        defmodule defp defprotocol defstruct do else end fn for if import in nil not or quote raise
        receive require rescue try unless unquote use when with",
    booleans: "true false",
    fallback: Fallback {
        line_comments: &["#"],
        quotes: &[
            Quote::Multiline("\"\"\""),
            Quote::Multiline("'''"),
            Quote::Multiline("\""),
            Quote::Line("'"),
        ],
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Elixir),
    structure: Structure {
        continuations: "end do when",
        functions: Functions::Word("def defp defmacro defmacrop"),
        ..Structure::LINES
    },
    conventions: Conventions {
        optional: Optional::COMMAS_IN_TABLES,
        imports: &[
            "alias",
            "import",
            "require",
            "use",
            "@ doc",
            "@ moduledoc",
            "@ spec",
            "@ impl",
        ],
        tests: Tests {
            files: "*_test",
            ..Tests::NONE
        },
        branches: "cond with",
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
