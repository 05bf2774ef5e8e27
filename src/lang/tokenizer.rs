//! Runs the stages in turn: clean, parse, scan, add layout, and assemble.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tree_sitter::{Language as Grammar, Parser};

use super::assembly::Assembly;
use super::clean::Clean;
use super::doubt::{Doubt, Sure};
use super::indentation::{Lines, Shift};
use super::marks::Marks;
use super::scan::{Scanned, Scanner};
use super::skim::skim;
use super::syntax::Syntax;
use super::walk::{Depth, Roles, read_marks};
use super::{Flag, Language, Tokens, lexer};

/// What a text is, and so how it is tokenized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    /// A whole file.
    File,
    /// Any run of lines. It can have several readings.
    Snippet,
    /// A whole file with its outline.
    Outline,
    /// A whole file by its tree, even if that has errors. Older baselines depend on this.
    Tree,
}

/// Tokenizes in this process. A grammar can abort or hang it, so untrusted text goes to `parse`.
#[derive(Default)]
pub struct Tokenizer {
    parser: Parser,
    roles: FxHashMap<Grammar, Roles>,
}

impl Tokenizer {
    /// The readings of `text`, the likeliest first. There is at least one.
    pub fn tokenize(&mut self, language: Language, mode: Mode, text: &str) -> Vec<Tokens> {
        if language.is_sketched() {
            let tokens = lex_as(language, mode, text);
            return vec![tokens.expect("without a grammar the lexer doubts nothing")];
        }
        let clean = Clean::new(text);
        let (marks, scanned) = self.parse_and_scan(language, mode, &clean.text);
        // Around a syntax error the tree is a guess, which a distant edit can change.
        if mode == Mode::File
            && (marks.has_errors || marks.is_misread)
            && let Ok(tokens) = lex(language, text)
        {
            return vec![tokens];
        }
        let Some(missing) = &scanned.missing else {
            return assemble(language, mode, &clean, &scanned, &marks);
        };
        // The snippet stops inside a string or comment. Only in a closed string does the parser
        // find the interpolations, so close it and start again.
        let closed = format!("{text}\n{missing}");
        let clean = Clean::new(&closed);
        let (marks, scanned) = self.parse_and_scan(language, mode, &clean.text);
        assemble(language, mode, &clean, &scanned, &marks)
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

/// The tokens of a whole file without the parser: those that [`Mode::File`] gives, but sooner.
///
/// It takes linear time and little stack on any text, so it needs no worker process.
pub fn lex(language: Language, text: &str) -> Sure<Tokens> {
    let tokens = lex_as(language, Mode::File, text)?;
    // How far a marker reaches depends on where statements end, which only the tree says.
    if language.has_grammar() && (0..tokens.len()).any(|index| tokens.has(index, Flag::Ignored)) {
        let what = "a marker to ignore code";
        return Err(Doubt { what, at: 0 });
    }
    Ok(tokens)
}

fn lex_as(language: Language, mode: Mode, text: &str) -> Sure<Tokens> {
    let syntax = language.syntax();
    let what = "its language";
    let lexing = syntax.lexing.ok_or(Doubt { what, at: 0 })?;
    let clean = Clean::new(text);
    let scanner = Scanner {
        syntax,
        text: &clean.text,
        is_fragment: mode == Mode::Snippet,
    };
    let lexed = lexer::lex(scanner, lexing)?;
    let marks = skim(language, lexing, &clean.text, &lexed)?;
    Ok(assemble(language, mode, &clean, &lexed.scanned, &marks).swap_remove(0))
}

fn assemble(
    language: Language,
    mode: Mode,
    clean: &Clean,
    scanned: &Scanned,
    marks: &Marks,
) -> Vec<Tokens> {
    let syntax = language.syntax();
    let reserved = language.reserved();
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
        Mode::File | Mode::Outline | Mode::Tree => vec![lines.file_shifts()],
        Mode::Snippet => lines.fragment_shifts(),
    }
}
