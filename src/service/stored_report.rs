//! A finished report with all that is needed to show it: its result, reviews and source.

use std::collections::BTreeMap;
use std::sync::Arc;

use tokio::runtime::Handle;

use super::{ReportResult, Result, Service};
use crate::intake::{RawFile, Source};
use crate::report::Listing;
use crate::store::{ReportInfo, Review};

pub struct StoredReport {
    pub info: ReportInfo,
    pub result: Arc<ReportResult>,
    /// By the rank of the pair.
    pub reviews: BTreeMap<usize, Review>,
    service: Arc<Service>,
    runtime: Handle,
}

impl Service {
    pub async fn stored_report(self: &Arc<Self>, info: ReportInfo) -> Result<StoredReport> {
        Ok(StoredReport {
            result: self.report_result(&info).await?,
            reviews: self.reviews(info.id).await?,
            info,
            service: self.clone(),
            runtime: Handle::current(),
        })
    }
}

impl StoredReport {
    /// One of the files that the report was made from.
    ///
    /// This blocks, so async code must not call it.
    pub fn listing(&self, path: &str) -> Option<Listing> {
        Listing::load(&self.service.query_loader, &self.file(path)?)
    }

    /// Its text alone, which needs no parser. This blocks too.
    pub fn source(&self, path: &str) -> Option<Source> {
        let intake = &self.service.query_loader.intake;
        intake.source(path, &self.file(path)?.bytes).ok()
    }

    fn file(&self, path: &str) -> Option<RawFile> {
        let read = self.service.store.report_file(self.info.id, path);
        let bytes = match self.runtime.block_on(read) {
            Ok(bytes) => bytes?,
            Err(error) => {
                tracing::error!(%error, "cannot read a file of a report");
                return None;
            }
        };
        let path = path.into();
        Some(RawFile { path, bytes })
    }
}
