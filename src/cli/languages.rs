//! `clonehound languages`: lists the languages, and the files that count as each.

use std::io::{self, Write};

use anyhow::Result;

use super::output::{Output, PlainFormat};
use crate::lang::LanguageList;
use crate::report;

/// List the supported languages
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound languages --format json")]
pub struct Languages {
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    output: Output,
}

impl Languages {
    pub fn run(self) -> Result<()> {
        let list = LanguageList::all();
        self.output.write(|out| match self.format {
            PlainFormat::Json => report::write_json(out, &list),
            PlainFormat::Text => write_table(out, &list),
        })
    }
}

fn write_table(out: &mut dyn Write, list: &LanguageList) -> io::Result<()> {
    for language in &list.languages {
        let files = if language.extensions.is_empty() {
            "any text file, with --generic".into()
        } else {
            format!(".{}", language.extensions.join(" ."))
        };
        writeln!(out, "{:11} {:11} {files}", language.name, language.title)?;
    }
    Ok(())
}
