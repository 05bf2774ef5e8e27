//! A plagiarism report as text and CSV. It says how similar submissions are, never who is guilty.

mod roster;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use roster::write_roster;
pub use table::{VerdictRow, write_csv, write_verdicts};
pub use text::{Shown, write_text};

use super::counted;
use crate::detect::compare::{PlagiarismReport, PlagiarismSummary};

/// `25%` for 0.25.
pub fn percent(share: f64) -> String {
    format!("{:.0}%", short_of_one(share) * 100.0)
}

/// A score to two decimals.
pub fn score(score: f64) -> String {
    format!("{:.2}", short_of_one(score))
}

/// 1.00 and 100% say that nothing differs, so nothing less may be rounded up to them.
fn short_of_one(value: f64) -> f64 {
    if value < 1.0 { value.min(0.99) } else { value }
}

/// How many pairs are flagged and for what, in one sentence.
pub fn flag_count(report: &PlagiarismReport) -> String {
    let count = report
        .pairs
        .iter()
        .filter(|it| report.is_flagged(it))
        .count();
    let who = match count {
        0 => "Nobody is".into(),
        1 => "1 pair is".into(),
        _ => counted(count, "pair") + " are",
    };
    if report.summary.flagged_by_score {
        let threshold = report.summary.threshold;
        format!("{who} flagged for a score of {threshold} or more.")
    } else {
        format!("{who} flagged.")
    }
}

/// What was compared, in one sentence.
pub fn headline(summary: &PlagiarismSummary) -> String {
    let submissions = counted(summary.submissions, "submission");
    let prior = match summary.prior_submissions {
        0 => String::new(),
        count => format!(" and {count} prior"),
    };
    let layout = summary.layout.describe();
    let base = match summary.base_files {
        0 => "no".into(),
        count => counted(count, "file") + " of",
    };
    format!("{submissions}{prior}, read as {layout}, with {base} starter code.")
}
