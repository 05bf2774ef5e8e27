//! Leads from tiles over normalised letters back to the lines that people wrote.
//!
//! Normalising drops tokens, sorts statements and moves helpers, so the letters of a tile are
//! scattered over the source. They are put back in the order of the first submission. Each pair of
//! matched letters then joins a recent passage that it lies near on both sides, or starts a new one.
//! A passage spans from its first token to its last, and takes in what agrees around them as it was
//! written.

use std::ops::Range;

use super::analysis::Analysis;
use super::as_written::{Anchor, agreement};
use super::profile::{Origin, Profile};
use super::renaming::Votes;
use super::report::{PairReport, SharedPassage};
use crate::detect::Passage;
use crate::detect::align::Run;

/// Tokens further apart than this, on either side, belong to different passages.
const MAX_GAP: usize = 40;
/// A letter may join any of so many latest passages, since a copy may have moved a few statements
/// out of the middle of one.
const OPEN_DRAFTS: usize = 4;
/// A passage with fewer letters is a splinter of a tile, such as a helper's parameters beside the
/// arguments of its call. It is shown only if there is no longer one.
const MIN_LETTERS: usize = 6;

/// Two letters that a tile puts side by side.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Matched {
    ours: Origin,
    theirs: Origin,
    is_name: bool,
    /// How many authors have the window that ends here, if one of the tile does.
    authors: Option<u32>,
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

impl<'a> Draft<'a> {
    fn add_as_written(&mut self, ours: Anchor<'a>, theirs: Anchor<'a>, run: Run) {
        for (i, j) in run.a_range().zip(run.b_range()) {
            if !ours.tokens().kind(i).is_layout() {
                self.ours.include(i);
                self.theirs.include(j);
                self.names.add(ours.tokens(), i, theirs.tokens(), j);
            }
        }
    }

    /// Three quarters of its windows are each had by at least so many authors beside the pair.
    fn shared_by(&mut self) -> usize {
        self.authors.sort_unstable();
        let lower_quartile = self.authors.get(self.authors.len() / 4);
        lower_quartile.map_or(0, |authors| authors.saturating_sub(2) as usize)
    }
}

/// Fills in the passages, the longest match and the renaming of `a` and `b`, from their tiles.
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
    let lengths = pair.passages.iter().map(|passage| passage.tokens);
    pair.longest_match = lengths.max().unwrap_or(0);
    pair.renaming = all_names.renaming();
}

/// In the order of the source of `a`.
fn matched_letters(class: &Analysis, a: usize, b: usize, tiles: &[Run]) -> Vec<Matched> {
    let (ours, theirs, windows) = (&class.profiles[a], &class.profiles[b], &class.windows);
    let mut matched = Vec::new();
    for tile in tiles {
        for (i, j) in tile.a_range().zip(tile.b_range()) {
            let ends_a_window = i + 1 >= tile.a + windows.len;
            matched.push(Matched {
                ours: ours.origin_of(&ours.units[i]),
                theirs: theirs.origin_of(&theirs.units[j]),
                is_name: ours.units[i].letter.is_parameter(),
                authors: ends_a_window.then(|| windows.authors_of(windows.groups[a][i])),
            });
        }
    }
    matched.sort_unstable();
    matched
}

fn drafts<'a>(class: &'a Analysis, a: usize, b: usize, tiles: &[Run]) -> Vec<Draft<'a>> {
    let mut drafts = Vec::new();
    // Up to here, the tokens of `a` have been compared as they were written.
    let mut compared = Origin::default();
    for letter in matched_letters(class, a, b, tiles) {
        let anchor = |side: usize, origin| Anchor {
            profile: &class.profiles[side],
            origin,
        };
        let (ours, theirs) = (anchor(a, letter.ours), anchor(b, letter.theirs));
        let draft = draft_near(&mut drafts, letter.ours, letter.theirs);
        draft.letters += 1;
        draft.authors.extend(letter.authors);
        draft.ours.include(letter.ours.token);
        draft.theirs.include(letter.theirs.token);
        if letter.ours < compared {
            continue;
        }
        let is_same_file = compared.document == letter.ours.document;
        let run = agreement(ours, theirs, if is_same_file { compared.token } else { 0 });
        compared = letter.ours;
        compared.token += 1;
        match run.filter(|run| run.a_range().contains(&letter.ours.token)) {
            Some(run) => {
                draft.add_as_written(ours, theirs, run);
                compared.token = run.a_range().end;
            }
            None if letter.is_name => {
                let (i, j) = (letter.ours.token, letter.theirs.token);
                draft.names.add(ours.tokens(), i, theirs.tokens(), j);
            }
            None => {}
        }
    }
    let longest = drafts.iter().map(|draft| draft.letters).max().unwrap_or(0);
    drafts.retain(|draft| draft.letters >= MIN_LETTERS.min(longest));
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
