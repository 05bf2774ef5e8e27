//! The rules by which a user chooses the language of files, such as `*.m=matlab`.

use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use super::filter::Globs;
use crate::lang::{Language, UnknownLanguage};

#[derive(Clone, Debug)]
pub struct ReadAs {
    rule: String,
    globs: Globs,
    pub(super) language: Language,
}

#[derive(Debug, thiserror::Error)]
pub enum RuleError {
    #[error("write GLOB=LANGUAGE, as in '*.m=matlab'")]
    Form,
    #[error(transparent)]
    Glob(#[from] globset::Error),
    #[error(transparent)]
    Language(#[from] UnknownLanguage),
}

impl ReadAs {
    /// The glob reads as in `.gitignore`, and counts from `folder` if there is one.
    pub fn new(rule: &str, folder: Option<&Path>) -> Result<Self, RuleError> {
        let parts = rule.rsplit_once('=').filter(|(glob, _)| !glob.is_empty());
        let (glob, language) = parts.ok_or(RuleError::Form)?;
        Ok(Self {
            rule: rule.into(),
            globs: Globs::new(folder, &[glob.into()])?,
            language: language.parse()?,
        })
    }

    pub(super) fn matches(&self, path: &str) -> bool {
        self.globs.matches(absolute(path).as_deref(), &[path])
    }
}

impl PartialEq for ReadAs {
    fn eq(&self, other: &Self) -> bool {
        self.rule == other.rule
    }
}

impl FromStr for ReadAs {
    type Err = RuleError;

    fn from_str(rule: &str) -> Result<Self, RuleError> {
        Self::new(rule, None)
    }
}

/// Where a file lies that is named from the current folder. It need not exist.
fn absolute(path: &str) -> Option<PathBuf> {
    let mut file = PathBuf::new();
    for part in std::path::absolute(path).ok()?.components() {
        match part {
            Component::ParentDir => _ = file.pop(),
            _ => file.push(part),
        }
    }
    Some(file)
}
