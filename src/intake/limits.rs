//! Bounds on what is read. Each is well above what people bring, and quick to refuse beyond.

use std::time::Duration;

use super::Refusal;
use super::notebook::is_notebook;
use super::reading::code_name;

/// A notebook holds its outputs too, so it may be so many times as large as another file.
const NOTEBOOK_FACTOR: u64 = 8;
/// Brackets are counted in blocks of so many bytes. The count of a block must fit into a `u8`.
const BLOCK: usize = 128;
const OPENING: [u8; 3] = *b"([{";
const CLOSING: [u8; 3] = *b")]}";

pub const DEFAULT_LIMITS: Limits = Limits {
    max_file_bytes: 16 << 20,
    max_line_bytes: 4 << 20,
    max_nesting: 5000,
    max_archive_depth: 4,
    max_archive_entries: 200_000,
    max_unpacked_bytes: 1 << 30,
    max_parse_seconds: 30,
};

#[derive(Clone, Debug)]
pub struct Limits {
    /// Skip larger files; a notebook, with its outputs, may be eight times as large
    pub max_file_bytes: u64,
    /// Skip files with a longer line
    pub max_line_bytes: usize,
    /// Skip files with more brackets open at once
    pub max_nesting: usize,
    /// Skip archives that lie deeper inside other archives
    pub max_archive_depth: usize,
    /// Refuse an archive with more entries, nested ones included
    pub max_archive_entries: usize,
    /// Refuse an archive that unpacks to more, nested ones included
    pub max_unpacked_bytes: u64,
    /// Skip a file that takes longer to parse
    pub max_parse_seconds: u64,
}

impl Default for Limits {
    fn default() -> Self {
        DEFAULT_LIMITS
    }
}

impl Limits {
    pub fn parse_timeout(&self) -> Duration {
        Duration::from_secs(self.max_parse_seconds)
    }

    pub(super) fn check_size(&self, path: &str, bytes: u64) -> Result<(), Refusal> {
        let factor = if is_notebook(code_name(path)) {
            NOTEBOOK_FACTOR
        } else {
            1
        };
        let limit = self.max_file_bytes.saturating_mul(factor);
        if bytes > limit {
            Err(Refusal::TooLarge(limit))
        } else {
            Ok(())
        }
    }

    /// Refuses at once what would keep a parser busy until its time is up.
    pub(super) fn check_text(&self, text: &str) -> Result<(), Refusal> {
        if text.len() > self.max_line_bytes
            && let Some(index) = text
                .lines()
                .position(|line| line.len() > self.max_line_bytes)
        {
            return Err(Refusal::LongLine {
                line: index + 1,
                limit: self.max_line_bytes,
            });
        }
        if nests_deeper_than(self.max_nesting, text.as_bytes()) {
            return Err(Refusal::TooDeep(self.max_nesting));
        }
        Ok(())
    }
}

/// Whether more than `limit` brackets are open at some point.
fn nests_deeper_than(limit: usize, text: &[u8]) -> bool {
    let mut depth = 0usize;
    // Counting a whole block vectorises. Only one that may pass the limit is read byte by byte.
    for block in text.chunks(BLOCK) {
        let may_pass = depth + count(block, OPENING) > limit;
        let step = if may_pass { 1 } else { block.len() };
        for part in block.chunks(step) {
            depth = (depth + count(part, OPENING)).saturating_sub(count(part, CLOSING));
            if depth > limit {
                return true;
            }
        }
    }
    false
}

/// Has no branch and sums in a `u8`, so that the compiler can compare many bytes at once.
#[inline]
fn count(block: &[u8], [round, square, curly]: [u8; 3]) -> usize {
    let mut count = 0u8;
    for &byte in block {
        count += u8::from(byte == round) + u8::from(byte == square) + u8::from(byte == curly);
    }
    count.into()
}
