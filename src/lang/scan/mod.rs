//! Splits a text into lexemes: names, numbers, strings and operators.
//!
//! The scanner goes from left to right. Where the parser has marked an [`Atom`], that is taken
//! whole. Anywhere else the next characters decide, so `x+=f(.5)//y` in Java gives `x` `+=` `f` `(`
//! `.5` `)` and a comment.
//!
//! Strings and comments are also known by their spelling (see [`quotes`]), because a syntax error
//! can hide them from the parser, and many fragments have one.
//!
//! Lexemes and comments are in order, never overlap, and start and end on character boundaries.

mod literals;
mod quotes;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::ops::Range;

use super::marks::Atom;
use super::syntax::{Quote, QuotedName, Syntax};
use super::tokens::Kind;
use literals::number_len;
pub use literals::regex_len;
pub use quotes::Quotes;
use quotes::starts;

/// Operators of several characters, longest first. `>>` is missing because it also closes two
/// generics.
pub const OPERATORS: &[&str] = &[
    "===", "!==", "<<=", "**=", "//=", "...", "..=", "==", "!=", "<=", ">=", "&&", "||", "++",
    "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<", "->", "=>", "::", "..", "**", "//",
    "??", ":=",
];

/// Every byte that comes second in one of the [`OPERATORS`]. Any other spares the search.
const SECOND_BYTES: &[u8] = b"=&|+-<>:.*/?";

/// A stretch of text that will be one token. Keywords and booleans are still [`Kind::Name`]s here.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub bytes: Range<usize>,
    /// Whether a line ends between the previous lexeme and this one.
    pub starts_line: bool,
}

#[derive(Default)]
pub struct Scanned {
    pub lexemes: Vec<Lexeme>,
    pub comments: Vec<Range<usize>>,
    /// What would close the comment or string in which a fragment stops.
    pub missing: Option<String>,
}

pub struct Scanner<'a> {
    pub syntax: &'static Syntax,
    pub text: &'a str,
    /// Whether the text may stop inside a comment or string.
    pub is_fragment: bool,
}

/// What starts at some position, with its length in bytes.
#[derive(Clone, Copy)]
pub enum Found {
    Lexeme(Kind, usize),
    Comment(usize),
}

impl Found {
    fn from_atom(atom: &Atom) -> Self {
        if atom.is_comment {
            Self::Comment(atom.bytes.len())
        } else {
            Self::Lexeme(Kind::String, atom.bytes.len())
        }
    }

    fn len(self) -> usize {
        match self {
            Self::Lexeme(_, len) | Self::Comment(len) => len,
        }
    }
}

