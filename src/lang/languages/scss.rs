//! SCSS and Less. They add line comments to CSS, and can match it.

use super::css;
use crate::lang::syntax::{Fallback, Syntax};

pub const SYNTAX: Syntax = Syntax {
    name: "scss",
    title: "SCSS and Less",
    extensions: "scss less",
    family: Some("css"),
    fallback: Fallback {
        line_comments: &["//"],
        comments_start_words: true,
        ..css::SYNTAX.fallback
    },
    ..css::SYNTAX
};
