//! Splits a text into lexemes by spelling, and takes comments and strings from the parser where it has them.

mod literals;

use std::collections::VecDeque;
use std::ops::Range;

use super::marks::Atom;
use super::syntax::{Quote, Syntax, lists};
use super::tokens::Kind;
use literals::{character_len, number_len, regex_len};

/// Operators of several characters, longest first. `>>` is missing because it also closes two generics.
pub const OPERATORS: &[&str] = &[
    "===", "!==", "<<=", "**=", "//=", "...", "..=", "==", "!=", "<=", ">=", "&&", "||", "++",
    "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<", "->", "=>", "::", "..", "**", "//",
    "??", ":=",
];

/// Keywords and booleans are still [`Kind::Name`]s here.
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

impl Scanned {
    /// Whether the scanner has found this string by itself.
    pub fn has(&self, atom: &Atom) -> bool {
        let found = self
            .lexemes
            .binary_search_by_key(&atom.bytes.start, |lexeme| lexeme.bytes.start);
        found.is_ok_and(|index| {
            self.lexemes[index].kind == Kind::String && self.lexemes[index].bytes == atom.bytes
        })
    }
}

pub struct Scanner<'a> {
    pub syntax: &'static Syntax,
    pub text: &'a str,
    /// A fragment may stop inside a comment or string. In a file, one left open must not hide the rest.
    pub is_fragment: bool,
}

/// `starts_with`, without a call to `memcmp` for the many marks that differ in their first byte.
fn starts(text: &str, mark: &str) -> bool {
    text.as_bytes().first() == mark.as_bytes().first() && text.starts_with(mark)
}

