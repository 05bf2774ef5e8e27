//! CSS. It declares and does nothing, so its clones are notes.

use crate::lang::syntax::{Conventions, Fallback, Lexing, OwnNames, Quote, Structure, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "css",
    title: "CSS",
    extensions: "css",
    keywords: "important",
    name_characters: "-",
    fallback: Fallback {
        block_comments: &[("/*", "*/")],
        quotes: &[Quote::Line("\""), Quote::Line("'")],
        ..Fallback::NONE
    },
    lexing: Some(Lexing::Css),
    structure: Structure {
        own_names: OwnNames::After(". # $"),
        ..Structure::BRACES
    },
    conventions: Conventions {
        imports: &["@ import", "@ use", "@ forward"],
        ..Conventions::NONE
    },
    ..Syntax::SKETCHED
};
