//! Lexemes, marks and indentation become [`Tokens`], with each distinct word stored once.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::clean::Clean;
use super::indentation::Shift;
use super::marks::Marks;
use super::outline::{Outline, comment_words};
use super::scan::{Lexeme, Scanned};
use super::tokens::{Token, Word, static_id};
use super::{Flag, Kind, Mode, Tokens, directives};

/// The keywords and booleans of a language.
pub type Reserved = FxHashMap<&'static str, Kind>;

pub struct Assembly<'a> {
    clean: &'a Clean<'a>,
    reserved: &'a Reserved,
    tokens: Tokens,
    words: FxHashMap<(&'a str, Kind, u32), u32>,
    parameters: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Assembly<'a> {
    pub fn new(clean: &'a Clean<'a>, reserved: &'a Reserved) -> Self {
        let tokens = Tokens {
            line_starts: clean.line_starts.clone(),
            ..Tokens::default()
        };
        Self {
            clean,
            reserved,
            tokens,
            words: FxHashMap::default(),
            parameters: FxHashMap::default(),
        }
    }

    pub fn run(mut self, scanned: &Scanned, shifts: &[Shift], marks: &Marks, mode: Mode) -> Tokens {
        let (text, lexemes) = (&self.clean.text, &scanned.lexemes);
        self.tokens.is_generated = directives::says_generated(text, scanned, &marks.imports);
        let ignored = directives::ignored_ranges(text, scanned);
        self.tokens
            .tokens
            .reserve_exact(lexemes.len() + 2 * shifts.len());
        let mut blocks = FxHashMap::default();
        let mut shifts = shifts.iter().peekable();
        let mut statements = marks.statements.iter().peekable();
        let mut flagged = [
            (marks.imports.iter().peekable(), Flag::InImport),
            (ignored.iter().peekable(), Flag::Ignored),
        ];
        for (index, Lexeme { kind, bytes, .. }) in lexemes.iter().enumerate() {
            if let Some(shift) = shifts.next_if(|shift| shift.before == index) {
                let start = self.push(shift.kind, bytes.start..bytes.start, 0);
                let word = *blocks
                    .entry(shift.block)
                    .or_insert_with(|| self.add_word(Kind::Block, "", 0));
                self.tokens.tokens.push(Token { word, start });
            }
            let mut flags = 0;
            while statements
                .next_if(|statement| statement.start <= bytes.start)
                .is_some()
            {
                flags |= Flag::StartsStatement as u32;
            }
            for (ranges, flag) in &mut flagged {
                while ranges.next_if(|range| range.end <= bytes.start).is_some() {}
                if ranges
                    .peek()
                    .is_some_and(|range| range.contains(&bytes.start))
                {
                    flags |= *flag as u32;
                }
            }
            self.push(*kind, bytes.clone(), flags);
        }
        self.tokens.functions = marks
            .functions
            .iter()
            .map(|bytes| self.token_range(bytes))
            .collect();
        if mode == Mode::Outline {
            self.tokens.outline = Outline {
                statements: marks
                    .statements
                    .iter()
                    .map(|bytes| self.token_range(bytes))
                    .collect(),
                declarations: marks
                    .declarations
                    .iter()
                    .map(|&at| self.token_range(&(at..at + 1)).start)
                    .collect(),
                comments: scanned
                    .comments
                    .iter()
                    .map(|bytes| comment_words(&text[bytes.clone()]))
                    .collect(),
                has_errors: marks.has_errors,
            };
        }
        self.tokens
    }

    fn token_range(&self, bytes: &Range<usize>) -> Range<u32> {
        let (start, width) = self.clean.origin(bytes.start, bytes.end);
        let before = |offset| {
            self.tokens
                .tokens
                .partition_point(|token| token.start < offset)
        };
        let range = self
            .tokens
            .without_layout(before(start)..before(start + width));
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
        self.tokens.tokens.push(Token {
            word: word | flags,
            start,
        });
        start
    }

    fn add_word(&mut self, kind: Kind, spelling: &'a str, width: u32) -> u32 {
        let index = self.tokens.words.len() as u32;
        let kind = if kind == Kind::Name {
            self.reserved.get(spelling).copied().unwrap_or(kind)
        } else {
            kind
        };
        let spelling = if spelling.is_ascii() {
            Cow::from(spelling)
        } else {
            spelling.nfc().collect()
        };
        self.tokens.spellings.push_str(&spelling);
        let id = match kind {
            Kind::Keyword | Kind::Operator => static_id(&spelling),
            Kind::Name => *self.parameters.entry(spelling).or_insert(index),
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
}