impl Scanner<'_> {
    /// `parse` gives the atoms of a short text on its own.
    pub fn scan(&self, atoms: &[Atom], mut parse: impl FnMut(&str) -> Vec<Atom>) -> Scanned {
        let mut scanned = Scanned::default();
        let mut atoms: VecDeque<Atom> = atoms.iter().cloned().collect();
        let (mut at, mut starts_line) = (0, true);
        let mut unclosed = Unclosed::default();
        while at < self.text.len() {
            while atoms.pop_front_if(|atom| atom.bytes.start < at).is_some() {}
            let atom = atoms.pop_front_if(|atom| atom.bytes.start == at);
            let (kind, len) = match (atom, &self.text.as_bytes()[at..]) {
                (Some(atom), _) if !atom.bytes.is_empty() => {
                    ((!atom.is_comment).then_some(Kind::String), atom.bytes.len())
                }
                (_, [b'\\', b'\n', ..]) => {
                    at += 2;
                    continue;
                }
                (_, [byte @ (..=b' ' | 0x7f), rest @ ..]) => {
                    starts_line |= *byte == b'\n';
                    let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
                    at = atoms
                        .front()
                        .map_or(usize::MAX, |atom| atom.bytes.start.max(at + 1))
                        .min(at + 1 + spaces);
                    continue;
                }
                _ => match self.lexeme(at, scanned.lexemes.last(), &mut unclosed) {
                    (Some(Kind::String), len)
                        if self.recover_interpolations(at..at + len, &mut atoms, &mut parse) =>
                    {
                        continue;
                    }
                    lexeme => lexeme,
                },
            };
            let bytes = at..self.text.ceil_char_boundary(at + len);
            at = bytes.end;
            match kind {
                Some(kind) => scanned.lexemes.push(Lexeme {
                    kind,
                    bytes,
                    starts_line: std::mem::take(&mut starts_line),
                }),
                None => scanned.comments.push(bytes),
            }
        }
        Scanned {
            missing: unclosed.at_end,
            ..scanned
        }
    }

    /// A syntax error nearby has hidden this string from the parser, which may still read it on its own.
    /// If so, its pieces take the place of the atoms there.
    fn recover_interpolations(
        &self,
        string: Range<usize>,
        atoms: &mut VecDeque<Atom>,
        parse: impl FnOnce(&str) -> Vec<Atom>,
    ) -> bool {
        // Quotes inside an interpolation can make the string longer than it looked.
        const LOOKAHEAD: usize = 200;
        let (start, end) = (string.start, self.text.ceil_char_boundary(string.end));
        if self.syntax.nodes.interpolations.is_empty()
            || !(self.syntax.interpolates)(&self.text[start..end])
        {
            return false;
        }
        let after = &self.text[end..self.text.ceil_char_boundary(end + LOOKAHEAD)];
        let end = end + after.find('\n').unwrap_or(after.len());
        let found = parse(&self.text[start..end]);
        if found
            .first()
            .is_none_or(|first| first.bytes.start > 0 || first.bytes.is_empty())
        {
            return false;
        }
        while atoms.pop_front_if(|atom| atom.bytes.start < end).is_some() {}
        // A comment may go on beyond the cut, and is found again by its spelling.
        let whole = found
            .into_iter()
            .enumerate()
            .filter(|(index, atom)| *index == 0 || !atom.is_comment);
        whole.rev().for_each(|(_, atom)| {
            atoms.push_front(Atom {
                bytes: start + atom.bytes.start..start + atom.bytes.end,
                ..atom
            })
        });
        true
    }

    /// The kind and length of what starts at `at`. A comment has no kind.
    fn lexeme(
        &self,
        at: usize,
        previous: Option<&Lexeme>,
        unclosed: &mut Unclosed,
    ) -> (Option<Kind>, usize) {
        let rest = &self.text[at..];
        let first = rest.chars().next().expect("the scanner stops at the end");
        if matches!(first, '(' | ')' | ',' | ';' | '}' | ']') {
            return (Some(Kind::Operator), 1);
        }
        if first.is_ascii_digit() || self.starts_fraction(at) {
            return (Some(Kind::Number), number_len(rest.as_bytes()));
        }
        if first == '\\' && self.syntax.fallback.backslash_escapes {
            return (Some(Kind::String), 2.min(rest.len()));
        }
        if self.is_name_character(first) && first != '\'' {
            let ascii = rest
                .bytes()
                .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
                .count();
            let len = rest[ascii..]
                .find(|character| !self.is_name_character(character))
                .map_or(rest.len(), |len| ascii + len);
            let string = self.prefixed_string(rest, len, unclosed);
            return string.map_or((Some(Kind::Name), len), |len| (Some(Kind::String), len));
        }
        let may_comment = !self.syntax.fallback.comments_start_words
            || at == 0
            || self.text[..at].ends_with(char::is_whitespace);
        if let Some(len) = may_comment.then(|| self.comment(rest, unclosed)).flatten() {
            return (None, len);
        }
        let expects_value = |previous: &Lexeme| {
            self.syntax
                .fallback
                .regex_after
                .contains(&&self.text[previous.bytes.clone()])
        };
        let regex = || {
            (first == '/' && previous.is_some_and(expects_value))
                .then(|| regex_len(rest.as_bytes()))?
        };
        if let Some(len) = self.string(rest, unclosed).or_else(regex) {
            return (Some(Kind::String), len);
        }
        let compound = rest
            .as_bytes()
            .get(1)
            .is_some_and(|second| b"=&|+-<>:.*/?".contains(second));
        let operator = compound
            .then(|| OPERATORS.iter().find(|operator| starts(rest, operator)))
            .flatten();
        (
            Some(Kind::Operator),
            operator.map_or(first.len_utf8(), |operator| operator.len()),
        )
    }

    fn is_name_character(&self, character: char) -> bool {
        unicode_ident::is_xid_continue(character)
            || self
                .syntax
                .name_characters
                .chars()
                .any(|extra| extra == character)
    }

    /// Whether this is `.5`, and not the field of `pair.0` or the bound of `0..5`.
    fn starts_fraction(&self, at: usize) -> bool {
        let continues = |before: char| self.is_name_character(before) || ")]?.".contains(before);
        matches!(self.text.as_bytes()[at..], [b'.', b'0'..=b'9', ..])
            && !self.text[..at].ends_with(continues)
    }

    fn comment(&self, rest: &str, unclosed: &mut Unclosed) -> Option<usize> {
        let fallback = &self.syntax.fallback;
        if let Some((open, close)) = fallback
            .block_comment
            .filter(|(open, _)| starts(rest, open))
        {
            return self.delimited(rest, Quote::Raw(open, close), unclosed);
        }
        let is_comment = fallback.line_comments.iter().any(|open| starts(rest, open));
        is_comment.then(|| rest.find('\n').unwrap_or(rest.len()))
    }

    fn prefixed_string(
        &self,
        rest: &str,
        name_len: usize,
        unclosed: &mut Unclosed,
    ) -> Option<usize> {
        if name_len > 3 || !rest[name_len..].starts_with(['"', '\'', '#']) {
            return None;
        }
        let is_prefix = lists(
            self.syntax.fallback.quote_prefixes,
            &rest[..name_len].to_ascii_lowercase(),
        );
        self.string(rest, unclosed).or_else(|| {
            Some(name_len + self.string(is_prefix.then(|| &rest[name_len..])?, unclosed)?)
        })
    }

    fn string(&self, rest: &str, unclosed: &mut Unclosed) -> Option<usize> {
        self.syntax
            .fallback
            .quotes
            .iter()
            .find_map(|&quote| self.delimited(rest, quote, unclosed))
    }

    fn heredoc(&self, rest: &str, open: &'static str, unclosed: &mut Unclosed) -> Option<usize> {
        const LONGEST_LABEL: usize = 200;
        let body = rest
            .strip_prefix(open)
            .filter(|_| !unclosed.covers(open, rest))?;
        if body.len() > LONGEST_LABEL && !body.as_bytes()[..LONGEST_LABEL].contains(&b'\n') {
            return None;
        }
        let mut lines = body.split_inclusive('\n');
        let first = lines.next()?;
        let is_label = |character: char| character.is_alphanumeric() || character == '_';
        let label = Some(first.trim().trim_matches(['"', '\'']))
            .filter(|label| !label.is_empty() && label.chars().all(is_label))?;
        let mut len = open.len() + first.len();
        for line in lines {
            len += line.len();
            if let Some(after) = line
                .trim_start()
                .strip_prefix(label)
                .filter(|after| !after.starts_with(is_label))
            {
                return Some(len - after.len());
            }
        }
        unclosed.record(open, 0);
        unclosed.at_end = self.is_fragment.then(|| format!("{label}\n"));
        self.is_fragment.then(|| rest.trim_end().len())
    }

    fn delimited(&self, rest: &str, quote: Quote, unclosed: &mut Unclosed) -> Option<usize> {
        let (open, close) = match quote {
            Quote::Line(mark) | Quote::Multiline(mark) => (mark, mark),
            Quote::Raw(open, close) => (open, close),
            Quote::Heredoc(open) => return self.heredoc(rest, open, unclosed),
            Quote::Character => return character_len(rest),
        };
        if !starts(rest, open) || unclosed.covers(open, rest) {
            return None;
        }
        let (bytes, mut at, first) = (rest.as_bytes(), open.len(), close.as_bytes()[0]);
        let (escape, limit) = match quote {
            Quote::Line(_) => (b'\\', b'\n'),
            Quote::Multiline(_) => (b'\\', first),
            _ => (first, first),
        };
        while let Some(ahead) = bytes.get(at..).filter(|ahead| !ahead.is_empty()) {
            at += memchr::memchr3(first, escape, limit, ahead).unwrap_or(ahead.len());
            match &bytes[at..] {
                ahead if ahead.starts_with(close.as_bytes()) => return Some(at + close.len()),
                [byte, ..] if *byte == first => at += 1,
                [b'\\', ..] => at += 2,
                _ => break,
            }
        }
        if self.is_fragment && !matches!(quote, Quote::Line(_)) {
            unclosed.at_end = Some(close.into());
            return Some(rest.trim_end().len());
        }
        unclosed.record(open, rest.len().saturating_sub(at));
        None
    }
}

#[derive(Default)]
struct Unclosed {
    /// How far the search for each closing quote has failed, as the bytes left after it. Searching
    /// again from every later opening quote would take quadratic time.
    failures: Vec<(&'static str, usize)>,
    at_end: Option<String>,
}

impl Unclosed {
    fn covers(&self, open: &str, rest: &str) -> bool {
        self.failures
            .iter()
            .any(|&(other, left)| other == open && rest.len() > left)
    }

    fn record(&mut self, open: &'static str, left: usize) {
        self.failures.retain(|&(other, _)| other != open);
        self.failures.push((open, left));
    }
}
