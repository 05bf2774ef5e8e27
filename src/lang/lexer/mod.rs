//! Finds the strings and comments of a whole file without a parser, or says that it cannot.
//!
//! The [scanner](super::scan) knows plain strings and comments from the language's record. The
//! lexer adds what it otherwise learns from the parse tree: code inside strings, regular
//! expressions, heredocs. At the bytes that its language's file here lists as `STARTS`, it asks
//! that file before the scanner.
//!
//! A string with code inside comes out in the same pieces as from the tree, and the code between
//! them is lexed by a nested call:
//!
//! ```text
//! `a${f(x)}b`      `a${   f  (  x  )   }b`
//! ```
//!
//! Where the text could mean two things, the answer is a [`Doubt`], and the file goes to the parser.
//! A language without a grammar has none to go to. There the lexer reads on as well as it can, and
//! a string is one lexeme, whatever is inside.

mod assembly;
mod c;
mod csharp;
mod css;
mod elixir;
mod fortran;
mod javascript;
mod perl;
mod php;
mod python;
mod ruby;
mod rust;
mod verilog;

use std::ops::Range;

use super::doubt::{Doubt, MAX_DEPTH, Sure};
use super::scan::{Found, Lexeme, Quotes, Scanned, Scanner, is_blank};
use super::syntax::{Lexing, Quote};
use super::tokens::Kind;

/// What the lexer found. Positions are indexes of lexemes.
#[derive(Default)]
pub struct Lexed {
    pub scanned: Scanned,
    /// The first and the last piece of each string with code inside.
    pub split_strings: Vec<(usize, usize)>,
    /// Where the code is interrupted: by a heredoc's body in Ruby, or by `?>` in PHP. A range is
    /// empty if nothing but white space stands there.
    pub interludes: Vec<Range<usize>>,
}

pub struct Lexer<'a> {
    scanner: Scanner<'a>,
    quotes: Quotes,
    literal: Literal,
    /// For each byte, whether `literal` wants to be asked there.
    is_asked: [bool; 256],
    lexed: Lexed,
    /// The next byte to read.
    at: usize,
    starts_line: bool,
    /// How many strings lie around `at`.
    depth: usize,
    /// Those whose bodies start on the next line.
    heredocs: Vec<ruby::Heredoc<'a>>,
}

/// A string that the lexer is inside of.
struct OpenString {
    /// The index that its first piece has, or will have.
    first: usize,
}

/// Reads a string or comment that the record cannot describe, and tells whether there was one.
type Literal = fn(&mut Lexer) -> Sure<bool>;

/// A language's own rule, and the bytes at which it is asked.
fn literal_of(lexing: Lexing) -> (&'static str, Literal) {
    match lexing {
        Lexing::Assembly => (assembly::STARTS, assembly::literal),
        Lexing::C => (c::STARTS, c::literal),
        Lexing::Cpp => (c::STARTS, c::cpp_literal),
        Lexing::CSharp => (csharp::STARTS, csharp::literal),
        Lexing::Css => (css::STARTS, css::literal),
        Lexing::Elixir => (elixir::STARTS, elixir::literal),
        Lexing::Fortran => (fortran::STARTS, fortran::literal),
        Lexing::JavaScript => (javascript::STARTS, javascript::untyped_literal),
        Lexing::Perl => (perl::STARTS, perl::literal),
        Lexing::Php => (php::STARTS, php::literal),
        Lexing::Python => (python::STARTS, python::literal),
        Lexing::Ruby => (ruby::STARTS, ruby::literal),
        Lexing::Rust => (rust::STARTS, rust::literal),
        Lexing::TypeScript => (javascript::STARTS, javascript::literal),
        Lexing::Verilog => (verilog::STARTS, verilog::literal),
        Lexing::Go | Lexing::Java | Lexing::Sketch => ("", |_| Ok(false)),
    }
}