impl Scanner<'_> {
    /// `atoms` are those of the whole text. `parse` gives the atoms of a short text on its own.
    pub fn scan(&self, atoms: &[Atom], mut parse: impl FnMut(&str) -> Vec<Atom>) -> Scanned {
        let mut scanned = Scanned::default();
        let mut atoms: VecDeque<Atom> = atoms.iter().cloned().collect();
        let mut quotes = Quotes::new(&self.syntax.fallback, self.is_fragment);
        let mut starts_line = true;
        let mut at = 0;
        while at < self.text.len() {
            let rest = &self.text.as_bytes()[at..];
            let found = if let Some(atom) = take_atom_at(&mut atoms, at) {
                Found::from_atom(&atom)
            } else if matches!(rest, [b'\\', b'\n', ..]) {
                // A backslash joins two lines into one.
                at += 2;
                continue;
            } else if is_blank(rest[0]) {
                starts_line |= rest[0] == b'\n';
                at = self.skip_blank(at, atoms.front());
                continue;
            } else {
                let found = self.by_spelling(at, scanned.lexemes.last(), &mut quotes);
                if let Found::Lexeme(Kind::String, len) = found
                    && self.recover_interpolations(at..at + len, &mut atoms, &mut parse)
                {
                    // The next round finds the string's first piece as an atom.
                    continue;
                }
                found
            };
            let bytes = at..self.text.ceil_char_boundary(at + found.len());
            at = bytes.end;
            match found {
                Found::Comment(_) => scanned.comments.push(bytes),
                Found::Lexeme(kind, _) => {
                    scanned.lexemes.push(Lexeme {
                        kind,
                        bytes,
                        starts_line,
                    });
                    starts_line = false;
                }
            }
        }
        scanned.missing = quotes.missing;
        scanned
    }

    /// Passes blanks. It stops at an atom, since a heredoc may start with spaces.
    #[inline]
    fn skip_blank(&self, at: usize, next_atom: Option<&Atom>) -> usize {
        let end = self.after_blank(at);
        match next_atom {
            Some(atom) => atom.bytes.start.max(at + 1).min(end),
            None => end,
        }
    }

    /// The position after the blank at `at` and the spaces that follow, so that a line end and its
    /// indentation take one step.
    #[inline]
    pub fn after_blank(&self, at: usize) -> usize {
        let after = &self.text.as_bytes()[at + 1..];
        at + 1
            + after
                .iter()
                .take_while(|&&byte| matches!(byte, b' ' | b'\t'))
                .count()
    }

    /// Splits a string like `f"a{x}b"` that a syntax error nearby has hidden from the parser.
    ///
    /// The parser may still read the string on its own. If so, its pieces take the place of the
    /// atoms there, and the result is `true`.
    fn recover_interpolations(
        &self,
        string: Range<usize>,
        atoms: &mut VecDeque<Atom>,
        parse: impl FnOnce(&str) -> Vec<Atom>,
    ) -> bool {
        // Quotes inside an interpolation can make the string longer than it looked, as in
        // `f"{a["k"]}"`. So the parser also gets the rest of the line, up to this many bytes.
        const LOOKAHEAD: usize = 200;
        let start = string.start;
        let end = self.text.ceil_char_boundary(string.end);
        if self.syntax.nodes.interpolations.is_empty()
            || !(self.syntax.interpolates)(&self.text[start..end])
        {
            return false;
        }
        let after = &self.text[end..self.text.ceil_char_boundary(end + LOOKAHEAD)];
        let end = end + after.find('\n').unwrap_or(after.len());
        let found = parse(&self.text[start..end]);
        let starts_with_atom = found
            .first()
            .is_some_and(|first| first.bytes.start == 0 && !first.bytes.is_empty());
        if !starts_with_atom {
            return false;
        }
        drop_atoms_before(atoms, end);
        for (index, mut atom) in found.into_iter().enumerate().rev() {
            // A comment may go on beyond `end`, and is found again by its spelling.
            if index > 0 && atom.is_comment {
                continue;
            }
            atom.bytes = start + atom.bytes.start..start + atom.bytes.end;
            atoms.push_front(atom);
        }
        true
    }

    /// What starts at `at`, where there is neither an atom nor a blank.
    #[inline(always)]
    pub fn by_spelling(&self, at: usize, previous: Option<&Lexeme>, quotes: &mut Quotes) -> Found {
        // Most lexemes are a plain name or sign, and skip all other tests.
        let rest = &self.text.as_bytes()[at..];
        match *rest {
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                let len = ascii_name_len(rest);
                if rest
                    .get(len)
                    .is_some_and(|&next| self.surely_ends_name(next))
                {
                    return Found::Lexeme(Kind::Name, len);
                }
            }
            [
                sign @ (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';'),
                ..,
            ] if !quotes.may_start_with(sign) => {
                return Found::Lexeme(Kind::Operator, 1);
            }
            _ => {}
        }
        self.by_all_rules(at, previous, quotes)
    }

    fn by_all_rules(&self, at: usize, previous: Option<&Lexeme>, quotes: &mut Quotes) -> Found {
        let rest = &self.text[at..];
        let first = rest.chars().next().expect("the scanner stops at the end");
        let may_be_mark = quotes.may_start_with(rest.as_bytes()[0]);
        if first.is_ascii_digit() || self.starts_fraction(at) {
            return Found::Lexeme(Kind::Number, number_len(rest.as_bytes(), self.syntax));
        }
        if first == '\\' && self.syntax.fallback.backslash_escapes {
            return Found::Lexeme(Kind::String, 2.min(rest.len()));
        }
        let mut odd_names = self.syntax.fallback.odd_names.iter();
        if let Some(name) = odd_names.find(|name| starts(rest, name)) {
            return Found::Lexeme(Kind::Name, name.len());
        }
        if let Some(len) = self.quoted_name_len(rest, quotes) {
            return Found::Lexeme(Kind::Name, len);
        }
        // An apostrophe can go on a name, as in Haskell's `x'`, but never starts one.
        if self.is_name_character(first) && first != '\'' {
            let name_len = self.name_len(rest);
            return match quotes.prefixed_string_len(rest, name_len) {
                Some(len) => Found::Lexeme(Kind::String, len),
                None => Found::Lexeme(Kind::Name, name_len),
            };
        }
        if first == '\'' && self.is_tick(at) {
            return Found::Lexeme(Kind::Operator, 1);
        }
        if may_be_mark && let Some(len) = quotes.comment_len(rest, self.may_start_comment(at)) {
            return Found::Comment(len);
        }
        if may_be_mark && let Some(len) = quotes.string_len(rest) {
            return Found::Lexeme(Kind::String, len);
        }
        if first == '/'
            && previous.is_some_and(|previous| self.allows_regex_after(previous))
            && let Some(len) = regex_len(rest.as_bytes())
        {
            return Found::Lexeme(Kind::String, len);
        }
        let len = long_operator(rest).map_or(first.len_utf8(), str::len);
        Found::Lexeme(Kind::Operator, len)
    }

    /// For `@class`, `r#type` or a name in backticks.
    #[inline]
    fn quoted_name_len(&self, rest: &str, quotes: &mut Quotes) -> Option<usize> {
        match self.syntax.quoted_name? {
            QuotedName::Between(mark) => quotes.quoted_len(rest, Quote::Line(mark)),
            QuotedName::After(mark) => {
                let len = self.name_len(rest.strip_prefix(mark)?);
                (len > 0).then_some(mark.len() + len)
            }
        }
    }

    #[inline]
    pub fn name_len(&self, rest: &str) -> usize {
        // Most names are ASCII, which needs neither decoding nor a Unicode table.
        let ascii = ascii_name_len(rest.as_bytes());
        rest[ascii..]
            .find(|character| !self.is_name_character(character))
            .map_or(rest.len(), |len| ascii + len)
    }

    /// False for what may go on a name, or make it the prefix of a string.
    #[inline]
    fn surely_ends_name(&self, next: u8) -> bool {
        let mut extras = self.syntax.name_characters.bytes();
        next.is_ascii() && !matches!(next, b'"' | b'\'' | b'#') && extras.all(|extra| extra != next)
    }

    fn is_name_character(&self, character: char) -> bool {
        let mut extras = self.syntax.name_characters.chars();
        unicode_ident::is_xid_continue(character) || extras.any(|extra| extra == character)
    }

    /// Whether this is `.5`, and not the field of `pair.0` or the bound of `0..5`.
    fn starts_fraction(&self, at: usize) -> bool {
        let continues = |before: char| self.is_name_character(before) || ")]?.".contains(before);
        matches!(self.text.as_bytes()[at..], [b'.', b'0'..=b'9', ..])
            && !self.text[..at].ends_with(continues)
    }

    /// Whether an apostrophe here is an operator, as in `a(1)'`.
    fn is_tick(&self, at: usize) -> bool {
        let ends_value = |before: char| self.is_name_character(before) || ")]}.'".contains(before);
        self.syntax.fallback.ticks_follow_values && self.text[..at].ends_with(ends_value)
    }

    /// In Bash, `a #b` has a comment and `$#` has none.
    fn may_start_comment(&self, at: usize) -> bool {
        !self.syntax.fallback.comments_start_words
            || at == 0
            || self.text[..at].ends_with(char::is_whitespace)
    }

    /// A slash starts a regular expression in `x = /a/`, and divides in `x / a`.
    fn allows_regex_after(&self, previous: &Lexeme) -> bool {
        let spelling = &self.text[previous.bytes.clone()];
        self.syntax.fallback.regex_after.contains(&spelling)
    }
}

