//! The submissions by their best score, with the flagged ones apart. Lengths are those of the SVG.

use askama::Template;

use super::ClassViews;
use crate::report::counted;
use crate::report::plagiarism::score;

/// The plot's size. The axes' labels lie around it.
const WIDTH: f64 = 340.0;
const HEIGHT: f64 = 140.0;
/// One flagged submission must show beside hundreds of others.
const MIN_BAR: f64 = 3.0;
const MAX_STEPS: usize = 4;

#[derive(Template)]
#[template(path = "report/histogram.html")]
pub struct Histogram {
    bars: Vec<Bar>,
    /// The counts at which a line is drawn, each with its height.
    steps: Vec<(usize, f64)>,
    /// Where flagged pairs lie on the axis of scores.
    marks: Vec<usize>,
    threshold: f64,
}

struct Bar {
    /// The lowest score that it counts.
    score: f64,
    width: f64,
    count: usize,
    flagged: usize,
    /// The flagged part stands at the bottom.
    flagged_height: f64,
    height: f64,
}

impl Histogram {
    pub fn of(views: &ClassViews) -> Self {
        let counts = &views.report.summary.histogram;
        let most = counts.iter().copied().fold(1, usize::max);
        let step = round_step(most);
        let top = most.next_multiple_of(step);
        let exact = |count: usize| (HEIGHT * count as f64 / top as f64).round();
        let height = |count| {
            if count == 0 {
                0.0
            } else {
                exact(count).max(MIN_BAR)
            }
        };

        let mut bars = Vec::new();
        for (bin, (&count, flagged)) in counts.iter().zip(flagged_by_bin(views)).enumerate() {
            let flagged = flagged.min(count);
            bars.push(Bar {
                score: bin as f64 / counts.len() as f64,
                width: WIDTH / counts.len() as f64,
                count,
                flagged,
                flagged_height: height(flagged),
                height: height(flagged) + height(count - flagged),
            });
        }
        let marks = views.flagged().iter().map(|it| (it.score * WIDTH) as usize);
        let mut marks: Vec<_> = marks.collect();
        marks.dedup();
        Self {
            bars,
            steps: (0..=top).step_by(step).map(|it| (it, exact(it))).collect(),
            marks,
            threshold: views.threshold,
        }
    }
}

fn flagged_by_bin(views: &ClassViews) -> Vec<usize> {
    let bins = views.report.summary.histogram.len();
    let mut counts = vec![0; bins];
    let flagged = views.flagged_names();
    for submission in &views.report.submissions {
        let bin = ((submission.best_score * bins as f64) as usize).min(bins.saturating_sub(1));
        if !submission.prior
            && flagged.contains(submission.name.as_str())
            && let Some(count) = counts.get_mut(bin)
        {
            *count += 1;
        }
    }
    counts
}

/// The least of 1, 2, 5, 10, 20 and so on that reaches `most` in a few steps.
fn round_step(most: usize) -> usize {
    let steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    let mut enough = steps.filter(|step| step * MAX_STEPS >= most);
    enough.next().unwrap_or(most)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_axis_has_round_steps() {
        let steps = [1, 4, 5, 20, 21, 170, 9000].map(super::round_step);
        assert_eq!(steps, [1, 1, 2, 5, 10, 50, 5000]);
    }
}
