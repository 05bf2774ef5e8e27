//! Works out who handed in which file.
//!
//! A [`Survey`] finds the depth of the entries and their layout. The layout then names the owner
//! of each entry, and each file goes to the owner of the entry that it lies in.

use std::collections::{BTreeMap, BTreeSet};

use super::exports::{self, Naming, canvas, first_uploaded_name, moodle};
use super::owner::{Clue, Delivered, Owner};
use super::place::place_at;
use super::survey::{Survey, is_loose_paperwork};
use super::{Layout, Unwrap};
use crate::intake::litter::Litter;
use crate::intake::path::file_name;
use crate::intake::{RawFile, Skipped, Unpacked, content_hash};

#[derive(Debug, Default)]
pub struct Roster {
    pub layout: Layout,
    /// By name. No two have the same.
    pub submissions: Vec<Delivered>,
    /// What belongs to nobody.
    pub skipped: Vec<Skipped>,
    /// The number of folders around each submission.
    pub(super) depth: usize,
    /// The places of code that is not named or placed as the layout demands.
    pub(super) misfits: BTreeSet<String>,
    /// The number of files that an `info.csv` lists, whatever the layout.
    pub(super) listed: usize,
}

impl Roster {
    /// Recognises the layout unless one is given.
    pub fn new(unpacked: Unpacked, given: Option<Layout>, unwrap: Unwrap) -> Self {
        let sorter = Sorter::new(&unpacked, given, unwrap);
        let mut roster = Self {
            layout: sorter.layout,
            depth: sorter.depth,
            listed: Survey(&unpacked).listed(),
            ..Self::default()
        };
        let mut piles = Piles::default();
        for file in unpacked.files {
            let place = sorter.place(&file.path);
            let owner = place.and_then(|place| sorter.naming.owner(place));
            if owner.is_none() && !is_loose_paperwork(&file.path, sorter.depth) {
                roster.misfits.insert(place.unwrap_or(&file.path).into());
            }
            match sorter.pile_for(&file.path, &mut piles) {
                Some(pile) => pile.add(file),
                None => roster.skipped.push(sorter.stray(file.path)),
            }
        }
        for skip in unpacked.skipped {
            let is_loose_litter = skip.is_litter() && sorter.place(&skip.path) == Some(&skip.path);
            let pile = if is_loose_litter {
                None
            } else {
                sorter.pile_for(&skip.path, &mut piles)
            };
            match pile {
                Some(pile) => pile.skipped.push(skip),
                None => roster.skipped.push(skip),
            }
        }
        roster.submissions = piles.0.into_values().collect();
        roster.tidy();
        roster
    }

    fn tidy(&mut self) {
        if self.layout == Layout::Moodle {
            moodle::join_teams(&mut self.submissions);
        }
        for submission in &mut self.submissions {
            if self.layout == Layout::Canvas {
                canvas::skip_earlier_uploads(submission, self.depth);
            }
            submission.skip_repeats();
        }
        // Two of `Ada Lee` become `Ada Lee (101)` and `Ada Lee (102)`, or `mon/ada` and `tue/ada`.
        let has_sections = self.layout == Layout::Plain && self.has_sections();
        self.tell_namesakes_apart(|submission| {
            if has_sections {
                submission.place.clone()
            } else {
                format!("{} ({})", submission.name, submission.owner.detail)
            }
        });
    }

    fn has_sections(&self) -> bool {
        let places = self.submissions.iter().map(|submission| &submission.place);
        let folders = places.map(|place| place.strip_suffix(file_name(place)));
        BTreeSet::from_iter(folders).len() > 1
    }

    /// Gives each submission a name of its own, and sorts them by it.
    fn tell_namesakes_apart(&mut self, longer_name: impl Fn(&Delivered) -> String) {
        let shared = shared_names(&self.submissions);
        let mut taken = BTreeSet::new();
        for submission in &mut self.submissions {
            if shared.contains(&submission.name) {
                submission.name = longer_name(submission);
            }
            let wish = submission.name.clone();
            let mut number = 1;
            while !taken.insert(submission.name.clone()) {
                number += 1;
                submission.name = format!("{wish} ({number})");
            }
            submission.author = submission.name.clone();
        }
        self.submissions.sort_by(|a, b| a.name.cmp(&b.name));
    }

    /// Makes one class of several roots, each with its label. The largest gives the layout.
    pub(super) fn join(parts: Vec<(String, Self)>) -> Self {
        let rosters = || parts.iter().map(|(_, roster)| roster);
        let shared = shared_names(rosters().flat_map(|roster| &roster.submissions));
        let largest = rosters().max_by_key(|roster| roster.submissions.len());
        let mut joined = Self {
            layout: largest.map(|roster| roster.layout).unwrap_or_default(),
            ..Self::default()
        };
        for (label, roster) in parts {
            joined.skipped.extend(roster.skipped);
            for mut submission in roster.submissions {
                if shared.contains(&submission.name) {
                    submission.name = format!("{label}/{}", submission.name);
                }
                joined.submissions.push(submission);
            }
        }
        joined.tell_namesakes_apart(|submission| submission.name.clone());
        joined
    }

