//! What text and Markdown show of one clone: a few of its places, and the code of two.

use super::CloneWriter;
use super::columns::{self, Excerpt, Room};
use crate::detect::clones::{CloneGroup, Occurrence};
use crate::report::copies::{Pair, differences_of, foremost, original_of, shown_pair};
use crate::report::counted;
use crate::report::terminal::occurrence_place;

const LISTED_PLACES: usize = 5;

pub struct Finding<'a> {
    pub places: Vec<Place<'a>>,
    /// Counts the places that are not listed.
    pub more_places: Option<String>,
    /// The original beside the copy.
    pub code: Vec<String>,
}

pub struct Place<'a> {
    pub occurrence: &'a Occurrence,
    /// In a check, `added` or `original`.
    pub role: Option<&'static str>,
    /// From its original, or else from the first place.
    pub differences: Option<String>,
}

impl CloneWriter<'_> {
    pub(super) fn finding<'c>(&self, clone: &'c CloneGroup, room: Room) -> Finding<'c> {
        let listed = foremost(clone, LISTED_PLACES);
        let pair = shown_pair(clone);
        let original = self.excerpt(&clone.occurrences[pair.original]);
        let copy = self.excerpt(&clone.occurrences[pair.copy]);
        Finding {
            places: places(clone, &listed),
            more_places: more_places(clone, &listed),
            code: columns::draw(original, copy, room),
        }
    }

    fn excerpt(&self, occurrence: &Occurrence) -> Excerpt {
        // A copy in a corpus is no file at hand, even if a file here has the same path.
        let lines = match occurrence.corpus {
            Some(_) => Vec::new(),
            None => self.sources.lines(&occurrence.location),
        };
        let title = occurrence_place(occurrence);
        Excerpt { title, lines }
    }
}

fn places<'a>(clone: &'a CloneGroup, listed: &[usize]) -> Vec<Place<'a>> {
    let originals: Vec<_> = listed
        .iter()
        .map(|&copy| original_of(clone, copy))
        .collect();
    let mut places = Vec::new();
    for (&copy, original) in listed.iter().zip(&originals) {
        let occurrence = &clone.occurrences[copy];
        let role = if occurrence.added == Some(true) {
            Some("added")
        } else {
            originals.contains(&Some(copy)).then_some("original")
        };
        let mut differences = None;
        if copy != listed[0] {
            let original = original.unwrap_or(listed[0]);
            differences = differences_of(clone, Pair { original, copy });
        }
        places.push(Place {
            occurrence,
            role,
            differences,
        });
    }
    places
}

/// `and 7 more places, 2 of them added`.
fn more_places(clone: &CloneGroup, listed: &[usize]) -> Option<String> {
    let unlisted = clone.occurrences.len() - listed.len();
    if unlisted == 0 {
        return None;
    }
    let mut words = format!("and {}", counted(unlisted, "more place"));
    let added = (0..clone.occurrences.len())
        .filter(|index| clone.occurrences[*index].added == Some(true) && !listed.contains(index))
        .count();
    if added > 0 {
        words += &format!(", {added} of them added");
    }
    Some(words)
}
