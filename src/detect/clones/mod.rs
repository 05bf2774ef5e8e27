//! Clone groups, and the gate that fails only for those that a change adds.

mod baseline;
mod exact;
mod findings;
mod gate;
mod group;
mod missed;
mod near;
mod noise;
mod options;
mod report;
#[cfg(test)]
mod tests;
mod trim;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use findings::Findings;
pub use gate::Change;
pub use missed::MissedRename;
pub use options::{CloneOptions, Noise};
pub use report::{CloneGroup, CloneKind, CloneReport, FileSummary, Occurrence};

use super::Document;
use super::index::{Index, Place};
use super::tiling::ranges_where;
use crate::intake::Skipped;
use crate::lang::{Flag, Kind, Language};
use crate::pdawg::{self, Letter};
use group::{Span, collapse};
use noise::File;

/// Takes documents one by one, so that indexing overlaps with parsing.
pub struct Scan {
    options: CloneOptions,
    documents: Vec<Arc<Document>>,
    indexes: BTreeMap<Language, Index>,
    /// Ids for static letters, when names or literals are static too.
    spellings: FxHashMap<(Kind, String), u32>,
    skipped: Vec<Skipped>,
}

impl Scan {
    pub fn new(options: CloneOptions) -> Self {
        Self {
            options,
            documents: Vec::new(),
            indexes: BTreeMap::new(),
            spellings: FxHashMap::default(),
            skipped: Vec::new(),
        }
    }

    /// Results follow the order in which documents are added.
    pub fn add(&mut self, document: Arc<Document>) -> Result<(), pdawg::Error> {
        if let Some(reason) = noise::reason_to_skip(&document, &self.options) {
            self.skipped.push(Skipped::new(&document.path, reason));
            return Ok(());
        }
        let (tokens, options) = (&document.tokens, &self.options);
        let mut letter = |index| {
            let kind = tokens.kind(index);
            let by_spelling =
                if kind.is_literal() { options.same_literals } else { kind != Kind::Name || options.same_names };
            if !(options.same_literals || options.same_names)
                || kind == Kind::Block
                || (kind == Kind::Name && !by_spelling)
            {
                return tokens.letter(index);
            }
            let (spelling, fresh) =
                (if by_spelling { tokens.spelling(index) } else { "" }, self.spellings.len() as u32);
            Letter::constant(*self.spellings.entry((kind, spelling.into())).or_insert(fresh))
        };
        let index = self.indexes.entry(document.language).or_default();
        for piece in ranges_where(0..tokens.len(), |index| !tokens.has(index, Flag::Ignored)) {
            index.add(Place { file: self.documents.len(), token: piece.start }, piece.map(&mut letter))?;
        }
        self.documents.push(document);
        Ok(())
    }

    pub fn finish(self) -> Findings {
        let Self { options, documents, indexes, skipped, .. } = self;
        let aligns = options.near || options.missed_renames;
        let min_len = if aligns { near::SEED.min(options.min_tokens()) } else { options.min_tokens() };
        let (files, repeats): (Vec<_>, Vec<_>) = rayon::join(
            || documents.into_par_iter().map(|document| File::new(document, &options)).collect(),
            || indexes.values().map(|index| index.pdawg().repeats(min_len)).collect(),
        );
        let (mut groups, mut pairs) = (exact::halves(&files, &options), Vec::new());
        for (index, repeats) in indexes.values().zip(repeats) {
            groups.extend(exact::groups(&repeats, index, &files, &options));
            if aligns {
                pairs.extend(near::pairs(&repeats, index, &files, &options));
            }
        }
        drop(indexes);
        let missed_renames = if options.missed_renames { missed::find(&pairs, &files) } else { Vec::new() };
        if options.near {
            groups.extend(near::groups(&pairs, &groups));
        }
        let duplicated = groups.iter().flat_map(|group| &group.0).copied().collect();
        let groups = collapse(groups, |span: Span| options.slack().min(span.len() / 10));
        Findings { options, files, groups, duplicated, missed_renames, skipped, stored: None }
    }
}
