//! Lexemes, marks and indentation become [`Tokens`], with each distinct word stored once.
//!
//! `x = x + 1` has five tokens and four words. A word is classified, normalised and given its
//! letter when it is first met, so that every later token of it costs one look-up.
//!
//! Marks, shifts and lexemes are all in the order of the text, so one pass takes them side by side.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::clean::{Clean, Origin};
use super::directives;
use super::generated::is_generated;
use super::indentation::Shift;
use super::marks::Marks;
use super::outline::{Outline, comment_words};
use super::scan::{Lexeme, Scanned};
use super::suppressions::Suppressions;
use super::syntax::{Reserved, Syntax};
use super::tokens::{Flag, Kind, Token, Tokens, Word, static_id};

/// The tables start with room for the words of a usual file, so that few of them have to grow.
const TOKENS_PER_WORD: usize = 6;
const MAX_EXPECTED_TOKENS: usize = 5000;

pub struct Assembly<'a> {
    syntax: &'static Syntax,
    clean: &'a Clean<'a>,
    reserved: &'a Reserved,
    tokens: Tokens,
    /// The index of each word met so far.
    words: FxHashMap<WordKey<'a>, u32>,
    /// The same for the operators of one byte, which are half of all tokens.
    signs: [Option<u32>; 256],
    /// The id of each name. Words that differ only in their encoding, quoting or width share one.
    parameters: FxHashMap<Cow<'a, str>, u32>,
    /// The index of the word for each block of indentation.
    blocks: FxHashMap<u32, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct WordKey<'a> {
    spelling: &'a str,
    kind: Kind,
    /// In the original, where the word may hold invisible characters.
    width: u32,
}

/// The spelling nearly always settles the rest.
impl Hash for WordKey<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.spelling.as_bytes());
    }
}

impl<'a> Assembly<'a> {
    /// Makes the tokens of one reading of a text.
    pub fn new(
        syntax: &'static Syntax,
        clean: &'a Clean<'a>,
        reserved: &'a Reserved,
        scanned: &Scanned,
        shifts: &[Shift],
        marks: &Marks,
    ) -> Self {
        let tokens = Tokens {
            // Each shift makes two tokens.
            tokens: Vec::with_capacity(scanned.lexemes.len() + 2 * shifts.len()),
            line_starts: clean.line_starts.clone(),
            is_generated: is_generated(syntax, &clean.text, scanned, &marks.imports),
            ..Tokens::default()
        };
        let words = scanned.lexemes.len().min(MAX_EXPECTED_TOKENS) / TOKENS_PER_WORD;
        let mut assembly = Self {
            syntax,
            clean,
            reserved,
            tokens,
            words: FxHashMap::with_capacity_and_hasher(words, FxBuildHasher),
            signs: [None; 256],
            parameters: FxHashMap::with_capacity_and_hasher(words, FxBuildHasher),
            blocks: FxHashMap::default(),
        };
        assembly.push_all(scanned, shifts, marks);
        assembly.tokens.functions = assembly.token_ranges(&marks.functions);
        assembly
    }

    pub fn add_outline(&mut self, scanned: &Scanned, marks: &Marks) {
        let token_at = |&at: &usize| self.token_range(at..at + 1).start;
        let words_of = |bytes: &Range<usize>| comment_words(&self.clean.text[bytes.clone()]);
        self.tokens.outline = Outline {
            statements: self.token_ranges(&marks.statements),
            declarations: marks.declarations.iter().map(token_at).collect(),
            comments: scanned.comments.iter().map(words_of).collect(),
            has_errors: marks.has_errors,
        };
    }

    pub fn finish(mut self) -> Tokens {
        self.tokens.words.shrink_to_fit();
        self.tokens.spellings.shrink_to_fit();
        self.tokens
    }

    fn push_all(&mut self, scanned: &Scanned, shifts: &[Shift], marks: &Marks) {
        let ignored = self.ignored_ranges(scanned, marks);
        let mut ignored = RangesAhead(&ignored);
        let mut imports = RangesAhead(&marks.imports);
        let mut statements = RangesAhead(&marks.statements);
        let mut shifts = shifts.iter().peekable();
        for (index, Lexeme { kind, bytes, .. }) in scanned.lexemes.iter().enumerate() {
            if let Some(shift) = shifts.next_if(|shift| shift.before == index) {
                self.push_shift(shift, bytes.start);
            }
            let mut flags = 0;
            if statements.pass_starts(bytes.start) {
                flags |= Flag::StartsStatement as u32;
            }
            if imports.covers(bytes.start) {
                flags |= Flag::InImport as u32;
            }
            if ignored.covers(bytes.start) {
                flags |= Flag::Ignored as u32;
            }
            self.push(*kind, bytes.clone(), flags);
        }
    }

