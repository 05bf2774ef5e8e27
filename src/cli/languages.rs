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
            PlainFormat::Text => list.languages.iter().try_for_each(|language| {
                let extensions: Vec<_> = language
                    .extensions
                    .iter()
                    .map(|extension| format!(".{extension}"))
                    .collect();
                let files = if extensions.is_empty() {
                    "any text file, with --generic".into()
                } else {
                    extensions.join(" ")
                };
                writeln!(out, "{:11} {:11} {files}", language.name, language.title)
            }),
        })
    }
}
