//! The built-in examples.

use std::sync::Arc;

use include_dir::{Dir, include_dir};

use super::{Delivery, Error, Result, Service};
use crate::intake::RawFile;

pub const DEMO_CORPUS: &str = "demo";
/// Python that occurs twice in the demo corpus, under other names.
pub const DEMO_SNIPPET: &str = "for row in rows:\n    total += row.price * row.amount";

static SHOP: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples/demo/shop");

fn files(folder: &Dir) -> Vec<RawFile> {
    let own = folder
        .files()
        .map(|file| RawFile { path: file.path().to_string_lossy().into(), bytes: file.contents().into() });
    own.chain(folder.dirs().flat_map(files)).collect()
}

impl Service {
    /// Adds the examples. A corpus that already has one of their names is left as it is.
    pub async fn load_demo(self: &Arc<Self>) -> Result<()> {
        match self.create_corpus(DEMO_CORPUS).await {
            Err(Error::Conflict(_)) => return Ok(()),
            created => created?,
        };
        self.upload(DEMO_CORPUS, Delivery::Files(files(&SHOP))).await.map(drop)
    }
}
