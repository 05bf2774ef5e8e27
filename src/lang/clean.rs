//! Removes the differences that editors and word processors make, and remembers where things were.

use std::borrow::Cow;

/// Turns CRLF and CR into LF. Lines and columns stay as they are.
pub fn unify_newlines(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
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

impl<'a> Clean<'a> {
    pub fn new(original: &'a str) -> Self {
        let original = unify_newlines(original);
        let mut line_starts = vec![0];
        if original.is_ascii() {
            line_starts
                .extend(memchr::memchr_iter(b'\n', original.as_bytes()).map(|at| at as u32 + 1));
            return Self {
                text: original,
                offsets: Vec::new(),
                line_starts,
            };
        }
        let (mut text, mut offsets) = (
            String::with_capacity(original.len()),
            Vec::with_capacity(original.len()),
        );
        for (character, offset) in original.chars().zip(0..) {
            match character {
                '\u{ad}'
                | '\u{200b}'..='\u{200f}'
                | '\u{202a}'..='\u{202e}'
                | '\u{2060}'..='\u{2069}'
                | '\u{feff}' => {}
                // What a stray byte in UTF-8 decodes to.
                char::REPLACEMENT_CHARACTER => {}
                '\u{80}'.. if character.is_whitespace() => text.push(' '),
                _ => text.push(character),
            }
            if character == '\n' {
                line_starts.push(offset + 1);
            }
            offsets.resize(text.len(), offset);
        }
        Self {
            text: text.into(),
            offsets,
            line_starts,
        }
    }

    /// Where the bytes from `start` to `end` began in the original, and how many characters they took.
    pub fn origin(&self, start: usize, end: usize) -> (u32, u32) {
        let offset = |at: usize| self.offsets.get(at).copied().unwrap_or(at as u32);
        (
            offset(start),
            if start == end {
                0
            } else {
                offset(end - 1) + 1 - offset(start)
            },
        )
    }
}
