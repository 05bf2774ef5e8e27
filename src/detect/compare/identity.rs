//! When two submissions are *identical*: the same but for names, layout, comments and the order of
//! their files.
//!
//! Only names that the submission declares may differ. `sin(x)` and `log(y)` have one shape, but
//! call different things.

use rustc_hash::{FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

use super::profile::Profile;
use crate::lang::{Kind, Tokens};

/// Follows each token in a fingerprint. It occurs in no UTF-8 text.
const TOKEN_END: u8 = 0xff;

/// Equal for identical submissions. `None` without code of its own.
pub fn fingerprint(profile: &Profile) -> Option<[u8; 32]> {
    let declared = declared_names(profile);
    let mut digests = Vec::new();
    for document in 0..profile.submission.documents.len() {
        if profile.own_tokens(document).next().is_some() {
            digests.push(Sha256::digest(without_names(profile, document, &declared)));
        }
    }
    if digests.is_empty() {
        return None;
    }
    digests.sort_unstable();
    Some(Sha256::digest(digests.concat()).into())
}

/// Any other name is a library's.
pub fn declared_names(profile: &Profile) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    for document in &profile.submission.documents {
        let tokens = &document.tokens;
        let declarations = tokens
            .outline
            .declarations
            .iter()
            .map(|&index| index as usize);
        let fields = (1..tokens.len()).filter(|&index| is_assigned_field(tokens, index));
        let indexes = declarations
            .chain(fields)
            .filter(|&index| index < tokens.len());
        names.extend(indexes.map(|index| tokens.spelling(index)));
    }
    names
}

/// In Python and JavaScript, `self.total = 0` is all the declaration that a field gets.
fn is_assigned_field(tokens: &Tokens, index: usize) -> bool {
    index >= 2
        && tokens.syntax_at(index + 1) == "="
        && matches!(tokens.spelling(index - 2), "self" | "this")
}

/// Numbers the declared names as they first occur: `x = y + x` and `a = b + a` both give
/// `0 = 1 + 0`. Blocks are numbered too, since in Python the nesting is part of the program.
fn without_names(profile: &Profile, document: usize, declared: &FxHashSet<&str>) -> Vec<u8> {
    let tokens = &profile.submission.documents[document].tokens;
    let mut numbers = FxHashMap::default();
    let mut bytes = Vec::new();
    for index in (0..tokens.len()).filter(|&index| profile.is_own(document, index)) {
        let kind = tokens.kind(index);
        bytes.push(kind as u8);
        if kind == Kind::Block || (kind == Kind::Name && declared.contains(tokens.spelling(index)))
        {
            let fresh = numbers.len() as u32;
            bytes.push(TOKEN_END);
            bytes.extend(
                numbers
                    .entry(tokens.letter(index))
                    .or_insert(fresh)
                    .to_le_bytes(),
            );
        } else {
            bytes.extend(tokens.spelling(index).bytes());
        }
        bytes.push(TOKEN_END);
    }
    bytes
}
