//! Any other text, on request. Every word is a name and every line a statement, and nothing is a comment.

use crate::lang::syntax::{Fallback, Quote, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "generic",
    title: "Other text",
    fallback: Fallback {
        quotes: &[Quote::Line("\"")],
        ..Fallback::NONE
    },
    ..Syntax::PLAIN
};
