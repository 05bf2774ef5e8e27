//! Finds the statements, functions and imports of a file from its lexemes, without a parser.
//!
//! A parser works out every expression. But these marks need only an outline: where a statement
//! ends, and whether a brace opens a block or data. So a skimmer follows statements by recursive
//! descent, and *steps* through an expression a lexeme at a time, heeding only what can hold a
//! block. Brackets are paired beforehand, so that looking past them costs nothing.
//!
//! Each function takes the index of the lexeme at which something starts, and gives the index
//! after it. It never needs a limit, since a closing bracket stops it.
//!
//! # The parser is the measure
//!
//! For a language with a grammar, the marks must be those that [`walk`](super::walk) reads from the
//! tree, with the grammar's oddities. A *marked* statement is a child of one of the record's
//! `blocks`: so the body of `if (a) b();` is none. What a skimmer does not understand is a
//! [`Doubt`]. It need not notice a syntax error, because a tree with one is not used.
//!
//! `cargo bench --bench lexing -- FOLDER` shows every file on which the two differ.

mod braces;
mod c;
mod csharp;
mod go;
mod java;
mod javascript;
mod php;
mod preprocessor;
mod python;
mod ruby;
mod rust;
mod sketch;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::ops::Range;

use super::Language;
use super::doubt::{Doubt, MAX_DEPTH, Sure};
use super::lexer::Lexed;
use super::marks::Marks;
use super::scan::Lexeme;
use super::syntax::{Lexing, Reserved, Syntax};
use super::tokens::Kind;

/// The word of a string, or of a piece in the middle of one.
const STRING: &str = "\"";
/// The words of the first and the last piece of a string with code inside. They pair as brackets.
const OPEN_STRING: &str = "\"(";
const CLOSE_STRING: &str = ")\"";

/// As Python's grammar counts it.
const TAB_WIDTH: usize = 8;

/// Reads something that starts at a lexeme, and gives the index after it.
type Rule = fn(&mut Skim, usize) -> Sure<usize>;

pub struct Skim<'a> {
    syntax: &'static Syntax,
    reserved: &'a Reserved,
    text: &'a str,
    lexemes: &'a [Lexeme],
    interludes: &'a [Range<usize>],
    /// The spelling of each lexeme, except for strings.
    words: Vec<&'a str>,
    /// For a bracket the index of its counterpart, and for any other lexeme its own.
    partners: Vec<u32>,
    marks: Marks,
    depth: usize,
}

/// The marks of a lexed text. A statement's range is only that of its first lexeme.
pub fn skim(language: Language, lexing: Lexing, text: &str, lexed: &Lexed) -> Sure<Marks> {
    let file = match lexing {
        Lexing::C | Lexing::Cpp => c::file,
        Lexing::CSharp => csharp::file,
        Lexing::Go => go::file,
        Lexing::Java => java::file,
        Lexing::JavaScript | Lexing::TypeScript => javascript::file,
        Lexing::Php => php::file,
        Lexing::Python => python::file,
        Lexing::Ruby => ruby::file,
        Lexing::Rust => rust::file,
        _ => sketch::file,
    };
    let mut skim = Skim::new(language, text, lexed);
    file(&mut skim)?;
    Ok(skim.finish())
}

impl<'a> Skim<'a> {
    fn new(language: Language, text: &'a str, lexed: &'a Lexed) -> Self {
        let lexemes = &lexed.scanned.lexemes;
        let word = |lexeme: &Lexeme| match lexeme.kind {
            Kind::String => STRING,
            _ => &text[lexeme.bytes.clone()],
        };
        let mut words: Vec<&str> = lexemes.iter().map(word).collect();
        for &(first, last) in &lexed.split_strings {
            words[first] = OPEN_STRING;
            words[last] = CLOSE_STRING;
        }
        Self {
            syntax: language.syntax(),
            reserved: language.reserved(),
            text,
            lexemes,
            interludes: &lexed.interludes,
            words,
            partners: (0..lexemes.len() as u32).collect(),
            marks: Marks::default(),
            depth: 0,
        }
    }

