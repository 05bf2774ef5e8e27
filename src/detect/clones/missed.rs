//! Missed renames: a copy that renames a name everywhere but in one place, which is often a bug.
//!
//! ```text
//! original:  w = a.x1 - a.x0;  check(a);  draw(a, w);
//! copy:      w = b.x1 - b.x0;  check(b);  draw(a, w);
//! ```
//!
//! `a` became `b` three times, and stayed once. Nothing tells which side of a pair is the copy, so
//! both are tried.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::file::File;
use super::group::Span;
use super::near::Pair;
use crate::detect::Location;
use crate::detect::align::{TokenPair, pairs};
use crate::detect::interrupt;
use crate::lang::{Kind, Tokens};

/// With fewer renamed places, the exception is as likely as the rule.
const MIN_RENAMED: usize = 3;
/// The more of a pair was edited, the less a name that stayed says.
const MIN_ALIGNED_PERCENT: usize = 95;

/// Its own location is the name that was left behind.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct MissedRename {
    #[serde(flatten)]
    pub location: Location,
    pub name: String,
    /// What the copy has for `name` in all other places.
    pub expected: String,
    /// The number of those places.
    pub renamed_places: usize,
    /// The same place in the code that it was copied from.
    pub original: Location,
}

/// By location, each once.
pub fn find(near: &[Pair], files: &[File]) -> Vec<MissedRename> {
    let mut found = Vec::new();
    for pair in near {
        interrupt::check();
        let aligned: usize = pair.runs.iter().map(|run| run.len).sum();
        if 100 * aligned < MIN_ALIGNED_PERCENT * pair.a.len().max(pair.b.len()) {
            continue;
        }
        let a_to_b = pairs(&pair.runs);
        let b_to_a = pairs(&pair.runs).map(|TokenPair { a, b }| TokenPair { a: b, b: a });
        found.extend(Copying::new(pair.a, pair.b, files).missed_renames(a_to_b));
        found.extend(Copying::new(pair.b, pair.a, files).missed_renames(b_to_a));
    }
    // Of several findings at one place, the one with the most evidence stays.
    found.sort_by(|x, y| order(x).cmp(&order(y)));
    found.dedup_by(|x, y| x.location == y.location);
    found
}

fn order(missed: &MissedRename) -> impl Ord {
    let most_evidence = Reverse(missed.renamed_places);
    (&missed.location, most_evidence, &missed.original)
}

/// How a name is used. A field, a function, a label and a variable of one name are different
/// things, and are renamed apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Role {
    /// As in `p.size`.
    is_member: bool,
    /// As in `size()`.
    is_called: bool,
    /// As in `f(size = 1)` or `{size: 1}`.
    is_label: bool,
}

impl Role {
    fn of(tokens: &Tokens, index: usize) -> Self {
        let before = if index > 0 {
            tokens.syntax(index - 1)
        } else {
            ""
        };
        let after = if index + 1 < tokens.len() {
            tokens.syntax(index + 1)
        } else {
            ""
        };
        Self {
            is_member: matches!(before, "." | "->" | "::"),
            is_called: after == "(",
            is_label: matches!(before, "(" | "," | "{") && matches!(after, ":" | "="),
        }
    }
}

/// A pair read one way round. In its token pairs, `a` is in the original and `b` in the copy.
struct Copying<'a> {
    original: &'a File,
    copy: &'a File,
    copy_span: Span,
}

impl<'a> Copying<'a> {
    fn new(original: Span, copy: Span, files: &'a [File]) -> Self {
        Self {
            original: &files[original.file],
            copy: &files[copy.file],
            copy_span: copy,
        }
    }

    fn missed_renames(&self, aligned: impl Iterator<Item = TokenPair>) -> Vec<MissedRename> {
        let original = self.original.tokens();
        let copy = self.copy.tokens();
        let mut uses: BTreeMap<(&str, Role), Vec<TokenPair>> = BTreeMap::new();
        for pair in aligned {
            if original.kind(pair.a) == Kind::Name && copy.kind(pair.b) == Kind::Name {
                let key = (original.spelling(pair.a), Role::of(original, pair.a));
                uses.entry(key).or_default().push(pair);
            }
        }
        uses.into_iter()
            .filter_map(|((name, role), uses)| self.missed_rename(name, role, uses))
            .collect()
    }

    /// Judges all the `uses` of one name of the original in one role.
    fn missed_rename(&self, name: &str, role: Role, uses: Vec<TokenPair>) -> Option<MissedRename> {
        let copy = self.copy.tokens();
        let (kept, renamed): (Vec<_>, Vec<_>) = uses
            .into_iter()
            .partition(|pair| copy.spelling(pair.b) == name);
        if kept.len() != 1 || renamed.len() < MIN_RENAMED {
            return None;
        }
        let TokenPair { a, b } = kept[0];
        let expected = copy.spelling(renamed[0].b);
        if renamed.iter().any(|pair| copy.spelling(pair.b) != expected) {
            return None;
        }
        // Before the new name's first use, the old one may be the only one in scope.
        if b <= renamed[0].b {
            return None;
        }
        // If the copy has the old name elsewhere too, it means to use it.
        let is_old_name =
            |&index: &usize| copy.spelling(index) == name && Role::of(copy, index) == role;
        if self.copy_span.range().filter(is_old_name).count() != 1 {
            return None;
        }
        Some(MissedRename {
            location: self.copy.document().passage(b..b + 1).location(),
            name: name.into(),
            expected: expected.into(),
            renamed_places: renamed.len(),
            original: self.original.document().passage(a..a + 1).location(),
        })
    }
}