pub fn lex(scanner: Scanner, lexing: Lexing) -> Sure<Lexed> {
    let (starts, literal) = literal_of(lexing);
    let text = scanner.text;
    let mut lexer = Lexer {
        quotes: Quotes::new(&scanner.syntax.fallback, scanner.is_fragment),
        scanner,
        literal,
        is_asked: [false; 256],
        lexed: Lexed::default(),
        at: 0,
        starts_line: true,
        depth: 0,
        heredocs: Vec::new(),
    };
    for byte in starts.bytes() {
        lexer.is_asked[usize::from(byte)] = true;
    }
    lexer.lexed.scanned.lexemes.reserve(text.len() / 6);
    match lexing {
        Lexing::Php => php::opening(&mut lexer)?,
        Lexing::C | Lexing::Cpp | Lexing::CSharp | Lexing::Go | Lexing::Java => {}
        _ => skip_shebang(&mut lexer),
    }
    while lexer.at < text.len() {
        match lexer.step() {
            // Something is not closed. To search for each such end anew would take quadratic time.
            Err(_) if !lexer.may_doubt() => lexer.is_asked.fill(false),
            result => result?,
        }
    }
    Ok(lexer.lexed)
}

/// Skips a first line like `#!/usr/bin/env node`. Rust's `#![no_std]` is none.
fn skip_shebang(lexer: &mut Lexer) {
    if let Some(rest) = lexer.rest().strip_prefix(b"#!")
        && !rest.trim_ascii_start().starts_with(b"[")
    {
        lexer.push_comment(lexer.line_end(0));
    }
}

impl<'a> Lexer<'a> {
    /// Reads some blanks, a comment, a lexeme, or a whole string with the code in it.
    #[inline]
    fn step(&mut self) -> Sure<()> {
        let byte = self.byte(self.at);
        if self.is_asked[usize::from(byte)] && (self.literal)(self)? {
            return Ok(());
        }
        if is_blank(byte) {
            self.starts_line |= byte == b'\n';
            self.at = self.scanner.after_blank(self.at);
            return Ok(());
        }
        if byte == b'\\' && self.byte(self.at + 1) == b'\n' {
            self.at += 2;
            return Ok(());
        }
        let previous = self.lexed.scanned.lexemes.last();
        let found = self
            .scanner
            .by_spelling(self.at, previous, &mut self.quotes);
        match found {
            Found::Comment(len) => self.push_comment(self.at + len),
            Found::Lexeme(Kind::Operator, _) if self.is_quote(byte) && self.may_doubt() => {
                return Err(self.doubt(Doubt::OPEN_QUOTE));
            }
            Found::Lexeme(kind, len) => self.push(kind, self.at + len),
        }
        Ok(())
    }

    fn may_doubt(&self) -> bool {
        self.scanner.syntax.grammar.is_some()
    }

    /// Leaves the rest of a line to the scanner, which takes a stray quote for punctuation.
    fn rest_of_line_by_spelling(&mut self) {
        while !matches!(self.rest(), [] | [b'\n', ..]) {
            if self.rest().starts_with(b"\\\n") {
                self.at += 2;
            } else if is_blank(self.byte(self.at)) {
                self.at += 1;
            } else {
                match self.scanner.by_spelling(self.at, None, &mut self.quotes) {
                    Found::Comment(len) => self.push_comment(self.at + len),
                    Found::Lexeme(kind, len) => self.push(kind, self.at + len),
                }
            }
        }
    }

    /// An apostrophe that starts no character may be punctuation, as in Rust's `'a`.
    #[inline]
    fn is_quote(&self, byte: u8) -> bool {
        let mut quotes = self.scanner.syntax.fallback.quotes.iter();
        byte == b'"' || (byte == b'\'' && !quotes.any(|quote| matches!(quote, Quote::Character)))
    }