    /// In bytes, by start.
    fn ignored_ranges(&self, scanned: &Scanned, marks: &Marks) -> Vec<Range<usize>> {
        let suppressions = Suppressions {
            syntax: self.syntax,
            text: &self.clean.text,
            scanned,
            statements: &marks.statements,
        };
        let mut ranges = directives::ignored_ranges(&self.clean.text, scanned);
        ranges.extend(suppressions.ignored_ranges());
        ranges.sort_by_key(|bytes| bytes.start);
        ranges
    }

    /// Adds an indent or dedent, and the parameter that names its block. Neither has any text.
    fn push_shift(&mut self, shift: &Shift, at: usize) {
        self.push(shift.kind, at..at, 0);
        let word = match self.blocks.get(&shift.block) {
            Some(&word) => word,
            None => {
                let word = self.add_word(Kind::Block, "", 0);
                self.blocks.insert(shift.block, word);
                word
            }
        };
        let start = self.clean.origin(at..at).start;
        self.tokens.tokens.push(Token { word, start });
    }

    #[inline]
    fn push(&mut self, kind: Kind, bytes: Range<usize>, flags: u32) {
        let Origin { start, width } = self.clean.origin(bytes.clone());
        let word = if kind == Kind::Operator && bytes.len() == 1 {
            let sign = usize::from(self.clean.text.as_bytes()[bytes.start]);
            let word = self.signs[sign].unwrap_or_else(|| self.word(kind, bytes, width));
            self.signs[sign] = Some(word);
            word
        } else {
            self.word(kind, bytes, width)
        };
        self.tokens.tokens.push(Token {
            word: word | flags,
            start,
        });
    }

    /// The index of a word, which is added if it is new.
    fn word(&mut self, kind: Kind, bytes: Range<usize>, width: u32) -> u32 {
        let spelling = &self.clean.text[bytes];
        let key = WordKey {
            spelling,
            kind,
            width,
        };
        match self.words.get(&key) {
            Some(&word) => word,
            None => {
                let word = self.add_word(kind, spelling, width);
                self.words.insert(key, word);
                word
            }
        }
    }

    /// Returns the index of the new word.
    fn add_word(&mut self, kind: Kind, spelling: &'a str, width: u32) -> u32 {
        let index = self.tokens.words.len() as u32;
        let ignores_case = self.syntax.ignores_case && matches!(kind, Kind::Name | Kind::Keyword);
        let normal = |spelling: &'a str| {
            let mut normal = composed(spelling);
            if ignores_case {
                normal.to_mut().make_ascii_lowercase();
            }
            normal
        };
        let word = normal(spelling);
        let kind = match kind {
            Kind::Name => self.reserved.get(&*word).copied().unwrap_or(Kind::Name),
            _ => kind,
        };
        self.tokens.spellings.push_str(&word);
        let id = match kind {
            Kind::Keyword | Kind::Operator => static_id(&word),
            Kind::Name => {
                let name = normal(self.syntax.unquoted(spelling));
                *self.parameters.entry(name).or_insert(index)
            }
            Kind::Block => index,
            Kind::String | Kind::Number | Kind::Boolean | Kind::Indent | Kind::Dedent => {
                kind as u32
            }
        };
        self.tokens.words.push(Word {
            kind,
            id,
            spelling_end: self.tokens.spellings.len() as u32,
            width,
        });
        index
    }

    fn token_ranges(&self, ranges: &[Range<usize>]) -> Vec<Range<u32>> {
        ranges
            .iter()
            .map(|bytes| self.token_range(bytes.clone()))
            .collect()
    }

    /// The tokens that start in these bytes, without indents and dedents at the ends.
    fn token_range(&self, bytes: Range<usize>) -> Range<u32> {
        let Origin { start, width } = self.clean.origin(bytes);
        let tokens = &self.tokens.tokens;
        let first = tokens.partition_point(|token| token.start < start);
        let end = tokens.partition_point(|token| token.start < start + width);
        let range = self.tokens.without_layout(first..end);
        range.start as u32..range.end as u32
    }
}

/// `é` can be one character, or `e` and an accent. Both must give the same name.
fn composed(spelling: &str) -> Cow<'_, str> {
    if spelling.is_ascii() {
        Cow::from(spelling)
    } else {
        spelling.nfc().collect()
    }
}

/// The ranges that a pass over the text has yet to leave behind. Positions must not decrease.
struct RangesAhead<'a>(&'a [Range<usize>]);

impl RangesAhead<'_> {
    /// Passes the ranges that start at or before `at`, and tells whether there were any.
    fn pass_starts(&mut self, at: usize) -> bool {
        let mut has_passed = false;
        while let [range, later @ ..] = self.0
            && range.start <= at
        {
            self.0 = later;
            has_passed = true;
        }
        has_passed
    }

    /// Passes the ranges that end at or before `at`, and tells whether the next one holds it.
    fn covers(&mut self, at: usize) -> bool {
        while let [range, later @ ..] = self.0 {
            if at < range.end {
                return range.start <= at;
            }
            self.0 = later;
        }
        false
    }
}
