//! From a location's lines and characters to the units in which the editor counts.
//!
//! In `é😀x`, the `x` is at 6 in UTF-8, at 3 in UTF-16, and at 2 in UTF-32.

use gen_lsp_types as lsp;

use crate::detect::Location;
use crate::lang::unify_newlines;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that is known. Every editor can count in UTF-16.
    pub fn choose<'a>(mut offered: impl Iterator<Item = &'a str>) -> Self {
        let known = offered.find_map(|name| match name {
            "utf-8" => Some(Self::Utf8),
            "utf-16" => Some(Self::Utf16),
            "utf-32" => Some(Self::Utf32),
            _ => None,
        });
        known.unwrap_or(Self::Utf16)
    }

    pub fn kind(self) -> lsp::PositionEncodingKind {
        match self {
            Self::Utf8 => lsp::PositionEncodingKind::UTF8,
            Self::Utf16 => lsp::PositionEncodingKind::UTF16,
            Self::Utf32 => lsp::PositionEncodingKind::UTF32,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    /// Where a location lies in the text of its file. The lines of a notebook's cell are none of
    /// that text, so it gets the file's start.
    pub fn range(self, text: &str, location: &Location) -> lsp::Range {
        if location.cell.is_some() {
            return lsp::Range::default();
        }
        let text = unify_newlines(text);
        lsp::Range {
            start: self.position(&text, location.start_line, location.start_column),
            end: self.position(&text, location.end_line, location.end_column),
        }
    }

    fn position(self, text: &str, line: u32, column: u32) -> lsp::Position {
        let line = line - 1;
        let mut before = column as usize - 1;
        // A column does not count the mark, but an editor that sends it does.
        if line == 0 && text.starts_with(BYTE_ORDER_MARK) {
            before += 1;
        }
        let characters = text.lines().nth(line as usize).unwrap_or_default().chars();
        let units: usize = characters.take(before).map(|it| self.width(it)).sum();
        lsp::Position::new(line, units as u32)
    }
}
