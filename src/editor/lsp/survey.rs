//! The thread that looks at the disk, the settings and git: when it is asked to, and every few
//! seconds while a file is open.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use crate::editor::base::Base;
use crate::editor::workspace::{Progress, Workspace};
use crate::editor::{Error, Project, Result};
use crate::intake::repository_root;

/// A pause is so many times as long as the survey before it, within these bounds.
const PAUSE_FACTOR: u32 = 40;
const MIN_PAUSE: Duration = Duration::from_secs(2);
const MAX_PAUSE: Duration = Duration::from_secs(30);
/// Progress is reported once for so many files.
const PROGRESS_STEP: usize = 200;

/// The files that the editor has open.
pub type Open = BTreeSet<PathBuf>;

#[derive(PartialEq)]
pub struct Survey {
    pub workspace: Workspace,
    pub base: Base,
    /// It knows the names and the repositories of these.
    pub open: Open,
}

pub enum Event {
    Progress(Progress),
    /// Something has changed.
    Surveyed(Arc<Survey>),
    /// A fault that the last survey did not have.
    Trouble(String),
}

pub struct Surveyor {
    pub project: Arc<dyn Project>,
    pub folders: Vec<PathBuf>,
    pub since: Option<String>,
    pub events: Sender<Event>,
}

impl Surveyor {
    /// Runs until `requests` is closed.
    pub fn run(self, requests: &Receiver<Open>) {
        let mut open = Open::new();
        let mut latest: Option<Arc<Survey>> = None;
        let mut told = Vec::new();
        let mut saved = Open::new();
        loop {
            let start = Instant::now();
            let mut faults = Vec::new();
            let earlier = latest.as_ref().map(|survey| &survey.workspace);
            let unsaved = never_saved(&open, &mut saved);
            match self
                .survey(earlier, &open, &unsaved, &mut faults)
                .map(Arc::new)
            {
                Ok(survey) => {
                    if latest.as_ref() != Some(&survey) {
                        self.tell(Event::Surveyed(survey.clone()));
                    }
                    latest = Some(survey);
                }
                Err(error) => faults.push(error),
            }
            let faults: Vec<String> = faults.iter().map(Error::to_string).collect();
            for fault in faults.iter().filter(|fault| !told.contains(*fault)) {
                self.tell(Event::Trouble(fault.clone()));
            }
            told = faults;

            let pause = (start.elapsed() * PAUSE_FACTOR).clamp(MIN_PAUSE, MAX_PAUSE);
            let pause = if open.is_empty() {
                Duration::MAX
            } else {
                pause
            };
            match requests.recv_timeout(pause) {
                Ok(first) => open = requests.try_iter().last().unwrap_or(first),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    /// `faults` gets those that it can do without.
    fn survey(
        &self,
        earlier: Option<&Workspace>,
        open: &Open,
        unsaved: &[PathBuf],
        faults: &mut Vec<Error>,
    ) -> Result<Survey> {
        let settings = match (self.project.settings(&self.folders), earlier) {
            (Err(error), Some(earlier)) => {
                faults.push(error);
                earlier.settings.clone()
            }
            (settings, _) => settings?,
        };
        let workspace = Workspace::read(settings, earlier, unsaved, |progress| {
            if progress.done % PROGRESS_STEP == 0 {
                self.tell(Event::Progress(progress));
            }
        })?;

        let mut base = Base::default();
        if let Some(since) = &self.since {
            let known = open.iter().filter(|file| workspace.name_of(file).is_some());
            let roots: BTreeSet<_> = known.filter_map(|file| repository_root(file)).collect();
            for root in roots {
                faults.extend(base.add_repository(&workspace, &root, since).err());
            }
        }
        Ok(Survey {
            workspace,
            base,
            open: open.clone(),
        })
    }

    fn tell(&self, event: Event) {
        // Nobody listens once the session has ended.
        let _ = self.events.send(event);
    }
}

/// The open files that are not on the disk yet. `saved` keeps those that have been: one that was
/// moved or deleted is gone, though the editor still has its text.
fn never_saved(open: &Open, saved: &mut Open) -> Vec<PathBuf> {
    saved.retain(|file| open.contains(file));
    saved.extend(open.iter().filter(|file| file.exists()).cloned());
    open.difference(saved).cloned().collect()
}
