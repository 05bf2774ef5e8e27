//! Bidirectional matching: edges grow a pattern to the right, the suffix-link tree to the left.

use rustc_hash::FxHashMap;

use super::{Letter, Locus, Pdawg, Symbol};

/// A pattern that occurs in the text and grows by one letter on either side.
///
/// A step costs one binary search among the edges or the children of a node.
///
/// ```
/// use clonehound::pdawg::{Letter, Pdawg, Text, letters};
///
/// let pdawg = Pdawg::online(Text::from_letters(&letters("xaxay", "xy"))?);
/// let (a, z) = (Letter::constant('a'.into()), Letter::parameter(0));
/// let mut cursor = pdawg.cursor();
/// assert!(cursor.extend_right(a) && cursor.extend_left(z));
/// assert_eq!(cursor.count(), 2);
/// assert!(cursor.extend_right(z));
/// assert_eq!(cursor.starts().collect::<Vec<_>>(), [0]);
/// assert!(!cursor.extend_left(a));
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cursor<'a> {
    pdawg: &'a Pdawg,
    locus: Locus,
    /// The position of the pattern's first letter. It goes negative, so that others stay as they are.
    left: i32,
    /// The first and last position of each parameter in the pattern.
    extents: FxHashMap<Letter, (i32, i32)>,
}

impl Pdawg {
    /// A cursor on the empty pattern.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor {
            pdawg: self,
            locus: Locus::EMPTY,
            left: 0,
            extents: FxHashMap::default(),
        }
    }
}

impl Cursor<'_> {
    /// Appends `letter` and returns `true`, or stays as it is if the longer pattern does not occur.
    #[must_use = "the pattern has not grown if this is false"]
    pub fn extend_right(&mut self, letter: Letter) -> bool {
        let position = self.left + self.locus.len as i32;
        let symbol = Symbol::of(
            letter,
            self.extents
                .get(&letter)
                .map(|&(_, last)| position.abs_diff(last)),
        );
        let Some(locus) = self.pdawg.step(self.locus, symbol) else {
            return false;
        };
        self.advance(locus, letter, position);
        true
    }

    /// Prepends `letter` and returns `true`, or stays as it is if the longer pattern does not occur.
    #[must_use = "the pattern has not grown if this is false"]
    pub fn extend_left(&mut self, letter: Letter) -> bool {
        let (pdawg, Locus { node, len }, position) = (self.pdawg, self.locus, self.left - 1);
        let symbol = Symbol::of(
            letter,
            self.extents
                .get(&letter)
                .map(|&(first, _)| position.abs_diff(first)),
        );
        let node = if len < pdawg.len(node) {
            (pdawg.text.symbol_before(pdawg.first_end(node) as u32, len) == symbol).then_some(node)
        } else {
            pdawg.child(node, symbol)
        };
        let Some(node) = node else { return false };
        self.left = position;
        self.advance(Locus { node, len: len + 1 }, letter, position);
        true
    }

    fn advance(&mut self, locus: Locus, letter: Letter, position: i32) {
        self.locus = locus;
        if letter.is_parameter() {
            let (first, last) = self.extents.entry(letter).or_insert((position, position));
            (*first, *last) = (position.min(*first), position.max(*last));
        }
    }

    /// Where the pattern is in the graph.
    pub fn locus(&self) -> Locus {
        self.locus
    }

    /// The number of occurrences, in time linear in that number.
    pub fn count(&self) -> usize {
        self.starts().count()
    }

    /// Where the occurrences start, in no particular order.
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        self.pdawg.starts(self.locus)
    }
}
