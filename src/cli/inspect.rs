//! `clonehound inspect`: shows what the index makes of a file or a string.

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
/// Two pieces of code match when their `prev` columns are equal. A number there is the distance
/// back to the same name, and reads as ∞ if it points outside the piece.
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
    input: IntakeFlags,
}

impl Inspect {
    pub fn run(self) -> Result<()> {
        let subject = self.subject()?;
        let inspect = || {
            let diagram = match self.structure {
                Some(structure) => Some(subject.diagram(structure, self.build)?),
                None => None,
            };
            anyhow::Ok(subject.inspection(diagram))
        };
        match self.format {
            Format::Text => {
                let inspection = inspect()?;
                self.output.write_styled(|out| inspection.write_text(out))
            }
            Format::Json => {
                let inspection = inspect()?;
                self.output
                    .write(|out| report::write_json(out, &inspection))
            }
            Format::Dot => {
                let structure = self.structure.unwrap_or(Structure::Pdawg);
                let diagram = subject.diagram(structure, self.build)?;
                self.output.write(|out| diagram.write_dot(out))
            }
        }
    }

    /// What to inspect: the characters of `--text`, a snippet, or a whole file.
    fn subject(&self) -> Result<Subject> {
        let Some(path) = &self.file else {
            let text = self.text.as_deref().unwrap_or_default();
            let parameters = self.parameters.as_deref().unwrap_or_default();
            return Ok(Subject::from_characters(text, parameters));
        };
        let intake = self.input.intake();
        let bytes = input::read_bytes(path)?;
        if let Some(language) = self.language {
            let code = intake.decode(&bytes)?.into_owned();
            let loader = Loader::new(intake)?;
            let streams = loader.pool.tokenize(language, Mode::Snippet, &code)?;
            return Ok(Subject::from_tokens(&streams[0]));
        }
        let file = RawFile {
            path: path.to_string_lossy().into(),
            bytes,
        };
        let document = Loader::new(intake)?.load(&file).context(file.path)?;
        Ok(Subject::from_tokens(&document.tokens))
    }
}
