//! Bounds on what is read. Each is well above what people bring, and quick to refuse beyond.

use std::time::Duration;

use super::Refusal;
use super::notebook::is_notebook;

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
        let limit = self
            .max_file_bytes
            .saturating_mul(if is_notebook(path) { 8 } else { 1 });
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
        let count = |bytes: &[u8], set: [u8; 3]| {
            usize::from(bytes.iter().fold(0u8, |count, byte| {
                count
                    + u8::from(*byte == set[0])
                    + u8::from(*byte == set[1])
                    + u8::from(*byte == set[2])
            }))
        };
        let mut depth = 0usize;
        // Counting in blocks vectorises. Only a block that may pass the limit is read byte by byte.
        for block in text.as_bytes().chunks(128) {
            let step = if depth + count(block, *b"([{") > self.max_nesting {
                1
            } else {
                block.len()
            };
            for part in block.chunks(step) {
                depth = (depth + count(part, *b"([{")).saturating_sub(count(part, *b")]}"));
                if depth > self.max_nesting {
                    return Err(Refusal::TooDeep(self.max_nesting));
                }
            }
        }
        Ok(())
    }
}
