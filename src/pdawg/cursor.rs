//! Bidirectional matching: edges grow a pattern to the right, the suffix-link tree to the left.
//!
//! In `xaxay`, the pattern `a` shares its node with `∞a`. Every `a` has the same symbol before it,
//! so a step to the left looks at one occurrence in the text, and stays in the node. The pattern
//! `a∞` is the longest string of its node. Its occurrences differ on the left, so a step picks a
//! child: `∞a2` if the new letter is the parameter that the pattern has, and `∞a∞` for another.
//!
//! The symbol of a new parameter is its distance to the nearest use in the pattern. So the cursor
//! keeps the first and last use of each, and not the pattern itself.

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
    /// The position of the pattern's first letter. It goes negative, so that others stay as they
    /// are.
    left: i32,
    extents: FxHashMap<Letter, Extent>,
}

/// The first and last position of a parameter in the pattern.
#[derive(Clone, Copy, Debug)]
struct Extent {
    first: i32,
    last: i32,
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
        let extent = self.extents.get(&letter);
        let symbol = Symbol::of(letter, extent.map(|extent| position.abs_diff(extent.last)));
        let Some(locus) = self.pdawg.step(self.locus, symbol) else {
            return false;
        };
        self.advance(locus, letter, position);
        true
    }

    /// Prepends `letter` and returns `true`, or stays as it is if the longer pattern does not
    /// occur.
    #[must_use = "the pattern has not grown if this is false"]
    pub fn extend_left(&mut self, letter: Letter) -> bool {
        let position = self.left - 1;
        let extent = self.extents.get(&letter);
        let symbol = Symbol::of(letter, extent.map(|extent| position.abs_diff(extent.first)));
        let Some(locus) = self.step_left(symbol) else {
            return false;
        };
        self.left = position;
        self.advance(locus, letter, position);
        true
    }

    /// The pattern with `symbol` on its left, if that occurs.
    fn step_left(&self, symbol: Symbol) -> Option<Locus> {
        let Locus { mut node, len } = self.locus;
        if len < self.pdawg.len(node) {
            let end = self.pdawg.first_end(node) as u32;
            if self.pdawg.text.symbol_before(end, len) != symbol {
                return None;
            }
        } else {
            node = self.pdawg.child(node, symbol)?;
        }
        Some(Locus { node, len: len + 1 })
    }

    fn advance(&mut self, locus: Locus, letter: Letter, position: i32) {
        self.locus = locus;
        if letter.is_parameter() {
            let extent = self.extents.entry(letter).or_insert(Extent {
                first: position,
                last: position,
            });
            extent.first = extent.first.min(position);
            extent.last = extent.last.max(position);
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
