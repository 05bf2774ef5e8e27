//! What a reader should know about the class as a whole before trusting its flags.

use super::analysis::Analysis;
use super::profile::typical;
use crate::detect::tiling::ranges_where;

/// With fewer authors, what two of them share is rare whatever it is.
const SMALL_CLASS: usize = 8;
/// Fewer authors than this may all have copied, so nothing is said about starter code.
const MIN_FOR_STARTER: usize = 3;
/// So many windows in a row that nearly all have are no idiom.
const MIN_COMMON_STRETCH: usize = 24;
/// So many windows in such stretches, in the typical submission, look like starter code.
const MIN_STARTER: f64 = 40.0;

pub fn warnings(class: &Analysis, has_starter: bool) -> Vec<String> {
    let mut warnings = Vec::new();
    if class.is_small_task {
        warnings.push(
            "The task is too small to judge: honest solutions this short often agree, so a high \
             score says little, and many copies cannot be flagged."
                .into(),
        );
    }
    let authors = class.authors.with_code;
    if authors < SMALL_CLASS {
        warnings.push(format!(
            "The class is too small to tell common code from rare: with code from only {authors}, \
             short copies are not flagged. Look at the high scores too, or add earlier years as \
             prior (--prior)."
        ));
    }
    if authors >= MIN_FOR_STARTER
        && typical(&class.profiles, |submission| {
            common_windows(class, submission)
        }) >= MIN_STARTER
    {
        let advice = if has_starter {
            "the starter code that was given may be incomplete"
        } else {
            "if that is starter code, give it as base (--base)"
        };
        warnings.push(format!(
            "Nearly all submissions hold the same long passages: {advice}."
        ));
    }
    warnings
}

/// The windows of a submission that lie in long stretches which three quarters of the class have.
fn common_windows(class: &Analysis, submission: usize) -> usize {
    let groups = &class.windows.groups[submission];
    let is_common = |letter: usize| {
        4 * class.windows.authors_of(groups[letter]) as usize >= 3 * class.authors.with_code
    };
    let stretches = ranges_where(0..groups.len(), is_common).map(|stretch| stretch.len());
    stretches.filter(|&len| len >= MIN_COMMON_STRETCH).sum()
}
