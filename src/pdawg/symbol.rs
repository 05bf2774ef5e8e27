//! The two alphabets: letters of p-strings, and symbols of their prev-encodings.

use std::fmt;

/// One character of a p-string: static, or a parameter that may be renamed.
///
/// ```
/// use clonehound::pdawg::Letter;
///
/// assert!(Letter::parameter(7).is_parameter());
/// assert_ne!(Letter::parameter(7), Letter::constant(7));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Letter(u32);

impl Letter {
    /// Ids of both kinds are below this number.
    pub const ID_LIMIT: u32 = 1 << 30;

    /// A static letter, which matches only itself.
    ///
    /// # Panics
    /// If `id` is not below [`Letter::ID_LIMIT`].
    pub const fn constant(id: u32) -> Self {
        assert!(
            id < Self::ID_LIMIT,
            "a letter's id must be below Letter::ID_LIMIT"
        );
        Self(id)
    }

    /// A parameter, which matches any parameter under a one-to-one renaming.
    ///
    /// # Panics
    /// If `id` is not below [`Letter::ID_LIMIT`].
    pub const fn parameter(id: u32) -> Self {
        Self(Self::constant(id).0 | Self::ID_LIMIT)
    }

    /// Whether this letter may be renamed.
    pub const fn is_parameter(self) -> bool {
        self.0 >= Self::ID_LIMIT
    }

    /// The id this letter was made from.
    pub const fn id(self) -> u32 {
        self.0 % Self::ID_LIMIT
    }
}

/// Reads `text` as a p-string in which the characters of `parameters` are the parameters.
///
/// ```
/// use clonehound::pdawg::{Letter, letters};
///
/// let expected = [Letter::parameter('x'.into()), Letter::constant('a'.into())];
/// assert_eq!(letters("xa", "xy"), expected);
/// ```
pub fn letters(text: &str, parameters: &str) -> Vec<Letter> {
    let letter = |c: char| {
        if parameters.contains(c) {
            Letter::parameter(c.into())
        } else {
            Letter::constant(c.into())
        }
    };
    text.chars().map(letter).collect()
}

/// One character of a prev-encoding.
///
/// Symbols are ordered static < separator < distance (ascending) < infinity, so the parameter edges
/// of a node are the tail of its sorted edge list.
///
/// ```
/// use clonehound::pdawg::{SymbolKind, letters, prev_encode};
///
/// let symbols = prev_encode(&letters("xax", "x"));
/// assert_eq!(symbols[2].kind(), SymbolKind::Distance(2));
/// assert!(symbols[1] < symbols[2] && symbols[2] < symbols[0]);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub(super) u32);

/// What a [`Symbol`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// The static letter with this id.
    Static(u32),
    /// The boundary with this number. No two are equal, and no pattern contains one.
    Separator(u32),
    /// A parameter that last occurred this many letters earlier.
    Distance(usize),
    /// A parameter that has not occurred before.
    Infinity,
}

// Where each kind starts within the `u32`. Static letters start at 0, and infinity is the maximum.
const SEPARATORS: u32 = Letter::ID_LIMIT;
const DISTANCES: u32 = 1 << 31;

impl Symbol {
    pub(super) const INFINITY: Self = Self(u32::MAX);

    pub(super) const fn separator(number: u32) -> Self {
        Self(SEPARATORS + number)
    }

    pub(super) const fn distance(distance: u32) -> Self {
        Self(DISTANCES.saturating_add(distance))
    }

    /// The symbol of `letter`, given how far away its nearest other occurrence is.
    pub(super) fn of(letter: Letter, distance: Option<u32>) -> Self {
        if letter.is_parameter() {
            distance.map_or(Self::INFINITY, Self::distance)
        } else {
            Self(letter.id())
        }
    }

    /// How far a parameter points back. Infinity points further than any text is long.
    pub(super) const fn reach(self) -> Option<u32> {
        self.0.checked_sub(DISTANCES)
    }

    /// This symbol as it reads after a string of `len` letters: a distance that points outside is
    /// infinite.
    pub(super) fn within(self, len: u32) -> Self {
        if self > Self::distance(len) {
            Self::INFINITY
        } else {
            self
        }
    }

    /// What this symbol stands for.
    pub fn kind(self) -> SymbolKind {
        match self.0 {
            u32::MAX => SymbolKind::Infinity,
            DISTANCES.. => SymbolKind::Distance((self.0 - DISTANCES) as usize),
            SEPARATORS.. => SymbolKind::Separator(self.0 - SEPARATORS),
            id => SymbolKind::Static(id),
        }
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}
