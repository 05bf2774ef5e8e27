//! Makes one copy one finding.
//!
//! A scan often has several groups for one pasted function: the whole, a loop in it that also
//! stands elsewhere, and the halves around a line that was edited. So the groups take turns, errors
//! first and then the longest. Each is cut back to the added code that no earlier one has
//! *claimed*, grown across the edits around it, and then claims what it covers.
//!
//! Invariant: no token is in the added occurrences of two findings.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::blame::{Blame, Blamed};
use crate::detect::added::AddedTokens;
use crate::detect::align::{self, Origin};
use crate::detect::clones::group::{Group, Span};
use crate::detect::clones::judged::{Copied, Judged};
use crate::detect::clones::logic::Assessment;
use crate::detect::clones::trim::trim;
use crate::detect::clones::{Reason, id};
use crate::detect::interrupt;
use crate::detect::tiling::ranges_where;

/// The share of both sides that must agree for a grown copy to be one copy.
const MIN_SIMILARITY: f64 = 0.7;

/// The findings of a check.
pub fn findings(groups: &[Group], blame: Blame) -> Vec<Judged> {
    let mut waiting: Vec<_> = groups
        .par_iter()
        .map(|group| (group, blame.copies_in(group)))
        .collect();
    waiting.retain(|(_, copies)| !copies.is_empty());
    waiting.sort_by_cached_key(|(_, copies)| {
        (
            copies[0].reason.is_some(),
            Reverse(blame.added_weight(copies[0].copy.span, |_| true)),
        )
    });
    let claimed = AddedTokens::none(blame.files.iter().map(|file| file.tokens().len()));
    let mut claims = Claims { blame, claimed };
    waiting
        .into_iter()
        .filter_map(|(group, copies)| claims.claim(group, &copies))
        .collect()
}

struct Claims<'a> {
    blame: Blame<'a>,
    claimed: AddedTokens,
}

