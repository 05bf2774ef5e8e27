//! Stored reports as pages and files, and what people make of their pairs.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Error, ReportResult, Result, Service};
use crate::intake::RawFile;
use crate::report::html::{Choices, ClassViews, CloneViews, Site, View};
use crate::report::{Listing, Review};
use crate::store::{ReportId, ReportInfo};

const MAX_NOTE_CHARACTERS: usize = 10_000;

enum Views<'a> {
    Clones(CloneViews<'a>),
    Class(ClassViews<'a>),
}

impl Service {
    /// `None` if the report has no view at this path.
    pub async fn report_view(
        self: &Arc<Self>,
        report: ReportInfo,
        path: String,
        choices: Choices,
    ) -> Result<Option<View>> {
        let root = format!("/reports/{}", report.id);
        self.with_views(report, Some(root), choices, move |views| match views {
            Views::Clones(views) => views.view(&path),
            Views::Class(views) => views.view(&path),
        })
        .await
    }

    pub async fn offline_report(
        self: &Arc<Self>,
        report: ReportInfo,
        choices: Choices,
    ) -> Result<Vec<u8>> {
        let write = |views: Views| {
            let mut file = Vec::new();
            match views {
                Views::Clones(views) => views.write_offline(&mut file),
                Views::Class(views) => views.write_offline(&mut file),
            }
            .map(|()| file)
        };
        self.with_views(report, None, choices, write)
            .await?
            .map_err(|error| Error::Internal(error.to_string()))
    }

    async fn with_views<T: Send + 'static>(
        self: &Arc<Self>,
        report: ReportInfo,
        root: Option<String>,
        choices: Choices,
        render: impl FnOnce(Views) -> T + Send + 'static,
    ) -> Result<T> {
        let (result, reviews) = (
            self.report_result(&report).await?,
            self.reviews(report.id).await?,
        );
        let runtime = tokio::runtime::Handle::current();
        self.blocking(move |service| {
            let read = |path: &str| {
                let stored = runtime.block_on(service.store.report_file(report.id, path));
                let bytes = stored
                    .inspect_err(|error| tracing::error!(%error, "cannot read a file of a report"))
                    .ok()??;
                Listing::load(
                    &service.query_loader,
                    &RawFile {
                        path: path.into(),
                        bytes,
                    },
                )
            };
            let site = Site::new(root, report.corpus.clone(), choices, read);
            Ok(render(match &*result {
                ReportResult::Clones(report) => Views::Clones(CloneViews {
                    site: &site,
                    report,
                }),
                ReportResult::Plagiarism(report) => {
                    Views::Class(ClassViews::new(&site, report, reviews))
                }
            }))
        })
        .await
    }

    /// By the rank of the pair.
    pub async fn reviews(&self, id: ReportId) -> Result<BTreeMap<usize, Review>> {
        self.report(id).await?;
        Ok(self.store.reviews(id).await?)
    }

    pub async fn put_review(
        self: &Arc<Self>,
        id: ReportId,
        rank: usize,
        review: &Review,
    ) -> Result<()> {
        if review.note.chars().count() > MAX_NOTE_CHARACTERS {
            return Err(Error::Invalid(format!(
                "note: use at most {MAX_NOTE_CHARACTERS} characters"
            )));
        }
        match &*self.report_result(&self.report(id).await?.info).await? {
            ReportResult::Plagiarism(report) if (1..=report.pairs.len()).contains(&rank) => {
                Ok(self.store.put_review(id, rank, review).await?)
            }
            _ => Err(Error::NotFound(format!(
                "report {id} has no pair of rank {rank}"
            ))),
        }
    }
}
