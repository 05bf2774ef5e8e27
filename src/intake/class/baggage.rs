//! Leaves out the files that came along with a submission, but are not the task.
//!
//! One student's style sheet waters down the Java that they copied. And two students who both
//! bundle a library share much rare code that neither wrote.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::Delivered;
use super::cautions::some_of;
use crate::intake::litter::Litter;
use crate::intake::path::file_name;
use crate::intake::reading::code_name;
use crate::intake::{RawFile, Skipped};
use crate::lang::{Container, Language};

/// A student's own script or style sheet seldom is so large and also opens with a licence.
const MIN_LIBRARY_BYTES: usize = 20_000;
const BANNER_BYTES: usize = 600;

/// The files that can match each other, as far as their names tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Family(Language),
    Page,
}

impl Kind {
    fn of(file: &RawFile) -> Option<Self> {
        let name = code_name(&file.path);
        match Container::from_path(name) {
            Some(Container::Page) => Some(Self::Page),
            _ => Language::from_path(name).map(|language| Self::Family(language.family())),
        }
    }

    /// Whether it often lies beside a program, as its pages, styles, queries and build files do.
    fn may_be_aside(self) -> bool {
        match self {
            Self::Family(language) => !language.has_grammar(),
            Self::Page => true,
        }
    }
}

/// Moves baggage to the skipped files of its submission. Gives a warning if any might be wanted.
pub fn leave_out(submissions: &mut [&mut Delivered]) -> Option<String> {
    for submission in submissions.iter_mut() {
        leave_out_libraries(submission);
    }
    let holders = count_holders(submissions);
    let total = submissions.len();
    let is_usual = |kind: Kind| holders[&kind] > 1 && 2 * holders[&kind] >= total;
    let is_aside =
        |kind: Kind| kind.may_be_aside() && (holders[&kind] == 1 || 3 * holders[&kind] < total);

    let mut endings = BTreeSet::new();
    for Delivered { files, skipped, .. } in submissions.iter_mut().map(|one| &mut **one) {
        if !files.iter().filter_map(Kind::of).any(is_usual) {
            continue;
        }
        for file in files.extract_if(.., |file| Kind::of(file).is_some_and(is_aside)) {
            let ending = code_name(&file.path).rsplit('.').next().unwrap_or_default();
            endings.insert(format!("*.{ending}"));
            skipped.push(Skipped::aside(file.path));
        }
        skipped.sort();
    }
    (!endings.is_empty()).then(|| {
        format!(
            "Kinds of file that few submissions have were left out: {}. If they are part of the \
             task, name all that is with --include.",
            some_of(endings)
        )
    })
}

/// For each kind, how many submissions have a file of it.
fn count_holders(submissions: &[&mut Delivered]) -> HashMap<Kind, usize> {
    let mut holders = HashMap::new();
    for submission in submissions {
        let mut seen = Vec::new();
        for kind in submission.files.iter().filter_map(Kind::of) {
            if !seen.contains(&kind) {
                seen.push(kind);
                *holders.entry(kind).or_default() += 1;
            }
        }
    }
    holders
}

/// Never all that was handed in, or a licence would be a way to hide.
fn leave_out_libraries(submission: &mut Delivered) {
    let Delivered { files, skipped, .. } = submission;
    if files.iter().all(is_library) {
        return;
    }
    for file in files.extract_if(.., |file| is_library(file)) {
        skipped.push(Skipped::litter(file.path, Litter::Dependencies));
    }
    skipped.sort();
}

/// Such as `jquery.js` or `bootstrap.min.css`.
fn is_library(file: &RawFile) -> bool {
    static BANNER: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"/\*!|@license|@preserve").expect("the pattern is valid"));
    let name = file_name(&file.path).to_ascii_lowercase();
    (name.ends_with(".js") || name.ends_with(".css"))
        && file.bytes.len() >= MIN_LIBRARY_BYTES
        && (name.contains(".min.") || BANNER.is_match(&file.bytes[..BANNER_BYTES]))
}
