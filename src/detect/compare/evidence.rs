//! From tiles over normalised letters back to the lines that people wrote.

use std::collections::BTreeMap;
use std::ops::Range;

use super::matching::Matcher;
use super::profile::Profile;
use super::report::SharedPassage;
use super::windows::WINDOW;
use super::{Analysis, PairReport};
use crate::detect::passage::likeliest_renaming;
use crate::lang::{Kind, Tokens};

/// Tokens further apart than this, on either side, belong to different passages.
const MAX_GAP: usize = 40;

type NamePairs<'a> = BTreeMap<(&'a str, &'a str), usize>;

/// A passage while it grows.
struct Draft<'a> {
    /// The document and the tokens on each side.
    sides: [(usize, Range<usize>); 2],
    letters: usize,
    /// The number of authors who have each of its windows.
    authors: Vec<u32>,
    names: NamePairs<'a>,
}

impl Draft<'_> {
    fn reaches(&self, places: [(usize, usize); 2]) -> bool {
        let near =
            |((document, range), (other, token)): (&(usize, Range<usize>), (usize, usize))| {
                *document == other && token + MAX_GAP >= range.start && token < range.end + MAX_GAP
            };
        self.sides.iter().zip(places).all(near)
    }
}

/// The normalised view has no punctuation, so a passage gets its closing brackets back.
fn with_punctuation(tokens: &Tokens, range: Range<usize>) -> Range<usize> {
    range.start
        ..range.end
            + (range.end..tokens.len())
                .take_while(|&index| matches!(tokens.syntax(index), "(" | ")" | "]" | ";" | "}"))
                .count()
}

impl Analysis<'_> {
    pub(super) fn add_evidence(&self, a: usize, b: usize, pair: &mut PairReport) {
        let profiles = [&self.profiles[a], &self.profiles[b]];
        let mut all_names = NamePairs::new();
        for mut draft in self.drafts(a, b, profiles) {
            let [ours, theirs] = [0, 1].map(|side| {
                let (document, range) = draft.sides[side].clone();
                let document = &profiles[side].submission.documents[document];
                document.passage(with_punctuation(&document.tokens, range))
            });
            draft
                .names
                .iter()
                .for_each(|(&names, count)| *all_names.entry(names).or_default() += count);
            draft.authors.sort_unstable();
            pair.passages.push(SharedPassage {
                a: ours.location(),
                b: theirs.location(),
                tokens: draft.letters,
                shared_by: draft
                    .authors
                    .get(draft.authors.len() / 4)
                    .map_or(0, |authors| authors.saturating_sub(2) as usize),
                renaming: likeliest_renaming(draft.names),
            });
        }
        if pair.passages.is_empty() && profiles[0].is_identical_to(profiles[1]) {
            pair.passages.extend(whole_files(profiles));
        }
        pair.passages.sort_by(|x, y| x.a.cmp(&y.a));
        pair.renaming = likeliest_renaming(all_names);
    }

    fn drafts<'p>(&self, a: usize, b: usize, profiles: [&'p Profile; 2]) -> Vec<Draft<'p>> {
        let mut tiles = Matcher::new(*self, a).tiles(b);
        tiles.sort_unstable();
        let mut drafts: Vec<Draft> = Vec::new();
        for (tile, offset) in tiles
            .iter()
            .flat_map(|tile| (0..tile.len).map(move |offset| (tile, offset)))
        {
            let place = |side: usize, unit: usize| {
                (
                    profiles[side].segment(unit).document,
                    profiles[side].units[unit].token as usize,
                )
            };
            let places = [place(0, tile.a + offset), place(1, tile.b + offset)];
            // The step of a loop stands in its header, so a tile can return to an earlier passage.
            let index = (0..drafts.len())
                .rev()
                .take(4)
                .find(|&index| drafts[index].reaches(places))
                .unwrap_or_else(|| {
                    let sides = places.map(|(document, token)| (document, token..token + 1));
                    drafts.push(Draft {
                        sides,
                        letters: 0,
                        authors: Vec::new(),
                        names: NamePairs::new(),
                    });
                    drafts.len() - 1
                });
            let draft = &mut drafts[index];
            draft.letters += 1;
            for ((_, range), (_, token)) in draft.sides.iter_mut().zip(places) {
                *range = range.start.min(token)..range.end.max(token + 1);
            }
            draft.authors.extend((offset + 1 >= WINDOW).then(|| {
                self.windows
                    .authors_of(self.windows.classes[a][tile.a + offset])
            }));
            let name = |side: usize| {
                let (tokens, token) = (
                    &profiles[side].submission.documents[places[side].0].tokens,
                    places[side].1,
                );
                (tokens.kind(token) == Kind::Name).then(|| tokens.spelling(token))
            };
            name(0)
                .zip(name(1))
                .into_iter()
                .for_each(|names| *draft.names.entry(names).or_default() += 1);
        }
        drafts.retain(|draft| 2 * draft.letters >= WINDOW);
        drafts
    }
}

/// For identical submissions that are too short to hold a match.
fn whole_files(profiles: [&Profile; 2]) -> impl Iterator<Item = SharedPassage> {
    let [ours, theirs] = profiles.map(|profile| {
        let mut files: Vec<_> = profile
            .submission
            .documents
            .iter()
            .filter(|document| !document.tokens.is_empty())
            .map(|document| document.whole())
            .collect();
        files.sort_by_key(|file| file.range.len());
        files
    });
    ours.into_iter().zip(theirs).map(|(a, b)| SharedPassage {
        a: a.location(),
        b: b.location(),
        tokens: a.token_count(),
        shared_by: 0,
        renaming: a.renaming(&b),
    })
}
