//! The flags that say how files are read, and within which limits.

use clap::builder::FalseyValueParser;
use encoding_rs::Encoding;

use crate::intake::{DEFAULT_LIMITS, Intake, Limits, ReadAs};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct IntakeFlags {
    /// Also read text files in other languages, with a generic lexer
    #[arg(long, env = "CLONEHOUND_GENERIC", value_parser = FalseyValueParser::new())]
    generic: bool,
    /// Read the files that match as this language, as in '*.m=matlab'; may be repeated
    #[arg(long, value_name = "GLOB=LANGUAGE")]
    pub read_as: Vec<ReadAs>,
    /// The code page of files that are not Unicode, such as windows-1251 [default: guessed for
    /// each file]
    #[arg(long, value_name = "LABEL", env = "CLONEHOUND_ENCODING", value_parser = code_page)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    limits: LimitFlags,
}

impl IntakeFlags {
    pub fn intake(&self) -> Intake {
        Intake {
            generic: self.generic,
            encoding: self.encoding,
            read_as: self.read_as.clone(),
            only_first_kinds: false,
            limits: self.limits.limits(),
        }
    }
}

fn code_page(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("use a label such as windows-1252, iso-8859-2, shift_jis or gbk")
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitFlags {
    /// Skip larger files; a notebook, with its outputs, may be eight times as large
    #[arg(
        long,
        value_name = "BYTES",
        env = "CLONEHOUND_MAX_FILE_BYTES",
        default_value_t = DEFAULT_LIMITS.max_file_bytes,
    )]
    max_file_bytes: u64,
    /// Skip files with a longer line
    #[arg(
        long,
        value_name = "BYTES",
        env = "CLONEHOUND_MAX_LINE_BYTES",
        default_value_t = DEFAULT_LIMITS.max_line_bytes,
    )]
    max_line_bytes: usize,
    /// Skip files with more brackets open at once
    #[arg(
        long,
        value_name = "LEVELS",
        env = "CLONEHOUND_MAX_NESTING",
        default_value_t = DEFAULT_LIMITS.max_nesting,
    )]
    max_nesting: usize,
    /// Skip archives that lie deeper inside other archives
    #[arg(
        long,
        value_name = "LEVELS",
        env = "CLONEHOUND_MAX_ARCHIVE_DEPTH",
        default_value_t = DEFAULT_LIMITS.max_archive_depth,
    )]
    max_archive_depth: usize,
    /// Refuse an archive with more entries, nested ones included
    #[arg(
        long,
        value_name = "COUNT",
        env = "CLONEHOUND_MAX_ARCHIVE_ENTRIES",
        default_value_t = DEFAULT_LIMITS.max_archive_entries,
    )]
    max_archive_entries: usize,
    /// Refuse an archive that unpacks to more, nested ones included
    #[arg(
        long,
        value_name = "BYTES",
        env = "CLONEHOUND_MAX_UNPACKED_BYTES",
        default_value_t = DEFAULT_LIMITS.max_unpacked_bytes,
    )]
    max_unpacked_bytes: u64,
    /// Skip a file that takes longer to parse
    #[arg(
        long,
        value_name = "SECONDS",
        env = "CLONEHOUND_MAX_PARSE_SECONDS",
        default_value_t = DEFAULT_LIMITS.max_parse_seconds,
    )]
    max_parse_seconds: u64,
}

impl LimitFlags {
    fn limits(&self) -> Limits {
        Limits {
            max_file_bytes: self.max_file_bytes,
            max_line_bytes: self.max_line_bytes,
            max_nesting: self.max_nesting,
            max_archive_depth: self.max_archive_depth,
            max_archive_entries: self.max_archive_entries,
            max_unpacked_bytes: self.max_unpacked_bytes,
            max_parse_seconds: self.max_parse_seconds,
        }
    }
}
