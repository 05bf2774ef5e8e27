//! The supported languages, one file each.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::syntax::{Idioms, Reserved, Syntax, lists};

mod bash;
mod c;
mod cpp;
mod csharp;
mod generic;
mod go;
mod haskell;
mod java;
mod javascript;
mod kotlin;
mod php;
mod python;
mod r;
mod ruby;
mod rust;
mod scala;
mod swift;
mod typescript;

/// A [`Language`] is an index into this list. The generic one must stay last.
const ALL: &[&Syntax] = &[
    &bash::SYNTAX,
    &c::SYNTAX,
    &cpp::SYNTAX,
    &csharp::SYNTAX,
    &go::SYNTAX,
    &haskell::SYNTAX,
    &java::SYNTAX,
    &javascript::SYNTAX,
    &kotlin::SYNTAX,
    &php::SYNTAX,
    &python::SYNTAX,
    &r::SYNTAX,
    &ruby::SYNTAX,
    &rust::SYNTAX,
    &scala::SYNTAX,
    &swift::SYNTAX,
    &typescript::SYNTAX,
    &generic::SYNTAX,
];

/// A supported language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "&'static str", try_from = "String")]
pub struct Language(u8);

#[derive(Debug, thiserror::Error)]
#[error("unknown language {0:?}: use one of {names}", names = Language::names().join(", "))]
pub struct UnknownLanguage(String);

#[derive(Serialize, JsonSchema)]
pub struct LanguageInfo {
    pub name: Language,
    pub title: &'static str,
    pub extensions: Vec<&'static str>,
    /// The programs by which a `#!` line shows it.
    pub interpreters: Vec<&'static str>,
}

#[derive(Serialize, JsonSchema)]
pub struct LanguageList {
    pub languages: Vec<LanguageInfo>,
}

impl LanguageList {
    pub fn all() -> Self {
        let info = |name: Language| LanguageInfo {
            name,
            title: name.title(),
            extensions: name.syntax().extensions.split_whitespace().collect(),
            interpreters: name.syntax().interpreters.split_whitespace().collect(),
        };
        Self {
            languages: Language::all().map(info).collect(),
        }
    }
}

impl Language {
    pub const GENERIC: Self = Self(ALL.len() as u8 - 1);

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

    /// By extension, by content where two languages share the extension, or by a `#!` line.
    pub fn detect(path: &str, text: &str) -> Option<Self> {
        let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
        let claims = |language: &Self| {
            language.syntax().shares.is_some_and(|(shared, is_own)| {
                shared.eq_ignore_ascii_case(extension) && is_own(text)
            })
        };
        Self::all()
            .find(claims)
            .or_else(|| Self::from_path(path))
            .or_else(|| Self::from_shebang(text))
    }

    /// By a first line like `#!/usr/bin/python3.12`.
    fn from_shebang(text: &str) -> Option<Self> {
        // Enough to reach the program in `#!/usr/bin/env -S python`.
        const WORDS: usize = 3;
        let line = text.strip_prefix("#!")?.lines().next()?;
        for path in line.split_whitespace().take(WORDS) {
            let file = path.rsplit_once('/').map_or(path, |(_, file)| file);
            let program = file.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            let found = Self::all().find(|language| lists(language.syntax().interpreters, program));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// By the name that a notebook gives it.
    pub fn from_kernel(name: &str) -> Option<Self> {
        let name = name.trim_end_matches(|character: char| character.is_ascii_digit());
        Self::all()
            .find(|language| language.title().eq_ignore_ascii_case(name))
            .or_else(|| name.parse().ok())
    }

    /// What starts a comment that ends with its line.
    pub fn line_comment(self) -> &'static str {
        self.syntax()
            .fallback
            .line_comments
            .first()
            .copied()
            .unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        self.syntax().name
    }

    pub fn title(self) -> &'static str {
        self.syntax().title
    }

    /// Whether indentation makes its blocks.
    pub fn is_indented(self) -> bool {
        self.syntax().indented.is_some()
    }

    pub fn has_grammar(self) -> bool {
        self.syntax().grammar.is_some()
    }

    pub fn grammar(self, text: &str) -> Option<tree_sitter::Language> {
        self.syntax().grammar.map(|pick| pick(text))
    }

    pub fn idioms(self) -> &'static Idioms {
        &self.syntax().idioms
    }

    pub(super) fn reserved(self) -> &'static Reserved {
        static TABLES: [OnceLock<Reserved>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];
        TABLES[usize::from(self.0)].get_or_init(|| self.syntax().reserved())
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

impl JsonSchema for Language {
    fn schema_name() -> Cow<'static, str> {
        "Language".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "string", "enum": Self::names() })
    }
}
