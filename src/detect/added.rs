//! The record of which tokens are new. A change or a baseline writes it, and the gate reads it.

use std::ops::Range;

/// For each of a list of files, which of its tokens a change adds.
pub struct AddedTokens {
    /// A flag for each token, or no flags at all for a file that is as it was.
    files: Vec<Vec<bool>>,
}

impl AddedTokens {
    /// Nothing is added yet to files with these numbers of tokens.
    pub fn none(token_counts: impl Iterator<Item = usize>) -> Self {
        token_counts.map(|count| vec![false; count]).collect()
    }

    pub fn add(&mut self, file: usize, tokens: Range<usize>) {
        self.files[file][tokens].fill(true);
    }

    pub fn remove(&mut self, file: usize, tokens: Range<usize>) {
        self.files[file][tokens].fill(false);
    }

    pub fn contains(&self, file: usize, token: usize) -> bool {
        self.files[file].get(token) == Some(&true)
    }

    /// The flags of a file's tokens. It may be empty if none is added.
    pub fn in_file(&self, file: usize) -> &[bool] {
        &self.files[file]
    }

    /// The same for another list of files, given the number that each has here, if it has one.
    pub fn renumbered(mut self, numbers: impl Iterator<Item = Option<usize>>) -> Self {
        let mut files = Vec::new();
        for number in numbers {
            files.push(match number {
                Some(number) => std::mem::take(&mut self.files[number]),
                None => Vec::new(),
            });
        }
        Self { files }
    }
}

impl FromIterator<Vec<bool>> for AddedTokens {
    fn from_iter<I: IntoIterator<Item = Vec<bool>>>(files: I) -> Self {
        Self {
            files: files.into_iter().collect(),
        }
    }
}
