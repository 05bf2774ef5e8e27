//! Near misses: short p-matches from the index, grown across the edits around them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::CloneOptions;
use super::file::File;
use super::group::{Group, Span};
use super::trim::trim;
use crate::detect::align::{self, Run};
use crate::detect::index::{Index, Place};
use crate::detect::tiling::ranges_where;
use crate::lang::{Flag, Kind};
use crate::pdawg::Repeats;

/// The shortest p-match from which an alignment starts.
pub const SEED: usize = 14;
/// Each occurrence of a seed is paired with so many others: those that share most on its left.
/// This keeps the work linear where thousands of places have the same idiom.
const NEIGHBOURS: usize = 4;
/// The share of the tokens of both sides that must be aligned.
const MIN_SIMILARITY: f64 = 0.75;

/// Two similar spans, and the runs that they share.
pub struct Pair {
    pub spans: [Span; 2],
    pub runs: Vec<Run>,
}

/// The ends of p-matches that cannot grow to the right, the earlier one first.
fn seeds(repeats: &Repeats, index: &Index) -> Vec<(u32, u32)> {
    let symbols = index.pdawg().text().symbols();
    let mut seeds = Vec::new();
    for repeat in repeats.shortest() {
        let places: Vec<_> = repeat
            .ends()
            .map(|end| (end as u32, symbols[end]))
            .collect();
        for (index, &(end, following)) in places.iter().enumerate() {
            let others = places[index + 1..]
                .iter()
                .take(NEIGHBOURS)
                .filter(|(_, other)| *other != following);
            seeds.extend(others.map(|&(other, _)| (end.min(other), end.max(other))));
        }
    }
    seeds.par_sort_unstable();
    seeds
}

pub fn pairs(
    repeats: &Repeats,
    index: &Index,
    files: &[File],
    options: &CloneOptions,
) -> Vec<Pair> {
    let last_token = |end: u32| index.place(end as usize - 1);
    let seeds = seeds(repeats, index);
    let by_file: Vec<_> = seeds
        .chunk_by(|x, y| last_token(x.0).file == last_token(y.0).file)
        .collect();
    let grow = |seeds: &[(u32, u32)]| {
        let mut seeds: Vec<_> = seeds
            .iter()
            .map(|&(a, b)| (last_token(a), last_token(b)))
            .collect();
        seeds.sort_by_key(|(_, b)| b.file);
        let pairs = seeds
            .chunk_by(|x, y| x.1.file == y.1.file)
            .flat_map(|seeds| grow_seeds(seeds, files, options));
        pairs.collect::<Vec<_>>()
    };
    by_file.into_par_iter().flat_map_iter(grow).collect()
}

/// The seeds are between two files, in the order of the first.
fn grow_seeds(seeds: &[(Place, Place)], files: &[File], options: &CloneOptions) -> Vec<Pair> {
    let (mut pairs, mut tried) = (Vec::new(), Vec::<[Span; 2]>::new());
    for &(a, b) in seeds {
        let (first, second) = (&files[a.file], &files[b.file]);
        tried.retain(|[span, _]| span.end > a.token);
        let is_dull = first.varied_weight((a.token + 1).saturating_sub(SEED)..a.token + 1)
            < SEED.min(options.min_tokens()) / 2;
        if is_dull
            || tried
                .iter()
                .any(|[_, span]| span.range().contains(&b.token))
        {
            continue;
        }
        let mut runs = align::extend(
            &first.shapes,
            &second.shapes,
            (a.token, b.token),
            bounds(a, b, files),
        );
        if options.same_literals || options.same_names {
            runs = strict_runs(&runs, first, second, options);
        }
        let (Some(head), Some(tail)) = (runs.first(), runs.last()) else {
            continue;
        };
        let spans = [
            Span::new(a.file, head.a..tail.a + tail.len),
            Span::new(b.file, head.b..tail.b + tail.len),
        ];
        tried.push(spans);
        pairs.extend(judge(spans, runs, files, options));
    }
    pairs
}

/// In one file, neither side may run into the seed of the other.
fn bounds(a: Place, b: Place, files: &[File]) -> (std::ops::Range<usize>, std::ops::Range<usize>) {
    let (first, second) = (files[a.file].shapes.len(), files[b.file].shapes.len());
    let distance = b.token.abs_diff(a.token);
    if a.file == b.file {
        (
            a.token.saturating_sub(distance)..b.token,
            a.token..second.min(b.token + distance),
        )
    } else {
        (0..first, 0..second)
    }
}

/// Where names or literals must be the same, a different one is an edit like any other.
fn strict_runs(runs: &[Run], first: &File, second: &File, options: &CloneOptions) -> Vec<Run> {
    let pieces = |run: &Run| {
        let agrees = |offset| {
            let kind = first.tokens().kind(run.a + offset);
            let must_agree = (options.same_names && kind == Kind::Name)
                || (options.same_literals && kind.is_literal());
            !must_agree
                || first.tokens().spelling(run.a + offset)
                    == second.tokens().spelling(run.b + offset)
        };
        let pieces = ranges_where(0..run.len, agrees).filter(|piece| piece.len() >= SEED / 2);
        pieces
            .map(|piece| Run {
                a: run.a + piece.start,
                b: run.b + piece.start,
                len: piece.len(),
            })
            .collect::<Vec<_>>()
    };
    runs.iter().flat_map(pieces).collect()
}

