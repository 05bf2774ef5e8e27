//! The part of a record that stands in for a grammar. `skim/sketch.rs` reads it.
//!
//! Lists of words are separated by white space, and in lower case if the language ignores case.

pub struct Structure {
    /// Whether a line starts a statement, unless the line before ends in an operator.
    pub lines_are_statements: bool,
    /// A statement starts after each of these, except in parentheses and square brackets.
    pub statement_after: &'static str,
    /// Words that never start a statement, but go on with one.
    pub continuations: &'static str,
    /// Signs that start a statement which ends with its line, like the `#` of `#import`.
    pub directives: &'static str,
    pub functions: Functions,
    pub own_names: OwnNames,
}

/// How a function is told, and how far it reaches.
#[derive(Clone, Copy)]
pub enum Functions {
    None,
    /// One of these words is on its first line. It takes its braces, or else the lines that are
    /// indented further.
    Word(&'static str),
    /// The same where bodies are often not indented. It reaches to the next function.
    WordUpToNext(&'static str),
    /// A name and parameters come before its braces or its `=>`.
    Parameters,
}

/// Which names a programmer chooses, and so may change in a copy. The others are a library's.
#[derive(Clone, Copy)]
pub enum OwnNames {
    All,
    /// All but those that are only ever called, as in `f(x)`, or selected, as in `x.f`.
    Uncalled,
    /// All but those that only ever stand first in a list, as in `(f x)`.
    NotFirstInList,
    /// Those that somewhere follow one of these words. `NAME` stands for any name.
    After(&'static str),
}

impl Structure {
    pub const LINES: Self = Self {
        lines_are_statements: true,
        statement_after: ";",
        continuations: "end",
        directives: "",
        functions: Functions::None,
        own_names: OwnNames::Uncalled,
    };

    pub const BRACES: Self = Self {
        lines_are_statements: false,
        statement_after: "; { }",
        continuations: "else elsif catch finally",
        ..Self::LINES
    };

    pub const LINES_AND_BRACES: Self = Self {
        lines_are_statements: true,
        statement_after: "; {",
        ..Self::BRACES
    };

    pub const LISTS: Self = Self {
        statement_after: "",
        continuations: "",
        own_names: OwnNames::NotFirstInList,
        ..Self::LINES
    };
}
