//! The built-in examples.

use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::plagiarism::PlagiarismOptions;
use super::{Delivery, Error, ReportRequest, Result, Service};
use crate::detect::clones::CloneOptions;
use crate::intake::RawFile;

pub const DEMO_CORPUS: &str = "demo";
/// Python that occurs twice in the demo corpus, under other names.
pub const DEMO_SNIPPET: &str = "for row in rows:\n    total += row.price * row.amount";

static CLASS: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples/demo/class");
static SHOP: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples/demo/shop");

fn files(folder: &Dir) -> Vec<RawFile> {
    let own = folder.files().map(|file| RawFile {
        path: file.path().to_string_lossy().into(),
        bytes: file.contents().into(),
    });
    own.chain(folder.dirs().flat_map(files)).collect()
}

impl Service {
    /// Adds the examples. A corpus that already has one of their names is left as it is.
    pub async fn load_demo(self: &Arc<Self>) -> Result<()> {
        let clones = ReportRequest::Clones(CloneOptions {
            near: true,
            missed_renames: true,
            ..CloneOptions::default()
        });
        let class = ReportRequest::Plagiarism(PlagiarismOptions::default());
        for (name, folder, report) in [
            (DEMO_CORPUS, &SHOP, clones),
            ("example-class", &CLASS, class),
        ] {
            match self.create_corpus(name).await {
                Err(Error::Conflict(_)) => continue,
                created => created?,
            };
            self.upload(name, Delivery::Files(files(folder))).await?;
            self.start_report(name, report).await?;
        }
        Ok(())
    }
}
