//! Keeps a gate from failing only because more kinds of file are read than when it was set up.
//!
//! A baseline or corpus of release 0.1 knows nothing of a project's SQL or Vue files. Measured
//! against it, all their duplication would look new. So they are left out, with a warning, until
//! the baseline is written or the corpus is pushed again.

use std::collections::HashSet;
use std::path::Path;

use super::output::warn;
use crate::intake::{Entry, Intake, Inventory, Loader, RawFile, is_of_first_kinds};
use crate::report::counted;
use crate::report::terminal::printable;
use crate::store::FileInfo;

/// Makes the loader read as it did when an older baseline was written.
pub fn leave_out(loader: &mut Loader, inventory: &Inventory) {
    let earlier = loader.intake.of_first_kinds();
    let is_left_out =
        |entry: &&Entry| entry.may_be_code(&loader.intake) && !entry.may_be_code(&earlier);
    let left_out = inventory.entries.iter().filter(is_left_out);
    let paths: Vec<_> = left_out.map(|entry| &*entry.path).collect();
    warn_of(
        &paths,
        "the baseline",
        "write it again with `scan --write-baseline`",
    );
    loader.intake = earlier;
}

/// Drops the files of the newer kinds, if the corpora hold none with their extension.
pub fn drop_unpushed(files: &mut Vec<RawFile>, corpora: &[Vec<FileInfo>], intake: &Intake) {
    let stored = corpora.iter().flatten();
    let newer = stored.filter(|file| !is_of_first_kinds(&file.path, file.language));
    let pushed: HashSet<_> = newer.map(|file| extension(&file.path)).collect();
    let earlier = intake.of_first_kinds();
    let is_unpushed = |file: &mut RawFile| {
        !pushed.contains(&extension(&file.path)) && earlier.source(&file.path, &file.bytes).is_err()
    };
    let dropped: Vec<_> = files.extract_if(.., is_unpushed).collect();
    let paths: Vec<_> = dropped.iter().map(|file| &*file.path).collect();
    warn_of(
        &paths,
        "the corpus",
        "`push` the project again, or give --since",
    );
}

fn extension(path: &str) -> Option<std::ffi::OsString> {
    Some(Path::new(path).extension()?.to_ascii_lowercase())
}

fn warn_of(paths: &[&str], record: &str, remedy: &str) {
    if let Some(first) = paths.first() {
        warn(format_args!(
            "warning: left out {}, such as {}, since {record} knows no such kind of file: {remedy}",
            counted(paths.len(), "file"),
            printable(first),
        ));
    }
}
