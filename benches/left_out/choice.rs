//! Judges a ranking, and picks the constants that rank best.

use clonehound::detect::compare::Constants;

/// One combination of constants, and its average precision on each set.
pub struct Trial {
    pub constants: Constants,
    /// The name of the measure that was taken out.
    pub omitted: &'static str,
    pub precisions: Vec<f64>,
}

/// The area under the steps of precision over recall, for scores and whether each is a copy's.
/// Pairs with equal scores enter together.
pub fn average_precision(mut pairs: Vec<(f32, bool)>) -> f64 {
    pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut seen, mut found, mut area) = (0, 0, 0.0);
    for tied in pairs.chunk_by(|a, b| a.0 == b.0) {
        let copies = tied.iter().filter(|(_, is_copy)| *is_copy).count();
        seen += tied.len();
        found += copies;
        area += (copies * found) as f64 / seen as f64;
    }
    area / found as f64
}

/// The trial that does best on all sets, or on all but one.
pub fn best<'t>(trials: &[&'t Trial], left_out: Option<usize>) -> &'t Trial {
    let sum = |trial: &Trial| {
        trial.precisions.iter().sum::<f64>() - left_out.map_or(0.0, |set| trial.precisions[set])
    };
    let best = trials.iter().max_by(|a, b| sum(a).total_cmp(&sum(b)));
    best.expect("each constant has a value")
}

/// For each set, its figure in the trial that the other sets choose.
pub fn left_out(trials: &[&Trial]) -> Vec<f64> {
    let figure = |set: usize| best(trials, Some(set)).precisions[set];
    (0..trials[0].precisions.len()).map(figure).collect()
}
