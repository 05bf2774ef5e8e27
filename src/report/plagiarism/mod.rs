//! A plagiarism report as text and CSV. It says how similar submissions are, never who is guilty.

mod roster;
mod table;
mod text;

pub use roster::write_roster;
pub use table::write_csv;
pub use text::write_text;

use super::counted;
use crate::detect::compare::PlagiarismSummary;

/// `25%` for 0.25.
pub fn percent(share: f64) -> String {
    format!("{:.0}%", share * 100.0)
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
