//! Leads from tiles over normalised letters back to the lines that people wrote.
//!
//! Normalising drops tokens and sorts statements, so the letters of a tile are scattered over the
//! source. Each pair of matched letters joins a recent passage that it lies near on both sides, or
//! starts a new one. A passage spans from its first token to its last.

use std::ops::Range;

use super::analysis::Analysis;
use super::profile::Profile;
use super::renaming::Votes;
use super::report::{PairReport, SharedPassage};
use super::windows::WINDOW;
use crate::detect::Passage;
use crate::detect::align::Run;
use crate::lang::Tokens;

/// Tokens further apart than this, on either side, belong to different passages.
const MAX_GAP: usize = 40;
/// A letter may join any of so many latest passages. The step of a `for` loop is matched after its
/// body but written in its header, so a tile can return to an earlier passage.
const OPEN_DRAFTS: usize = 4;
/// A passage with fewer letters is a splinter of a tile, and is not shown.
const MIN_LETTERS: usize = WINDOW / 2;

/// The token that a letter stands for.
#[derive(Clone, Copy)]
struct Origin {
    document: usize,
    token: usize,
}

impl Origin {
    fn of(profile: &Profile, letter: usize) -> Self {
        Self {
            document: profile.segment(letter).document,
            token: profile.units[letter].token as usize,
        }
    }

    fn tokens(self, profile: &Profile) -> &Tokens {
        &profile.submission.documents[self.document].tokens
    }
}

/// One side of a draft.
struct Extent {
    document: usize,
    tokens: Range<usize>,
}

impl Extent {
    fn new(Origin { document, token }: Origin) -> Self {
        Self {
            document,
            tokens: token..token + 1,
        }
    }

    fn is_near(&self, Origin { document, token }: Origin) -> bool {
        self.document == document
            && token + MAX_GAP >= self.tokens.start
            && token < self.tokens.end + MAX_GAP
    }

    fn include(&mut self, token: usize) {
        self.tokens.start = self.tokens.start.min(token);
        self.tokens.end = self.tokens.end.max(token + 1);
    }

    /// Punctuation has no letters, so this takes in what follows: `run(x` becomes `run(x);`.
    fn passage<'a>(&self, profile: &'a Profile) -> Passage<'a> {
        let document = &profile.submission.documents[self.document];
        let tokens = &document.tokens;
        let mut end = self.tokens.end;
        while end < tokens.len() && matches!(tokens.syntax(end), "(" | ")" | "]" | ";" | "}") {
            end += 1;
        }
        document.passage(self.tokens.start..end)
    }
}

/// A passage while it grows.
struct Draft<'a> {
    ours: Extent,
    theirs: Extent,
    letters: usize,
    /// The number of authors who have each of its windows.
    authors: Vec<u32>,
    names: Votes<'a>,
}

impl Draft<'_> {
    /// Three quarters of its windows are each had by at least so many authors beside the pair.
    fn shared_by(&mut self) -> usize {
        self.authors.sort_unstable();
        let lower_quartile = self.authors.get(self.authors.len() / 4);
        lower_quartile.map_or(0, |authors| authors.saturating_sub(2) as usize)
    }
}

/// Fills in the passages and the renaming of the pair of `a` and `b`, from its sorted tiles.
pub fn add_evidence(class: &Analysis, a: usize, b: usize, tiles: &[Run], pair: &mut PairReport) {
    let ours = &class.profiles[a];
    let theirs = &class.profiles[b];
    let mut all_names = Votes::default();
    for mut draft in drafts(class, a, b, tiles) {
        all_names.include(&draft.names);
        pair.passages.push(SharedPassage {
            a: draft.ours.passage(ours).location(),
            b: draft.theirs.passage(theirs).location(),
            tokens: draft.letters,
            shared_by: draft.shared_by(),
            renaming: draft.names.renaming(),
        });
    }
    if pair.passages.is_empty() && ours.is_identical_to(theirs) {
        pair.passages = whole_files(ours, theirs);
    }
    pair.passages.sort_by(|x, y| x.a.cmp(&y.a));
    pair.renaming = all_names.renaming();
}

fn drafts<'a>(class: &'a Analysis, a: usize, b: usize, tiles: &[Run]) -> Vec<Draft<'a>> {
    let Analysis {
        profiles, windows, ..
    } = class;
    let mut drafts = Vec::new();
    for tile in tiles {
        for offset in 0..tile.len {
            let ours = Origin::of(&profiles[a], tile.a + offset);
            let theirs = Origin::of(&profiles[b], tile.b + offset);
            let draft = draft_near(&mut drafts, ours, theirs);
            draft.letters += 1;
            draft.ours.include(ours.token);
            draft.theirs.include(theirs.token);
            let ends_a_window = offset + 1 >= WINDOW;
            if ends_a_window {
                let group = windows.groups[a][tile.a + offset];
                draft.authors.push(windows.authors_of(group));
            }
            draft.names.add(
                ours.tokens(&profiles[a]),
                ours.token,
                theirs.tokens(&profiles[b]),
                theirs.token,
            );
        }
    }
    drafts.retain(|draft| draft.letters >= MIN_LETTERS);
    drafts
}

/// The latest open draft that both tokens lie near, or else a new one.
fn draft_near<'d, 'a>(
    drafts: &'d mut Vec<Draft<'a>>,
    ours: Origin,
    theirs: Origin,
) -> &'d mut Draft<'a> {
    let count = drafts.len();
    for index in (0..count).rev().take(OPEN_DRAFTS) {
        if drafts[index].ours.is_near(ours) && drafts[index].theirs.is_near(theirs) {
            return &mut drafts[index];
        }
    }
    drafts.push(Draft {
        ours: Extent::new(ours),
        theirs: Extent::new(theirs),
        letters: 0,
        authors: Vec::new(),
        names: Votes::default(),
    });
    &mut drafts[count]
}

/// Pairs off the files of identical submissions that are too short to hold a match.
fn whole_files(ours: &Profile, theirs: &Profile) -> Vec<SharedPassage> {
    std::iter::zip(files_by_size(ours), files_by_size(theirs))
        .map(|(a, b)| SharedPassage {
            a: a.location(),
            b: b.location(),
            tokens: a.token_count(),
            shared_by: 0,
            renaming: a.renaming(&b),
        })
        .collect()
}

fn files_by_size(profile: &Profile) -> Vec<Passage<'_>> {
    let documents = profile.submission.documents.iter();
    let with_code = documents.filter(|document| !document.tokens.is_empty());
    let mut files: Vec<_> = with_code.map(|document| document.whole()).collect();
    files.sort_by_key(|file| file.range.len());
    files
}
