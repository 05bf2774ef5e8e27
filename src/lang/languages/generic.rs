//! Any other text, on request: each word is a name, each line a statement, and nothing a comment.

use crate::lang::syntax::{Conventions, Fallback, Quote, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "generic",
    title: "Other text",
    fallback: Fallback {
        quotes: &[Quote::Line("\"")],
        ..Fallback::NONE
    },
    conventions: Conventions {
        has_scripts: true,
        ..Conventions::NONE
    },
    ..Syntax::PLAIN
};
