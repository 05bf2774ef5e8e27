//! Combines the three measures of a pair into its score. The parent module has a worked example.

use super::Constants;
use crate::normalize::Usage;

/// How far one measure alone can raise a score. Only identical submissions reach 1.
const STRENGTH: f32 = 0.95;

/// A weight for each [`Usage`].
pub type ByUsage = [f32; 3];

/// The weight that two submissions share in one measure, and the total of each.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overlap {
    /// By the usage in the first submission, and then by that in the second.
    pub shared: [ByUsage; 3],
    pub totals: [ByUsage; 2],
}

/// An overlap with a factor applied to each usage.
#[derive(Clone, Copy, Debug)]
pub struct Likeness {
    pub shared: f32,
    /// From 0 to 1.
    pub ratio: f32,
}

/// Makes one size of the totals of two submissions.
type Mean = fn(f32, f32) -> f32;

/// A program that is all in another of four times its size is 0.5 alike.
fn geometric(a: f32, b: f32) -> f32 {
    (a * b).sqrt()
}

/// That program is 0.625 alike, the mean of its own share and the other's. This suits the measures
/// that see code as it was written, from which no padding has been taken.
fn harmonic(a: f32, b: f32) -> f32 {
    2.0 * a * b / (a + b).max(f32::MIN_POSITIVE)
}

impl Overlap {
    /// What is shared counts with the lesser of the factors of its two sides.
    fn weighed(&self, factors: [ByUsage; 2], mean: Mean, constants: &Constants) -> Likeness {
        let mut shared = 0.0;
        for (row, ours) in self.shared.iter().zip(factors[0]) {
            for (weight, theirs) in row.iter().zip(factors[1]) {
                shared += weight * ours.min(theirs);
            }
        }
        let total = |side: usize| -> f32 {
            let terms = self.totals[side].iter().zip(factors[side]);
            terms.map(|(weight, factor)| weight * factor).sum()
        };
        let size = mean(total(0), total(1)) + constants.padding;
        Likeness {
            shared,
            ratio: shared / size.max(f32::MIN_POSITIVE),
        }
    }
}

/// One value for each measure.
#[derive(Clone, Copy, Debug)]
pub struct Measures<T> {
    pub tiles: T,
    pub form: T,
    pub wording: T,
}

impl Measures<Overlap> {
    /// Code that a program never calls is mostly a template or padding, and weighs little. But an
    /// unrelated `main` also leaves the real work of a library uncalled. So the pair is also read
    /// with either side as a library, and the reading in which it is most alike counts.
    pub fn likeness(&self, constants: &Constants) -> Measures<Likeness> {
        let program = [constants.unused_weight, constants.unused_weight, 1.0];
        let library = [constants.unused_weight, 1.0, 1.0];
        let read = |factors| Measures {
            tiles: self.tiles.weighed(factors, geometric, constants),
            form: self.form.weighed(factors, harmonic, constants),
            wording: self.wording.weighed(factors, harmonic, constants),
        };
        let mut best = read([program, program]);
        for (side, factors) in [[library, program], [program, library]]
            .into_iter()
            .enumerate()
        {
            if self.tiles.totals[side][Usage::Uncalled as usize] == 0.0 {
                continue;
            }
            let reading = read(factors);
            if reading.score() > best.score() {
                best = reading;
            }
        }
        best
    }
}

impl Measures<Likeness> {
    /// Each measure closes a part of the distance to 1 that the others leave, so none can lower
    /// the score. The squares let one high likeness count for more than three middling ones, since
    /// a disguise spoils some measures, while chance raises all a little.
    pub fn score(&self) -> f32 {
        let distance = |likeness: Likeness| 1.0 - STRENGTH * likeness.ratio.powi(2);
        1.0 - distance(self.tiles) * distance(self.form) * distance(self.wording)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNCALLED: usize = Usage::Uncalled as usize;
    const LIVE: usize = Usage::Live as usize;

    fn live(shared: f32, a: f32, b: f32) -> Overlap {
        let mut overlap = Overlap::default();
        overlap.shared[LIVE][LIVE] = shared;
        (overlap.totals[0][LIVE], overlap.totals[1][LIVE]) = (a, b);
        overlap
    }

    fn score(tiles: Overlap, form: Overlap, wording: Overlap) -> f32 {
        let measures = Measures {
            tiles,
            form,
            wording,
        };
        measures.likeness(&Constants::CHOSEN).score()
    }

    #[test]
    fn the_worked_example_scores_as_stated() {
        let found = score(
            live(60.0, 80.0, 125.0),
            live(30.0, 60.0, 90.0),
            live(16.0, 70.0, 105.0),
        );
        assert!((found - 0.4438).abs() < 1e-4, "{found}");
    }

    #[test]
    fn uncalled_code_counts_against_a_program_that_uses_it_but_not_against_another_template() {
        let mut library = live(0.0, 500.0, 50.0);
        library.shared[LIVE][UNCALLED] = 500.0;
        library.totals[1][UNCALLED] = 500.0;
        assert!(score(library, library, library) > 0.95);

        let mut template = live(0.0, 200.0, 200.0);
        template.shared[UNCALLED][UNCALLED] = 500.0;
        (template.totals[0][UNCALLED], template.totals[1][UNCALLED]) = (500.0, 500.0);
        assert!(score(template, template, template) < 0.15);
    }
}
