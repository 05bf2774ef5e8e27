//! Finds where a string or comment ends, by spelling alone.
//!
//! An opening quote that is never closed is treated in one of two ways. In a file it starts no
//! string, so that one stray quote does not hide all code after it. A fragment may well stop inside
//! a string that spans lines, so there the string runs to the end.
//!
//! A failed search is remembered. Otherwise `/* /* /* ...` would be searched to its end from each
//! `/*`, in quadratic time.
//!
//! Each search takes `rest`, the text from the scanner's position on, and gives a length in bytes.

use super::literals::{character_len, plain_character_len};
use crate::lang::syntax::{Fallback, Quote, lists};

/// The most bytes that a name before a quote may have to belong to it, as in Scala's `raw"a"`.
const LONGEST_PREFIX: usize = 3;
/// A heredoc's first line must end within this many bytes.
const LONGEST_LABEL: usize = 200;

/// The searches of one pass over a text.
pub struct Quotes {
    fallback: &'static Fallback,
    is_fragment: bool,
    /// For each byte, whether a quote, a comment or an odd name may start with it.
    may_start: [bool; 256],
    /// The latest for each opening quote.
    failures: Vec<Failure>,
    /// What would close the comment or string in which a fragment stops.
    pub missing: Option<String>,
}

/// A search for a closing quote that found none.
struct Failure {
    open: &'static str,
    /// How many bytes of the text were left where it gave up.
    bytes_left: usize,
}

impl Quotes {
    pub fn new(fallback: &'static Fallback, is_fragment: bool) -> Self {
        let quotes = fallback.quotes.iter().map(|quote| quote.opener());
        let block_comments = fallback.block_comments.iter().map(|&(open, _)| open);
        let others = fallback.line_comments.iter().chain(fallback.odd_names);
        let mut may_start = [false; 256];
        for mark in quotes.chain(block_comments).chain(others.copied()) {
            may_start[usize::from(mark.as_bytes()[0])] = true;
        }
        Self {
            fallback,
            is_fragment,
            may_start,
            failures: Vec::new(),
            missing: None,
        }
    }

    #[inline]
    pub fn may_start_with(&self, byte: u8) -> bool {
        self.may_start[usize::from(byte)]
    }

    pub fn comment_len(&mut self, rest: &str, may_start_line_comment: bool) -> Option<usize> {
        let starts_any = |marks: &[&str]| marks.iter().any(|mark| starts(rest, mark));
        if starts_any(self.fallback.not_comments) {
            return None;
        }
        let mut block_comments = self.fallback.block_comments.iter();
        if let Some(&(open, close)) = block_comments.find(|(open, _)| starts(rest, open)) {
            let len = self.quoted_len(rest, Quote::Raw(open, close))?;
            if self.fallback.comments_nest {
                return self.nested_len(rest, open, close).or(Some(len));
            }
            return Some(len);
        }
        let is_line_comment = may_start_line_comment && starts_any(self.fallback.line_comments);
        is_line_comment.then(|| rest.find('\n').unwrap_or(rest.len()))
    }

    /// For a comment that may hold others, if as many close as open.
    fn nested_len(&mut self, rest: &str, open: &'static str, close: &'static str) -> Option<usize> {
        if self.has_failed(close, rest) {
            return None;
        }
        let (open_bytes, close_bytes) = (open.as_bytes(), close.as_bytes());
        let mut depth = 1;
        let mut at = open.len();
        while depth > 0 {
            let ahead = &rest.as_bytes()[at..];
            let Some(skipped) = memchr::memchr2(open_bytes[0], close_bytes[0], ahead) else {
                self.record_failure(close, 0);
                return None;
            };
            at += skipped;
            if ahead[skipped..].starts_with(close_bytes) {
                depth -= 1;
                at += close.len();
            } else if ahead[skipped..].starts_with(open_bytes) {
                depth += 1;
                at += open.len();
            } else {
                at += 1;
            }
        }
        Some(at)
    }

    pub fn string_len(&mut self, rest: &str) -> Option<usize> {
        for &quote in self.fallback.quotes {
            if let Some(len) = self.quoted_len(rest, quote) {
                return Some(len);
            }
        }
        None
    }