    /// What the paths of an earlier class start with. No path of the current one can.
    pub fn prior_prefix(index: usize) -> String {
        format!("../prior-{}/", index + 1)
    }

    /// Sets its paths apart from those of other roots, and the clues that hold only here.
    pub(super) fn move_below(&mut self, prefix: &str) {
        for skip in &mut self.skipped {
            skip.path.insert_str(0, prefix);
        }
        for submission in &mut self.submissions {
            submission.place.insert_str(0, prefix);
            for file in &mut submission.files {
                file.path.insert_str(0, prefix);
            }
            for skip in &mut submission.skipped {
                skip.path.insert_str(0, prefix);
            }
            for clue in &mut submission.owner.clues {
                if let Clue::Local(text) | Clue::Guess(text) = clue {
                    text.insert_str(0, prefix);
                }
            }
        }
    }

    /// Puts `label` before the names that are `taken`.
    pub(super) fn avoid_names(&mut self, label: &str, taken: &mut BTreeSet<String>) {
        for submission in &mut self.submissions {
            while !taken.insert(submission.name.clone()) {
                submission.name = format!("{label}/{}", submission.name);
            }
        }
    }

    pub(super) fn name_all(&mut self, name: &str) {
        for submission in &mut self.submissions {
            submission.name = name.into();
            submission.owner.name = name.into();
        }
    }

    pub(super) fn names(&self) -> BTreeSet<String> {
        self.submissions
            .iter()
            .map(|submission| submission.name.clone())
            .collect()
    }
}

fn shared_names<'a>(submissions: impl IntoIterator<Item = &'a Delivered>) -> BTreeSet<String> {
    let mut seen = BTreeSet::new();
    let names = submissions.into_iter().map(|submission| &submission.name);
    names.filter(|name| !seen.insert(*name)).cloned().collect()
}

/// Finds the submission for a path.
struct Sorter {
    layout: Layout,
    depth: usize,
    naming: Naming,
    /// The places that are submissions under their own names. In a recognised export these are
    /// the few that do not fit, such as work that came by mail: nobody must get lost.
    plain: BTreeSet<String>,
}

impl Sorter {
    fn new(unpacked: &Unpacked, given: Option<Layout>, unwrap: Unwrap) -> Self {
        let survey = Survey(unpacked);
        let depth = match given {
            Some(Layout::Single) => 0,
            _ => survey.depth(unwrap),
        };
        let layout = given
            .or_else(|| survey.recognise(depth))
            .unwrap_or_default();
        let plain = match (layout, given) {
            (Layout::Plain, _) => survey.plain_places(depth),
            (_, None) => survey.places_of_work(depth),
            (_, Some(_)) => BTreeSet::new(),
        };
        Self {
            layout,
            depth,
            naming: Naming::new(layout, &survey.entries(depth), &unpacked.manifests),
            plain: plain.into_iter().map(String::from).collect(),
        }
    }

    fn place<'a>(&self, path: &'a str) -> Option<&'a str> {
        match &self.naming {
            Naming::Dolos(info) => info.place(path).or(Some(path)),
            _ => place_at(path, self.depth),
        }
    }

    fn pile_for<'a>(&self, path: &str, piles: &'a mut Piles) -> Option<&'a mut Delivered> {
        let place = self.place(path)?;
        let owner = match self.naming.owner(place) {
            Some(owner) if self.layout != Layout::Plain => owner,
            _ if self.plain.contains(place) => exports::plain(place),
            _ => return None,
        };
        Some(piles.of(owner, place))
    }

    fn stray(&self, path: String) -> Skipped {
        let reason = if self.place(&path).is_none() || self.layout == Layout::Plain {
            "it lies outside the submissions (--depth)".into()
        } else {
            format!("not named as in {} (--layout)", self.layout.describe())
        };
        Skipped::new(path, reason)
    }
}

/// Submissions while their files are handed out, by the key of their owner.
#[derive(Default)]
struct Piles(BTreeMap<String, Delivered>);

impl Piles {
    fn of(&mut self, owner: Owner, place: &str) -> &mut Delivered {
        let pile = self.0.entry(owner.key.clone());
        pile.or_insert_with(|| Delivered {
            name: owner.name.clone(),
            place: place.into(),
            owner,
            ..Delivered::default()
        })
    }
}

impl Delivered {
    /// A flat export hides the names by which litter is known.
    fn add(&mut self, file: RawFile) {
        let name = first_uploaded_name(file_name(&file.path));
        match name.and_then(|name| Litter::of(&name, |_| false)) {
            Some(litter) => self.skipped.push(Skipped::litter(file.path, litter)),
            None => self.files.push(file),
        }
    }

    /// A second copy of a file would only water the submission down.
    fn skip_repeats(&mut self) {
        let mut seen = BTreeSet::new();
        for file in std::mem::take(&mut self.files) {
            let is_blank = file.bytes.trim_ascii().is_empty();
            if is_blank || seen.insert(content_hash(&file.bytes)) {
                self.files.push(file);
            } else {
                self.skipped.push(Skipped::repeated(file.path));
            }
        }
    }
}
