//! Which occurrences of a group a change adds, and whether they are copied logic.

use std::ops::Range;

use crate::detect::added::AddedTokens;
use crate::detect::align::{TokenPair, align, pairs};
use crate::detect::clones::file::File;
use crate::detect::clones::group::{Group, Span};
use crate::detect::clones::judged::{Copied, MAX_PAIRS, is_test, spelling_hash};
use crate::detect::clones::logic::{Assessment, agreement};
use crate::detect::clones::trim::trim;
use crate::detect::clones::{CloneOptions, Reason};
use crate::detect::interrupt;
use crate::lang::Function;

/// The scanned files, and what is new in them.
#[derive(Clone, Copy)]
pub struct Blame<'a> {
    pub files: &'a [File],
    pub added: &'a AddedTokens,
    pub options: &'a CloneOptions,
}

/// An added occurrence with its own level.
#[derive(Clone, Copy)]
pub struct Blamed {
    pub copy: Copied,
    /// `None` for an error.
    pub reason: Option<Reason>,
}

impl Blame<'_> {
    /// The added occurrences of a group, errors first.
    pub fn copies_in(&self, group: &Group) -> Vec<Blamed> {
        let (new, old): (Vec<Span>, Vec<Span>) =
            group.spans.iter().partition(|&&span| self.is_added(span));
        if new.is_empty() {
            return Vec::new();
        }
        let candidate = |&span: &Span| Candidate::new(span, self.files);
        let old: Vec<_> = old.iter().map(candidate).collect();
        let added: Vec<_> = new.iter().map(candidate).collect();
        let is_touched = |span: &Span| self.added_weight(*span, |_| true) > 0;
        let touched: Vec<Span> = group.spans.iter().copied().filter(is_touched).collect();
        let mut copies = Vec::new();
        for &span in &new {
            let originals = likeliest_originals(candidate(&span), &old, &added);
            let mut mates = touched
                .iter()
                .filter(|&&other| other != span)
                .take(MAX_PAIRS);
            if !mates.any(|&other| self.is_fix_in_both(span, other)) {
                copies.push(self.judge_against_each(span, &originals));
            }
        }
        copies.sort_by_key(|blamed| {
            (
                blamed.reason == Some(Reason::Tests),
                blamed.reason.is_some(),
            )
        });
        copies
    }

    fn judge_against_each(&self, span: Span, originals: &[Span]) -> Blamed {
        let mut judged = originals
            .iter()
            .map(|&original| self.judge(Copied { span, original }));
        let first = judged.next().expect("a group has another occurrence");
        match first.reason {
            None | Some(Reason::Tests) => first,
            Some(_) => judged
                .find(|blamed| blamed.reason.is_none())
                .unwrap_or(first),
        }
    }

    /// Old code at the edges of the occurrence does not count.
    pub fn judge(&self, copy: Copied) -> Blamed {
        interrupt::check();
        let reason = if is_test(copy.span, self.files) {
            Some(Reason::Tests)
        } else {
            let new = self
                .part_of(copy, self.without_old_edges(copy.span))
                .unwrap_or(copy);
            Assessment::of(new.span, new.original, self.files, self.options).reason_for_note()
        };
        Blamed { copy, reason }
    }

    /// A span is added if its added tokens reach `min_tokens` or two thirds of it.
    pub fn is_added(&self, span: Span) -> bool {
        interrupt::check();
        let added = self.added_weight(span, |_| true);
        self.is_enough(added, span)
    }

    fn is_enough(&self, added: usize, span: Span) -> bool {
        added > 0 && added >= self.options.min_tokens().min(2 * self.counted(span) / 3)
    }

    fn counted(&self, span: Span) -> usize {
        span.range()
            .filter(|&token| self.files[span.file].counts(token))
            .count()
    }

    pub fn added_weight(&self, span: Span, is_wanted: impl Fn(usize) -> bool) -> usize {
        let file = &self.files[span.file];
        let is_added = |&token: &usize| self.added.contains(span.file, token) && file.counts(token);
        span.range()
            .filter(is_added)
            .filter(|&token| is_wanted(token))
            .count()
    }

    /// Whether `span` and `other` were a clone before, and got the same lines. A function that is
    /// wholly new is no fix, and nor is code that only one of them gained.
    fn is_fix_in_both(&self, span: Span, other: Span) -> bool {
        let mut old_in_both = 0;
        let mut is_fix = vec![false; span.len()];
        for TokenPair { a, b } in pairs(&agreement(span, other, self.files)) {
            match (
                self.added.contains(span.file, a),
                self.added.contains(other.file, b),
            ) {
                (false, false) => old_in_both += usize::from(self.files[span.file].counts(a)),
                (true, true) => is_fix[a - span.start] = true,
                _ => {}
            }
        }
        if old_in_both < self.options.min_tokens() / 2 && !self.were_alike_functions(span, other) {
            return false;
        }
        for function in self.new_functions(span) {
            is_fix[function.start.max(span.start) - span.start
                ..function.end.min(span.end) - span.start]
                .fill(false);
        }
        let rest = self.added_weight(span, |token| !is_fix[token - span.start]);
        !self.is_enough(rest, span)
    }

    /// The outermost functions that overlap `span`, if hardly anything in them is old. Those that
    /// hold all of it may be a module's wrapper, and are looked into.
    fn new_functions(&self, span: Span) -> Vec<Range<usize>> {
        let mut functions = Vec::new();
        let mut seen_up_to = 0;
        for function in Function::touching(self.files[span.file].tokens(), span.range()) {
            if function.start < seen_up_to {
                continue;
            }
            let whole = Span::new(span.file, function.range());
            if 10 * self.added_weight(whole, |_| true) >= 9 * self.counted(whole) {
                functions.push(function.range());
            }
            seen_up_to = function.end;
        }
        functions
    }

    /// Whether the old code of the functions around two spans was nearly the same. An exact clone
    /// stops at any difference, so it may hold the fix and little else.
    fn were_alike_functions(&self, span: Span, other: Span) -> bool {
        let around = |span: Span| {
            let function = Function::around(self.files[span.file].tokens(), span.middle());
            let mut holders =
                function.filter(|function| function.end + self.options.slack() >= span.end);
            holders
                .next()
                .map(|function| Span::new(span.file, function.range()))
        };
        let (Some(ours), Some(theirs)) = (around(span), around(other)) else {
            return false;
        };
        if ours.overlap(theirs) > 0 {
            return false;
        }
        let is_old = |span: Span, token| !self.added.contains(span.file, token);
        let old_len = |span: Span| span.range().filter(|&token| is_old(span, token)).count();
        let runs = align(
            self.files[ours.file].tokens(),
            ours.range(),
            self.files[theirs.file].tokens(),
            theirs.range(),
        );
        let shared = pairs(&runs)
            .filter(|pair| is_old(ours, pair.a) && is_old(theirs, pair.b))
            .count();
        shared >= 2 * self.options.min_tokens() / 3
            && 8 * shared >= 3 * (old_len(ours) + old_len(theirs))
    }

    /// A few old tokens at an edge stay: they are the start of a statement that was completed.
    pub fn without_old_edges(&self, span: Span) -> Range<usize> {
        let is_added = |&token: &usize| {
            self.added.contains(span.file, token) && self.files[span.file].counts(token)
        };
        let first = span.range().find(is_added).unwrap_or(span.start);
        let end = span
            .range()
            .rfind(is_added)
            .map_or(span.end, |last| last + 1);
        let is_long =
            |edge: Range<usize>| self.files[span.file].weight(edge) > self.options.slack();
        let start = if is_long(span.start..first) {
            first
        } else {
            span.start
        };
        start..if is_long(end..span.end) {
            end
        } else {
            span.end
        }
    }

    /// The whole statements of a copy inside `part`, with what they copy.
    pub fn part_of(&self, copy: Copied, part: Range<usize>) -> Option<Copied> {
        if part == copy.span.range() {
            return Some(copy);
        }
        let part = trim(&self.files[copy.span.file], part, self.options);
        let runs = agreement(copy.span, copy.original, self.files);
        let mut inside = pairs(&runs).filter(|pair| part.contains(&pair.a));
        let first = inside.next()?;
        let last = inside.last()?;
        Some(Copied {
            span: Span::new(copy.span.file, part),
            original: Span::new(copy.original.file, first.b..last.b + 1),
        })
    }
}

/// An occurrence that may be the original of another.
#[derive(Clone, Copy)]
struct Candidate {
    span: Span,
    spelling: u64,
    is_test: bool,
}

impl Candidate {
    fn new(span: Span, files: &[File]) -> Self {
        Self {
            span,
            spelling: spelling_hash(span, files),
            is_test: is_test(span, files),
        }
    }
}

/// Test code goes last, and before that old code goes first, or two new copies would name each
/// other. Then those that are spelt like the copy go first. Otherwise the order stays.
fn likeliest_originals(copy: Candidate, old: &[Candidate], added: &[Candidate]) -> Vec<Span> {
    let is_twin = |other: &&Candidate| other.spelling == copy.spelling;
    let mut originals: Vec<&Candidate> = Vec::new();
    let mut room = MAX_PAIRS;
    for candidates in [old, added] {
        let others = || candidates.iter().filter(|other| other.span != copy.span);
        originals.extend(others().filter(is_twin).take(2));
        let unlike: Vec<_> = others()
            .filter(|other| !is_twin(other))
            .take(room)
            .collect();
        room -= unlike.len();
        originals.extend(unlike);
    }
    originals.sort_by_key(|other| other.is_test);
    originals.into_iter().map(|other| other.span).collect()
}