/// Takes the atom that starts at `at`, unless it is empty. Those that were passed are dropped.
#[inline]
fn take_atom_at(atoms: &mut VecDeque<Atom>, at: usize) -> Option<Atom> {
    drop_atoms_before(atoms, at);
    let atom = atoms.pop_front_if(|atom| atom.bytes.start == at);
    atom.filter(|atom| !atom.bytes.is_empty())
}

#[inline]
fn drop_atoms_before(atoms: &mut VecDeque<Atom>, at: usize) {
    while atoms.front().is_some_and(|atom| atom.bytes.start < at) {
        atoms.pop_front();
    }
}

#[inline]
fn ascii_name_len(rest: &[u8]) -> usize {
    const IS_IN_NAME: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < table.len() {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
            byte += 1;
        }
        table
    };
    let bytes = rest.iter();
    bytes
        .take_while(|&&byte| IS_IN_NAME[usize::from(byte)])
        .count()
}

/// `contains`, but quicker in a long text.
pub fn holds(text: &str, word: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some()
}

#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte.is_ascii_control()
}

/// The one of the [`OPERATORS`] with which `rest` starts.
fn long_operator(rest: &str) -> Option<&'static str> {
    if !SECOND_BYTES.contains(rest.as_bytes().get(1)?) {
        return None;
    }
    OPERATORS
        .iter()
        .copied()
        .find(|operator| starts(rest, operator))
}
