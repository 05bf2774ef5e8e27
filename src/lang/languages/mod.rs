//! The supported languages, one file each.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::syntax::{Idioms, Reserved, Syntax};

mod ada;
mod assembly;
mod bash;
mod c;
mod clojure;
mod coq;
mod cpp;
mod csharp;
mod css;
mod d;
mod dart;
mod elixir;
mod erlang;
mod fortran;
mod fsharp;
mod generic;
mod go;
mod groovy;
mod haskell;
mod java;
mod javascript;
mod julia;
mod kotlin;
mod lisp;
mod lua;
mod matlab;
mod objc;
mod ocaml;
mod pascal;
mod perl;
mod php;
mod powershell;
mod prolog;
mod python;
mod r;
mod racket;
mod ruby;
mod rust;
mod scala;
mod scss;
mod solidity;
mod sql;
mod swift;
mod typescript;
mod vb;
mod verilog;
mod vhdl;
mod zig;

/// A [`Language`] is an index into this list. The generic one must stay last.
const ALL: &[&Syntax] = &[
    &ada::SYNTAX,
    &assembly::SYNTAX,
    &bash::SYNTAX,
    &c::SYNTAX,
    &clojure::SYNTAX,
    &coq::SYNTAX,
    &cpp::SYNTAX,
    &csharp::SYNTAX,
    &css::SYNTAX,
    &d::SYNTAX,
    &dart::SYNTAX,
    &elixir::SYNTAX,
    &erlang::SYNTAX,
    &fortran::SYNTAX,
    &fsharp::SYNTAX,
    &go::SYNTAX,
    &groovy::SYNTAX,
    &haskell::SYNTAX,
    &java::SYNTAX,
    &javascript::SYNTAX,
    &julia::SYNTAX,
    &kotlin::SYNTAX,
    &lisp::SYNTAX,
    &lua::SYNTAX,
    &matlab::SYNTAX,
    &objc::SYNTAX,
    &ocaml::SYNTAX,
    &pascal::SYNTAX,
    &perl::SYNTAX,
    &php::SYNTAX,
    &powershell::SYNTAX,
    &prolog::SYNTAX,
    &python::SYNTAX,
    &r::SYNTAX,
    &racket::SYNTAX,
    &ruby::SYNTAX,
    &rust::SYNTAX,
    &scala::SYNTAX,
    &scss::SYNTAX,
    &solidity::SYNTAX,
    &sql::SYNTAX,
    &swift::SYNTAX,
    &typescript::SYNTAX,
    &vb::SYNTAX,
    &verilog::SYNTAX,
    &vhdl::SYNTAX,
    &zig::SYNTAX,
    &generic::SYNTAX,
];

/// A supported language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "&'static str", try_from = "String")]
pub struct Language(u8);

#[derive(Debug, thiserror::Error)]
#[error("unknown language {0:?}: use one of {names}", names = Language::names().join(", "))]
pub struct UnknownLanguage(String);

impl Language {
    pub const GENERIC: Self = Self(ALL.len() as u8 - 1);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..ALL.len() as u8).map(Self)
    }

    pub fn names() -> Vec<&'static str> {
        Self::all().map(Self::name).collect()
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

    /// A text as a comment, if the language has any.
    pub fn comment(self, text: &str) -> Option<String> {
        match (self.line_comment(), self.syntax().fallback.block_comments) {
            ("", []) => None,
            ("", [(open, close), ..]) => Some(format!("{open} {text} {close}")),
            (mark, _) => Some(format!("{mark} {text}")),
        }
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

    /// Whether its record stands in for a grammar.
    pub fn is_sketched(self) -> bool {
        !self.has_grammar() && self != Self::GENERIC
    }

    /// The language that stands for all those whose code can match this one's.
    pub fn family(self) -> Self {
        let relative = self.syntax().family.and_then(|name| name.parse().ok());
        relative.unwrap_or(self)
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
