//! The tokens of one text, at eight bytes each beside a table of their distinct spellings.
//!
//! A token holds only where it starts and which *word* it is. Kind, letter and spelling belong to
//! the word, and all spellings share one string. For `ab = ab + 1`:
//!
//! ```text
//! tokens     word 0 at 0, word 1 at 3, word 0 at 5, word 2 at 8, word 3 at 10
//! words      name to 2, operator to 3, operator to 4, number to 5
//! spellings  ab=+1
//! ```
//!
//! Lines and columns are worked out on demand, from the offsets at which lines start. Caches hold
//! these types serialized, so a change to one needs a new
//! [`TOKENIZER_VERSION`](super::TOKENIZER_VERSION).

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Cells;
use super::outline::Outline;
use crate::pdawg::Letter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Keyword,
    Operator,
    Name,
    /// A string, character or regular expression, or the part of a string between interpolations.
    String,
    Number,
    Boolean,
    Indent,
    Dedent,
    /// The parameter that follows an indent or dedent and names its block.
    Block,
}

impl Kind {
    pub fn is_literal(self) -> bool {
        matches!(self, Self::String | Self::Number | Self::Boolean)
    }

    /// Whether the token stands for indentation and has no text.
    pub fn is_layout(self) -> bool {
        matches!(self, Self::Indent | Self::Dedent | Self::Block)
    }
}

/// A fact about one token, kept in a spare bit of it.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Flag {
    StartsStatement = 1 << 31,
    InImport = 1 << 30,
    /// Between comments that ask clone detectors to look away.
    Ignored = 1 << 29,
}

