//! Answers from folders on this machine. Each question first looks at what has changed.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Codebase, Ranking};
use crate::detect::clones::{self, CloneReport, FailOn};
use crate::detect::{Batch, Corpus, Order, Search, SearchResult};
use crate::editor::base::Base;
use crate::editor::draft::Draft;
use crate::editor::workspace::Workspace;
use crate::editor::{Error, Project, Result};
use crate::intake::{Document, LoadError, repository_root};
use crate::service::SearchRequest;

pub struct Folder<P> {
    project: P,
    folders: Vec<PathBuf>,
    /// Outside git, a change is measured from this.
    at_start: Arc<Workspace>,
    latest: Arc<Workspace>,
    /// As of the latest search.
    corpus: Corpus,
}

impl<P: Project> Folder<P> {
    /// `folders` are absolute, and without links.
    pub fn read(project: P, folders: Vec<PathBuf>) -> Result<Self> {
        let workspace = Workspace::read(project.settings(&folders)?, None, &[], |_| {})?;
        let workspace = Arc::new(workspace);
        Ok(Self {
            project,
            folders,
            at_start: workspace.clone(),
            latest: workspace,
            corpus: Corpus::default(),
        })
    }

    fn refresh(&mut self) -> Result<Arc<Workspace>> {
        let settings = self.project.settings(&self.folders)?;
        self.latest = Arc::new(Workspace::read(settings, Some(&self.latest), &[], |_| {})?);
        Ok(self.latest.clone())
    }

    fn update_corpus(&mut self, workspace: &Workspace) -> Result<()> {
        let indexed = self.corpus.documents().map(|document| &document.path);
        let removed = indexed.filter(|path| workspace.content(path).is_none());
        let removed: Vec<String> = removed.cloned().collect();
        let is_new = |document: &Arc<Document>| {
            let indexed = self.corpus.document(&document.path);
            !indexed.is_some_and(|indexed| Arc::ptr_eq(indexed, document))
        };
        let len = documents(workspace).map(|it| it.tokens.len()).sum();
        let batch = Batch::new(documents(workspace).filter(is_new), len)?;
        self.corpus = self.corpus.changed(&removed, batch)?;
        while let Some(merge) = self.corpus.next_merge() {
            self.corpus = self.corpus.with_merged(merge.run()?);
        }
        Ok(())
    }
}

fn documents(workspace: &Workspace) -> impl Iterator<Item = Arc<Document>> {
    workspace.contents().map(|file| file.document.clone())
}

impl<P: Project> Codebase for Folder<P> {
    fn search(&mut self, request: SearchRequest) -> Result<SearchResult> {
        let workspace = self.refresh()?;
        self.update_corpus(&workspace)?;
        let languages = match request.language {
            Some(language) => vec![language],
            None => Vec::from_iter(self.corpus.languages()),
        };
        let loader = workspace.settings.loader()?;
        let snippet = loader.load_snippet(&languages, &request.code);
        let Some(snippet) = snippet.map_err(LoadError::from)? else {
            let reason = "the snippet is empty: give some code, not only comments";
            return Err(Error::Refused(reason.into()));
        };
        let search = Search {
            corpora: vec![(None, &self.corpus)],
            order: Order::Closest,
        };
        Ok(SearchResult {
            skipped: workspace.unread().cloned().collect(),
            ..search.run(&snippet, 0, request.limit.unwrap_or_default())
        })
    }

    fn added(&mut self, since: Option<&str>) -> Result<(CloneReport, FailOn)> {
        let workspace = self.refresh()?;
        let mut base = Base::default();
        for folder in &self.folders {
            match repository_root(folder) {
                Some(_) if base.measures(folder) => {}
                Some(root) => base.add_repository(&workspace, &root, since.unwrap_or("HEAD"))?,
                None if since.is_none_or(str::is_empty) => {}
                None => {
                    let folder = folder.display();
                    let reason = format!("{folder} is in no git repository: leave out `since`");
                    return Err(Error::Refused(reason));
                }
            }
        }
        base.add_earlier(&workspace, &self.at_start);
        let draft = Draft {
            workspace: &workspace,
            base: &base,
            unsaved: Default::default(),
        };
        let unread = workspace.unread();
        let unread = unread.filter(|skip| base.versions.contains_key(&skip.path));
        let report = draft.added()?.with_skipped(unread.cloned().collect());
        Ok((report, workspace.settings.fail_on))
    }

    fn clones(&mut self) -> Result<Ranking> {
        let workspace = self.refresh()?;
        let options = workspace.settings.options.clone();
        let report = clones::scan(documents(&workspace).collect(), options)?.report();
        Ok(Ranking {
            report: report.with_skipped(workspace.unread().cloned().collect()),
            made_at: None,
        })
    }
}