    fn finish(mut self) -> Marks {
        // A range is known at its end, so inner ones were marked first.
        let outer_first = |bytes: &Range<usize>| (bytes.start, Reverse(bytes.end));
        self.marks.functions.sort_unstable_by_key(outer_first);
        self.marks.imports.sort_unstable_by_key(outer_first);
        self.marks
    }

    /// Every skimmer starts with this, once it has blanked the words that only look like brackets.
    fn pair_brackets(&mut self) -> Sure<()> {
        let mut open: Vec<usize> = Vec::new();
        for at in 0..self.len() {
            let opener = match self.words[at] {
                "(" | "[" | "{" | OPEN_STRING => {
                    open.push(at);
                    continue;
                }
                ")" => "(",
                "]" => "[",
                "}" => "{",
                CLOSE_STRING => OPEN_STRING,
                _ => continue,
            };
            let Some(start) = open.pop().filter(|&start| self.words[start] == opener) else {
                return Err(self.doubt(Doubt::UNBALANCED, at));
            };
            self.partners[start] = at as u32;
            self.partners[at] = start as u32;
        }
        match open.last() {
            Some(&start) => Err(self.doubt(Doubt::UNBALANCED, start)),
            None => Ok(()),
        }
    }

    fn len(&self) -> usize {
        self.words.len()
    }

