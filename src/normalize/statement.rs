//! Statements as they were written: rows of tokens, with blocks of inner statements between them.
//!
//! `if (a) { b(); c(); }` has the items `if ( a ) {`, a block of two statements, and the item `}`.

use super::item::Item;

#[derive(Debug)]
pub enum Part<'a> {
    Item(Item<'a>),
    Block(Vec<Statement<'a>>),
}

#[derive(Debug, Default)]
pub struct Statement<'a> {
    pub parts: Vec<Part<'a>>,
    pub traits: Traits,
}

/// What the parser, or the modifiers that were dropped, said of a statement.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    pub is_function: bool,
    /// Whether an annotation may make a framework call it.
    pub is_annotated: bool,
    /// Whether a `const` or `final` shows that it introduces its names anew.
    pub is_declaration: bool,
    pub is_private: bool,
}

impl<'a> Part<'a> {
    pub fn as_item(&self) -> Option<&Item<'a>> {
        match self {
            Self::Item(item) => Some(item),
            Self::Block(_) => None,
        }
    }

    /// Whether this is one of these operators or keywords.
    pub fn is(&self, spellings: &[&str]) -> bool {
        self.as_item().is_some_and(|item| item.is(spellings))
    }

    pub fn is_block(&self) -> bool {
        matches!(self, Self::Block(_))
    }

    pub fn declares(&self) -> bool {
        self.as_item().is_some_and(|item| item.declares)
    }
}

pub fn items<'p, 'a>(parts: &'p [Part<'a>]) -> impl DoubleEndedIterator<Item = &'p Item<'a>> {
    parts.iter().filter_map(Part::as_item)
}

/// Whether there is a part at `index`, and it is one of these operators or keywords.
pub fn is_at(parts: &[Part], index: usize, spellings: &[&str]) -> bool {
    parts.get(index).is_some_and(|part| part.is(spellings))
}

/// The index of the first part outside all brackets that `is_wanted` picks by its index.
///
/// An opening bracket lies outside itself, and so does a closing one that was never opened.
pub fn find(parts: &[Part], is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let mut depth = 0;
    for (index, part) in parts.iter().enumerate() {
        if depth <= 0 && is_wanted(index) {
            return Some(index);
        }
        depth = depth.max(0) + part.as_item().map_or(0, Item::nesting);
    }
    None
}

/// The index of the first of these operators or keywords outside all brackets.
pub fn find_any(parts: &[Part], spellings: &[&str]) -> Option<usize> {
    find(parts, |index| parts[index].is(spellings))
}

/// The stretches between the separators outside all brackets.
pub fn split<'p, 'a>(mut parts: &'p [Part<'a>], separator: &str) -> Vec<&'p [Part<'a>]> {
    let mut pieces = Vec::new();
    while let Some(index) = find_any(parts, &[separator]) {
        pieces.push(&parts[..index]);
        parts = &parts[index + 1..];
    }
    pieces.push(parts);
    pieces
}

/// For parts that start with a bracket: what it holds, and what follows it.
pub fn bracketed<'p, 'a>(parts: &'p [Part<'a>]) -> (&'p [Part<'a>], &'p [Part<'a>]) {
    let inside = &parts[1..];
    match find_any(inside, &[")", "]", "}"]) {
        Some(close) => (&inside[..close], &inside[close + 1..]),
        None => (inside, &[]),
    }
}
