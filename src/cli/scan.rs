use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::Verdict;
use super::clone_flags::CloneFlags;
use super::output::warn;

/// Find the clone groups in files and folders
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound scan src
  clonehound scan . --near --exclude tests --fail-over 5")]
pub struct Scan {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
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
    pub fn run(mut self) -> Result<Verdict> {
        let configured = self.flags.apply_config(&self.paths)?;
        let limit = self.fail_over.or(configured);
        ensure!(
            limit.is_none_or(|limit| (0.0..=100.0).contains(&limit)),
            "--fail-over takes a percentage from 0 to 100"
        );
        let loader = self.flags.reading.loader()?;
        let (findings, skipped) =
            self.flags
                .scan(&loader, self.flags.list(&self.paths)?, |_| {})?;
        if let Some(path) = &self.write_baseline {
            let baseline = serde_json::to_string_pretty(&findings.baseline())? + "\n";
            std::fs::write(path, baseline)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let report = findings.report().with_skipped(skipped);
        let summary = report.summary.clone();
        self.flags.write(&loader, report, false)?;

        let exceeded = limit
            .filter(|limit| 100.0 * summary.duplicated_lines as f64 > limit * summary.lines as f64);
        exceeded.iter().for_each(|limit| {
            warn(format_args!(
                "{}% is over the limit of {limit}%",
                summary.duplicated_percent
            ))
        });
        Ok(if exceeded.is_some() {
            Verdict::Failed
        } else {
            Verdict::Done
        })
    }
}
