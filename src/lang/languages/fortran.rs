//! Fortran, in free and in fixed form.

use crate::lang::syntax::{Conventions, Fallback, Functions, Lexing, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "fortran",
    title: "Fortran",
    extensions: "f for f77 ftn f90 f95 f03 f08",
    keywords: "allocatable allocate and call case character common complex contains continue cycle
        deallocate dimension do double else elseif end enddo endif eq exit external function ge go
        goto gt if implicit include integer intent interface le logical lt module ne none not only
        or parameter precision print program pure read real recursive return select stop subroutine
        then type use where while write",
    booleans: "true false",
    ignores_case: true,
    has_bare_points: true,
    fallback: Fallback {
        line_comments: &["!"],
        quotes: &[Quote::Doubled("'"), Quote::Doubled("\"")],
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Fortran),
    structure: Structure {
        continuations: "end enddo endif",
        functions: Functions::WordUpToNext("function subroutine program"),
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &["use", "include", "implicit"],
        branches: "do",
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
