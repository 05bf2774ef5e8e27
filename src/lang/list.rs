//! The languages as the API and the command line list them.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Container, Language};

/// What a language without a grammar has to do without.
const LACKS: [&str; 4] = [
    "statements and functions are found by keywords and layout, so a clone's ends and level are rougher",
    "code inside a string is not read",
    "compare sees through renaming, comments and layout, but not rewritten statements or dead code",
    "syntax errors are not noticed",
];

#[derive(Serialize, JsonSchema)]
pub struct LanguageInfo {
    pub name: Language,
    pub title: &'static str,
    pub extensions: Vec<&'static str>,
    /// Extensions of other languages that it has if a file's content says so.
    pub shared_extensions: Vec<&'static str>,
    /// The programs by which a `#!` line shows it.
    pub interpreters: Vec<&'static str>,
    /// Whether tree-sitter parses it.
    pub grammar: bool,
    /// The other languages whose code can match its own.
    pub matches: Vec<Language>,
}

#[derive(Serialize, JsonSchema)]
pub struct LanguageList {
    pub languages: Vec<LanguageInfo>,
    /// What differs in a language without a grammar.
    pub without_grammar: Vec<&'static str>,
    /// The extensions of files that hold code among other text.
    pub containers: Vec<&'static str>,
}

impl LanguageInfo {
    fn of(name: Language) -> Self {
        let syntax = name.syntax();
        let shared = syntax.shares.map_or("", |(extensions, _)| extensions);
        let is_relative = |other: &Language| *other != name && other.family() == name.family();
        Self {
            name,
            title: name.title(),
            extensions: syntax.extensions.split_whitespace().collect(),
            shared_extensions: shared.split_whitespace().collect(),
            interpreters: syntax.interpreters.split_whitespace().collect(),
            grammar: name.has_grammar(),
            matches: Language::all().filter(is_relative).collect(),
        }
    }
}

impl LanguageList {
    pub fn all() -> Self {
        Self {
            languages: Language::all().map(LanguageInfo::of).collect(),
            without_grammar: LACKS.into(),
            containers: Container::extensions().collect(),
        }
    }
}
