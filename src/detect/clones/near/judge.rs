//! Decides whether an alignment is a clone, and where that starts and ends.
//!
//! If the two functions around it are alike as a whole, they are the clone. Otherwise it is the
//! aligned code, cut back to whole statements.

use super::Pair;
use crate::detect::align::{self, Run};
use crate::detect::clones::CloneOptions;
use crate::detect::clones::file::File;
use crate::detect::clones::group::Span;
use crate::detect::clones::trim::trim;
use crate::lang::Flag;

/// The share of the tokens of both sides that must be aligned.
const MIN_SIMILARITY: f64 = 0.75;

/// The pair as it is reported, if it is a clone.
pub fn judge(pair: Pair, files: &[File], options: &CloneOptions) -> Option<Pair> {
    if let Some([a, b]) = whole_functions(&pair, files, options) {
        return Some(Pair { a, b, ..pair });
    }
    if pair.a.len().min(pair.b.len()) < options.min_tokens() {
        return None;
    }
    // Neighbours in one file may have grown into each other. Both give up that much at their ends.
    let overlap = pair.a.overlap(pair.b);
    let trimmed = |span: Span| {
        let range = span.start..span.end - overlap.min(span.len());
        Span::new(span.file, trim(&files[span.file], range, options))
    };
    let a = trimmed(pair.a);
    let b = trimmed(pair.b);
    let runs: Vec<Run> = pair
        .runs
        .into_iter()
        .filter_map(|run| part_inside(run, a, b))
        .collect();
    let aligned = runs.iter().map(|run| run.len).sum();
    is_clone(a, b, aligned, files, options).then_some(Pair { a, b, runs })
}

/// The part of a run that lies inside the spans on both sides, if there is any.
fn part_inside(run: Run, a: Span, b: Span) -> Option<Run> {
    let start = usize::max(a.start.saturating_sub(run.a), b.start.saturating_sub(run.b));
    let room = usize::min(a.end.saturating_sub(run.a), b.end.saturating_sub(run.b));
    let end = run.len.min(room);
    (start < end).then(|| run.part(start..end))
}

/// `aligned` is the number of tokens of one span that have a partner in the other.
fn is_clone(a: Span, b: Span, aligned: usize, files: &[File], options: &CloneOptions) -> bool {
    let is_similar = 2.0 * aligned as f64 >= MIN_SIMILARITY * (a.len() + b.len()) as f64;
    is_similar && is_reportable(a, files, options) && is_reportable(b, files, options)
}

/// Whether a span is long enough without its noise, and has no ignored code.
fn is_reportable(span: Span, files: &[File], options: &CloneOptions) -> bool {
    let file = &files[span.file];
    let is_ignored = |index| file.tokens().has(index, Flag::Ignored);
    file.varied_weight(span.range()) >= options.min_tokens() && !span.range().any(is_ignored)
}

/// The functions around the spans, if they are alike as a whole. An alignment stops short of a
/// signature or a last statement that was edited, but the reader wants to see the function.
fn whole_functions(pair: &Pair, files: &[File], options: &CloneOptions) -> Option<[Span; 2]> {
    // What follows compares shapes alone.
    if options.same_names || options.same_literals {
        return None;
    }
    let a = function_around(pair.a, files, options)?;
    let b = function_around(pair.b, files, options)?;
    if a.overlap(b) > 0 {
        return None;
    }
    let inside = align::pairs(&pair.runs)
        .filter(|tokens| a.range().contains(&tokens.a) && b.range().contains(&tokens.b))
        .count();
    let a_margins = Margins::new(a, pair.a, files);
    let b_margins = Margins::new(b, pair.b, files);
    let before = align::common_subsequence(a_margins.before, b_margins.before);
    let after = align::common_subsequence(a_margins.after, b_margins.after);
    is_clone(a, b, inside + before + after, files, options).then_some([a, b])
}

/// The innermost function that holds nearly all of `span`, unless it is more than twice as long.
fn function_around(span: Span, files: &[File], options: &CloneOptions) -> Option<Span> {
    let function = files[span.file]
        .tokens()
        .functions_around(span.middle())
        .map(|range| Span::new(span.file, range))
        .find(|function| span.len() - function.overlap(span) <= options.slack())?;
    (function.len() <= 2 * span.len()).then_some(function)
}

/// The shapes of a function that lie outside its aligned part.
struct Margins<'a> {
    before: &'a [u8],
    after: &'a [u8],
}

impl<'a> Margins<'a> {
    fn new(function: Span, aligned: Span, files: &'a [File]) -> Self {
        let shapes = &files[function.file].shapes;
        Self {
            before: &shapes[function.start.min(aligned.start)..aligned.start],
            after: &shapes[aligned.end.min(function.end)..function.end],
        }
    }
}
