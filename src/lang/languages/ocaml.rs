//! OCaml.

use crate::lang::syntax::{Conventions, Fallback, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "ocaml",
    title: "OCaml",
    extensions: "ml mli",
    interpreters: "ocaml",
    keywords: "and as assert begin do done downto else end exception external for fun function
        functor if in include lazy let match mod module mutable of open rec sig struct then to try
        type val when while with",
    booleans: "true false",
    name_characters: "'",
    fallback: Fallback {
        block_comments: &[("(*", "*)")],
        quotes: &[
            Quote::Multiline("\""),
            Quote::Raw("{|", "|}"),
            Quote::Character,
        ],
        comments_nest: true,
        ..Fallback::NONE
    },
    structure: Structure {
        continuations: "end done in then with",
        ..Structure::LINES
    },
    conventions: Conventions {
        imports: &["open", "include"],
        branches: "match function",
        ..Conventions::COMMANDS
    },
    ..Syntax::SKETCHED
};
