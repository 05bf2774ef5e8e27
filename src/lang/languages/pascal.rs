//! Pascal and Delphi.

use crate::lang::syntax::{Conventions, Fallback, Functions, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "pascal",
    title: "Pascal",
    extensions: "pas dpr lpr",
    keywords: "and array as begin case class const constructor destructor div do downto else end
        except exit finally for function goto if implementation in inherited interface is mod nil
        not of or out override private procedure program property protected public raise record
        repeat set shl shr then to try type unit until uses var virtual while with xor",
    booleans: "true false",
    ignores_case: true,
    fallback: Fallback {
        line_comments: &["//"],
        block_comments: &[("{", "}"), ("(*", "*)")],
        quotes: &[Quote::Doubled("'")],
        ..Fallback::NONE
    },
    structure: Structure {
        statement_after: "; begin try finally except repeat",
        continuations: "begin end else var const until finally except",
        functions: Functions::Word("function procedure constructor destructor"),
        ..Structure::BRACES
    },
    conventions: Conventions {
        imports: &["uses", "unit", "program"],
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