    /// Nothing past the end.
    #[inline]
    fn word(&self, at: usize) -> &'a str {
        self.words.get(at).copied().unwrap_or_default()
    }

    /// As [`Self::word`], but also of a string.
    fn spelling(&self, at: usize) -> &'a str {
        let lexeme = self.lexemes.get(at);
        lexeme.map_or("", |lexeme| &self.text[lexeme.bytes.clone()])
    }

    /// The word of the lexeme before, or nothing at the start.
    fn before(&self, at: usize) -> &'a str {
        self.word(at.wrapping_sub(1))
    }

    #[inline]
    fn partner(&self, at: usize) -> usize {
        self.partners
            .get(at)
            .map_or(at, |&partner| partner as usize)
    }

    /// The index after a lexeme, or after the brackets that it opens.
    #[inline]
    fn after(&self, at: usize) -> usize {
        self.partner(at).max(at) + 1
    }

    /// `at`, or the index after it if `word` stands there.
    fn past(&self, word: &str, at: usize) -> usize {
        if self.word(at) == word {
            self.after(at)
        } else {
            at
        }
    }

    fn opens(&self, at: usize) -> bool {
        self.partner(at) > at
    }

    /// Whether this is a closing bracket, or the end of the file.
    #[inline]
    fn closes(&self, at: usize) -> bool {
        at >= self.len() || self.partner(at) < at
    }

    fn kind(&self, at: usize) -> Option<Kind> {
        self.lexemes.get(at).map(|lexeme| lexeme.kind)
    }

    /// Whether this is a name or a keyword.
    fn is_word(&self, at: usize) -> bool {
        self.kind(at) == Some(Kind::Name)
    }

    fn is_name(&self, at: usize) -> bool {
        self.is_word(at) && !self.reserved.contains_key(self.word(at))
    }

    #[inline]
    fn starts_line(&self, at: usize) -> bool {
        self.lexemes.get(at).is_none_or(|lexeme| lexeme.starts_line)
    }

    /// That of a lexeme which starts its line.
    fn indentation(&self, at: usize) -> usize {
        let start = self.lexemes.get(at).map_or(0, |lexeme| lexeme.bytes.start);
        let before = self.text.as_bytes()[..start].iter().rev();
        let blanks = before.take_while(|&&byte| byte == b' ' || byte == b'\t');
        blanks
            .map(|&byte| if byte == b'\t' { TAB_WIDTH } else { 1 })
            .sum()
    }

    /// Whether nothing stands between a lexeme and the one before.
    fn is_attached(&self, at: usize) -> bool {
        at > 0 && at < self.len() && self.lexemes[at - 1].bytes.end == self.lexemes[at].bytes.start
    }

    /// The first of `words` from `at` on that lies in no further brackets.
    fn find(&self, words: &[&str], mut at: usize) -> Sure<usize> {
        while !words.contains(&self.word(at)) {
            if self.closes(at) {
                return Err(self.doubt(Doubt::OPEN_STATEMENT, at));
            }
            at = self.after(at);
        }
        Ok(at)
    }

    fn expect(&self, word: &str, at: usize) -> Sure<usize> {
        if self.word(at) == word {
            Ok(at)
        } else {
            Err(self.doubt("unexpected syntax", at))
        }
    }

    /// Applies `rule` until a bracket closes or the file ends, and gives that place.
    #[inline]
    fn repeat(
        &mut self,
        mut at: usize,
        rule: impl Fn(&mut Self, usize) -> Sure<usize>,
    ) -> Sure<usize> {
        while !self.closes(at) {
            let next = rule(self, at)?;
            if next <= at {
                return Err(self.doubt("unexpected syntax", at));
            }
            at = next;
        }
        Ok(at)
    }

    /// Applies `rule` to all between the bracket at `open` and its counterpart.
    #[inline]
    fn inside(
        &mut self,
        open: usize,
        rule: impl Fn(&mut Self, usize) -> Sure<usize>,
    ) -> Sure<usize> {
        let close = self.deeper(open, |skim| skim.repeat(open + 1, rule))?;
        if !self.opens(open) || close != self.partner(open) {
            return Err(self.doubt("unexpected syntax", open));
        }
        Ok(close + 1)
    }

    /// Applies `rule` to all of the file.
    fn whole(&mut self, rule: impl Fn(&mut Self, usize) -> Sure<usize>) -> Sure<()> {
        let end = self.repeat(0, rule)?;
        if end < self.len() {
            return Err(self.doubt("unexpected syntax", end));
        }
        Ok(())
    }

    /// Takes a `step` at a time up to the first of `words`, and gives its place.
    #[inline]
    fn step_to(&mut self, words: &[&str], mut at: usize, step: Rule) -> Sure<usize> {
        while !words.contains(&self.word(at)) {
            if self.closes(at) {
                return Err(self.doubt(Doubt::OPEN_STATEMENT, at));
            }
            at = step(self, at)?;
        }
        Ok(at)
    }

    /// Every recursion passes through here, so that the stack stays small on any input.
    #[inline]
    fn deeper<T>(&mut self, at: usize, work: impl FnOnce(&mut Self) -> Sure<T>) -> Sure<T> {
        if self.depth >= MAX_DEPTH {
            return Err(self.doubt("deep nesting", at));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn mark_statement(&mut self, at: usize) {
        if let Some(lexeme) = self.lexemes.get(at) {
            self.marks.statements.push(lexeme.bytes.clone());
        }
    }

    /// Returns `end`, as does the next.
    fn mark_function(&mut self, start: usize, end: usize) -> usize {
        self.marks.functions.extend(self.bytes(start..end));
        end
    }

    fn mark_import(&mut self, start: usize, end: usize) -> usize {
        self.marks.imports.extend(self.bytes(start..end));
        end
    }

    fn bytes(&self, range: Range<usize>) -> Option<Range<usize>> {
        let lexemes = self.lexemes.get(range)?;
        Some(lexemes.first()?.bytes.start..lexemes.last()?.bytes.end)
    }

    fn doubt(&self, what: &'static str, at: usize) -> Doubt {
        let at = self
            .lexemes
            .get(at)
            .map_or(self.text.len(), |lexeme| lexeme.bytes.start);
        Doubt { what, at }
    }
}
