//! All maximal p-matches between a query and the text.
//!
//! A window of `min_len` letters slides over the query. An occurrence of the window that cannot
//! grow to the left is a *seed*. Each seed is followed to the right, symbol by symbol, to its end.
//!
//! Listing every occurrence of every window would meet a long match again at each of its letters.
//! But the occurrences that can grow to the left fill one subtree of the suffix-link tree, so they
//! are skipped at once, and a match is met only where it starts.
//!
//! # Example
//!
//! A *diagonal* is one way to lay the query along the text. Two maximal matches can overlap on it:
//!
//! ```text
//! text    x a b y a b x      ∞ a b ∞ a b 6
//! query   x a b y a b z      ∞ a b ∞ a b ∞
//! first   -----------
//! second    -----------
//! ```
//!
//! With a window of 5, the only seed is `xabya`. It grows to six letters and stops, since `x`
//! cannot stand for both `x` and `z`. Without the first letter there is no such conflict, so a
//! second match starts at 1. That one has no seed: its first window, `abyab`, can grow to the left.
//! So following a match also yields its *successor*, where there is one.
//!
//! # Invariants
//!
//! - Each match is found once: from a seed if its first window cannot grow to the left, and as a
//!   successor if it can.
//! - While a match is followed, its first `len` letters p-match.
//! - No match crosses a separator, because no query contains one.

use std::num::NonZeroUsize;

use super::{Letter, Locus, NodeId, Pdawg, Symbol, prev_encode};

/// A p-match between a query and the text that can grow in neither direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct MaximalMatch {
    /// Where the match starts in the query.
    pub query_start: usize,
    /// Where the match starts in the text.
    pub text_start: usize,
    /// The number of letters on each side.
    pub len: usize,
}

/// The occurrences of one window of the query that are seeds.
struct SeedGroup {
    /// Every occurrence of the window lies in the subtree of this node.
    node: NodeId,
    /// Those in this subtree can grow to the left. [`NodeId::NONE`] if none can.
    growing: NodeId,
}

/// A match that has been followed to its end.
struct Followed {
    found: MaximalMatch,
    /// The beginning of the next match on the same diagonal, if that has no seed.
    successor: Option<MaximalMatch>,
}

impl Pdawg {
    /// Every maximal p-match of at least `min_len` letters between `query` and the text, found
    /// lazily.
    ///
    /// Two of them can overlap on one diagonal, where a parameter is renamed inconsistently:
    ///
    /// ```
    /// use clonehound::pdawg::{Pdawg, Text, letters};
    ///
    /// let pdawg = Pdawg::online(Text::from_letters(&letters("xabyabx", "xyz"))?);
    /// let matches = pdawg.maximal_matches(&letters("xabyabz", "xyz"), 5.try_into().unwrap());
    /// let found: Vec<_> = matches.map(|m| (m.query_start, m.text_start, m.len)).collect();
    /// assert_eq!(found, [(0, 0, 6), (1, 1, 6)]);
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn maximal_matches(
        &self,
        query: &[Letter],
        min_len: NonZeroUsize,
    ) -> impl Iterator<Item = MaximalMatch> + use<'_> {
        let query = prev_encode(query);
        let window = min_len.get();
        let mut seeds = self.seeds(query.clone(), window);
        let mut successor = None;
        std::iter::from_fn(move || {
            let beginning = successor.or_else(|| seeds.next())?;
            let followed = self.follow(&query, beginning, window);
            successor = followed.successor;
            Some(followed.found)
        })
    }

    /// The seeds, from left to right in the query.
    fn seeds(&self, query: Vec<Symbol>, window: usize) -> impl Iterator<Item = MaximalMatch> {
        let mut locus = Locus::EMPTY;
        let mut symbols = query.into_iter().zip(1usize..);
        let groups = std::iter::from_fn(move || {
            for (symbol, query_end) in symbols.by_ref() {
                if let Some(group) = self.slide(&mut locus, symbol, window) {
                    return Some((query_end, group));
                }
            }
            None
        });
        groups.flat_map(move |(query_end, group)| {
            self.ends_except(group.node, group.growing)
                .map(move |text_end| MaximalMatch {
                    query_start: query_end - window,
                    text_start: text_end - window,
                    len: window,
                })
        })
    }

    /// Moves the window on by `symbol`, and returns its seeds if it has any.
    ///
    /// Before and after, `locus` is the longest suffix of the window that occurs in the text.
    #[inline]
    fn slide(&self, locus: &mut Locus, symbol: Symbol, window: usize) -> Option<SeedGroup> {
        *locus = self.longest_step(*locus, symbol);
        if locus.len() < window {
            return None;
        }
        if locus.len() == window {
            return Some(SeedGroup {
                node: locus.node,
                growing: NodeId::NONE,
            });
        }
        // The window occurs together with the letter before it. Drop that letter.
        let growing = locus.node;
        let link = self.link(growing);
        locus.len = window as u32;
        if self.longest(link) != window {
            // The node stays the same, so every occurrence has that letter before it.
            return None;
        }
        locus.node = link;
        Some(SeedGroup {
            node: link,
            growing,
        })
    }

    /// Grows `found` to the right as far as it goes.
    fn follow(&self, query: &[Symbol], mut found: MaximalMatch, window: usize) -> Followed {
        let in_query = &query[found.query_start..];
        let in_text = &self.text.symbols()[found.text_start..];
        loop {
            found.len += common_prefix(&in_query[found.len..], &in_text[found.len..]);
            let reach = |symbols: &[Symbol]| symbols.get(found.len)?.reach();
            let (Some(query_reach), Some(text_reach)) = (reach(in_query), reach(in_text)) else {
                // A static letter differs, or one side is at its end.
                return Followed {
                    found,
                    successor: None,
                };
            };
            let conflict = query_reach.min(text_reach) as usize;
            if conflict > found.len {
                // Both parameters were last used before the match, so both are new within it.
                found.len += 1;
                continue;
            }
            // The next match starts just past the occurrence that only one side points at.
            let skipped = found.len + 1 - conflict;
            let next = MaximalMatch {
                query_start: found.query_start + skipped,
                text_start: found.text_start + skipped,
                len: conflict,
            };
            let successor = (conflict > window).then_some(next);
            return Followed { found, successor };
        }
    }
}

/// So many symbols are compared at once. Tables of literals make very long matches.
const BLOCK: usize = 32;

/// The number of symbols with which both slices begin.
fn common_prefix(a: &[Symbol], b: &[Symbol]) -> usize {
    let (a_blocks, _) = a.as_chunks::<BLOCK>();
    let (b_blocks, _) = b.as_chunks::<BLOCK>();
    let blocks = a_blocks.iter().zip(b_blocks);
    let in_blocks = BLOCK * blocks.take_while(|(a, b)| blocks_are_equal(a, b)).count();
    let rest = a[in_blocks..].iter().zip(&b[in_blocks..]);
    in_blocks + rest.take_while(|(a, b)| a == b).count()
}

/// Does not stop at the first difference: without a branch, the loop is vectorised.
fn blocks_are_equal(a: &[Symbol; BLOCK], b: &[Symbol; BLOCK]) -> bool {
    let mut difference = 0;
    for (a, b) in a.iter().zip(b) {
        difference |= a.0 ^ b.0;
    }
    difference == 0
}
