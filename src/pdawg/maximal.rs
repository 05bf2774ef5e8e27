//! All maximal p-matches between a query and the text.
//!
//! A window of `min_len` letters slides over the query. An occurrence of the window that cannot grow to
//! the left is a *seed*. Those that can grow fill one subtree of the suffix-link tree, so they are
//! skipped at once, and a match is met only where it starts. Each seed is then followed to its end.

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

impl Pdawg {
    /// Every maximal p-match of at least `min_len` letters between `query` and the text, found lazily.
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
            let found;
            (found, successor) = self.follow(&query, successor.or_else(|| seeds.next())?, window);
            Some(found)
        })
    }

    fn seeds(&self, query: Vec<Symbol>, window: usize) -> impl Iterator<Item = MaximalMatch> {
        let mut locus = Locus::EMPTY;
        let windows = query
            .into_iter()
            .zip(1usize..)
            .filter_map(move |(symbol, end)| {
                locus = self.longest_step(locus, symbol);
                let mut growing = NodeId::NONE;
                if locus.len() > window {
                    growing = locus.node;
                    let link = self.link(growing);
                    locus = Locus {
                        node: if self.longest(link) == window {
                            link
                        } else {
                            growing
                        },
                        len: window as u32,
                    };
                }
                (locus.len() == window && locus.node != growing)
                    .then_some((end, locus.node, growing))
            });
        windows.flat_map(move |(query_end, node, growing)| {
            self.ends_except(node, growing)
                .map(move |text_end| MaximalMatch {
                    query_start: query_end - window,
                    text_start: text_end - window,
                    len: window,
                })
        })
    }

    /// Grows `found` to the right. Also returns the next match on its diagonal, if that has no seed.
    fn follow(
        &self,
        query: &[Symbol],
        mut found: MaximalMatch,
        window: usize,
    ) -> (MaximalMatch, Option<MaximalMatch>) {
        let (ours, theirs) = (
            &query[found.query_start..],
            &self.text.symbols()[found.text_start..],
        );
        loop {
            found.len += common_prefix(&ours[found.len..], &theirs[found.len..]);
            let reach = |symbols: &[Symbol]| symbols.get(found.len)?.reach();
            let Some((a, b)) = reach(ours).zip(reach(theirs)) else {
                return (found, None);
            };
            let conflict = a.min(b) as usize;
            if conflict <= found.len {
                // The next match starts just past the occurrence that only one side points at.
                let skipped = found.len + 1 - conflict;
                let successor = MaximalMatch {
                    query_start: found.query_start + skipped,
                    text_start: found.text_start + skipped,
                    len: conflict,
                };
                return (found, (conflict > window).then_some(successor));
            }
            found.len += 1;
        }
    }
}

/// Compares whole blocks without a branch inside, which vectorises: tables make very long matches.
fn common_prefix(a: &[Symbol], b: &[Symbol]) -> usize {
    const BLOCK: usize = 32;
    let blocks = a
        .as_chunks::<BLOCK>()
        .0
        .iter()
        .zip(b.as_chunks::<BLOCK>().0);
    let equal = BLOCK
        * blocks
            .take_while(|(a, b)| a.iter().zip(*b).fold(0, |diff, (a, b)| diff | (a.0 ^ b.0)) == 0)
            .count();
    equal
        + a[equal..]
            .iter()
            .zip(&b[equal..])
            .take_while(|(a, b)| a == b)
            .count()
}
