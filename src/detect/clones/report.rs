//! The result of a scan or a check, as it is written and stored.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{FailOn, Level, MissedRename, Reason};
use crate::detect::align::{Run, align};
use crate::detect::{Location, Renaming};
use crate::intake::{Document, Skipped};
use crate::lang::{Language, Tokens};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum CloneKind {
    /// The same but for comments and layout.
    Exact,
    /// The same but for a one-to-one renaming and the values of literals.
    Renamed,
    /// With edits, or with names that do not correspond one to one.
    Near,
}

impl CloneKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Renamed => "renamed",
            Self::Near => "near",
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Occurrence {
    #[serde(flatten)]
    pub location: Location,
    /// The corpus that holds it, in a check against a server.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corpus: Option<String>,
    /// Indexes into what `inspect` lists, without the end. Unlike `tokens`, they count Python's
    /// indents too.
    pub start_token: usize,
    pub end_token: usize,
    /// From the names of the first occurrence to this one's.
    pub renaming: Renaming,
    /// Whether a literal has another value than in the first occurrence.
    pub literals_differ: bool,
    /// In a check: whether the change adds this occurrence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub added: Option<bool>,
    /// For an added occurrence: the index of the one that it copies.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub copy_of: Option<usize>,
    /// The function that holds it, or else those that it reaches into.
    #[serde(default)]
    pub functions: Vec<String>,
}

/// Two occurrences side by side.
pub struct Alignment {
    /// The stretches that agree, on both sides. Edits within a line do not break one.
    pub passages: Vec<[Location; 2]>,
    /// On each side, in order, the tokens that the other lacks or spells otherwise.
    pub differing: [Vec<usize>; 2],
}

impl Occurrence {
    /// `None` if the tokens are no longer those of the report: a file may have changed, or an
    /// earlier release may have split it otherwise.
    pub fn aligned_with(
        &self,
        document: &Document,
        other: &Self,
        other_document: &Document,
    ) -> Option<Alignment> {
        let ours = &document.tokens;
        let theirs = &other_document.tokens;
        let (here, there) = (self.range_in(ours)?, other.range_in(theirs)?);
        let runs = align(ours, here.clone(), theirs, there.clone());
        let continues = |before: &Run, after: &Run| {
            ours.start(after.a).line <= ours.end(before.a + before.len - 1).line + 1
                && theirs.start(after.b).line <= theirs.end(before.b + before.len - 1).line + 1
        };
        let stretch = |runs: &[Run]| {
            let first = runs[0];
            let last = runs[runs.len() - 1];
            let here = document.passage(first.a..last.a + last.len);
            let there = other_document.passage(first.b..last.b + last.len);
            [here.location(), there.location()]
        };
        let pairs = runs.iter().flat_map(|run| run.a_range().zip(run.b..));
        let same = pairs.filter(|&(a, b)| ours.spelling(a) == theirs.spelling(b));
        let (same_here, same_there): (Vec<usize>, Vec<usize>) = same.unzip();
        let all_but = |tokens: Range<usize>, same: Vec<usize>| {
            tokens
                .filter(|it| same.binary_search(it).is_err())
                .collect()
        };
        Some(Alignment {
            passages: runs.chunk_by(continues).map(stretch).collect(),
            differing: [all_but(here, same_here), all_but(there, same_there)],
        })
    }