fn judge(
    mut spans: [Span; 2],
    mut runs: Vec<Run>,
    files: &[File],
    options: &CloneOptions,
) -> Option<Pair> {
    if let Some(functions) = whole_functions(spans, &runs, files, options) {
        return Some(Pair {
            spans: functions,
            runs,
        });
    }
    if spans.iter().any(|span| span.len() < options.min_tokens()) {
        return None;
    }
    let overlap = spans[0].overlap(spans[1]);
    spans = spans.map(|span| {
        Span::new(
            span.file,
            trim(
                &files[span.file],
                span.start..span.end - overlap.min(span.len()),
                options,
            ),
        )
    });
    let [a, b] = spans;
    runs.retain_mut(|run| {
        let skipped = a
            .start
            .saturating_sub(run.a)
            .max(b.start.saturating_sub(run.b));
        let len = run
            .len
            .min(a.end.saturating_sub(run.a))
            .min(b.end.saturating_sub(run.b));
        *run = Run {
            a: run.a + skipped,
            b: run.b + skipped,
            len: len.saturating_sub(skipped),
        };
        run.len > 0
    });
    is_clone(spans, runs.iter().map(|run| run.len).sum(), files, options)
        .then_some(Pair { spans, runs })
}

fn is_clone(spans: [Span; 2], aligned: usize, files: &[File], options: &CloneOptions) -> bool {
    let is_sound = |span: &Span| {
        let file = &files[span.file];
        file.varied_weight(span.range()) >= options.min_tokens()
            && !span
                .range()
                .any(|index| file.tokens().has(index, Flag::Ignored))
    };
    2.0 * aligned as f64 >= MIN_SIMILARITY * (spans[0].len() + spans[1].len()) as f64
        && spans.iter().all(is_sound)
}

/// The functions around the spans, if they are alike as a whole. An alignment stops short of a
/// signature or a last statement that was edited, but the reader wants to see the function.
fn whole_functions(
    spans: [Span; 2],
    runs: &[Run],
    files: &[File],
    options: &CloneOptions,
) -> Option<[Span; 2]> {
    let around = |span: Span| {
        let mut functions = files[span.file]
            .tokens()
            .functions_around(span.start + span.len() / 2)
            .map(|range| Span::new(span.file, range));
        functions
            .find(|function| span.len() - function.overlap(span) <= options.slack())
            .filter(|function| function.len() <= 2 * span.len())
    };
    let [a, b] = [around(spans[0])?, around(spans[1])?];
    if a.overlap(b) > 0 || options.same_names || options.same_literals {
        return None;
    }
    let inside = align::pairs(runs)
        .filter(|(i, j)| a.range().contains(i) && b.range().contains(j))
        .count();
    let part = |span: Span, start: usize, end: usize| &files[span.file].shapes[start.min(end)..end];
    let heads = align::common_subsequence(
        part(a, a.start, spans[0].start),
        part(b, b.start, spans[1].start),
    );
    let tails =
        align::common_subsequence(part(a, spans[0].end, a.end), part(b, spans[1].end, b.end));
    is_clone([a, b], inside + heads + tails, files, options).then_some([a, b])
}

/// Whether two spans are the same place, give or take their edges.
fn same_place(a: Span, b: Span) -> bool {
    5 * a.overlap(b) >= 4 * a.len().max(b.len())
}

/// Gathers pairs into groups of one place and all that resemble it. Chains are not followed: their
/// ends need have nothing in common.
/// A group that only repeats one of the `exact` ones is left out.
pub fn groups(pairs: &[Pair], exact: &[Group]) -> Vec<Group> {
    let spans: BTreeSet<Span> = pairs.iter().flat_map(|pair| pair.spans).collect();
    let mut places: Vec<Span> = Vec::new();
    let mut place_of = FxHashMap::default();
    for span in spans {
        let close = |&(_, place): &(usize, &Span)| {
            place.file == span.file && span.start - place.start <= span.len() / 4
        };
        let known = places
            .iter()
            .enumerate()
            .rev()
            .take_while(close)
            .find(|(_, place)| same_place(**place, span))
            .map(|(index, _)| index);
        place_of.insert(span, known.unwrap_or(places.len()));
        places.extend(known.is_none().then_some(span));
    }
    let mut neighbours = vec![BTreeSet::new(); places.len()];
    for [a, b] in pairs
        .iter()
        .map(|pair| pair.spans.map(|span| place_of[&span]))
    {
        neighbours[a].insert(b);
        neighbours[b].insert(a);
    }

    let mut centres: Vec<usize> = (0..places.len()).collect();
    centres.sort_by_key(|&place| Reverse(neighbours[place].len()));
    let mut groups = Vec::new();
    for centre in centres {
        let mut members = vec![centre];
        for other in std::mem::take(&mut neighbours[centre]) {
            if members
                .iter()
                .all(|&member| places[member].overlap(places[other]) == 0)
            {
                members.push(other);
            }
        }
        members.sort_unstable();
        members.iter().for_each(|&member| {
            neighbours[member].retain(|other| members.binary_search(other).is_err())
        });
        groups.extend((members.len() > 1).then(|| Group {
            spans: members.into_iter().map(|member| places[member]).collect(),
        }));
    }
    let key = |group: &Group| {
        (
            group.spans.len(),
            group.spans[0].file,
            group.spans[group.spans.len() - 1].file,
        )
    };
    let mut known: FxHashMap<_, Vec<&Group>> = FxHashMap::default();
    exact
        .iter()
        .for_each(|group| known.entry(key(group)).or_default().push(group));
    let is_same = |near: &Group, exact: &Group| {
        near.spans
            .iter()
            .zip(&exact.spans)
            .all(|(&near, &exact)| 10 * near.overlap(exact) >= 9 * near.len())
    };
    groups.retain(|near| {
        !known
            .get(&key(near))
            .into_iter()
            .flatten()
            .any(|exact| is_same(near, exact))
    });
    groups
}
