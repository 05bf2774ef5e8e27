//! Finds how far two programs agree as they were written, around two tokens that were matched.
//!
//! Much of what was written has no letter: types, temporaries, the header of a helper. Where that
//! is the same on both sides, it belongs to the passage, and its names to the renaming.

use std::ops::Range;

use super::profile::{Origin, Profile};
use crate::detect::align::{Run, shape};
use crate::lang::{Flag, Tokens};

/// A shorter agreement is chance.
const MIN_TOKENS: usize = 8;

/// A matched token in its file.
#[derive(Clone, Copy)]
pub struct Anchor<'a> {
    pub profile: &'a Profile,
    pub origin: Origin,
}

impl<'a> Anchor<'a> {
    pub fn tokens(self) -> &'a Tokens {
        &self.profile.submission.documents[self.origin.document].tokens
    }

    /// Its function, or outside all functions, everything up to the next. All functions start
    /// alike, so going further would pair the names of unrelated ones.
    fn bounds(self) -> Range<usize> {
        let (tokens, token) = (self.tokens(), self.origin.token);
        tokens.functions_around(token).next().unwrap_or_else(|| {
            let next = tokens.functions_from(token..tokens.len()).next();
            0..next.map_or(tokens.len(), |function| function.start)
        })
    }
}

/// The whole statements around the two anchors whose tokens agree but for names and values. On our
/// side they start no earlier than at the token `from`.
pub fn agreement(ours: Anchor, theirs: Anchor, from: usize) -> Option<Run> {
    let (a, b) = (ours.origin.token, theirs.origin.token);
    let agree = |&(a, b): &(usize, usize)| {
        shape(ours.tokens(), a) == shape(theirs.tokens(), b)
            && ours.profile.is_own(ours.origin.document, a)
            && theirs.profile.is_own(theirs.origin.document, b)
    };
    let (our_bounds, their_bounds) = (ours.bounds(), theirs.bounds());
    let earlier = (our_bounds.start.max(from)..a)
        .rev()
        .zip((their_bounds.start..b).rev());
    let before = earlier.take_while(agree).count();
    let later = (a..our_bounds.end).zip(b..their_bounds.end);
    let after = later.take_while(agree).count();

    let is_border =
        |&token: &usize| token == our_bounds.end || ours.tokens().has(token, Flag::StartsStatement);
    let start = (a - before..a + after).find(is_border)?;
    let end = (start..=a + after).rfind(is_border)?;
    let run = Run {
        a: start,
        b: b + start - a,
        len: end - start,
    };
    (run.len >= MIN_TOKENS).then_some(run)
}
