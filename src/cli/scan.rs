//! `clonehound scan`: reports all clones in some folders, and can fail if there are too many.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::Outcome;
use super::clone_flags::{CloneFlags, NO_SOURCE};
use super::output::warn;
use crate::report::Purpose;

/// Find the clone groups in files and folders
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound scan src
  clonehound scan . --near --exclude tests --fail-over 5")]
pub struct Scan {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// List only the clones that lie in more than one of the paths
    #[arg(long, conflicts_with = "write_baseline")]
    across: bool,
    /// Exit with 1 if a larger share of the lines is duplicated
    #[arg(long, value_name = "PERCENT")]
    fail_over: Option<f64>,
    /// Record today's clones as accepted, for `check --baseline`
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    #[command(flatten)]
    flags: CloneFlags,
}

impl Scan {
    pub fn run(mut self) -> Result<Outcome> {
        let config = self.flags.apply_config(&self.paths)?;
        ensure!(
            !self.across || self.paths.len() > 1,
            "--across needs at least two paths"
        );
        self.flags.options.across = self.across;
        let limit = self.fail_over.or(config.fail_over);
        ensure!(
            limit.is_none_or(|limit| (0.0..=100.0).contains(&limit)),
            "--fail-over takes a percentage from 0 to 100"
        );
        let loader = self.flags.loader()?;
        let inventory = self.flags.files.list(&self.paths)?;
        if self.flags.lacks_source(&self.paths, &inventory) {
            // With a limit the scan is a gate, which must not pass unseen code.
            ensure!(limit.is_none(), NO_SOURCE);
            warn(format_args!("warning: {NO_SOURCE}"));
        }
        self.flags.quote_from(&inventory);
        let (findings, skipped) = self.flags.scan(&loader, inventory, |_| {})?;
        if let Some(path) = &self.write_baseline {
            let baseline = serde_json::to_string_pretty(&findings.baseline())? + "\n";
            std::fs::write(path, baseline)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let report = findings.report().with_skipped(skipped);
        let summary = report.summary.clone();
        self.flags.write(&loader, report, Purpose::Scan)?;

        // The lines are compared, since `duplicated_percent` is rounded.
        if let Some(limit) = limit
            && 100.0 * summary.duplicated_lines as f64 > limit * summary.lines as f64
        {
            let percent = summary.duplicated_percent;
            warn(format_args!("{percent}% is over the limit of {limit}%"));
            return Ok(Outcome::Failed);
        }
        Ok(Outcome::Done)
    }
}
