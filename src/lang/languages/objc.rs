//! Objective-C. It claims a `.m` or `.h` file by its contents.

use crate::lang::syntax::{Conventions, Fallback, Functions, Optional, Structure, Syntax, Tests};

pub const SYNTAX: Syntax = Syntax {
    name: "objc",
    title: "Objective-C",
    extensions: "mm",
    keywords: "NULL Nil autoreleasepool bool break case catch char class const continue default
        define do double else end endif enum extern finally float for goto if ifdef ifndef
        implementation import in include inline int interface long nil pragma property protocol
        return selector self short signed sizeof static struct super switch synchronized throw try
        typedef union unsigned void volatile while",
    booleans: "YES NO true false",
    shares: Some(("m h", is_objective_c)),
    has_bare_points: true,
    fallback: Fallback::C_LIKE,
    structure: Structure {
        directives: "# @",
        functions: Functions::Parameters,
        ..Structure::BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS_IN_TABLES,
        imports: &["# import", "# include", "# pragma", "@ import", "@ class"],
        tests: Tests {
            files: "*Test *Tests",
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};

/// No line of C, C++ or MATLAB starts so.
fn is_objective_c(text: &str) -> bool {
    const STARTS: &[&str] = &[
        "#import <",
        "#import \"",
        "@import ",
        "@interface ",
        "@implementation ",
        "@protocol ",
    ];
    let is_own = |line: &str| STARTS.iter().any(|start| line.starts_with(start));
    text.lines().any(is_own)
}
