//! Runs the stages in turn: clean, parse, scan, add layout, and intern the words.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tree_sitter::{Language as Grammar, Parser};
use unicode_normalization::UnicodeNormalization;

use super::clean::Clean;
use super::indentation::{Lines, Shift};
use super::marks::{Marks, Roles};
use super::outline::{Outline, comment_words};
use super::scan::{Lexeme, Scanned, Scanner};
use super::tokens::{Token, Word, static_id};
use super::{Flag, Kind, Language, Tokens, directives};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum View {
    /// A whole file.
    File,
    /// Any run of lines. It can have several readings.
    Snippet,
    /// A whole file with its outline.
    Outline,
}

/// Tokenizes in this process. A grammar can abort or hang it, so untrusted text goes to a [`Pool`](super::Pool).
#[derive(Default)]
pub struct Tokenizer {
    parser: Parser,
    roles: FxHashMap<Grammar, Roles>,
    reserved: FxHashMap<Language, FxHashMap<&'static str, Kind>>,
}

impl Tokenizer {
    /// The readings of `text`, the likeliest first. There is at least one.
    pub fn tokenize(&mut self, language: Language, view: View, text: &str) -> Vec<Tokens> {
        let (syntax, mut clean) = (language.syntax(), Clean::new(text));
        let (mut marks, mut scanned) = self.scan(language, view, &clean.text);
        // Only in a closed string does the parser find the interpolations.
        let closed = scanned.missing.take().map(|missing| format!("{text}\n{missing}"));
        if let Some(closed) = &closed {
            clean = Clean::new(closed);
            (marks, scanned) = self.scan(language, view, &clean.text);
        }
        let lines = |statement_keywords| Lines { text: &clean.text, lexemes: &scanned.lexemes, statement_keywords };
        let readings = match (syntax.indented.map(lines), view) {
            (None, _) => vec![Vec::new()],
            (Some(lines), View::File | View::Outline) => vec![lines.file_shifts()],
            (Some(lines), View::Snippet) => lines.fragment_shifts(),
        };
        let reserved = self.reserved.entry(language).or_insert_with(|| {
            let words = |list: &'static str, kind| list.split_ascii_whitespace().map(move |word| (word, kind));
            words(syntax.keywords, Kind::Keyword).chain(words(syntax.booleans, Kind::Boolean)).collect()
        });
        let assemble = |shifts: Vec<Shift>| Assembly::new(&clean, reserved).run(&scanned, &shifts, &marks, view);
        readings.into_iter().map(assemble).collect()
    }

    fn scan(&mut self, language: Language, view: View, text: &str) -> (Marks, Scanned) {
        let marks = self.parse(language, view, text);
        let scanned = Scanner { syntax: language.syntax(), text, is_fragment: view == View::Snippet }
            .scan(&marks.atoms, |string| self.parse(language, View::File, string).atoms);
        (marks, scanned)
    }

    fn parse(&mut self, language: Language, view: View, text: &str) -> Marks {
        let Some(grammar) = language.grammar(text) else {
            let lines =
                text.split_inclusive('\n').scan(0, |end, line| Some(std::mem::replace(end, *end + line.len())..*end));
            return Marks { statements: lines.collect(), ..Marks::default() };
        };
        self.parser.set_language(&grammar).expect("the grammars are compiled in, and their version is tested");
        let prelude = (language.syntax().prelude)(text);
        let text = if prelude.is_empty() { Cow::from(text) } else { format!("{prelude}{text}").into() };
        let tree = self.parser.parse(&*text, None).expect("a parser with a language and no time limit gives a tree");
        let roles =
            self.roles.entry(grammar).or_insert_with_key(|grammar| Roles::new(grammar, &language.syntax().nodes));
        let mut marks = Marks::read(&tree, roles, (view == View::Outline).then(|| language.syntax()));
        marks.drop_prefix(prelude.len());
        marks
    }
}

