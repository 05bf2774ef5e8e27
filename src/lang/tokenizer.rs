//! Runs the stages in turn: clean, parse, scan, add layout, and assemble.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tree_sitter::{Language as Grammar, Parser};

use super::abridge::Abridger;
use super::assembly::Assembly;
use super::clean::Clean;
use super::indentation::{Lines, Shift};
use super::marks::Marks;
use super::scan::{Scanned, Scanner};
use super::syntax::{Reserved, Syntax};
use super::walk::{Depth, Roles, read_marks};
use super::{Language, Tokens};

/// What a text is, and so how it is tokenized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    /// A whole file.
    File,
    /// Any run of lines. It can have several readings.
    Snippet,
    /// A whole file with its outline.
    Outline,
}

/// Tokenizes in this process. A grammar can abort or hang it, so untrusted text goes to `parse`.
#[derive(Default)]
pub struct Tokenizer {
    parser: Parser,
    roles: FxHashMap<Grammar, Roles>,
    reserved: FxHashMap<Language, Reserved>,
}

impl Tokenizer {
    /// The readings of `text`, the likeliest first. There is at least one.
    pub fn tokenize(&mut self, language: Language, mode: Mode, text: &str) -> Vec<Tokens> {
        self.tokenize_abridged(language, mode, text)
            .unwrap_or_else(|| self.tokenize_in_full(language, mode, text))
    }

    /// The quick way, which works for most files of some languages: scans first, and parses only an
    /// abridged text. `None` where that cannot be trusted.
    pub fn tokenize_abridged(
        &mut self,
        language: Language,
        mode: Mode,
        text: &str,
    ) -> Option<Vec<Tokens>> {
        if mode != Mode::File {
            return None;
        }
        let syntax = language.syntax();
        let rules = syntax.abridging.as_ref()?;
        let clean = Clean::new(text);
        let scanner = Scanner {
            syntax,
            text: &clean.text,
            is_fragment: false,
        };
        let mut scanned = scanner.scan(&[], |_| Vec::new());
        let abridger = Abridger {
            syntax,
            rules,
            reserved: self.reserved(language),
            text: &clean.text,
            scanned: &scanned,
        };
        let short = abridger.abridge()?;
        let should_enter = |statement| short.may_have_marks(statement);
        let short_marks = self.parse(language, Depth::Where(&should_enter), &short.text);
        let marks = short.restore(short_marks)?;
        // Only the parser finds some atoms, such as the pieces of a string with code inside.
        if !marks.atoms.iter().all(|atom| scanned.has(atom)) {
            scanned = scanner.scan(&marks.atoms, |_| Vec::new());
        }
        Some(self.assemble(language, mode, &clean, &scanned, &marks))
    }

    /// Gives the parser all of the text.
    pub fn tokenize_in_full(&mut self, language: Language, mode: Mode, text: &str) -> Vec<Tokens> {
        let clean = Clean::new(text);
        let (marks, scanned) = self.parse_and_scan(language, mode, &clean.text);
        let Some(missing) = &scanned.missing else {
            return self.assemble(language, mode, &clean, &scanned, &marks);
        };
        // The snippet stops inside a string or comment. Only in a closed string does the parser
        // find the interpolations, so close it and start again.
        let closed = format!("{text}\n{missing}");
        let clean = Clean::new(&closed);
        let (marks, scanned) = self.parse_and_scan(language, mode, &clean.text);
        self.assemble(language, mode, &clean, &scanned, &marks)
    }

    fn assemble(
        &mut self,
        language: Language,
        mode: Mode,
        clean: &Clean,
        scanned: &Scanned,
        marks: &Marks,
    ) -> Vec<Tokens> {
        let syntax = language.syntax();
        let reserved = self.reserved(language);
        let mut readings = Vec::new();
        for shifts in shifts_of_readings(syntax, mode, &clean.text, scanned) {
            let mut assembly = Assembly::new(syntax, clean, reserved, scanned, &shifts, marks);
            if mode == Mode::Outline {
                assembly.add_outline(scanned, marks);
            }
            readings.push(assembly.finish());
        }
        readings
    }

    fn reserved(&mut self, language: Language) -> &Reserved {
        self.reserved
            .entry(language)
            .or_insert_with(|| language.syntax().reserved())
    }

    fn parse_and_scan(&mut self, language: Language, mode: Mode, text: &str) -> (Marks, Scanned) {
        let depth = if mode == Mode::Outline {
            Depth::Outline(language.syntax())
        } else {
            Depth::All
        };
        let marks = self.parse(language, depth, text);
        let scanner = Scanner {
            syntax: language.syntax(),
            text,
            is_fragment: mode == Mode::Snippet,
        };
        let parse_string = |string: &str| self.parse(language, Depth::All, string).atoms;
        let scanned = scanner.scan(&marks.atoms, parse_string);
        (marks, scanned)
    }

    fn parse(&mut self, language: Language, depth: Depth, text: &str) -> Marks {
        let Some(grammar) = language.grammar(text) else {
            return Marks::of_lines(text);
        };
        self.parser
            .set_language(&grammar)
            .expect("the grammars are compiled in, and their version is tested");
        let prelude = (language.syntax().prelude)(text);
        let text = if prelude.is_empty() {
            Cow::from(text)
        } else {
            format!("{prelude}{text}").into()
        };
        let tree = self
            .parser
            .parse(&*text, None)
            .expect("a parser with a language and no time limit gives a tree");
        let roles = self
            .roles
            .entry(grammar)
            .or_insert_with_key(|grammar| Roles::new(grammar, &language.syntax().nodes));
        let mut marks = read_marks(&tree, roles, depth);
        marks.drop_prefix(prelude.len());
        marks
    }
}

/// The indents and dedents of each reading. Only indentation can give a text several readings.
fn shifts_of_readings(
    syntax: &Syntax,
    mode: Mode,
    text: &str,
    scanned: &Scanned,
) -> Vec<Vec<Shift>> {
    let Some(statement_keywords) = syntax.indented else {
        return vec![Vec::new()];
    };
    let lines = Lines {
        text,
        lexemes: &scanned.lexemes,
        statement_keywords,
    };
    match mode {
        Mode::File | Mode::Outline => vec![lines.file_shifts()],
        Mode::Snippet => lines.fragment_shifts(),
    }
}
