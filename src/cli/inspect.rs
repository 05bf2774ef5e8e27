use std::path::PathBuf;

use anyhow::{Context, Result};

use super::flags::IntakeFlags;
use super::input;
use super::output::Output;
use crate::intake::{Loader, RawFile};
use crate::lang::{Language, Mode};
use crate::report;
use crate::report::inspect::{Build, Structure, Subject};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// For Graphviz
    Dot,
}

/// Show the tokens of a file, their prev-encoding, or an index structure
///
/// Two pieces of code match when their `prev` columns are equal. A number there is the distance back
/// to the same name, and reads as ∞ if it points outside the piece.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound inspect src/main.py
  clonehound inspect --text xaxay --parameters xy --structure pdawg --format dot")]
pub struct Inspect {
    /// A source file, or with --language a snippet, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    file: Option<PathBuf>,
    /// Read the file as `search` reads a snippet in this language
    #[arg(long, ignore_case = true, conflicts_with = "text")]
    language: Option<Language>,
    /// A string of characters in place of a file
    #[arg(long)]
    text: Option<String>,
    /// The characters of --text that are parameters
    #[arg(long, value_name = "CHARACTERS", conflicts_with = "file")]
    parameters: Option<String>,
    /// The structure to build [default for dot: pdawg]
    #[arg(long, value_enum)]
    structure: Option<Structure>,
    /// How to build the suffix tree and the PDAWG
    #[arg(long, value_enum, default_value = "online")]
    build: Build,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    intake: IntakeFlags,
}

impl Inspect {
    pub fn run(self) -> Result<()> {
        let intake = self.intake.intake();
        let subject = match (&self.file, self.language) {
            (Some(path), Some(language)) => {
                let code = intake.decode(&input::read_bytes(path)?)?.into_owned();
                Subject::from_tokens(
                    &Loader::new(intake)?
                        .pool
                        .tokenize(language, Mode::Snippet, &code)?[0],
                )
            }
            (Some(path), None) => {
                let file = RawFile {
                    path: path.to_string_lossy().into(),
                    bytes: input::read_bytes(path)?,
                };
                Subject::from_tokens(&Loader::new(intake)?.load(&file).context(file.path)?.tokens)
            }
            (None, _) => Subject::from_characters(
                &self.text.unwrap_or_default(),
                &self.parameters.unwrap_or_default(),
            ),
        };
        let draw = |structure| subject.diagram(structure, self.build);
        let inspection = || anyhow::Ok(subject.inspection(self.structure.map(draw).transpose()?));
        match self.format {
            Format::Text => inspection()
                .and_then(|inspection| self.output.write_styled(|out| inspection.write_text(out))),
            Format::Json => inspection().and_then(|inspection| {
                self.output
                    .write(|out| report::write_json(out, &inspection))
            }),
            Format::Dot => {
                let diagram = draw(self.structure.unwrap_or(Structure::Pdawg))?;
                self.output.write(|out| diagram.write_dot(out))
            }
        }
    }
}
