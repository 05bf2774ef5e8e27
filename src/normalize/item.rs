//! A token, with what the normaliser has found out about it.

use crate::lang::{Kind, lists};

/// Whether code takes part in what the program does. The first is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    /// It can have no effect, whoever calls the program.
    Dead,
    /// The program does not get there, but another that uses it as a library may.
    Uncalled,
    Live,
}

#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The index of the token, counted through all files of the program.
    pub token: u32,
    /// Whether this is a name at the place where it is introduced.
    pub declares: bool,
    /// For a name that the program itself declares.
    pub variable: Option<u32>,
    pub usage: Usage,
}

impl Item<'_> {
    /// For a node that has no token of its own, and no letter.
    pub const NONE: Self = Self {
        kind: Kind::Operator,
        text: "",
        token: 0,
        declares: false,
        variable: None,
        usage: Usage::Live,
    };

    /// Whether this is one of these operators or keywords.
    pub fn is(&self, spellings: &[&str]) -> bool {
        matches!(self.kind, Kind::Operator | Kind::Keyword) && spellings.contains(&self.text)
    }

    /// Whether this is a name or keyword in a list of a language's idioms.
    pub fn is_listed(&self, words: &str) -> bool {
        matches!(self.kind, Kind::Name | Kind::Keyword) && lists(words, self.text)
    }

    /// A token that a rewrite puts where this one stands.
    pub fn replaced(&self, kind: Kind, text: &'static str) -> Self {
        Self {
            kind,
            text,
            declares: false,
            variable: None,
            ..*self
        }
    }

    /// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
    pub fn nesting(&self) -> i32 {
        match (self.kind, self.text.as_bytes()) {
            (Kind::Operator, b"(" | b"[" | b"{") => 1,
            (Kind::Operator, b")" | b"]" | b"}") => -1,
            _ => 0,
        }
    }
}
