//! Groups of places, and how nested and overlapping ones collapse.
//!
//! One copied function yields many repeats: the whole, and its parts. A group is dropped if a
//! single other group *covers* it, which means that it tells the reader nothing new. With files
//! `a`, `b` and `c`, and ranges of tokens:
//!
//! ```text
//! 1.  a 0..200   b 0..200                kept
//! 2.  a 50..120  b 50..120               dropped: it lies inside 1
//! 3.  a 0..80    b 0..80     c 0..80     kept: 1 says nothing of c
//! 4.  a 0..60    a 100..160              kept: 1 does not say that a repeats itself
//! ```
//!
//! Invariants: a group has two or more spans, sorted and disjoint. Collapsing only drops groups,
//! and never changes one.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::detect::interrupt;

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

    pub fn middle(self) -> usize {
        self.start + self.len() / 2
    }

    /// The number of tokens that lie in both.
    pub fn overlap(self, other: Self) -> usize {
        if self.file != other.file {
            return 0;
        }
        let start = self.start.max(other.start);
        let end = self.end.min(other.end);
        end.saturating_sub(start)
    }
}

/// Places that are copies of each other.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    /// Two or more, sorted and disjoint.
    pub spans: Vec<Span>,
}

impl Group {
    fn longest(&self) -> usize {
        self.spans.iter().map(|span| span.len()).max().unwrap_or(0)
    }

    /// The index of the span other than `except` that overlaps `span` most.
    pub fn nearest_to(&self, span: Span, except: Span) -> Option<usize> {
        let others = (0..self.spans.len()).filter(|&index| self.spans[index] != except);
        others.max_by_key(|&index| self.spans[index].overlap(span))
    }

    /// The index of the span that holds `guest`. Up to `slack` tokens of that may stick out, but
    /// no more than a tenth.
    fn host_of(&self, guest: Span, slack: usize) -> Option<usize> {
        let middle = (guest.file, guest.middle());
        let after = self
            .spans
            .partition_point(|own| (own.file, own.start) <= middle);
        let index = after.checked_sub(1)?;
        let sticking_out = guest.len() - self.spans[index].overlap(guest);
        (sticking_out <= slack.min(guest.len() / 10)).then_some(index)
    }

    /// Whether this group tells all that `other` does. Repeats inside just one of its spans are
    /// news.
    fn covers(&self, other: &Self, slack: usize) -> bool {
        let mut first_host = None;
        let mut last_host = None;
        for &span in &other.spans {
            let Some(host) = self.host_of(span, slack) else {
                return false;
            };
            first_host = first_host.or(Some(host));
            last_host = Some(host);
        }
        first_host != last_host
    }
}

pub fn all_spans(groups: &[Group]) -> impl Iterator<Item = Span> {
    groups.iter().flat_map(|group| &group.spans).copied()
}

/// Drops each group that a single other one covers, apart from `slack` tokens at its edges.
pub fn collapse(mut groups: Vec<Group>, slack: usize) -> Vec<Group> {
    // Longer groups go first, and absorb what is nested in them.
    groups.sort_by_cached_key(|group| {
        (
            Reverse(group.longest()),
            Reverse(group.spans.len()),
            group.spans[0],
            group.spans[1],
        )
    });
    let mut groups = drop_covered(groups, slack);
    // Then five copies absorb the two among them that happen to agree on a few more tokens.
    groups.sort_by_key(|group| Reverse(group.spans.len()));
    drop_covered(groups, slack)
}

/// Files are cut into zones of so many tokens, to find the groups near a token quickly.
const ZONE_TOKENS: usize = 128;

#[derive(PartialEq, Eq, Hash)]
struct Zone {
    file: usize,
    number: usize,
}

/// Keeps the groups that no earlier kept one covers.
fn drop_covered(groups: Vec<Group>, slack: usize) -> Vec<Group> {
    let mut kept: Vec<Group> = Vec::new();
    let mut kept_by_zone: FxHashMap<Zone, Vec<usize>> = FxHashMap::default();
    for group in groups {
        interrupt::check();
        // Whatever covers the group holds the middle of its first span.
        let first = group.spans[0];
        let zone = Zone {
            file: first.file,
            number: first.middle() / ZONE_TOKENS,
        };
        let mut nearby = kept_by_zone.get(&zone).into_iter().flatten();
        if nearby.any(|&other| kept[other].covers(&group, slack)) {
            continue;
        }
        for &Span { file, start, end } in &group.spans {
            for number in start / ZONE_TOKENS..=end / ZONE_TOKENS {
                let zone = Zone { file, number };
                kept_by_zone.entry(zone).or_default().push(kept.len());
            }
        }
        kept.push(group);
    }
    kept
}
