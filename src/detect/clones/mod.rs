//! Clone groups, and the gate that fails only for those that a change adds.

mod baseline;
mod exact;
mod file;
mod findings;
mod gate;
mod group;
mod id;
mod indexing;
mod lines;
mod missed;
mod near;
mod noise;
mod options;
mod periodic;
mod report;
mod sieve;
#[cfg(test)]
mod tests;
mod trim;

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;

pub use baseline::Baseline;
pub use findings::Findings;
pub use gate::Change;
pub use missed::MissedRename;
pub use options::{CloneOptions, Noise};
pub use report::{CloneGroup, CloneKind, CloneReport, FileSummary, Occurrence};

use crate::intake::{Document, Skipped};
use crate::pdawg;
use file::File;
use group::{all_spans, collapse};
use indexing::Indexer;

/// Finds the clones among `documents`. Results follow their order.
pub fn scan(
    documents: Vec<Arc<Document>>,
    options: CloneOptions,
) -> Result<Findings, pdawg::Error> {
    scan_with_progress(documents, options, || Ok(()))
}

/// Calls `tick` for each file that has been indexed, and stops at its first error.
pub fn scan_with_progress<E: From<pdawg::Error>>(
    mut documents: Vec<Arc<Document>>,
    options: CloneOptions,
    tick: impl Fn() -> Result<(), E>,
) -> Result<Findings, E> {
    let mut skipped = Vec::new();
    documents.retain(|document| {
        let reason = noise::reason_to_skip(document, &options);
        skipped.extend(reason.map(|reason| Skipped::new(&document.path, reason)));
        reason.is_none()
    });
    let files: Vec<_> = documents
        .into_par_iter()
        .map(|document| File::new(document, &options))
        .collect();
    let min_len = if options.aligns() {
        near::SEED.min(options.min_tokens())
    } else {
        options.min_tokens()
    };
    let (mut groups, mut pairs) = (exact::halves(&files, &options), Vec::new());
    let indexer = Indexer::new(&files, min_len, &options);
    for language in files
        .iter()
        .map(|file| file.document.language)
        .collect::<BTreeSet<_>>()
    {
        let index = indexer.index(language, &tick)?;
        let repeats = index.pdawg().repeats(min_len);
        groups.extend(exact::groups(&repeats, &index, &files, &options));
        if options.aligns() {
            pairs.extend(near::pairs(&repeats, &index, &files, &options));
        }
    }
    let missed_renames = if options.missed_renames {
        missed::find(&pairs, &files)
    } else {
        Vec::new()
    };
    if options.near {
        groups.extend(near::groups(&pairs, &groups));
    }
    let duplicated = all_spans(&groups).collect();
    let groups = collapse(groups, options.slack());
    Ok(Findings {
        options,
        files,
        groups,
        duplicated,
        missed_renames,
        skipped,
        stored: None,
    })
}