/// The bits of [`Token::word`] that are not for flags.
const WORD_MASK: u32 = (1 << 28) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Token {
    /// An index into the words, with flags in the top bits.
    pub word: u32,
    /// In characters from the start of the text.
    pub start: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Word {
    pub kind: Kind,
    /// The id of the word's letter.
    pub id: u32,
    /// The spelling runs from the previous word's end to here.
    pub spelling_end: u32,
    /// The characters that it takes in the source.
    pub width: u32,
}

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tokens {
    pub(super) tokens: Vec<Token>,
    pub(super) words: Vec<Word>,
    pub(super) spellings: String,
    pub(super) line_starts: Vec<u32>,
    /// The tokens of each function, by start. Functions may lie inside others.
    pub(super) functions: Vec<Range<u32>>,
    /// Whether a comment at the top says that a program wrote the file.
    pub is_generated: bool,
    /// Empty unless the mode asked for it.
    pub outline: Outline,
    pub cells: Cells,
}

/// The id of the static letter for a spelling: its FNV-1a hash, which is the same in every process.
pub const fn static_id(spelling: &str) -> u32 {
    const OFFSET_BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    let mut hash = OFFSET_BASIS;
    let mut bytes = spelling.as_bytes();
    while let [byte, rest @ ..] = bytes {
        hash = (hash ^ *byte as u32).wrapping_mul(PRIME);
        bytes = rest;
    }
    hash % Letter::ID_LIMIT
}

impl Tokens {
    #[inline]
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    #[inline]
    fn word_index(&self, index: usize) -> usize {
        (self.tokens[index].word & WORD_MASK) as usize
    }

    #[inline]
    fn word(&self, index: usize) -> Word {
        self.words[self.word_index(index)]
    }

    #[inline]
    pub fn kind(&self, index: usize) -> Kind {
        self.word(index).kind
    }

    #[inline]
    pub fn has(&self, index: usize, flag: Flag) -> bool {
        self.tokens[index].word & flag as u32 != 0
    }

    #[inline]
    pub fn spelling(&self, index: usize) -> &str {
        let word = self.word_index(index);
        let start = word
            .checked_sub(1)
            .map_or(0, |previous| self.words[previous].spelling_end);
        &self.spellings[start as usize..self.words[word].spelling_end as usize]
    }

    /// What the index sees of the token: a parameter if it can be renamed, or else a constant.
    #[inline]
    pub fn letter(&self, index: usize) -> Letter {
        let word = self.word(index);
        match word.kind {
            Kind::Name | Kind::Block => Letter::parameter(word.id),
            _ => Letter::constant(word.id),
        }
    }

    /// A value for each token. `value` takes a token's index, and must depend on kind and spelling
    /// alone: it is asked once for each word.
    pub fn map_words<T: Copy>(&self, value: impl Fn(usize) -> T) -> Vec<T> {
        let mut known = vec![None; self.words.len()];
        (0..self.len())
            .map(|index| *known[self.word_index(index)].get_or_insert_with(|| value(index)))
            .collect()
    }

    /// The spelling of an operator or keyword, and otherwise nothing.
    #[inline]
    pub fn syntax(&self, index: usize) -> &str {
        if matches!(self.kind(index), Kind::Operator | Kind::Keyword) {
            self.spelling(index)
        } else {
            ""
        }
    }

    /// As [`Tokens::syntax`], and nothing past the end.
    #[inline]
    pub fn syntax_at(&self, index: usize) -> &str {
        if index < self.len() {
            self.syntax(index)
        } else {
            ""
        }
    }

    /// False only if no token is spelt so. It searches the distinct words, not the tokens.
    pub fn may_hold(&self, spelling: &str) -> bool {
        memchr::memmem::find(self.spellings.as_bytes(), spelling.as_bytes()).is_some()
    }

    /// The indexes of the tokens that are this operator, in order.
    pub fn places_of(&self, operator: &str) -> impl Iterator<Item = usize> {
        let id = static_id(operator);
        let word = self
            .words
            .iter()
            .position(|word| word.kind == Kind::Operator && word.id == id);
        let len = if word.is_some() { self.len() } else { 0 };
        (0..len).filter(move |&index| Some(self.word_index(index)) == word)
    }

    /// The first closing bracket in `range` whose opener lies before it: in `a(b)) c` the second.
    pub fn first_unopened(&self, range: Range<usize>) -> Option<usize> {
        let mut depth = 0;
        for index in range {
            depth += self.nesting(index);
            if depth < 0 {
                return Some(index);
            }
        }
        None
    }

    /// The index after the bracket that closes the one at `open`, if one opens there.
    pub fn end_of_brackets(&self, open: usize) -> Option<usize> {
        if open >= self.len() || self.nesting(open) != 1 {
            return None;
        }
        Some(self.first_unopened(open + 1..self.len())? + 1)
    }

    pub fn flag_as_import(&mut self, range: Range<usize>) {
        for token in &mut self.tokens[range] {
            token.word |= Flag::InImport as u32;
        }
    }

    /// Takes out the tokens at these indexes, which are in order. Positions stay as they were.
    pub fn remove(&mut self, indexes: &[usize]) {
        let mut removed = indexes.iter().copied().peekable();
        let mut kept = 0;
        for index in 0..self.len() {
            if removed.next_if_eq(&index).is_none() {
                self.tokens[kept] = self.tokens[index];
                kept += 1;
            }
        }
        self.tokens.truncate(kept);
        let shifted =
            |index: u32| index - indexes.partition_point(|&gone| gone < index as usize) as u32;
        for function in &mut self.functions {
            *function = shifted(function.start)..shifted(function.end);
        }
    }

    /// One for a token that opens a bracket, minus one for a token that closes one.
    #[inline]
    pub fn nesting(&self, index: usize) -> i32 {
        // By id, since this is asked of most tokens and comparing spellings is slower.
        const OPENERS: [u32; 3] = [static_id("("), static_id("["), static_id("{")];
        const CLOSERS: [u32; 3] = [static_id(")"), static_id("]"), static_id("}")];
        let word = self.word(index);
        if word.kind != Kind::Operator {
            return 0;
        }
        i32::from(OPENERS.contains(&word.id)) - i32::from(CLOSERS.contains(&word.id))
    }

    /// The functions that hold the token, the innermost first.
    pub fn functions_around(&self, index: usize) -> impl Iterator<Item = Range<usize>> {
        // An outer function with more inner ones than this before the token is missed, which keeps
        // the search short.
        const SIBLINGS: usize = 64;
        let begun = self
            .functions
            .partition_point(|function| function.start as usize <= index);
        let ranges = self.functions[..begun]
            .iter()
            .rev()
            .take(SIBLINGS)
            .map(|function| function.start as usize..function.end as usize);
        ranges.filter(move |function| function.contains(&index))
    }

    /// The functions that start in `range`, outer ones before those inside them.
    pub fn functions_from(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self
            .functions
            .partition_point(|function| (function.start as usize) < range.start);
        let ranges = self.functions[first..]
            .iter()
            .map(|function| function.start as usize..function.end as usize);
        ranges.take_while(move |function| function.start < range.end)
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line on which each token starts.
    pub fn lines(&self) -> impl Iterator<Item = u32> {
        // Tokens are in order, so each search goes on from the line of the one before.
        let mut line = 0;
        self.tokens.iter().map(move |token| {
            while line < self.line_starts.len() && self.line_starts[line] <= token.start {
                line += 1;
            }
            line as u32
        })
    }

    pub fn letters(&self) -> impl ExactSizeIterator<Item = Letter> {
        (0..self.len()).map(|index| self.letter(index))
    }

    /// The number of tokens in `range` that have text.
    pub fn count(&self, range: Range<usize>) -> usize {
        range.filter(|&index| !self.kind(index).is_layout()).count()
    }

    /// `range` without layout tokens at its ends.
    pub fn without_layout(&self, mut range: Range<usize>) -> Range<usize> {
        while !range.is_empty() && self.kind(range.start).is_layout() {
            range.start += 1;
        }
        while !range.is_empty() && self.kind(range.end - 1).is_layout() {
            range.end -= 1;
        }
        range
    }

    pub fn start(&self, index: usize) -> Position {
        self.position(self.tokens[index].start)
    }

    /// The position just past the token, on the line of its last character.
    pub fn end(&self, index: usize) -> Position {
        let Some(last) = self.word(index).width.checked_sub(1) else {
            return self.start(index);
        };
        let Position { line, column } = self.position(self.tokens[index].start + last);
        Position {
            line,
            column: column + 1,
        }
    }

    /// The first token that reaches this line or a later one.
    pub fn first_on_line(&self, line: u32) -> usize {
        let Some(&offset) = self.line_starts.get(line.saturating_sub(1) as usize) else {
            return self.len();
        };
        let next = self.tokens.partition_point(|token| token.start < offset);
        // The token before may be a string that runs on into this line.
        if next > 0 && self.end(next - 1).line >= line {
            next - 1
        } else {
            next
        }
    }

    fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        Position {
            line: line as u32,
            column: offset - self.line_starts[line - 1] + 1,
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let tables = size_of_val(&*self.words)
            + self.spellings.len()
            + size_of_val(&*self.line_starts)
            + size_of_val(&*self.functions);
        size_of_val(&*self.tokens) + tables
    }
}
