//! Bounds on what is read. Each is well above what people bring, and quick to refuse beyond.

use std::time::Duration;

use super::Refusal;
use super::notebook::is_notebook;

const DEFAULT: Limits = Limits {
    max_file_bytes: 16 << 20,
    max_line_bytes: 4 << 20,
    max_nesting: 5000,
    max_archive_depth: 4,
    max_archive_entries: 200_000,
    max_unpacked_bytes: 1 << 30,
    max_parse_seconds: 30,
};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Skip larger files; a notebook, with its outputs, may be eight times as large
    #[arg(long, value_name = "BYTES", env = "CLONEHOUND_MAX_FILE_BYTES", default_value_t = DEFAULT.max_file_bytes)]
    pub max_file_bytes: u64,
    /// Skip files with a longer line
    #[arg(long, value_name = "BYTES", env = "CLONEHOUND_MAX_LINE_BYTES", default_value_t = DEFAULT.max_line_bytes)]
    pub max_line_bytes: usize,
    /// Skip files with more brackets open at once
    #[arg(long, value_name = "LEVELS", env = "CLONEHOUND_MAX_NESTING", default_value_t = DEFAULT.max_nesting)]
    pub max_nesting: usize,
    /// Skip archives that lie deeper inside other archives
    #[arg(long, value_name = "LEVELS", env = "CLONEHOUND_MAX_ARCHIVE_DEPTH", default_value_t = DEFAULT.max_archive_depth)]
    pub max_archive_depth: usize,
    /// Refuse an archive with more entries, nested ones included
    #[arg(long, value_name = "COUNT", env = "CLONEHOUND_MAX_ARCHIVE_ENTRIES", default_value_t = DEFAULT.max_archive_entries)]
    pub max_archive_entries: usize,
    /// Refuse an archive that unpacks to more, nested ones included
    #[arg(long, value_name = "BYTES", env = "CLONEHOUND_MAX_UNPACKED_BYTES", default_value_t = DEFAULT.max_unpacked_bytes)]
    pub max_unpacked_bytes: u64,
    /// Skip a file that takes longer to parse
    #[arg(long, value_name = "SECONDS", env = "CLONEHOUND_MAX_PARSE_SECONDS", default_value_t = DEFAULT.max_parse_seconds)]
    pub max_parse_seconds: u64,
}

impl Default for Limits {
    fn default() -> Self {
        DEFAULT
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
