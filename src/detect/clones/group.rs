//! Groups of places, and how nested and overlapping ones collapse.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

/// Tokens of the file with this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(file: usize, range: Range<usize>) -> Self {
        Self {
            file,
            start: range.start,
            end: range.end,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    pub fn overlap(self, other: Self) -> usize {
        if self.file == other.file {
            self.end
                .min(other.end)
                .saturating_sub(self.start.max(other.start))
        } else {
            0
        }
    }
}

/// Two or more spans, sorted and disjoint.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group(pub Vec<Span>);

impl Group {
    fn longest(&self) -> usize {
        self.0.iter().map(|span| span.len()).max().unwrap_or(0)
    }

    /// The index of the span that leaves at most `slack` tokens of `span` uncovered.
    fn covering(&self, span: Span, slack: usize) -> Option<usize> {
        let middle = (span.file, span.start + span.len() / 2);
        let index = self
            .0
            .partition_point(|own| (own.file, own.start) <= middle)
            .checked_sub(1)?;
        (span.len() - self.0[index].overlap(span) <= slack).then_some(index)
    }

    /// Whether this group tells all that `other` does. Repeats inside one of its spans are news, unless
    /// every span has them.
    fn covers(&self, other: &Self, slack: impl Fn(Span) -> usize) -> bool {
        let hosts: Option<Vec<usize>> = other
            .0
            .iter()
            .map(|&span| self.covering(span, slack(span)))
            .collect();
        hosts.is_some_and(|hosts| hosts.first() != hosts.last())
    }
}

/// Drops each group that a single other one covers, apart from a few tokens at its edges.
///
/// Longer groups go first and absorb what is nested in them. Then a group with more places absorbs
/// those in which some of the places agree on a little more.
pub fn collapse(mut groups: Vec<Group>, slack: impl Fn(Span) -> usize) -> Vec<Group> {
    groups.sort_by_cached_key(|group| {
        (
            Reverse(group.longest()),
            Reverse(group.0.len()),
            group.0[0],
            group.0[1],
        )
    });
    let mut groups = drop_covered(groups, &slack);
    groups.sort_by_key(|group| Reverse(group.0.len()));
    drop_covered(groups, &slack)
}

fn drop_covered(groups: Vec<Group>, slack: &impl Fn(Span) -> usize) -> Vec<Group> {
    const BUCKET: usize = 128;
    let mut kept: Vec<Group> = Vec::new();
    let mut nearby: FxHashMap<(usize, usize), Vec<usize>> = FxHashMap::default();
    for group in groups {
        let first = group.0[0];
        let candidates = nearby.get(&(first.file, (first.start + first.len() / 2) / BUCKET));
        if candidates
            .into_iter()
            .flatten()
            .any(|&other| kept[other].covers(&group, slack))
        {
            continue;
        }
        for span in &group.0 {
            (span.start / BUCKET..=span.end / BUCKET).for_each(|bucket| {
                nearby
                    .entry((span.file, bucket))
                    .or_default()
                    .push(kept.len())
            });
        }
        kept.push(group);
    }
    kept
}