    /// Ends a piece of a string at `start`, and lexes code from there up to one of `stops` that
    /// lies outside the code's own brackets. The next piece starts with that byte.
    fn interpolation(&mut self, start: usize, stops: &[u8]) -> Sure<()> {
        self.push_piece(start);
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.doubt("deep nesting"));
        }
        let mut brackets = 0usize;
        loop {
            if self.at >= self.text().len() {
                return Err(self.doubt("an interpolation that is not closed"));
            }
            let byte = self.byte(self.at);
            match byte {
                b'!' if self.byte(self.at + 1) == b'=' => {}
                _ if brackets == 0 && stops.contains(&byte) => break,
                _ => {}
            }
            let first = self.lexemes().len();
            self.step()?;
            if self.lexemes().len() == first + 1 && self.lexemes()[first].kind == Kind::Operator {
                match byte {
                    b'(' | b'[' | b'{' => brackets += 1,
                    b')' | b']' | b'}' => brackets = brackets.saturating_sub(1),
                    _ => {}
                }
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn open_string(&self) -> OpenString {
        OpenString {
            first: self.lexemes().len(),
        }
    }

    /// Adds the last piece, which ends at `end`.
    fn close_string(&mut self, string: OpenString, end: usize) {
        self.push_piece(end);
        let last = self.lexemes().len() - 1;
        if last > string.first {
            self.lexed.split_strings.push((string.first, last));
        }
    }

    fn push_piece(&mut self, end: usize) {
        if end > self.at {
            self.push(Kind::String, end);
        }
    }

    /// Adds a lexeme from the current position to `end`.
    #[inline]
    fn push(&mut self, kind: Kind, end: usize) {
        let end = self.text().ceil_char_boundary(end);
        self.lexed.scanned.lexemes.push(Lexeme {
            kind,
            bytes: self.at..end,
            starts_line: self.starts_line,
        });
        self.at = end;
        self.starts_line = false;
    }

    fn push_comment(&mut self, end: usize) {
        let end = self.text().ceil_char_boundary(end);
        self.lexed.scanned.comments.push(self.at..end);
        self.at = end;
    }

    fn text(&self) -> &'a str {
        self.scanner.text
    }

    fn rest(&self) -> &'a [u8] {
        self.bytes_from(self.at)
    }

    fn bytes_from(&self, at: usize) -> &'a [u8] {
        self.text().as_bytes().get(at..).unwrap_or_default()
    }

    /// Zero past the end.
    #[inline]
    fn byte(&self, at: usize) -> u8 {
        self.text().as_bytes().get(at).copied().unwrap_or(0)
    }

    /// How many bytes from `at` on are `byte`.
    fn run_of(&self, byte: u8, at: usize) -> usize {
        let rest = self.bytes_from(at).iter();
        rest.take_while(|&&next| next == byte).count()
    }

    /// The end of the letters, digits and underscores from `at` on.
    fn word_end(&self, at: usize) -> usize {
        let rest = self.bytes_from(at).iter();
        at + rest.take_while(|&&byte| is_word_byte(byte)).count()
    }

    fn line_end(&self, at: usize) -> usize {
        let rest = self.bytes_from(at);
        at + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
    }

    /// The position just after the first `closer` from `at` on.
    fn end_of(&self, closer: &[u8], at: usize) -> Sure<usize> {
        match memchr::memmem::find(self.bytes_from(at), closer) {
            Some(len) => Ok(at + len + closer.len()),
            None => Err(self.doubt(Doubt::OPEN_QUOTE)),
        }
    }

    /// The position after the counterpart of the delimiter at `open`. Brackets nest.
    fn delimited_end(&self, open: usize) -> Sure<usize> {
        let opener = self.string_byte(open)?;
        let mut depth = 1;
        let mut at = open + 1;
        while depth > 0 {
            match self.string_byte(at)? {
                byte if byte == closer_of(opener) => depth -= 1,
                byte if byte == opener => depth += 1,
                b'\\' => at += 1,
                _ => {}
            }
            at += 1;
        }
        Ok(at)
    }

    fn is_at_margin(&self) -> bool {
        self.at == 0 || self.byte(self.at - 1) == b'\n'
    }

    /// The byte at `at`, which must lie in the text since a string is still open.
    fn string_byte(&self, at: usize) -> Sure<u8> {
        let byte = self.text().as_bytes().get(at).copied();
        byte.ok_or_else(|| self.doubt(Doubt::OPEN_QUOTE))
    }

    fn lexemes(&self) -> &[Lexeme] {
        &self.lexed.scanned.lexemes
    }

    /// The lexeme so many places back, where 1 is the last.
    fn back(&self, places: usize) -> Option<&Lexeme> {
        self.lexemes()
            .get(self.lexemes().len().checked_sub(places)?)
    }

    /// Its spelling, or nothing before the first.
    fn spelling_back(&self, places: usize) -> &'a str {
        let lexeme = self.back(places);
        lexeme.map_or("", |lexeme| &self.text()[lexeme.bytes.clone()])
    }

    fn kind_back(&self, places: usize) -> Option<Kind> {
        self.back(places).map(|lexeme| lexeme.kind)
    }

    /// Whether nothing stands between the last lexeme and the one before.
    fn last_is_attached(&self) -> bool {
        matches!(self.lexemes(), [.., before, last] if before.bytes.end == last.bytes.start)
    }

    fn doubt(&self, what: &'static str) -> Doubt {
        Doubt { what, at: self.at }
    }
}

/// A delimiter that is no bracket closes itself.
fn closer_of(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        other => other,
    }
}

/// Every byte of a character beyond ASCII counts.
fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
