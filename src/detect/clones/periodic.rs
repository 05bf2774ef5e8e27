//! Finds the stretches of a file that repeat one short shape over and over.
//!
//! `p.x = 1; p.y = 2; p.z = 3; ...` has a *period* of 6: after the first period, each token has the
//! shape of the one 6 before it.
//!
//! Every file is searched for every period, so few positions are looked at. A stretch needs some
//! number of such tokens in a row, and any that many in a row include a multiple of that number.
//! Only the multiples are probed, and the search spreads out from those that repeat.

use std::ops::Range;

const MAX_PERIOD: usize = 32;
/// After its first period, a stretch has at least two more, and at least so many tokens.
const MIN_REPEATED_TOKENS: usize = 20;

pub struct PeriodicStretch {
    pub period: usize,
    pub range: Range<usize>,
}

impl PeriodicStretch {
    pub fn after_first_period(&self) -> Range<usize> {
        self.range.start + self.period..self.range.end
    }
}

/// By period, then by position. A long stretch is found again for multiples of its period.
pub fn periodic_stretches(shapes: &[u8]) -> Vec<PeriodicStretch> {
    let mut found = Vec::new();
    for period in 1..=MAX_PERIOD {
        find_with_period(shapes, period, &mut found);
    }
    found
}

/// The stretches with a period of 1.
pub fn stretches_of_one_shape(shapes: &[u8]) -> Vec<PeriodicStretch> {
    let mut found = Vec::new();
    find_with_period(shapes, 1, &mut found);
    found
}

fn find_with_period(shapes: &[u8], period: usize, found: &mut Vec<PeriodicStretch>) {
    let needed = (2 * period).max(MIN_REPEATED_TOKENS);
    let repeats = |&index: &usize| shapes[index] == shapes[index - period];
    let mut end = 0;
    for probe in (needed..shapes.len()).step_by(needed) {
        if probe < end || !repeats(&probe) {
            continue;
        }
        let start = probe - (period..probe).rev().take_while(repeats).count();
        end = probe + (probe..shapes.len()).take_while(repeats).count();
        if end - start >= needed {
            let range = start - period..end;
            found.push(PeriodicStretch { period, range });
        }
    }
}
