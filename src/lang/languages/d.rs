//! D.

use crate::lang::syntax::{
    Conventions, Fallback, Functions, Optional, Quote, Structure, Syntax, Tests,
};

pub const SYNTAX: Syntax = Syntax {
    name: "d",
    title: "D",
    extensions: "d di",
    interpreters: "rdmd",
    keywords: "alias assert auto bool break case cast catch char class const continue default do
        double else enum final finally float for foreach if immutable import in int interface is
        long mixin module new nothrow null out override private public pure ref return scope static
        struct super switch template this throw try typeof uint ulong unittest version void while",
    booleans: "true false",
    is_foreign: is_makefile,
    fallback: Fallback {
        line_comments: &["//"],
        block_comments: &[("/*", "*/"), ("/+", "+/")],
        quotes: &[
            Quote::Multiline("\""),
            Quote::Raw("`", "`"),
            Quote::Raw("r\"", "\""),
            Quote::Character,
        ],
        ..Fallback::NONE
    },
    structure: Structure {
        functions: Functions::Parameters,
        ..Structure::BRACES
    },
    conventions: Conventions {
        optional: Optional::COMMAS,
        imports: &["import", "module", "public import"],
        tests: Tests {
            statements: &["unittest {", ".. unittest {"],
            ..Tests::NONE
        },
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};

/// Compilers list the dependencies of an object file in a `.d` file too.
fn is_makefile(text: &str) -> bool {
    !text.contains([';', '{'])
}
