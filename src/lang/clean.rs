//! Removes the differences that editors and word processors make, and remembers where things were.
//!
//! A zero-width space inside `total` must not split the name. But a report must still point at the
//! right column of the file, where that name takes six characters.

use std::borrow::Cow;
use std::ops::Range;

/// Turns CRLF and CR into LF. Lines and columns stay as they are.
pub fn unify_newlines(text: &str) -> Cow<'_, str> {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// A text with plain spaces and without invisible characters.
pub struct Clean<'a> {
    pub text: Cow<'a, str>,
    /// The character offset in the original of each byte. Empty for ASCII, where they are equal.
    offsets: Vec<u32>,
    /// The character offset at which each line of the original starts.
    pub line_starts: Vec<u32>,
}

/// Where a stretch of the clean text lay in the original, in characters.
pub struct Origin {
    pub start: u32,
    pub width: u32,
}

impl<'a> Clean<'a> {
    pub fn new(original: &'a str) -> Self {
        let original = unify_newlines(original);
        let mut line_starts = vec![0];
        if original.is_ascii() {
            for newline in memchr::memchr_iter(b'\n', original.as_bytes()) {
                line_starts.push(newline as u32 + 1);
            }
            return Self {
                text: original,
                offsets: Vec::new(),
                line_starts,
            };
        }
        let mut text = String::with_capacity(original.len());
        let mut offsets = Vec::with_capacity(original.len());
        let mut rest = &*original;
        let mut offset = 0;
        loop {
            // Even here nearly all is ASCII, which is copied in runs.
            let (ascii, later) = rest.split_at(rest.bytes().take_while(u8::is_ascii).count());
            let newlines = memchr::memchr_iter(b'\n', ascii.as_bytes());
            line_starts.extend(newlines.map(|newline| offset + newline as u32 + 1));
            text.push_str(ascii);
            offsets.extend(offset..offset + ascii.len() as u32);
            offset += ascii.len() as u32;
            let Some(character) = later.chars().next() else {
                break;
            };
            match character {
                _ if is_dropped(character) => {}
                _ if character.is_whitespace() => text.push(' '),
                _ => text.push(character),
            }
            offsets.resize(text.len(), offset);
            offset += 1;
            rest = &later[character.len_utf8()..];
        }
        Self {
            text: text.into(),
            offsets,
            line_starts,
        }
    }

    #[inline]
    pub fn origin(&self, bytes: Range<usize>) -> Origin {
        let offset = |at: usize| self.offsets.get(at).copied().unwrap_or(at as u32);
        let start = offset(bytes.start);
        if bytes.start == bytes.end {
            return Origin { start, width: 0 };
        }
        let last = offset(bytes.end - 1);
        Origin {
            start,
            width: last + 1 - start,
        }
    }
}

fn is_dropped(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' // soft hyphen
        | '\u{200b}'..='\u{200f}' // zero-width spaces, joiners and direction marks
        | '\u{202a}'..='\u{202e}' // changes of writing direction
        | '\u{2060}'..='\u{2069}' // word joiner, invisible operators and isolates
        | '\u{feff}' // byte order mark
        | char::REPLACEMENT_CHARACTER // what a stray byte in UTF-8 decodes to
    )
}
