//! Moodle: `Ada Lee_101_assignsubmission_file`, as a folder or before the name of a file.
//!
//! For group work, Moodle writes either one entry for each team, where the default team has no id,
//! or the team's files once for each member, as `Red-Ada Lee_101_assignsubmission_file`.

use std::collections::BTreeSet;

use crate::intake::class::Delivered;
use crate::intake::class::layout::nearly_all;
use crate::intake::class::owner::{Clue, Owner};
use crate::intake::content_hash;

pub struct Entry<'a> {
    name: &'a str,
    id: Option<&'a str>,
    pub file: &'a str,
}

pub fn parse(entry: &str) -> Option<Entry<'_>> {
    let found = pattern!(r"^(.+?)(?:_([0-9]+))?_assignsubmission_[a-z]+_?(.*)$").captures(entry)?;
    Some(Entry {
        name: found.get(1)?.as_str(),
        id: found.get(2).map(|id| id.as_str()),
        file: found.get(3)?.as_str(),
    })
}

impl Entry<'_> {
    pub fn owner(&self) -> Owner {
        let Some(id) = self.id else {
            return Owner::with_id(self.name, self.name, Vec::new());
        };
        // The id belongs to one assignment, so in another export it may be somebody else's.
        let account = Clue::Account(format!("moodle {id} {}", self.name));
        Owner::with_id(self.name, id, vec![account])
    }
}

/// Gives the members of each team a clue in common.
///
/// A hyphen alone proves nothing, since names have them too. The text before one is a team only if
/// nearly all entries have a hyphen, and all that start with this text hold the very same files.
/// If some entry has none, there must be several teams: `Jean-Luc` may copy from `Jean-Paul`.
pub fn join_teams(submissions: &mut [Delivered]) {
    let members: Vec<Member> = submissions.iter().map(Member::of).collect();
    let with_team = members.iter().filter(|member| member.name.contains('-'));
    let with_team = with_team.count();
    if !nearly_all(with_team, members.len()) {
        return;
    }
    let teams: Vec<Option<&str>> = members.iter().map(|member| member.team(&members)).collect();
    let has_mates = |team: &&Option<&str>| teams.iter().filter(|other| other == team).count() > 1;
    let shared = BTreeSet::from_iter(teams.iter().filter(has_mates).flatten());
    if with_team < members.len() && shared.len() < 2 {
        return;
    }
    for (submission, team) in std::iter::zip(submissions, teams) {
        if let Some(team) = team {
            submission.owner.clues.push(Clue::Local(team.into()));
        }
    }
}

struct Member {
    name: String,
    contents: BTreeSet<String>,
}

impl Member {
    fn of(submission: &Delivered) -> Self {
        let files = submission.files.iter();
        Self {
            name: submission.owner.name.clone(),
            contents: files.map(|file| content_hash(&file.bytes)).collect(),
        }
    }

    /// The shortest start of the name that can be a team's, with its hyphen.
    fn team(&self, all: &[Self]) -> Option<&str> {
        for (hyphen, _) in self.name.match_indices('-') {
            let team = &self.name[..=hyphen];
            let mates = || all.iter().filter(|other| other.name.starts_with(team));
            if mates().all(|mate| mate.contents == self.contents)
                && mates().any(|mate| is_person(&mate.name[team.len()..]))
            {
                return Some(team);
            }
        }
        None
    }
}

/// `Ada Lee` and `Ada Lee-Roe` are, but `2-Ada Lee` is still part of a team's name.
fn is_person(rest: &str) -> bool {
    match rest.split_once('-') {
        Some((start, _)) => start.trim().contains(' ') && !start.contains(char::is_numeric),
        None => true,
    }
}
