//! Answers an agent's questions from a server. Only the change is read on this machine.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::json;
use ureq::http::{Method, StatusCode};

use super::changed_files::ChangedFiles;
use super::client::{Client, is_status, route};
use super::live_project::{LiveProject, refused};
use super::remote_check::RemoteCheck;
use crate::detect::SearchResult;
use crate::detect::clones::{CloneReport, FailOn};
use crate::editor;
use crate::editor::mcp::{Codebase, Ranking};
use crate::intake::{Scope, repository_root};
use crate::service::SearchRequest;

/// The largest page that a server gives.
const PAGE: usize = 10_000;
const POLL_INTERVAL: Duration = Duration::from_millis(250);
/// Two minutes.
const MAX_POLLS: usize = 480;

pub struct RemoteCodebase {
    pub client: Client,
    pub project: LiveProject,
    pub folders: Vec<PathBuf>,
    pub corpus: String,
    pub foreign: Vec<String>,
}

/// What is needed here of a report on the server.
#[derive(Deserialize)]
struct Job {
    id: i64,
    kind: String,
    status: String,
    created_at: String,
    error: Option<String>,
    result: Option<CloneReport>,
}

#[derive(Deserialize)]
struct Jobs {
    reports: Vec<Job>,
}

impl RemoteCodebase {
    fn check(&self, since: Option<&str>) -> Result<(CloneReport, FailOn)> {
        let roots = &self.folders;
        let (flags, fail_on) = self.project.now(roots)?;
        let check = RemoteCheck {
            client: &self.client,
            flags: &flags,
            roots,
            own: std::slice::from_ref(&self.corpus),
            foreign: &self.foreign,
            fail_on,
        };
        if repository_root(&roots[0]).is_none() {
            ensure!(
                since.is_none_or(str::is_empty),
                "this is no git repository: leave out `since`"
            );
            let report = check.against_stored_versions(flags.files.list(roots)?)?;
            return Ok((report, fail_on));
        }
        let changes = ChangedFiles::since(roots, since.unwrap_or("HEAD"), Scope::Unignored)?
            .without_deletions_elsewhere();
        let inventory = changes.list(&flags, roots)?;
        let previous = changes.old_versions(&inventory, &flags.reading.intake())?;
        let report = check.against_previous(inventory, |it| changes.diff.touches(it), previous)?;
        Ok((report, fail_on))
    }

    /// Has a report made, and deletes it again. A token that may only read gets the latest one.
    fn rank(&self) -> Result<Ranking> {
        let (flags, _) = self.project.now(&self.folders)?;
        let mut request = json!(flags.options);
        request["kind"] = "clones".into();
        let reports = route(&self.corpus, "/reports");
        let job: Job = match self.client.post(&reports, &request) {
            Err(error) if is_status(&error, StatusCode::FORBIDDEN) => return self.latest(&reports),
            started => started?,
        };
        let report = self.result_of(job.id);
        let deleted = self
            .client
            .send(Method::DELETE, &format!("/reports/{}", job.id), &[]);
        let report = report?;
        deleted?;
        Ok(Ranking {
            report,
            made_at: None,
        })
    }

    fn latest(&self, reports: &str) -> Result<Ranking> {
        let jobs: Jobs = self.client.json(Method::GET, reports, &[])?;
        let mut jobs = jobs.reports.into_iter();
        let job = jobs.find(|job| job.kind == "clones" && job.status == "done");
        let job = job.context(
            "the corpus has no clone report, and the token may not start one: that needs the \
             right `write`",
        )?;
        Ok(Ranking {
            report: self.result_of(job.id)?,
            made_at: Some(job.created_at),
        })
    }

    fn result_of(&self, id: i64) -> Result<CloneReport> {
        let route = format!("/reports/{id}?limit={PAGE}");
        for _ in 0..MAX_POLLS {
            let job: Job = self.client.json(Method::GET, &route, &[])?;
            match (job.result, &*job.status) {
                (Some(report), _) => return Ok(report),
                (None, "queued" | "running") => std::thread::sleep(POLL_INTERVAL),
                (None, status) => bail!("the report is {status} {}", job.error.unwrap_or_default()),
            }
        }
        bail!("the server did not finish the report in two minutes: try again later")
    }
}

impl Codebase for RemoteCodebase {
    fn search(&mut self, request: SearchRequest) -> editor::Result<SearchResult> {
        self.client.post("/search", &request).map_err(refused)
    }

    fn added(&mut self, since: Option<&str>) -> editor::Result<(CloneReport, FailOn)> {
        self.check(since).map_err(refused)
    }

    fn clones(&mut self) -> editor::Result<Ranking> {
        self.rank().map_err(refused)
    }
}