    fn range_in(&self, tokens: &Tokens) -> Option<Range<usize>> {
        let range = self.start_token..self.end_token;
        if range.is_empty() || range.end > tokens.len() {
            return None;
        }
        let first = tokens.without_layout(range.clone()).start;
        let first_line = *self.location.lines(&tokens.cells).start();
        (first < range.end && tokens.start(first).line == first_line).then_some(range)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct CloneGroup {
    /// Made from the code alone, so it survives moving, reformatting and renaming. With more
    /// than two occurrences it ends in their number, as in `x3`.
    pub id: String,
    pub kind: CloneKind,
    #[serde(default)]
    pub level: Level,
    /// Why it is only a note.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<Reason>,
    /// Whether all occurrences lie in tests, benchmarks or fixtures. In a check, all added ones.
    #[serde(default)]
    pub in_tests: bool,
    pub language: Language,
    /// In the first occurrence.
    pub tokens: usize,
    /// The lines of code in the first occurrence.
    pub lines: usize,
    /// The lines of code in all occurrences but one, less those that groups of a higher rank save.
    pub saved_lines: usize,
    /// From 0 to 1: how much of an error is logic that sharing would save. It is 1 for a note.
    #[serde(default = "whole")]
    pub logic_share: f64,
    /// From 1: errors first, and then by `saved_lines` times `logic_share`.
    pub rank: usize,
    pub occurrences: Vec<Occurrence>,
}

/// Reports of release 0.1 were ranked by their lines alone.
fn whole() -> f64 {
    1.0
}

impl FailOn {
    /// Whether a change that adds this clone fails.
    pub fn fails(self, clone: &CloneGroup) -> bool {
        match self {
            Self::Errors => clone.level == Level::Error,
            Self::Any => clone.reason != Some(Reason::Accepted),
        }
    }
}

impl CloneGroup {
    /// The id without the number of occurrences, so it also survives one more copy.
    pub fn lasting_id(&self) -> String {
        super::id::without_count(&self.id)
    }

    fn locations(&self) -> impl Iterator<Item = &Location> {
        self.occurrences.iter().map(|each| &each.location)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct FileSummary {
    pub path: String,
    pub tokens: usize,
    pub lines: usize,
    pub duplicated_lines: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct CloneSummary {
    pub files: usize,
    pub tokens: usize,
    /// Lines with code that can count towards a clone: no comments, imports or tables.
    pub lines: usize,
    /// Those that lie in some occurrence, each counted once.
    pub duplicated_lines: usize,
    pub duplicated_percent: f64,
    /// The number of groups.
    pub clones: usize,
    /// How many of them have each level.
    #[serde(default)]
    pub errors: usize,
    #[serde(default)]
    pub notes: usize,
    pub missed_renames: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct CloneReport {
    /// In a check: whether the change passes the gate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub passed: Option<bool>,
    pub summary: CloneSummary,
    /// By rank.
    pub clones: Vec<CloneGroup>,
    pub missed_renames: Vec<MissedRename>,
    pub files: Vec<FileSummary>,
    pub skipped: Vec<Skipped>,
}

impl CloneReport {
    /// Puts the lists in order, and derives the ranks and the summary from them.
    pub fn complete(mut self) -> Self {
        self.clones.sort_by(|a, b| {
            let by_size = (b.saved_lines, b.tokens).cmp(&(a.saved_lines, a.tokens));
            let by_level = a.level.cmp(&b.level);
            let worth = |clone: &CloneGroup| clone.saved_lines as f64 * clone.logic_share;
            by_level
                .then(worth(b).total_cmp(&worth(a)))
                .then(by_size)
                .then_with(|| a.locations().cmp(b.locations()))
        });
        for (index, clone) in self.clones.iter_mut().enumerate() {
            clone.rank = index + 1;
        }
        self.skipped.sort();
        self.skipped.dedup();
        self.summary = self.summarize();
        self
    }

    /// Gives the report of a check its verdict.
    pub fn judged(mut self, fail_on: FailOn) -> Self {
        self.passed = Some(!self.clones.iter().any(|clone| fail_on.fails(clone)));
        self
    }

    fn summarize(&self) -> CloneSummary {
        let lines: usize = self.files.iter().map(|file| file.lines).sum();
        let duplicated_lines: usize = self.files.iter().map(|file| file.duplicated_lines).sum();
        let hundredths_of_percent = 1e4 * duplicated_lines as f64 / lines.max(1) as f64;
        let is_error = |clone: &&CloneGroup| clone.level == Level::Error;
        let errors = self.clones.iter().filter(is_error).count();
        CloneSummary {
            files: self.files.len(),
            tokens: self.files.iter().map(|file| file.tokens).sum(),
            lines,
            duplicated_lines,
            duplicated_percent: hundredths_of_percent.round() / 100.0,
            clones: self.clones.len(),
            errors,
            notes: self.clones.len() - errors,
            missed_renames: self.missed_renames.len(),
        }
    }

    /// Every path of a local file, as opposed to one in a corpus.
    pub fn local_paths_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let occurrences = self
            .clones
            .iter_mut()
            .flat_map(|clone| &mut clone.occurrences);
        let local = occurrences
            .filter(|occurrence| occurrence.corpus.is_none())
            .map(|occurrence| &mut occurrence.location);
        let missed = self
            .missed_renames
            .iter_mut()
            .flat_map(|missed| [&mut missed.location, &mut missed.original]);
        local
            .chain(missed)
            .map(|location| &mut location.path)
            .chain(self.files.iter_mut().map(|file| &mut file.path))
    }

    pub fn with_skipped(mut self, skipped: Vec<Skipped>) -> Self {
        self.skipped.extend(skipped);
        self.complete()
    }

    /// Adds the result of checking the same files against another corpus.
    pub fn merge(mut self, other: Self) -> Self {
        for clone in other.clones {
            self.merge_clone(clone);
        }
        for file in other.files {
            self.merge_file(file);
        }
        self.missed_renames.extend(other.missed_renames);
        self.missed_renames
            .sort_by(|a, b| a.location.cmp(&b.location));
        self.missed_renames
            .dedup_by(|a, b| a.location == b.location);
        self.with_skipped(other.skipped)
    }

    /// A group that is already known gains only the occurrences in the other corpus.
    fn merge_clone(&mut self, clone: CloneGroup) {
        let known = self.clones.iter_mut().find(|known| {
            known.lasting_id() == clone.lasting_id()
                && known.occurrences[0].location == clone.occurrences[0].location
        });
        let Some(known) = known else {
            self.clones.push(clone);
            return;
        };
        known.kind = known.kind.max(clone.kind);
        if clone.level < known.level {
            known.level = clone.level;
            known.reason = clone.reason;
            known.id = clone.id;
        }
        for occurrence in clone.occurrences {
            if occurrence.corpus.is_some() {
                known.saved_lines += known.lines;
                known.occurrences.push(occurrence);
            }
        }
    }

    fn merge_file(&mut self, file: FileSummary) {
        let position = self
            .files
            .binary_search_by(|known| known.path.cmp(&file.path));
        match position {
            Ok(index) => {
                let known = &mut self.files[index];
                known.duplicated_lines = known.duplicated_lines.max(file.duplicated_lines);
            }
            Err(index) => self.files.insert(index, file),
        }
    }
}
