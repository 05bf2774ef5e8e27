//! The numbers that a score depends on.
//!
//! `benches/left_out` chooses them on labelled classes, and measures how well such a choice does
//! on a set that had no say in it.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constants {
    /// The shortest match, in normalised letters.
    pub window: usize,
    /// The tokens in a feature of form.
    pub form_len: usize,
    /// The tokens, or words of strings, in a feature of wording.
    pub wording_len: usize,
    /// The higher it is, the less weighs what several authors have.
    pub rarity_power: f32,
    /// What code weighs that is not used, where the rest weighs 1.
    pub unused_weight: f32,
    /// Added to the size of a pair, so that a few common lines are not all of two tiny programs.
    pub padding: f32,
}

impl Constants {
    pub const CHOSEN: Self = Self {
        window: 16,
        form_len: 8,
        wording_len: 5,
        rarity_power: 2.0,
        unused_weight: 0.1,
        padding: 3.0,
    };
}
