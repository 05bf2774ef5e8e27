//! The tree of statements on which every stage works.
//!
//! A statement is a row of its own tokens and of blocks of inner statements. `if (a) { b(); c(); }`
//! has the items `if ( a ) {`, a block of two statements, and the item `}`.

use crate::lang::Kind;

/// A token of a statement.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The index of the token in its file.
    pub token: u32,
    /// Whether this is a name at the place where it is introduced.
    pub declares: bool,
    /// For a name that the program itself declares.
    pub variable: Option<u32>,
}

impl Item<'_> {
    /// Whether this is one of these operators or keywords.
    pub fn is(&self, spellings: &[&str]) -> bool {
        matches!(self.kind, Kind::Operator | Kind::Keyword) && spellings.contains(&self.text)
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
        i32::from(self.is(&["(", "[", "{"])) - i32::from(self.is(&[")", "]", "}"]))
    }
}

#[derive(Debug)]
pub enum Part<'a> {
    Item(Item<'a>),
    Block(Vec<Statement<'a>>),
}

impl<'a> Part<'a> {
    pub fn as_item(&self) -> Option<&Item<'a>> {
        match self {
            Self::Item(item) => Some(item),
            Self::Block(_) => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Statement<'a> {
    pub parts: Vec<Part<'a>>,
    pub is_function: bool,
    /// Whether an annotation may make a framework call it.
    pub is_annotated: bool,
    /// Whether it introduces its names anew, and does not just assign to them.
    pub is_declaration: bool,
    pub is_live: bool,
}

impl<'a> Statement<'a> {
    pub fn simple(items: impl IntoIterator<Item = Item<'a>>) -> Self {
        Self {
            parts: items.into_iter().map(Part::Item).collect(),
            ..Self::default()
        }
    }

    /// Its own tokens, without those of the statements inside.
    pub fn items(&self) -> impl Iterator<Item = &Item<'a>> + Clone {
        self.parts.iter().filter_map(Part::as_item)
    }

    /// Whether its first token is one of these operators or keywords.
    pub fn starts_with(&self, spellings: &[&str]) -> bool {
        self.items().next().is_some_and(|first| first.is(spellings))
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Vec<Statement<'a>>> {
        self.parts.iter().filter_map(|part| {
            if let Part::Block(block) = part {
                Some(block)
            } else {
                None
            }
        })
    }

    /// Whether it is no function and has no statements inside.
    pub fn is_simple(&self) -> bool {
        !self.is_function && self.blocks().next().is_none()
    }
}
