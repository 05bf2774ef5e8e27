//! Decides which submissions have one author.
//!
//! Each has [`Clue`]s, from its export and from the user. Those that share a clue have one author,
//! and so have chains of them: the teams of Ada and Bob, and of Bob and Cy, are never paired.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use regex::Regex;

use super::cautions::some_of;
use super::owner::Clue;
use super::{Delivered, Sorting};
use crate::intake::sheet::folded;

#[derive(Debug, thiserror::Error)]
pub enum AuthorError {
    #[error("the author pattern is no valid regular expression: {0}")]
    BadPattern(#[from] regex::Error),
    #[error("the author pattern has no group: put the part that names the author in parentheses")]
    NoGroup,
    #[error("the author pattern matches none of the submissions, which are named {0}")]
    PatternMatchesNone(String),
    #[error("the table of authors is not text: save it as CSV")]
    NoText,
    #[error(
        "no row in the table of authors has a submission in one column and its author in \
         another: the submissions are named {0}"
    )]
    TableMatchesNone(String),
}

/// What the user says of the author of a submission, which is given by its index.
pub struct Declaration {
    pub submission: usize,
    pub author: String,
}

/// A regular expression whose first group is the author in the name of a submission.
#[derive(Clone, Debug)]
pub struct AuthorPattern(Regex);

impl FromStr for AuthorPattern {
    type Err = AuthorError;

    fn from_str(pattern: &str) -> Result<Self, AuthorError> {
        let regex = Regex::new(pattern)?;
        // The whole match counts as a group.
        if regex.captures_len() < 2 {
            return Err(AuthorError::NoGroup);
        }
        Ok(Self(regex))
    }
}

impl AuthorPattern {
    /// In `a-(\w+)|b-(\w+)`, the first group is the one that took part.
    fn author<'a>(&self, name: &'a str) -> Option<&'a str> {
        let found = self.0.captures(name)?;
        let group = found.iter().skip(1).flatten().next()?;
        Some(group.as_str()).filter(|author| !author.is_empty())
    }

    /// Tries the bare names, else the paths, else the names as shown. One form holds for all, or
    /// `([a-z]+)$` would give the author `zip` to each archive whose name ends in a digit.
    fn declare(
        &self,
        submissions: &[&Delivered],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Declaration>, AuthorError> {
        let forms: [fn(&Delivered) -> &str; 3] = [
            |submission| &submission.owner.name,
            |submission| &submission.place,
            |submission| &submission.name,
        ];
        for form in forms {
            let mut declared = Vec::new();
            let mut missed = Vec::new();
            for (index, submission) in submissions.iter().enumerate() {
                match self.author(form(submission)) {
                    Some(author) => declared.push(Declaration {
                        submission: index,
                        author: author.into(),
                    }),
                    None => missed.push(&submission.name),
                }
            }
            if declared.is_empty() {
                continue;
            }
            if !missed.is_empty() {
                let missed = some_of(missed);
                warnings.push(format!("--author-pattern does not match {missed}."));
            }
            return Ok(declared);
        }
        let names = submissions.iter().map(|submission| &submission.owner.name);
        Err(AuthorError::PatternMatchesNone(some_of(names)))
    }
}

/// Sets the author of each submission, and returns warnings. No two may have the same name.
pub fn assign(
    submissions: &mut [&mut Delivered],
    sorting: &Sorting,
) -> Result<Vec<String>, AuthorError> {
    let mut warnings = Vec::new();
    if submissions.is_empty() {
        return Ok(warnings);
    }
    let all: Vec<&Delivered> = submissions.iter().map(|submission| &**submission).collect();
    let mut declared = Vec::new();
    if let Some(pattern) = &sorting.author_pattern {
        declared.extend(pattern.declare(&all, &mut warnings)?);
    }
    if let Some(table) = &sorting.authors {
        declared.extend(table.declare(&all, &mut warnings)?);
    }
    add_clues(submissions, &declared);

    for (index, first) in first_of_each_author(submissions).into_iter().enumerate() {
        submissions[index].author = submissions[first].name.clone();
    }
    Ok(warnings)
}

/// A submission of which nothing is declared is its own author. So to declare that `ada-late` is
/// by `ada` is enough to join it to the submission `ada`.
fn add_clues(submissions: &mut [&mut Delivered], declared: &[Declaration]) {
    let mut authors: BTreeMap<usize, BTreeSet<String>> = BTreeMap::new();
    for Declaration { submission, author } in declared {
        let own = authors.entry(*submission).or_default();
        own.insert(folded(author));
    }
    let named: BTreeSet<String> = authors.values().flatten().cloned().collect();
    for (index, submission) in submissions.iter_mut().enumerate() {
        let name = folded(&submission.name);
        let clues = &mut submission.owner.clues;
        if let Some(own) = authors.remove(&index) {
            clues.retain(|clue| !matches!(clue, Clue::Guess(_)));
            clues.extend(own.into_iter().map(Clue::Declared));
        } else if named.contains(&name) {
            clues.push(Clue::Declared(name));
        }
    }
}

/// For each submission, the index of the first one that a chain of clues leads to.
fn first_of_each_author(submissions: &[&mut Delivered]) -> Vec<usize> {
    let mut holders: BTreeMap<&Clue, Vec<usize>> = BTreeMap::new();
    for (index, submission) in submissions.iter().enumerate() {
        for clue in &submission.owner.clues {
            holders.entry(clue).or_default().push(index);
        }
    }
    let mut firsts = vec![None; submissions.len()];
    for first in 0..submissions.len() {
        let mut reached = vec![first];
        while let Some(index) = reached.pop() {
            if firsts[index].is_some() {
                continue;
            }
            firsts[index] = Some(first);
            for clue in &submissions[index].owner.clues {
                reached.extend(holders.remove(clue).unwrap_or_default());
            }
        }
    }
    firsts.into_iter().flatten().collect()
}
