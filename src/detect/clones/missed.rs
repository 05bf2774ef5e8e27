//! Missed renames: a copy that renames a name everywhere but in one place, which is often a bug.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::file::File;
use super::group::Span;
use super::near::Pair;
use crate::detect::Location;
use crate::detect::align::pairs;
use crate::lang::{Kind, Tokens};

/// With fewer renamed places, the exception is as likely as the rule.
const MIN_RENAMED: usize = 3;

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

/// A field, a function, a label and a variable of one name are different things, and are renamed apart.
fn role(tokens: &Tokens, index: usize) -> [bool; 3] {
    let (before, after) = (
        index
            .checked_sub(1)
            .map_or("", |index| tokens.syntax(index)),
        if index + 1 < tokens.len() {
            tokens.syntax(index + 1)
        } else {
            ""
        },
    );
    let is_label = matches!(after, ":" | "=") && matches!(before, "(" | "," | "{");
    [matches!(before, "." | "->" | "::"), after == "(", is_label]
}

fn one_way(
    original: &File,
    copy: &File,
    span: Span,
    aligned: impl Iterator<Item = (usize, usize)>,
) -> Vec<MissedRename> {
    let (ours, theirs) = (original.tokens(), copy.tokens());
    let mut uses: BTreeMap<_, Vec<(usize, usize)>> = BTreeMap::new();
    for (i, j) in
        aligned.filter(|&(i, j)| ours.kind(i) == Kind::Name && theirs.kind(j) == Kind::Name)
    {
        uses.entry((ours.spelling(i), role(ours, i)))
            .or_default()
            .push((i, j));
    }
    let finding = |((name, name_role), places): ((&str, _), Vec<(usize, usize)>)| {
        let (kept, renamed): (Vec<_>, Vec<_>) = places
            .into_iter()
            .partition(|&(_, j)| theirs.spelling(j) == name);
        let ([(i, j)], expected) = (
            <[_; 1]>::try_from(kept).ok()?,
            theirs.spelling(renamed.first()?.1),
        );
        let is_rule = renamed.len() >= MIN_RENAMED
            && renamed.iter().all(|&(_, j)| theirs.spelling(j) == expected);
        let is_alone = || {
            span.range()
                .filter(|&index| theirs.spelling(index) == name && role(theirs, index) == name_role)
                .count()
                == 1
        };
        // Before the new name's first use, the old one may be the only one in scope.
        (is_rule && renamed[0].1 < j && is_alone()).then(|| MissedRename {
            location: copy.document.passage(j..j + 1).location(),
            name: name.into(),
            expected: expected.into(),
            renamed_places: renamed.len(),
            original: original.document.passage(i..i + 1).location(),
        })
    };
    uses.into_iter().filter_map(finding).collect()
}

/// By location, each once.
pub fn find(near: &[Pair], files: &[File]) -> Vec<MissedRename> {
    let mut found = Vec::new();
    for Pair {
        spans: [a, b],
        runs,
    } in near
    {
        let aligned = pairs(runs);
        // The more was edited, the less a name that stayed says.
        if 20 * aligned.clone().count() >= 19 * a.len().max(b.len()) {
            found.extend(one_way(&files[a.file], &files[b.file], *b, aligned.clone()));
            found.extend(one_way(
                &files[b.file],
                &files[a.file],
                *a,
                aligned.map(|(i, j)| (j, i)),
            ));
        }
    }
    found.sort_by(|x, y| {
        (&x.location, y.renamed_places, &x.original).cmp(&(
            &y.location,
            x.renamed_places,
            &y.original,
        ))
    });
    found.dedup_by(|x, y| x.location == y.location);
    found
}
