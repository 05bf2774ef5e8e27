//! The supported languages, one file each.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::syntax::{Syntax, lists};

mod java;
mod javascript;
mod python;
mod rust;

const ALL: &[&Syntax] = &[&java::SYNTAX, &javascript::SYNTAX, &python::SYNTAX, &rust::SYNTAX];

/// A supported language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "&'static str", try_from = "String")]
pub struct Language(u8);

#[derive(Debug, thiserror::Error)]
#[error("unknown language {0:?}: use one of {names}", names = Language::names().join(", "))]
pub struct UnknownLanguage(String);

impl Language {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ALL.len() as u8).map(Self)
    }

    pub fn names() -> Vec<&'static str> {
        Self::all().map(Self::name).collect()
    }

    /// The language that the extension of `path` stands for, in any letter case.
    pub fn from_path(path: &str) -> Option<Self> {
        let extension = path.rsplit_once('.')?.1.to_ascii_lowercase();
        Self::all().find(|language| lists(language.syntax().extensions, &extension))
    }

    pub fn name(self) -> &'static str {
        self.syntax().name
    }

    pub fn title(self) -> &'static str {
        self.syntax().title
    }

    pub fn grammar(self, text: &str) -> tree_sitter::Language {
        (self.syntax().grammar)(text)
    }

    pub(super) fn syntax(self) -> &'static Syntax {
        ALL[usize::from(self.0)]
    }
}

impl FromStr for Language {
    type Err = UnknownLanguage;

    fn from_str(name: &str) -> Result<Self, UnknownLanguage> {
        Self::all()
            .find(|language| language.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownLanguage(name.into()))
    }
}

impl TryFrom<String> for Language {
    type Error = UnknownLanguage;

    fn try_from(name: String) -> Result<Self, UnknownLanguage> {
        name.parse()
    }
}

impl From<Language> for &'static str {
    fn from(language: Language) -> Self {
        language.name()
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl utoipa::PartialSchema for Language {
    fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
        let string = utoipa::openapi::ObjectBuilder::new().schema_type(utoipa::openapi::Type::String);
        string.enum_values(Some(Self::names())).into()
    }
}

impl utoipa::ToSchema for Language {}
