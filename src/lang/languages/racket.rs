//! Racket and Scheme.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "racket",
    title: "Racket",
    extensions: "rkt scm ss sld sls",
    interpreters: "racket guile",
    keywords: "and begin case cond define define-record-type define-struct define-syntax
        define-values do else for for/fold for/list if import lambda let let* let-values letrec
        match module not or provide quote require set! struct syntax-case syntax-rules unless when
        λ + - * / < > = <= >=",
    name_characters: "-+*/<>=!?:&%$^~",
    fallback: Fallback {
        line_comments: &[";"],
        block_comments: &[("#|", "|#")],
        quotes: &[Quote::Multiline("\"")],
        comments_nest: true,
        backslash_escapes: true,
        ..Fallback::NONE
    },
    structure: Structure::LISTS,
    conventions: Conventions {
        imports: &["# lang", "( require", "( provide", "( import"],
        branches: "cond when match case for/list for/fold",
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