impl Claims<'_> {
    /// `None` if earlier findings have said all that this group has to say.
    fn claim(&mut self, group: &Group, copies: &[Blamed]) -> Option<Judged> {
        interrupt::check();
        let mut kept: Vec<Blamed> = Vec::new();
        let mut spans: Vec<Span> = Vec::new();
        for blamed in copies {
            let Some(mut blamed) = self.unclaimed_part(*blamed) else {
                continue;
            };
            if let Some(grown) = self.grown(blamed.copy) {
                blamed.copy = grown;
                blamed.reason = blamed
                    .reason
                    .filter(|&reason| reason == Reason::Tests || !self.is_edited_paste(grown));
            }
            let Copied { span, original } = blamed.copy;
            self.claimed.add(span.file, span.range());
            kept.push(blamed);
            // An earlier copy's original that is itself added is listed as what it has become.
            spans.retain(|other| other.overlap(span) == 0);
            spans.push(span);
            if spans.iter().all(|other| other.overlap(original) == 0) {
                spans.push(original);
            }
        }
        let worst = kept.iter().min_by_key(|blamed| {
            (
                blamed.reason == Some(Reason::Tests),
                blamed.reason.is_some(),
            )
        })?;
        let is_free = |span: &&Span| {
            !self.blame.is_added(**span) && spans.iter().all(|other| other.overlap(**span) == 0)
        };
        let others: Vec<Span> = group.spans.iter().filter(is_free).copied().collect();
        spans.extend(others);
        spans.sort_unstable();
        (spans.len() > 1).then(|| Judged {
            id: id::of_group(group, self.blame.files),
            reason: worst.reason,
            logic_share: Assessment::of(
                worst.copy.span,
                worst.copy.original,
                self.blame.files,
                self.blame.options,
            )
            .logic_share(),
            copies: Some(kept.iter().map(|blamed| blamed.copy).collect()),
            group: Group { spans },
        })
    }

    /// The parts around an inserted line may each be too little. But if the whole differs in names
    /// and literals too, it was written after its model, and only `--near` calls that a copy.
    fn is_edited_paste(&self, Copied { span, original }: Copied) -> bool {
        let whole = Assessment::of(span, original, self.blame.files, self.blame.options);
        whole.needs_no_parameter() && whole.reason_for_note().is_none()
    }

    /// The longest stretch of a copy that is new and unclaimed, if that is still a clone.
    fn unclaimed_part(&self, blamed: Blamed) -> Option<Blamed> {
        let span = blamed.copy.span;
        let new = self.blame.without_old_edges(span);
        let free = ranges_where(new.clone(), |token| {
            !self.claimed.contains(span.file, token)
        });
        let longest = free.max_by_key(|range| range.len())?;
        let part = self.blame.part_of(blamed.copy, longest.clone());
        if longest == new {
            // If the new part is no whole statement, it is shown with the old code around it.
            let is_untouched = span
                .range()
                .all(|token| !self.claimed.contains(span.file, token));
            let copy = part.or(is_untouched.then_some(blamed.copy))?;
            return Some(Blamed { copy, ..blamed });
        }
        let part = part?;
        let is_clone = self.blame.files[span.file].weight(part.span.range())
            >= self.blame.options.min_tokens();
        (is_clone && self.blame.is_added(part.span)).then(|| self.blame.judge(part))
    }

    /// The copy with the added code around it that follows the original, edits and all.
    fn grown(&self, Copied { span, original }: Copied) -> Option<Copied> {
        let Blame {
            files,
            added,
            options,
        } = self.blame;
        let (ours, theirs) = (&files[span.file], &files[original.file]);
        let is_open =
            |token| added.contains(span.file, token) && !self.claimed.contains(span.file, token);
        let mut our_bounds = widened(span.range(), ours.shapes.len(), is_open);
        let mut their_bounds = 0..theirs.shapes.len();
        if span.file == original.file {
            // Neither may grow into the other.
            our_bounds = on_its_side(our_bounds, span, original);
            their_bounds = on_its_side(their_bounds, original, span);
        }
        let runs = align::extend(
            Origin {
                shapes: &ours.shapes,
                at: span.start,
                bounds: our_bounds,
            },
            Origin {
                shapes: &theirs.shapes,
                at: original.start,
                bounds: their_bounds,
            },
        );
        let (first, last) = (runs.first()?, runs.last()?);
        let whole = Copied {
            span: Span::new(
                span.file,
                covering(trim(ours, first.a..last.a + last.len, options), span),
            ),
            original: Span::new(
                original.file,
                covering(trim(theirs, first.b..last.b + last.len, options), original),
            ),
        };
        let is_inside = |pair: &align::TokenPair| {
            whole.span.range().contains(&pair.a) && whole.original.range().contains(&pair.b)
        };
        let aligned = align::pairs(&runs).filter(is_inside).count();
        let is_alike = 2.0 * aligned as f64
            >= MIN_SIMILARITY * (whole.span.len() + whole.original.len()) as f64;
        let is_longer = whole.span.len() > span.len() + options.slack();
        (is_alike && is_longer && whole.span.overlap(whole.original) == 0).then_some(whole)
    }
}

/// `range` with the open positions that adjoin it, below `len`.
fn widened(range: Range<usize>, len: usize, is_open: impl Fn(usize) -> bool) -> Range<usize> {
    let before = (0..range.start).rev().take_while(|&at| is_open(at)).count();
    let after = (range.end..len).take_while(|&at| is_open(at)).count();
    range.start - before..range.end + after
}

/// The part of `bounds` that lies on the same side of `other` as `own` does.
fn on_its_side(bounds: Range<usize>, own: Span, other: Span) -> Range<usize> {
    if own.start < other.start {
        bounds.start..bounds.end.min(other.start).max(own.end)
    } else {
        bounds.start.max(other.end).min(own.start)..bounds.end
    }
}

/// `range` widened to hold `span`. An empty one has no place.
fn covering(range: Range<usize>, span: Span) -> Range<usize> {
    if range.is_empty() {
        return span.range();
    }
    range.start.min(span.start)..range.end.max(span.end)
}
