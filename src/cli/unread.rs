//! A check that could not read its change is an error, never a pass.
//!
//! | A changed file is left out because                    | Result                 |
//! |-------------------------------------------------------|------------------------|
//! | It cannot be read, or its parser crashed or timed out | An error               |
//! | It is over a limit, and a person wrote it             | An error               |
//! | It is over a limit, and a page or without a grammar   | A note among the skips |
//! | It is generated, minified, binary, a link, or no code | A note among the skips |
//! | It is excluded                                        | Nothing                |

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail};

use crate::detect::clones::CloneReport;
use crate::intake::{Entry, Loader, RawFile, Skipped};
use crate::lang::Language;
use crate::report::terminal::printable;

/// So much of a file's start shows whether a program wrote it.
const SAMPLE_BYTES: usize = 16_384;
/// A header with a marker lies within so many lines.
const HEADER_LINES: usize = 40;
/// A person writes no longer lines of code.
const MINIFIED_LINE_BYTES: usize = 500;
const NAMED_FILES: usize = 10;

/// The skips of the `changed` files that may hide a copy.
pub fn among<'a>(changed: &[Entry], report: &'a CloneReport, loader: &Loader) -> Vec<&'a Skipped> {
    let changed: HashMap<_, _> = changed.iter().map(|entry| (&entry.path, entry)).collect();
    // A server also lists its skips of the stored versions.
    let read: HashSet<_> = report.files.iter().map(|file| &file.path).collect();
    let mut unread = Vec::new();
    for skip in &report.skipped {
        if let Some(entry) = changed.get(&skip.path)
            && !read.contains(&skip.path)
            && (skip.is_failure() || (skip.is_over_limit() && is_written_code(entry, loader)))
        {
            unread.push(skip);
        }
    }
    unread
}

pub fn require_none(unread: &[&Skipped]) -> Result<()> {
    if unread.is_empty() {
        return Ok(());
    }
    let mut list = String::new();
    for skip in unread.iter().take(NAMED_FILES) {
        list += &format!("\n  {}: {}", printable(&skip.path), printable(&skip.reason));
    }
    if unread.len() > NAMED_FILES {
        list += &format!("\n  and {} more", unread.len() - NAMED_FILES);
    }
    bail!("the check could not read all of the change; mend or --exclude these:{list}")
}

/// Whether a file that is over a limit would have been compared otherwise.
fn is_written_code(entry: &Entry, loader: &Loader) -> bool {
    let is_other_text = loader.intake.generic && Language::from_path(&entry.path).is_none();
    // Files of the newer kinds that are so large are dumps and exports.
    let is_newer_kind = !entry.may_be_code(&loader.intake.of_first_kinds())
        || Language::from_path(&entry.path).is_some_and(Language::is_sketched);
    if is_other_text || is_newer_kind || entry.path.contains(".min.") {
        return false;
    }
    let Ok(sample) = entry.start(SAMPLE_BYTES) else {
        return true;
    };
    let Ok(text) = loader.intake.decode(&sample) else {
        return false;
    };
    let is_short = |line: &&str| line.len() <= MINIFIED_LINE_BYTES;
    let short_lines: Vec<_> = text.lines().filter(is_short).collect();
    let header = short_lines.iter().take(HEADER_LINES).copied();
    let header = RawFile {
        path: entry.path.clone(),
        bytes: header.collect::<Vec<_>>().join("\n").into(),
    };
    match loader.load(&header) {
        Ok(header) => {
            // A minified file may have a licence at its top, but no short line of code.
            let has_code = !header.tokens.is_empty() || short_lines.len() == text.lines().count();
            has_code && !header.tokens.is_generated
        }
        Err(_) => true,
    }
}
