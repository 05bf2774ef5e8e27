//! Blackboard: `Task 1_alee_attempt_2024-03-01-12-30-00_main.py`, and a receipt for each attempt.
//!
//! Both the assignment and the user may have underscores, so one entry does not show where the
//! user starts. The assignment is what all entries start with.

use std::collections::BTreeSet;

use crate::intake::class::owner::{Clue, Owner};

pub struct Entry<'a> {
    /// The assignment and the user.
    head: &'a str,
    time: &'a str,
    pub file: &'a str,
}

pub fn parse(entry: &str) -> Option<Entry<'_>> {
    // The word is in the language of the course.
    let pattern = pattern!(concat!(
        r"^(.+?_.+?)_(?i:attempt|poging|versuch|intento|tentativ[aeo])",
        r"_([0-9]{4}(?:-[0-9]{2}){5})(?:_(.*)|\.txt|)$",
    ));
    let found = pattern.captures(entry)?;
    Some(Entry {
        head: found.get(1)?.as_str(),
        time: found.get(2)?.as_str(),
        file: found.get(3).map_or("", |file| file.as_str()),
    })
}

pub struct Assignment {
    /// With its last underscore. Empty if the entries are of several assignments.
    prefix: String,
    /// With a single user, nothing shows where the assignment ends. Nor does it if what all have
    /// in common ends like the start of a user's name, as in `HW1_a_li` and `HW1_a_wu`.
    is_certain: bool,
}

impl Assignment {
    pub fn of(entries: &[&str]) -> Self {
        let parsed = entries.iter().filter_map(|entry| parse(entry));
        let heads: BTreeSet<&str> = parsed.map(|entry| entry.head).collect();
        let first = heads.first().copied().unwrap_or_default();
        let mut prefixes = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
        let prefix = prefixes.find(|prefix| {
            let has_user = |head: &&str| head.len() > prefix.len() && head.starts_with(prefix);
            heads.iter().all(has_user)
        });
        let prefix = prefix.unwrap_or_default();
        let has_several_users = heads.len() > 1 && !pattern!(r"_\p{Ll}{1,3}_$").is_match(prefix);
        Self {
            prefix: prefix.into(),
            is_certain: has_several_users || first.matches('_').count() == 1,
        }
    }

    pub fn owner(&self, entry: &Entry) -> Owner {
        let Entry { head, time, .. } = *entry;
        let user = match head.strip_prefix(&self.prefix) {
            Some(user) if !self.prefix.is_empty() => user,
            _ => head.split_once('_').map_or(head, |(_, user)| user),
        };
        let mut clues = vec![Clue::Account(format!("blackboard entry {head}"))];
        if self.is_certain {
            clues.push(Clue::Account(format!("blackboard user {user}")));
        }
        Owner {
            key: format!("{head} {time}"),
            name: user.into(),
            detail: time.into(),
            clues,
        }
    }
}
