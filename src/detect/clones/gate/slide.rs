//! Settles where an insertion lies when that is ambiguous.
//!
//! If `A B` becomes `A C A B`, the change adds `A C` or `C A`: both give the same text. But when
//! `A C` is a copy of `A B`, only the first reading blames one occurrence, and the second straddles
//! two. So each added stretch slides, as far as the text allows, onto the occurrence that it fits.

use std::ops::Range;

use crate::detect::added::AddedTokens;
use crate::detect::clones::file::File;
use crate::detect::clones::group::{Group, Span, all_spans};
use crate::detect::tiling::ranges_where;
use crate::lang::Tokens;

/// Shorter insertions cannot be a clone's worth, wherever they lie.
const MIN_LEN: usize = 16;

pub fn slide_onto_clones(added: &mut AddedTokens, groups: &[Group], files: &[File]) {
    let mut spans: Vec<Span> = all_spans(groups)
        .filter(|span| !added.in_file(span.file).is_empty())
        .collect();
    spans.sort_unstable();
    for spans in spans.chunk_by(|x, y| x.file == y.file) {
        let file = spans[0].file;
        let flags = added.in_file(file);
        let stretches: Vec<_> = ranges_where(0..flags.len(), |token| flags[token]).collect();
        for stretch in stretches
            .into_iter()
            .filter(|stretch| stretch.len() >= MIN_LEN)
        {
            let starts = possible_starts(&stretch, added.in_file(file), files[file].tokens());
            let start = best_start(&stretch, starts, spans);
            added.remove(file, stretch.clone());
            added.add(file, start..start + stretch.len());
        }
    }
}

/// A stretch can move by one token if the old token that it gains is spelt like the one it loses.
fn possible_starts(stretch: &Range<usize>, added: &[bool], tokens: &Tokens) -> Range<usize> {
    let len = stretch.len();
    let can_swap = |old: usize, new: usize| {
        !added[old]
            && tokens.kind(old) == tokens.kind(new)
            && tokens.spelling(old) == tokens.spelling(new)
    };
    let back = (0..stretch.start)
        .rev()
        .take(len)
        .take_while(|&old| can_swap(old, old + len))
        .count();
    let forth = (stretch.end..added.len())
        .take(len)
        .take_while(|&old| can_swap(old, old - len))
        .count();
    stretch.start - back..stretch.start + forth + 1
}

/// The start at which the stretch and some span differ least, in tokens that only one of them has.
fn best_start(stretch: &Range<usize>, starts: Range<usize>, spans: &[Span]) -> usize {
    let reach = Span::new(spans[0].file, starts.start..starts.end + stretch.len());
    let fit = |span: &Span| {
        let start = span.start.clamp(starts.start, starts.end - 1);
        let shared = Span::new(span.file, start..start + stretch.len()).overlap(*span);
        (
            span.len() + stretch.len() - 2 * shared,
            start.abs_diff(stretch.start),
            start,
        )
    };
    let near = spans.iter().filter(|span| span.overlap(reach) > 0);
    near.map(fit)
        .min()
        .map_or(stretch.start, |(_, _, start)| start)
}
