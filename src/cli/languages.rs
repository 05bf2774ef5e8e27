//! `clonehound languages`: lists the languages, and the files that count as each.

use std::io::{self, Write};

use anyhow::Result;

use super::output::{Output, PlainFormat};
use crate::lang::{LanguageInfo, LanguageList};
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
    writeln!(out, "{:11} {:13} {:8} FILES", "NAME", "TITLE", "GRAMMAR")?;
    for language in &list.languages {
        let LanguageInfo { name, title, .. } = language;
        let grammar = if language.grammar { "yes" } else { "no" };
        writeln!(out, "{name:11} {title:13} {grammar:8} {}", files(language))?;
    }
    writeln!(out, "\nWithout a grammar:")?;
    for lack in &list.without_grammar {
        writeln!(out, "  - {lack}")?;
    }
    writeln!(
        out,
        "\nCode is also read inside {}.",
        dotted(&list.containers)
    )?;
    writeln!(
        out,
        "To choose a file's language yourself, give --read-as GLOB=LANGUAGE."
    )
}

fn files(language: &LanguageInfo) -> String {
    if language.extensions.is_empty() {
        return "any text file, with --generic".into();
    }
    let mut files = dotted(&language.extensions);
    if !language.shared_extensions.is_empty() {
        files += &format!("; by content {}", dotted(&language.shared_extensions));
    }
    for other in &language.matches {
        files += &format!("; matches {other}");
    }
    files
}

fn dotted(extensions: &[&str]) -> String {
    format!(".{}", extensions.join(" ."))
}
