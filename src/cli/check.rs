//! `clonehound check`: finds out what the change is, and fails if it adds a clone.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::client::ServerFlags;
use super::clone_flags::CloneFlags;
use super::remote_check::RemoteCheck;
use super::{Outcome, input};
use crate::detect::clones::{Baseline, Change, CloneReport, FailOn};
use crate::intake::{self, Diff, Inventory, Loader, OldVersion, RawFile};
use crate::report::Purpose;

/// Fail if a change adds a clone
///
/// Reformatting, renaming inside, shrinking or moving an old clone passes. One more copy of it
/// fails.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound check --since origin/main
  clonehound check src --baseline clones.json
  clonehound check --since origin/main --server http://127.0.0.1:7878 --corpus app \
  --foreign-corpus lib")]
pub struct Check {
    /// Folders to check within themselves, or files to check against the whole repository
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// The change is all since the merge base with this commit, uncommitted edits included
    #[arg(long, value_name = "GIT_REF")]
    since: Option<String>,
    /// The change is all that `scan --write-baseline` did not record in this file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["since", "corpus", "foreign_corpus"])]
    baseline: Option<PathBuf>,
    /// Compare with these corpora, separated by commas, in which a file of the same path is the
    /// old version
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    corpus: Vec<String>,
    /// Compare with these corpora too, in which a file of the same path is just another file
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    foreign_corpus: Vec<String>,
    /// Which added clones fail the change [default: errors]
    #[arg(long, value_enum, value_name = "WHICH")]
    fail_on: Option<FailOn>,
    #[command(flatten)]
    flags: CloneFlags,
    #[command(flatten)]
    server: ServerFlags,
}

impl Check {
    pub fn run(mut self) -> Result<Outcome> {
        let config = self.flags.apply_config(&self.paths)?;
        let fail_on = self.fail_on.or(config.fail_on).unwrap_or_default();
        let inventory = self.flags.list(&self.paths)?;
        let diff = self
            .since
            .as_ref()
            .map(|since| Diff::since(&self.paths[0], since))
            .transpose()?;
        let loader = self.flags.reading.loader()?;
        let report = match (self.baseline.clone(), diff) {
            (Some(path), _) => self.check_baseline(&loader, &path, inventory)?,
            (None, diff) if !self.corpus.is_empty() || !self.foreign_corpus.is_empty() => {
                self.check_server(diff, inventory)?
            }
            (None, _) if self.server.is_given_as_flag() => {
                bail!("--server needs a corpus to compare with: give --corpus NAME")
            }
            (None, Some(diff)) => self.check_tree(&loader, &diff, inventory)?,
            (None, None) => {
                bail!(
                    "say what the change is measured from: --since GIT_REF, --baseline FILE or \
                     --corpus NAME"
                )
            }
        };
        let report = report.judged(fail_on);
        let outcome = if report.passed == Some(true) {
            Outcome::Done
        } else {
            Outcome::Failed
        };
        self.flags.write(&loader, report, Purpose::Check(fail_on))?;
        Ok(outcome)
    }

    fn check_baseline(
        &mut self,
        loader: &Loader,
        path: &Path,
        inventory: Inventory,
    ) -> Result<CloneReport> {
        let baseline = serde_json::from_str(&input::read_text(path)?);
        let baseline: Baseline = baseline.with_context(|| {
            format!(
                "{} is no baseline from `scan --write-baseline`",
                path.display()
            )
        })?;
        baseline
            .fit(&mut self.flags.options)
            .with_context(|| format!("cannot use {}", path.display()))?;
        let (findings, skipped) = self.flags.scan(loader, inventory, |_| {})?;
        Ok(findings.added_to(&baseline).with_skipped(skipped))
    }

    fn check_tree(
        &self,
        loader: &Loader,
        diff: &Diff,
        mut inventory: Inventory,
    ) -> Result<CloneReport> {
        let touched: HashSet<_> = inventory
            .entries
            .iter()
            .filter(|entry| diff.touches(&entry.on_disk))
            .map(|entry| entry.path.clone())
            .collect();
        // Single files, as a hook names them, are compared with the whole repository.
        if self.paths.iter().all(|path| path.is_file()) {
            inventory = self
                .flags
                .files
                .list(&[self.paths.clone(), vec![diff.root.clone()]].concat())?;
        }
        let mut old = Vec::new();
        loader.load_files(
            self.old_versions(diff, &inventory)?.into_iter().map(Ok),
            |_, document| {
                old.push(Arc::new(document));
                anyhow::Ok(())
            },
        )?;
        // A changed file that was not asked about is not in `new`, but its code is still there. So
        // its old version must not account for a copy in another file.
        let others: HashSet<_> = inventory
            .entries
            .iter()
            .filter(|entry| !touched.contains(&entry.path))
            .map(|entry| &entry.path)
            .collect();
        old.retain(|document| !others.contains(&document.path));
        let mut new = Vec::new();
        let (findings, skipped) = self.flags.scan(loader, inventory, |document| {
            if touched.contains(&document.path) {
                new.push(document.clone());
            }
        })?;
        Ok(findings
            .added_by(Change::between(&old, new))
            .with_skipped(skipped))
    }

    /// The changed and deleted files as they were, under the names that the inventory gives their
    /// new versions. A file that is still there but not listed is left out: its code has not moved
    /// away, so it cannot account for a copy.
    fn old_versions(&self, diff: &Diff, inventory: &Inventory) -> Result<Vec<RawFile>> {
        let intake = self.flags.reading.intake();
        let entries = inventory.entries.iter();
        let names: HashMap<_, _> = entries.map(|entry| (&entry.on_disk, &entry.path)).collect();
        let here = Path::new(".").canonicalize()?;
        let mut files = Vec::new();
        for OldVersion { on_disk, bytes } in diff.old_versions(|path| intake.may_be_code(path))? {
            let path = match names.get(&on_disk) {
                Some(&name) => name.clone(),
                None if on_disk.exists() => continue,
                None => {
                    let inside = on_disk
                        .strip_prefix(&here)
                        .or(on_disk.strip_prefix(&diff.root));
                    intake::with_slashes(inside.unwrap_or(&on_disk))
                }
            };
            files.push(RawFile { path, bytes });
        }
        Ok(files)
    }

    fn check_server(&self, diff: Option<Diff>, inventory: Inventory) -> Result<CloneReport> {
        let client = self.server.connect()?;
        let check = RemoteCheck {
            client,
            flags: &self.flags,
            roots: &self.paths,
            own: &self.corpus,
            foreign: &self.foreign_corpus,
        };
        let Some(diff) = diff else {
            return check.against_stored_versions(inventory);
        };
        let previous = self.old_versions(&diff, &inventory)?;
        check.against_previous(inventory, |file| diff.touches(file), previous)
    }
}
