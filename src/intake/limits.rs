//! Bounds on what is read. Each is well above what people bring, and quick to refuse beyond.

use std::time::Duration;

use super::Refusal;

const DEFAULT: Limits = Limits {
    max_file_bytes: 16 << 20,
    max_archive_depth: 4,
    max_archive_entries: 200_000,
    max_unpacked_bytes: 1 << 30,
    max_parse_seconds: 30,
};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Skip larger files
    #[arg(long, value_name = "BYTES", env = "CLONEHOUND_MAX_FILE_BYTES", default_value_t = DEFAULT.max_file_bytes)]
    pub max_file_bytes: u64,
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

    pub(super) fn check_size(&self, bytes: u64) -> Result<(), Refusal> {
        if bytes > self.max_file_bytes { Err(Refusal::TooLarge(self.max_file_bytes)) } else { Ok(()) }
    }
}
