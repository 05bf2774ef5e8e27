//! Tells a file's language: by its extension, by its content where that is shared, or by `#!`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::syntax::lists;
use super::{Language, UnknownLanguage};

pub(super) fn extension(path: &str) -> String {
    let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
    extension.to_ascii_lowercase()
}

impl Language {
    /// The language that the extension of `path` usually stands for, in any letter case.
    pub fn from_path(path: &str) -> Option<Self> {
        static BY_EXTENSION: LazyLock<FxHashMap<&str, Language>> = LazyLock::new(|| {
            let entries = |language: Language| {
                let extensions = language.syntax().extensions.split_whitespace();
                extensions.map(move |extension| (extension, language))
            };
            Language::all().flat_map(entries).collect()
        });
        BY_EXTENSION.get(&*extension(path)).copied()
    }

    /// By its name, or by an extension such as `py`.
    pub fn from_name_or_extension(word: &str) -> Result<Self, UnknownLanguage> {
        let by_extension = |unknown| Self::from_path(&format!(".{word}")).ok_or(unknown);
        word.parse().or_else(by_extension)
    }

    #[cfg(test)]
    pub fn detect(path: &str, text: &str) -> Option<Self> {
        Self::detect_among(|_| true, path, text)
    }

    /// As if there were only the languages that are allowed.
    pub fn detect_among(is_allowed: impl Fn(Self) -> bool, path: &str, text: &str) -> Option<Self> {
        let extension = extension(path);
        let claims = |language: &Self| {
            let shares = language.syntax().shares;
            shares.is_some_and(|(shared, is_own)| lists(shared, &extension) && is_own(text))
        };
        let is_usable =
            |&language: &Self| is_allowed(language) && !(language.syntax().is_foreign)(text);
        // Objective-C++ has all that shows C++, and comes later in the list.
        let claimant = Self::all().filter(claims).filter(is_usable).last();
        claimant
            .or_else(|| Self::from_path(path).filter(is_usable))
            .or_else(|| Self::from_shebang(text).filter(is_usable))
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::tests::sample;

    #[test]
    fn content_decides_between_languages_with_one_extension() {
        for (path, names) in [
            ("a.m", ["matlab", "objc"]),
            ("a.H", ["c", "objc"]),
            ("a.v", ["verilog", "coq"]),
            ("a.pl", ["perl", "prolog"]),
        ] {
            for language in names.map(|name| name.parse().unwrap()) {
                assert_eq!(Language::detect(path, &sample(language)), Some(language));
            }
        }
        let facts = "parent(tom, bob).\nparent(bob, ann).\n";
        assert_eq!(Language::detect("a.pl", facts), "prolog".parse().ok());
        let internals = "'$load'(A) :-\n    '$open'(A, B),\n    '$read'(B).\n";
        assert_eq!(Language::detect("a.pl", internals), "prolog".parse().ok());
        let joined = "print lc($a).\n  uc($b).\n  $c;\n";
        assert_eq!(Language::detect("a.pl", joined), "perl".parse().ok());
        let tactic = "Ltac done := auto.\n";
        assert_eq!(Language::detect("a.v", tactic), "coq".parse().ok());
        assert_eq!(Language::detect("a.d", "a.o: a.c a.h\n"), None);
        assert_eq!(
            Language::detect("a.fs", "#version 330\nvoid main() {}"),
            None
        );
    }

    #[test]
    fn each_extension_has_one_usual_language() {
        for language in Language::all() {
            for extension in language.syntax().extensions.split_whitespace() {
                let path = format!("a.{extension}");
                assert_eq!(Language::detect(&path, &sample(language)), Some(language));
            }
        }
    }
}