    /// For a string that starts with a name of `name_len` bytes, like `rb'a'`.
    #[inline]
    pub fn prefixed_string_len(&mut self, rest: &str, name_len: usize) -> Option<usize> {
        if name_len > LONGEST_PREFIX || !rest[name_len..].starts_with(['"', '\'', '#']) {
            return None;
        }
        // The name may be part of the opening quote itself, as in Rust's `r#"`.
        if let Some(len) = self.string_len(rest) {
            return Some(len);
        }
        let (name, string) = rest.split_at(name_len);
        if !lists(self.fallback.quote_prefixes, &name.to_ascii_lowercase()) {
            return None;
        }
        Some(name_len + self.string_len(string)?)
    }

    pub fn quoted_len(&mut self, rest: &str, quote: Quote) -> Option<usize> {
        let (open, close) = match quote {
            Quote::Line(mark) | Quote::Doubled(mark) | Quote::Multiline(mark) => (mark, mark),
            Quote::Raw(open, close) => (open, close),
            Quote::Heredoc(open) => return self.heredoc_len(rest, open),
            Quote::Character => return character_len(rest),
            Quote::PlainCharacter => return plain_character_len(rest),
        };
        if !starts(rest, open) || self.has_failed(open, rest) {
            return None;
        }
        // The search jumps to the next of three bytes. A quote with no use for one of them looks
        // for the closer's first byte twice.
        let closer = close.as_bytes()[0];
        let (escape, line_end) = match quote {
            Quote::Line(_) => (b'\\', b'\n'),
            Quote::Doubled(_) => (closer, b'\n'),
            Quote::Multiline(_) => (b'\\', closer),
            _ => (closer, closer),
        };
        let is_doubled = matches!(quote, Quote::Doubled(_));
        let bytes = rest.as_bytes();
        let mut at = open.len();
        while at < bytes.len() {
            let ahead = &bytes[at..];
            at += memchr::memchr3(closer, escape, line_end, ahead).unwrap_or(ahead.len());
            match &bytes[at..] {
                [first, second, ..] if is_doubled && [*first, *second] == [closer; 2] => at += 2,
                ahead if ahead.starts_with(close.as_bytes()) => return Some(at + close.len()),
                [byte, ..] if *byte == closer => at += 1,
                [b'\\', ..] => at += 2,
                _ => break,
            }
        }
        if self.is_fragment && !matches!(quote, Quote::Line(_) | Quote::Doubled(_)) {
            self.missing = Some(close.into());
            return Some(rest.trim_end().len());
        }
        self.record_failure(open, rest.len().saturating_sub(at));
        None
    }

    /// From `<<<END` to the `END` that starts a later line.
    fn heredoc_len(&mut self, rest: &str, open: &'static str) -> Option<usize> {
        let body = rest.strip_prefix(open)?;
        if self.has_failed(open, rest) {
            return None;
        }
        if body.len() > LONGEST_LABEL && !body.as_bytes()[..LONGEST_LABEL].contains(&b'\n') {
            return None;
        }
        let mut lines = body.split_inclusive('\n');
        let first_line = lines.next()?;
        let label = first_line.trim().trim_matches(['"', '\'']);
        if label.is_empty() || !label.chars().all(is_label_character) {
            return None;
        }
        let mut len = open.len() + first_line.len();
        for line in lines {
            len += line.len();
            if let Some(after) = line.trim_start().strip_prefix(label)
                && !after.starts_with(is_label_character)
            {
                return Some(len - after.len());
            }
        }
        self.record_failure(open, 0);
        if !self.is_fragment {
            return None;
        }
        self.missing = Some(format!("{label}\n"));
        Some(rest.trim_end().len())
    }

    /// Whether `rest` starts in a stretch where the search for this quote's end has failed before.
    fn has_failed(&self, open: &str, rest: &str) -> bool {
        self.failures
            .iter()
            .any(|failure| failure.open == open && rest.len() > failure.bytes_left)
    }

    fn record_failure(&mut self, open: &'static str, bytes_left: usize) {
        self.failures.retain(|failure| failure.open != open);
        self.failures.push(Failure { open, bytes_left });
    }
}

fn is_label_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// `starts_with`, without a call to `memcmp` for the many marks that differ in their first byte.
#[inline]
pub fn starts(text: &str, mark: &str) -> bool {
    text.as_bytes().first() == mark.as_bytes().first() && text.starts_with(mark)
}
