//! Combines the four measures of a pair into its score. The parent module has a worked example.

const TILES_STRENGTH: f32 = 0.95;
const FORM_STRENGTH: f32 = 0.7;
const WORDING_STRENGTH: f32 = 0.7;
const VOCABULARY_STRENGTH: f32 = 0.4;
/// Added to the smaller side, so that a few common lines do not count as all of a tiny submission.
const TINY_WEIGHT: f32 = 5.0;

/// The weight that two submissions share in one measure, and the total of each.
#[derive(Clone, Copy)]
pub struct Overlap {
    pub shared: f32,
    pub total_a: f32,
    pub total_b: f32,
}

impl Overlap {
    /// The share of the geometric mean, which does not flatter a small submission.
    pub fn mutual(self) -> f32 {
        self.shared / (self.total_a * self.total_b).sqrt().max(f32::MIN_POSITIVE)
    }

    /// The share of the smaller side, which padding the other cannot dilute.
    fn contained(self) -> f32 {
        self.shared / (self.total_a.min(self.total_b) + TINY_WEIGHT)
    }
}

/// What one pair shares, by measure.
pub struct Overlaps {
    pub tiles: Overlap,
    pub form: Overlap,
    pub wording: Overlap,
    pub vocabulary: Overlap,
}

impl Overlaps {
    /// The amount of rare material in common, which decides a flag. Wording counts most, since
    /// two who solve one task agree in structure sooner than in words.
    pub fn evidence(&self) -> f32 {
        self.wording.shared + self.tiles.shared / 2.0 + self.form.shared / 4.0
    }

    /// Each measure closes a part of the distance to 1 that the others leave, so none can lower
    /// the score. The square spreads the top of the range, where pairs need telling apart.
    pub fn score(&self) -> f32 {
        let distance = (1.0 - TILES_STRENGTH * self.tiles.mutual())
            * (1.0 - FORM_STRENGTH * self.form.contained())
            * (1.0 - WORDING_STRENGTH * self.wording.contained())
            * (1.0 - VOCABULARY_STRENGTH * self.vocabulary.mutual());
        (1.0 - distance).powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_scores_as_stated() {
        let overlap = |shared, total_a, total_b| Overlap {
            shared,
            total_a,
            total_b,
        };
        let overlaps = Overlaps {
            tiles: overlap(60.0, 80.0, 125.0),
            form: overlap(30.0, 55.0, 90.0),
            wording: overlap(16.0, 75.0, 110.0),
            vocabulary: overlap(5.0, 16.0, 25.0),
        };
        assert!((overlaps.score() - 0.6141).abs() < 1e-4);
    }
}
