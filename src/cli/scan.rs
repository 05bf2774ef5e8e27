//! `clonehound scan`: reports all clones in some folders, and can fail if there are too many.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::Outcome;
use super::clone_flags::{CloneFlags, NO_SOURCE};
use super::output::warn;
use crate::detect::clones::FileSummary;
use crate::intake::is_of_first_kinds;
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
    /// Count every file towards --fail-over. Else pages and languages without a grammar cannot
    /// make a project fail whose other files are within the limit
    #[arg(long)]
    all_languages: bool,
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
        self.flags.project.options.across = self.across;
        let limit = self.fail_over.or(config.fail_over);
        ensure!(
            limit.is_none_or(|limit| (0.0..=100.0).contains(&limit)),
            "--fail-over takes a percentage from 0 to 100"
        );
        let loader = self.flags.loader()?;
        let inventory = self.flags.project.files.list(&self.paths)?;
        if self.flags.lacks_source(&self.paths, &inventory) {
            // With a limit the scan is a gate, which must not pass unseen code.
            ensure!(limit.is_none(), NO_SOURCE);
            warn(format_args!("warning: {NO_SOURCE}"));
        }
        self.flags.quote_from(&inventory);
        let counts_all = self.all_languages || config.all_languages || loader.intake.generic;
        let mut spared = HashSet::new();
        let (findings, skipped) = self.flags.scan(&loader, inventory, |document| {
            if !counts_all && !is_of_first_kinds(&document.path, document.language) {
                spared.insert(document.path.clone());
            }
        })?;
        if let Some(path) = &self.write_baseline {
            let baseline = serde_json::to_string_pretty(&findings.baseline())? + "\n";
            std::fs::write(path, baseline)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let report = findings.report().with_skipped(skipped);
        let all = Share::of(report.files.iter());
        let counted = Share::of(
            report
                .files
                .iter()
                .filter(|file| !spared.contains(&file.path)),
        );
        let percent = report.summary.duplicated_percent;
        self.flags.write(&loader, report, Purpose::Scan)?;

        let Some(limit) = limit.filter(|&limit| all.is_over(limit)) else {
            return Ok(Outcome::Done);
        };
        if counted.lines > 0 && !counted.is_over(limit) {
            warn(format_args!(
                "warning: {percent}% is over the limit of {limit}%, but only with pages and \
                 languages without a grammar; give --all-languages to fail on those too"
            ));
            return Ok(Outcome::Done);
        }
        warn(format_args!("{percent}% is over the limit of {limit}%"));
        Ok(Outcome::Failed)
    }
}

/// How much of some files is duplicated. Unlike a report's percentage, it is not rounded.
#[derive(Default)]
struct Share {
    lines: usize,
    duplicated_lines: usize,
}

impl Share {
    fn of<'a>(files: impl Iterator<Item = &'a FileSummary>) -> Self {
        let mut share = Self::default();
        for file in files {
            share.lines += file.lines;
            share.duplicated_lines += file.duplicated_lines;
        }
        share
    }

    fn is_over(&self, percent: f64) -> bool {
        100.0 * self.duplicated_lines as f64 > percent * self.lines as f64
    }
}
