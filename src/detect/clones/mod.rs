//! Clone groups, and the gate that fails only for those that a change adds.
//!
//! One [`scan`] takes these steps:
//!
//! | Step                                                      | File                        |
//! |-----------------------------------------------------------|-----------------------------|
//! | 1. Skip noisy files, drop optional tokens, weigh the rest | `noise.rs`, `file.rs`       |
//! | 2. Find the stretches that may lie in a repeat            | `sieve.rs`                  |
//! | 3. Index them, in batches that share no repeat            | `batches.rs`, `indexing.rs` |
//! | 4. Turn the index's maximal repeats into groups           | `exact.rs`                  |
//! | 5. Cut each back to whole statements                      | `trim.rs`                   |
//! | 6. If asked, grow short matches across edits              | `near/`                     |
//! | 7. If asked, look in those for names left behind          | `missed.rs`                 |
//! | 8. Drop the groups that others cover                      | `group.rs`                  |
//!
//! The result is [`Findings`], which still speaks of tokens. Each group is then an error or a note
//! (`judged.rs`): a note if it is test code (`project.rs`) or no copied logic (`logic/`).
//! `findings.rs` writes the [`CloneReport`] of `report.rs`, with ids from `id.rs` and counts of
//! lines from `lines.rs`.
//!
//! A check first narrows the findings to what is new (`gate/`), measured against the old files
//! or against a [`Baseline`] (`baseline.rs`). On a server, `related.rs` picks the files to scan,
//! and beside an editor `added_windows.rs` does.

mod added_windows;
mod baseline;
mod batches;
mod exact;
mod file;
mod findings;
mod gate;
mod group;
mod id;
mod indexing;
mod judged;
mod level;
mod lines;
mod logic;
mod missed;
mod near;
mod noise;
mod options;
mod periodic;
mod project;
mod related;
mod report;
mod sieve;
#[cfg(test)]
mod tests;
mod trim;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

pub use added_windows::{AddedWindows, Shaped};
pub use baseline::Baseline;
pub use findings::Findings;
pub use gate::Change;
pub use level::{FailOn, Level, Reason};
pub use missed::MissedRename;
pub use options::{CloneOptions, Noise};
pub use project::{Root, TestGlob};
pub use report::{Alignment, CloneGroup, CloneKind, CloneReport, FileSummary, Occurrence};

use crate::intake::{Document, Skipped};
use crate::lang::Language;
use crate::pdawg;
use batches::Batch;
use file::File;
use group::{Group, Span, all_spans, collapse};
use indexing::Indexer;
use project::TestFiles;

/// Finds the clones among `documents`. Results follow their order.
pub fn scan(
    documents: Vec<Arc<Document>>,
    options: CloneOptions,
) -> Result<Findings, pdawg::Error> {
    scan_with_progress(documents, options, |_| {})
}

/// Calls `progress` with the work done since the last call, in files.
pub fn scan_with_progress(
    documents: Vec<Arc<Document>>,
    options: CloneOptions,
    progress: impl Fn(usize) + Sync,
) -> Result<Findings, pdawg::Error> {
    let mut kept = Vec::new();
    let mut skipped = Vec::new();
    for document in documents {
        match noise::reason_to_skip(&document, &options) {
            Some(reason) => skipped.push(Skipped::new(&document.path, reason)),
            None => kept.push(document),
        }
    }
    let test_files = TestFiles::new(&options.roots, &options.tests);
    let files: Vec<_> = kept
        .into_par_iter()
        .map(|document| File::new(document, &options, &test_files))
        .collect();

    let mut groups = exact::halves(&files, &options);
    let mut pairs = Vec::new();
    let mut by_language: BTreeMap<Language, Vec<usize>> = BTreeMap::new();
    for (number, file) in files.iter().enumerate() {
        let language = options.indexed_as(file.document().language);
        by_language.entry(language).or_default().push(number);
    }
    let indexer = Indexer {
        files: &files,
        options: &options,
    };
    for (language, numbers) in by_language {
        let batches = indexer.batches(language, &numbers);
        let tokens: usize = batches.iter().map(Batch::tokens).sum();
        let share = |batch: &Batch| numbers.len() * batch.tokens() / tokens.max(1);
        // A thread takes one batch at a time, so that the largest start first.
        let found = batches
            .par_iter()
            .with_max_len(1)
            .map(|batch| search(&indexer, language, batch).inspect(|_| progress(share(batch))));
        for (more_groups, more_pairs) in found.collect::<Result<Vec<_>, _>>()? {
            groups.extend(more_groups);
            pairs.extend(more_pairs);
        }
        progress(numbers.len() - batches.iter().map(share).sum::<usize>());
    }

    let missed_renames = if options.missed_renames {
        missed::find(&pairs, &files)
    } else {
        Vec::new()
    };
    if options.near {
        groups.extend(near::groups(&pairs, &groups));
    }
    if options.across {
        groups.retain(|group| lies_across_roots(group, &files, &options));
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

fn search(
    indexer: &Indexer,
    language: Language,
    batch: &Batch,
) -> Result<(Vec<Group>, Vec<near::Pair>), pdawg::Error> {
    let Indexer { files, options } = *indexer;
    let index = indexer.index(batch)?;
    let min_len = indexer.min_len(language);
    let (repeats, pairs) = if options.aligns() {
        let repeats = index.pdawg().repeats(min_len);
        let pairs = near::pairs(&repeats, &index, files, options);
        (repeats, pairs)
    } else {
        (index.pdawg().maximal_repeats(min_len), Vec::new())
    };
    let groups = exact::groups(&repeats, &index, files, language, options);
    Ok((groups, pairs))
}

fn lies_across_roots(group: &Group, files: &[File], options: &CloneOptions) -> bool {
    let root = |span: &Span| Root::of(&files[span.file].document().path, &options.roots);
    let first = root(&group.spans[0]);
    group.spans.iter().any(|span| root(span) != first)
}
