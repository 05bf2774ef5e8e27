//! The id of a clone group, which survives moving, reformatting and renaming.
//!
//! It is a hash of the language and the prev-encoding, in which each name is replaced by the
//! distance to its last use. Users keep ids, so what is hashed here must not change.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::CloneGroup;
use crate::detect::Passage;
use crate::lang::Language;
use crate::pdawg::{Symbol, SymbolKind, prev_encode};

const ID_BYTES: usize = 8;

/// Two passages p-match exactly if their encodings are equal.
pub fn encoding(passage: &Passage) -> Vec<Symbol> {
    prev_encode(&passage.letters())
}

pub fn fingerprint(language: Language, encoding: &[Symbol]) -> String {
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
        let count = uses.entry(clone.id.clone()).or_default();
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
