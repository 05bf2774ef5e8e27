//! Prev-encoding, of patterns and of a growing text.
//!
//! A text is encoded in both directions. Growing a factor to the right needs the distance to the
//! previous use of a parameter, and growing it to the left needs the distance to the next:
//!
//! ```text
//! letters   x a x a y
//! prev      ∞ a 2 a ∞
//! next      2 a ∞ a ∞
//! ```

use rustc_hash::FxHashMap;

use super::{Error, Letter, Symbol};

#[derive(Clone, Debug, Default)]
struct Encoder {
    last_seen: FxHashMap<Letter, u32>,
}

impl Encoder {
    fn encode(&mut self, letter: Letter, position: u32) -> Symbol {
        let previous = if letter.is_parameter() {
            self.last_seen.insert(letter, position)
        } else {
            None
        };
        Symbol::of(letter, previous.map(|previous| position - previous))
    }
}

/// Replaces each parameter by the distance to its previous occurrence.
///
/// Two p-strings match exactly when their prev-encodings are equal.
///
/// ```
/// use clonehound::pdawg::{letters, prev_encode};
///
/// let encode = |text| prev_encode(&letters(text, "uvxy"));
/// assert_eq!(encode("uvvauvb"), encode("xyyaxyb"));
/// assert_ne!(encode("uvvauvb"), encode("xxxaxxb"));
/// ```
pub fn prev_encode(letters: &[Letter]) -> Vec<Symbol> {
    let mut encoder = Encoder::default();
    letters
        .iter()
        .zip(0..)
        .map(|(&letter, position)| encoder.encode(letter, position))
        .collect()
}

/// A p-string, or several with separators between them, encoded in both directions.
///
/// ```
/// use clonehound::pdawg::{Text, letters, prev_encode};
///
/// let text = Text::from_letters(&letters("xaxy", "xy"))?;
/// assert_eq!(text.reversed().symbols(), prev_encode(&letters("yxax", "xy")));
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Text {
    prev: Vec<Symbol>,
    /// Like `prev`, but each parameter holds the distance to its next occurrence.
    next: Vec<Symbol>,
    encoder: Encoder,
    separators: u32,
}

impl Text {
    /// The most letters and separators that a text holds. It keeps every id and arena offset within
    /// a `u32`.
    pub const MAX_LEN: usize = 1 << 28;

    /// The empty text.
    pub fn new() -> Self {
        Self::default()
    }

    /// The text of one p-string.
    pub fn from_letters(letters: &[Letter]) -> Result<Self, Error> {
        let mut text = Self::new();
        for &letter in letters {
            text.push(letter)?;
        }
        Ok(text)
    }

    /// Appends a letter.
    pub fn push(&mut self, letter: Letter) -> Result<(), Error> {
        let position = self.next_position()?;
        let symbol = self.encoder.encode(letter, position);
        // The previous use of this parameter, if there is one, now has a next use.
        if let Some(previous) = symbol.reach().and_then(|reach| position.checked_sub(reach)) {
            self.next[previous as usize] = symbol;
        }
        self.prev.push(symbol);
        self.next.push(Symbol::of(letter, None));
        Ok(())
    }

    /// Ends the current p-string. No match crosses a separator, and parameters start afresh after
    /// it.
    pub fn push_separator(&mut self) -> Result<(), Error> {
        self.next_position()?;
        let symbol = Symbol::separator(self.separators);
        self.separators += 1;
        self.prev.push(symbol);
        self.next.push(symbol);
        self.encoder.last_seen.clear();
        Ok(())
    }

    pub(super) fn reserve(&mut self, additional: usize) {
        self.prev.reserve(additional);
        self.next.reserve(additional);
    }

    fn next_position(&self) -> Result<u32, Error> {
        if self.len() < Self::MAX_LEN {
            Ok(self.len() as u32)
        } else {
            Err(Error::Full)
        }
    }

    /// The number of letters and separators.
    pub fn len(&self) -> usize {
        self.prev.len()
    }

    /// Whether nothing has been appended.
    pub fn is_empty(&self) -> bool {
        self.prev.is_empty()
    }

    /// The prev-encoding.
    pub fn symbols(&self) -> &[Symbol] {
        &self.prev
    }

    /// This text read backwards. Parameters appended to the result are distinct from those in it.
    pub fn reversed(&self) -> Self {
        let reverse = |symbols: &[Symbol]| symbols.iter().rev().copied().collect();
        Self {
            prev: reverse(&self.next),
            next: reverse(&self.prev),
            encoder: Encoder::default(),
            separators: self.separators,
        }
    }

    /// The symbol that extends the `len` letters from `start` to the right.
    pub(super) fn symbol_after(&self, start: u32, len: u32) -> Symbol {
        self.prev[(start + len) as usize].within(len)
    }

    /// The symbol that extends the `len` letters before `end` to the left.
    pub(super) fn symbol_before(&self, end: u32, len: u32) -> Symbol {
        self.next[(end - len - 1) as usize].within(len)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.prev) + size_of_val(&*self.next)
    }
}
