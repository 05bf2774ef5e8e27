//! The id of a clone group, which survives moving, reformatting and renaming.
//!
//! It is a hash of the language and the prev-encoding, in which each name is replaced by the
//! distance to its last use. Users keep ids, so what is hashed here must not change.
//!
//! A clone with more than two occurrences has their number after an `x`, as in `9f3cx3`. So an id
//! in `accept` says how many copies were agreed to, and one more is not covered.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::CloneGroup;
use super::file::{File, passage_of};
use super::group::{Group, Span};
use crate::detect::Passage;
use crate::lang::Language;
use crate::pdawg::{Symbol, SymbolKind, prev_encode};

const ID_BYTES: usize = 8;

/// Two passages p-match exactly if their encodings are equal.
pub fn encoding(passage: &Passage) -> Vec<Symbol> {
    prev_encode(&passage.letters())
}

/// Of a near miss it is the least fingerprint, which does not depend on the order of the files.
pub fn of_group(group: &Group, files: &[File]) -> String {
    let language_at = |span: &Span| files[span.file].document().language;
    let mut language = language_at(&group.spans[0]);
    if group.spans.iter().any(|span| language_at(span) != language) {
        language = language.family();
    }
    let mut encodings: Vec<_> = group
        .spans
        .iter()
        .map(|&span| encoding(&passage_of(span, files)))
        .collect();
    encodings.dedup();
    let fingerprints = encodings
        .iter()
        .map(|encoding| fingerprint(language, encoding));
    let hash = fingerprints.min().expect("a group has spans");
    match group.spans.len() {
        2 => hash,
        count => format!("{hash}x{count}"),
    }
}

/// Whether one of `accepted` is the id of this clone, with as many occurrences or more.
pub fn is_accepted(id: &str, accepted: &[String]) -> bool {
    let id = Parts::of(id);
    let covers = |other: Parts| other.hash.eq_ignore_ascii_case(id.hash) && other.count >= id.count;
    accepted.iter().any(|other| covers(Parts::of(other.trim())))
}

struct Parts<'a> {
    hash: &'a str,
    count: usize,
}

impl<'a> Parts<'a> {
    /// What `make_unique` has appended depends on the other clones of a report, and is left out.
    fn of(id: &'a str) -> Self {
        let id = id.split_once('-').map_or(id, |(id, _)| id);
        let (hash, count) = id.split_once('x').unwrap_or((id, "2"));
        Self {
            hash,
            count: count.parse().unwrap_or(0),
        }
    }
}

fn fingerprint(language: Language, encoding: &[Symbol]) -> String {
    let code = |symbol: &Symbol| match symbol.kind() {
        SymbolKind::Static(id) | SymbolKind::Separator(id) => id,
        SymbolKind::Distance(distance) => !(distance as u32),
        SymbolKind::Infinity => u32::MAX,
    };
    let bytes: Vec<u8> = encoding
        .iter()
        .flat_map(|symbol| code(symbol).to_le_bytes())
        .collect();
    let digest = Sha256::new()
        .chain_update(language.name())
        .chain_update(bytes)
        .finalize();
    hex::encode(&digest[..ID_BYTES])
}

/// Appends `-2`, `-3` and so on to ids that an earlier group has.
pub fn make_unique(clones: &mut [CloneGroup]) {
    let mut uses: HashMap<String, usize> = HashMap::new();
    for clone in clones {
        let count = uses.entry(without_count(&clone.id)).or_default();
        *count += 1;
        if *count > 1 {
            clone.id = format!("{}-{count}", clone.id);
        }
    }
}

/// `9f3c-2` for `9f3cx3-2`.
pub fn without_count(id: &str) -> String {
    match id.split_once('x') {
        Some((hash, rest)) => format!(
            "{hash}{}",
            rest.trim_start_matches(|c: char| c.is_ascii_digit())
        ),
        None => id.into(),
    }
}
