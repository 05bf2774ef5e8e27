//! Gathers pairs into groups of one place, the *centre*, and all that resemble it.
//!
//! Chains are not followed, because their ends need have nothing in common. The pairs A-B, B-C and
//! C-D give the groups A B C (around B) and C D, and not one group of four.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Pair;
use crate::detect::clones::group::{Group, Span};
use crate::detect::interrupt;

/// The groups that `pairs` make, without those that only repeat one of the `exact` ones.
pub fn groups(pairs: &[Pair], exact: &[Group]) -> Vec<Group> {
    let places = Places::new(pairs);
    let mut neighbours = vec![BTreeSet::new(); places.spans.len()];
    for pair in pairs {
        let a = places.number_of[&pair.a];
        let b = places.number_of[&pair.b];
        neighbours[a].insert(b);
        neighbours[b].insert(a);
    }
    let groups = groups_around_centres(&places.spans, neighbours);
    without_known(groups, exact)
}

/// The distinct places in some pairs. Two pairs seldom agree to the token on where a copy ends, so
/// spans that differ only at their edges are one place.
struct Places {
    /// The first span of each place, sorted.
    spans: Vec<Span>,
    number_of: FxHashMap<Span, usize>,
}

impl Places {
    fn new(pairs: &[Pair]) -> Self {
        let sorted: BTreeSet<Span> = pairs.iter().flat_map(|pair| [pair.a, pair.b]).collect();
        let mut places = Self {
            spans: Vec::new(),
            number_of: FxHashMap::default(),
        };
        for span in sorted {
            if let Some(number) = places.find(span) {
                places.number_of.insert(span, number);
            } else {
                places.number_of.insert(span, places.spans.len());
                places.spans.push(span);
            }
        }
        places
    }

    /// The latest place that shares four fifths with `span`, which must sort after all places.
    fn find(&self, span: Span) -> Option<usize> {
        for (number, &place) in self.spans.iter().enumerate().rev() {
            if place.file != span.file || span.start - place.start > span.len() / 4 {
                break;
            }
            if 5 * place.overlap(span) >= 4 * place.len().max(span.len()) {
                return Some(number);
            }
        }
        None
    }
}

/// Makes each place a centre in turn, those with the most `neighbours` first.
fn groups_around_centres(places: &[Span], mut neighbours: Vec<BTreeSet<usize>>) -> Vec<Group> {
    let mut centres: Vec<usize> = (0..places.len()).collect();
    centres.sort_by_key(|&place| Reverse(neighbours[place].len()));
    let mut groups = Vec::new();
    for centre in centres {
        interrupt::check();
        let mut members = vec![centre];
        for other in std::mem::take(&mut neighbours[centre]) {
            let is_apart = |&member: &usize| places[member].overlap(places[other]) == 0;
            if members.iter().all(is_apart) {
                members.push(other);
            }
        }
        members.sort_unstable();
        // The pairs within this group are told, and must not make another.
        for &member in &members {
            neighbours[member].retain(|other| members.binary_search(other).is_err());
        }
        if members.len() > 1 {
            let spans = members.into_iter().map(|member| places[member]).collect();
            groups.push(Group { spans });
        }
    }
    groups
}

/// What two groups must share to be worth comparing.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    spans: usize,
    first_file: usize,
    last_file: usize,
}

impl Outline {
    fn of(Group { spans }: &Group) -> Self {
        Self {
            spans: spans.len(),
            first_file: spans[0].file,
            last_file: spans[spans.len() - 1].file,
        }
    }
}

fn without_known(mut groups: Vec<Group>, exact: &[Group]) -> Vec<Group> {
    let mut by_outline: FxHashMap<Outline, Vec<&Group>> = FxHashMap::default();
    for group in exact {
        by_outline
            .entry(Outline::of(group))
            .or_default()
            .push(group);
    }
    groups.retain(|near| {
        let mut alike = by_outline.get(&Outline::of(near)).into_iter().flatten();
        !alike.any(|exact| adds_little(near, exact))
    });
    groups
}

/// Whether nine tenths of each span of `near` lie in its counterpart in `exact`.
fn adds_little(near: &Group, exact: &Group) -> bool {
    let mut counterparts = near.spans.iter().zip(&exact.spans);
    counterparts.all(|(&near, &exact)| 10 * near.overlap(exact) >= 9 * near.len())
}
