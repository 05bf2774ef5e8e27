//! What the benchmarks share: their arguments, and real code as documents.

#![allow(dead_code, reason = "each benchmark uses only some of this")]

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use clonehound::intake::{self, Document, Filter, Intake, Loader, RawFile, Skipped};
use clonehound::parse::WorkerPool;

/// The binary's allocator, so that times are comparable.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pub const BINARY: &str = env!("CARGO_BIN_EXE_clonehound");

/// The folders named on the command line.
pub fn folders() -> Result<Vec<PathBuf>> {
    let folders: Vec<_> = std::env::args_os()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .map(PathBuf::from)
        .collect();
    ensure!(
        !folders.is_empty(),
        "name a folder of source code: cargo bench --bench NAME -- FOLDER"
    );
    Ok(folders)
}

/// A loader whose parse workers are the built binary.
pub fn loader() -> Loader {
    let intake = Intake::default();
    let pool = WorkerPool::of_program(BINARY.into(), intake.limits.parse_timeout());
    Loader::with_pool(intake, pool)
}

/// Hands each file of `folder` to `consume` with its document, and returns what was skipped.
pub fn load(
    loader: &Loader,
    folder: &Path,
    mut consume: impl FnMut(RawFile, Document) -> Result<()>,
) -> Result<Vec<Skipped>> {
    let inventory = intake::list(&[folder.into()], folder, &Filter::default())?;
    let files = inventory
        .entries
        .iter()
        .map(|entry| entry.read(&loader.intake));
    let mut skipped = loader.load_files(files, &mut consume)?;
    skipped.extend(inventory.skipped);
    Ok(skipped)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