struct Assembly<'a> {
    clean: &'a Clean<'a>,
    reserved: &'a FxHashMap<&'static str, Kind>,
    tokens: Tokens,
    words: FxHashMap<(&'a str, Kind, u32), u32>,
    parameters: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Assembly<'a> {
    fn new(clean: &'a Clean<'a>, reserved: &'a FxHashMap<&'static str, Kind>) -> Self {
        let tokens = Tokens { line_starts: clean.line_starts.clone(), ..Tokens::default() };
        Self { clean, reserved, tokens, words: FxHashMap::default(), parameters: FxHashMap::default() }
    }

    fn run(mut self, scanned: &Scanned, shifts: &[Shift], marks: &Marks, view: View) -> Tokens {
        let (text, lexemes) = (&self.clean.text, &scanned.lexemes);
        self.tokens.is_generated = directives::says_generated(text, scanned, &marks.imports);
        let ignored = directives::ignored_ranges(text, scanned);
        self.tokens.tokens.reserve_exact(lexemes.len() + 2 * shifts.len());
        let mut blocks = FxHashMap::default();
        let mut shifts = shifts.iter().peekable();
        let mut statements = marks.statements.iter().peekable();
        let mut flagged =
            [(marks.imports.iter().peekable(), Flag::InImport), (ignored.iter().peekable(), Flag::Ignored)];
        for (index, Lexeme { kind, bytes, .. }) in lexemes.iter().enumerate() {
            if let Some(shift) = shifts.next_if(|shift| shift.before == index) {
                let start = self.push(shift.kind, bytes.start..bytes.start, 0);
                let word = *blocks.entry(shift.block).or_insert_with(|| self.add_word(Kind::Block, "", 0));
                self.tokens.tokens.push(Token { word, start });
            }
            let mut flags = 0;
            while statements.next_if(|statement| statement.start <= bytes.start).is_some() {
                flags |= Flag::StartsStatement as u32;
            }
            for (ranges, flag) in &mut flagged {
                while ranges.next_if(|range| range.end <= bytes.start).is_some() {}
                if ranges.peek().is_some_and(|range| range.contains(&bytes.start)) {
                    flags |= *flag as u32;
                }
            }
            self.push(*kind, bytes.clone(), flags);
        }
        self.tokens.functions = marks.functions.iter().map(|bytes| self.token_range(bytes)).collect();
        if view == View::Outline {
            self.tokens.outline = Outline {
                statements: marks.statements.iter().map(|bytes| self.token_range(bytes)).collect(),
                declarations: marks.declarations.iter().map(|&at| self.token_range(&(at..at + 1)).start).collect(),
                comments: scanned.comments.iter().map(|bytes| comment_words(&text[bytes.clone()])).collect(),
                has_errors: marks.has_errors,
            };
        }
        self.tokens
    }

    fn token_range(&self, bytes: &Range<usize>) -> Range<u32> {
        let (start, width) = self.clean.origin(bytes.start, bytes.end);
        let before = |offset| self.tokens.tokens.partition_point(|token| token.start < offset);
        let range = self.tokens.without_layout(before(start)..before(start + width));
        range.start as u32..range.end as u32
    }

    /// Returns where the token starts.
    fn push(&mut self, kind: Kind, bytes: Range<usize>, flags: u32) -> u32 {
        let (start, width) = self.clean.origin(bytes.start, bytes.end);
        let key = (&self.clean.text[bytes], kind, width);
        let word = self.words.get(&key).copied().unwrap_or_else(|| {
            let word = self.add_word(kind, key.0, width);
            self.words.insert(key, word);
            word
        });
        self.tokens.tokens.push(Token { word: word | flags, start });
        start
    }

    fn add_word(&mut self, kind: Kind, spelling: &'a str, width: u32) -> u32 {
        let index = self.tokens.words.len() as u32;
        let kind = if kind == Kind::Name { self.reserved.get(spelling).copied().unwrap_or(kind) } else { kind };
        let spelling = if spelling.is_ascii() { Cow::from(spelling) } else { spelling.nfc().collect() };
        self.tokens.spellings.push_str(&spelling);
        let id = match kind {
            Kind::Keyword | Kind::Operator => static_id(&spelling),
            Kind::Name => *self.parameters.entry(spelling).or_insert(index),
            Kind::Block => index,
            Kind::String | Kind::Number | Kind::Boolean | Kind::Indent | Kind::Dedent => kind as u32,
        };
        self.tokens.words.push(Word { kind, id, spelling_end: self.tokens.spellings.len() as u32, width });
        index
    }
}
