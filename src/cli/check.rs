//! `clonehound check`: finds out what the change is, and fails if it adds a clone.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::changed_files::ChangedFiles;
use super::client::ServerFlags;
use super::clone_flags::{CloneFlags, NO_SOURCE};
use super::output::warn;
use super::remote_check::RemoteCheck;
use super::{Outcome, input, newer_kinds, project, unread};
use crate::detect::clones::{Baseline, Change, CloneReport, FailOn, Occurrence};
use crate::intake::{Entry, Inventory, Loader, Scope};
use crate::report::Purpose;

/// Fail if a change adds a clone
///
/// Reformatting, renaming inside, shrinking or moving an old clone passes. One more copy of it
/// fails.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound check --since origin/main
  clonehound check --staged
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
    /// Check what is staged for the next commit: no untracked files, and no unstaged edits
    #[arg(long)]
    staged: bool,
    /// The change is all that `scan --write-baseline` did not record in this file
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with_all = ["since", "staged", "corpus", "foreign_corpus"],
    )]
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
        let changes = self.changes()?;
        let mut loader = self.flags.loader()?;
        let report = match (self.baseline.clone(), changes) {
            (Some(path), _) => self.check_baseline(&mut loader, &path)?,
            (None, changes) if !self.corpus.is_empty() || !self.foreign_corpus.is_empty() => {
                self.check_server(&loader, changes.as_ref(), fail_on)?
            }
            (None, _) if self.server.is_given_as_flag() => {
                bail!("--server needs a corpus to compare with: give --corpus NAME")
            }
            (None, Some(changes)) => self.check_tree(&loader, &changes)?,
            (None, None) => {
                bail!(
                    "say what the change is measured from: --since GIT_REF, --staged, \
                     --baseline FILE or --corpus NAME"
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

    /// What git says the change is, if it is to be asked.
    fn changes(&self) -> Result<Option<ChangedFiles>> {
        // pre-commit sets this when it runs a hook on commits, as in CI. Nothing is staged then.
        let start = std::env::var("PRE_COMMIT_FROM_REF").unwrap_or_else(|_| "HEAD".into());
        let Some(since) = self.since.as_deref().or(self.staged.then_some(&start)) else {
            return Ok(None);
        };
        let scope = if self.staged {
            Scope::Staged
        } else if self.flags.project.files.no_gitignore {
            Scope::All
        } else {
            Scope::Unignored
        };
        let changes = ChangedFiles::since(&self.paths, since, scope)?;
        if self.staged
            && let Some(config) = self.flags.project.config.path(&self.paths[0])
        {
            changes.warn_if_unstaged(&config)?;
        }
        Ok(Some(changes))
    }

    fn list(&mut self, roots: &[PathBuf], changes: Option<&ChangedFiles>) -> Result<Inventory> {
        let inventory = match changes {
            Some(changes) => changes.list(&self.flags.project, roots)?,
            None => self.flags.project.files.list(roots)?,
        };
        // The folders that could not be entered.
        let here = project::here()?;
        let mut unread = Vec::new();
        for skip in inventory.skipped.iter().filter(|skip| skip.is_failure()) {
            let folder = project::locate(&here, &skip.path);
            if changes.is_none_or(|changes| changes.diff.touches_below(&folder)) {
                unread.push(skip);
            }
        }
        unread::require_none(&unread)?;
        // The first commits of a project may well hold no code.
        ensure!(
            self.staged || !self.flags.lacks_source(&self.paths, &inventory),
            NO_SOURCE
        );
        self.flags.project.set_roots(roots)?;
        self.flags.quote_from(&inventory);
        Ok(inventory)
    }

    fn check_baseline(&mut self, loader: &mut Loader, path: &Path) -> Result<CloneReport> {
        let baseline = serde_json::from_str(&input::read_text(path)?);
        let baseline: Baseline = baseline.with_context(|| {
            format!(
                "{} is no baseline from `scan --write-baseline`",
                path.display()
            )
        })?;
        baseline
            .fit(&mut self.flags.project.options)
            .with_context(|| format!("cannot use {}", path.display()))?;
        let inventory = self.list(&self.paths.clone(), None)?;
        if baseline.has_only_first_kinds() {
            newer_kinds::leave_out(loader, &inventory);
        }
        let judged = judged_files(&inventory, None);
        let (findings, skipped) = self.flags.scan(loader, inventory, |_| {})?;
        let report = findings.added_to(&baseline).with_skipped(skipped);
        unread::require_none(&unread::among(&judged, &report, loader))?;
        Ok(report)
    }

    /// Single files, as a hook names them, are compared with the whole repository.
    fn compared_paths(&self, repository: &Path) -> Vec<PathBuf> {
        let mut paths = self.paths.clone();
        if paths.iter().all(|path| path.is_file()) {
            match project::way_up(repository) {
                Some(up) if up == Path::new("") => paths.push(".".into()),
                // The files below the current folder keep their short names.
                Some(up) => paths.extend([".".into(), up]),
                None => paths.push(repository.into()),
            }
        }
        paths
    }

    fn check_tree(&mut self, loader: &Loader, changes: &ChangedFiles) -> Result<CloneReport> {
        let diff = &changes.diff;
        let inventory = self.list(&self.compared_paths(diff.root()), Some(changes))?;
        let judged = judged_files(&inventory, Some(changes));
        // Code may have moved out of a file that is not judged, as when a hook names the files in
        // batches. So the whole change is traced, and only the findings are narrowed.
        let mut traced: HashSet<_> = judged.iter().map(|entry| entry.path.clone()).collect();
        for entry in &inventory.entries {
            if diff.touches(&entry.on_disk) && !diff.is_untracked(&entry.on_disk) {
                traced.insert(entry.path.clone());
            }
        }
        let mut old = Vec::new();
        let old_versions = changes.old_versions(&inventory, &loader.intake)?;
        loader.load_files(old_versions.into_iter().map(Ok), |_, document| {
            old.push(Arc::new(document));
            anyhow::Ok(())
        })?;
        self.flags.project.options.focus = Some(traced.clone());
        let mut new = Vec::new();
        let (findings, skipped) = self.flags.scan(loader, inventory, |document| {
            if traced.contains(&document.path) {
                new.push(document.clone());
            }
        })?;
        let mut report = findings.added_by(Change::between(&old, new));
        keep_findings_in(&judged, &mut report);
        let report = report.with_skipped(skipped);
        unread::require_none(&unread::among(&judged, &report, loader))?;
        Ok(report)
    }

    fn check_server(
        &mut self,
        loader: &Loader,
        changes: Option<&ChangedFiles>,
        fail_on: FailOn,
    ) -> Result<CloneReport> {
        let client = self.server.connect()?;
        if !loader.intake.read_as.is_empty() {
            warn(format_args!(
                "warning: the server reads the change by its own --read-as, not by this one"
            ));
        }
        let inventory = self.list(&self.paths.clone(), changes)?;
        let judged = judged_files(&inventory, changes);
        let check = RemoteCheck {
            client: &client,
            flags: &self.flags.project,
            roots: &self.paths,
            own: &self.corpus,
            foreign: &self.foreign_corpus,
            fail_on,
        };
        let report = match changes {
            Some(changes) => {
                let previous = changes.old_versions(&inventory, &loader.intake)?;
                check.against_previous(inventory, |file| changes.diff.touches(file), previous)?
            }
            None => check.against_stored_versions(inventory)?,
        };
        unread::require_none(&unread::among(&judged, &report, loader))?;
        Ok(report)
    }
}

/// The files that the check is about. Without git, any file may have changed.
fn judged_files(inventory: &Inventory, changes: Option<&ChangedFiles>) -> Vec<Entry> {
    let is_judged = |entry: &&Entry| changes.is_none_or(|files| files.is_judged(&entry.on_disk));
    inventory
        .entries
        .iter()
        .filter(is_judged)
        .cloned()
        .collect()
}

fn keep_findings_in(files: &[Entry], report: &mut CloneReport) {
    let paths: HashSet<_> = files.iter().map(|entry| &entry.path).collect();
    let is_blamed =
        |copy: &Occurrence| copy.added == Some(true) && paths.contains(&copy.location.path);
    report
        .clones
        .retain(|clone| clone.occurrences.iter().any(is_blamed));
    report
        .missed_renames
        .retain(|missed| paths.contains(&missed.location.path));
}
