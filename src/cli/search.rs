use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::client::{ServerFlags, route};
use super::input::{self, FileFlags};
use super::output::{Output, PlainFormat};
use crate::detect::{Corpus, Loader, SearchResult, Snippet};
use crate::intake::Intake;
use crate::lang::Language;
use crate::report;
use crate::service::SearchRequest;

/// Find a snippet under any names, in folders or on a server
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound search snippet.py src
  clonehound search snippet.py --server http://127.0.0.1:7878 --corpus demo")]
pub struct Search {
    /// A file with any run of lines, or - for standard input
    snippet_file: PathBuf,
    /// Files and folders to search
    #[arg(value_name = "PATH", required_unless_present = "corpus", conflicts_with = "corpus")]
    paths: Vec<PathBuf>,
    /// Search this corpus on the server
    #[arg(long, value_name = "NAME")]
    corpus: Option<String>,
    /// The snippet's language, if its file name does not tell
    #[arg(long)]
    language: Option<Language>,
    /// The most matches to list
    #[arg(long, value_name = "COUNT", default_value_t = 1000)]
    limit: usize,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    server: ServerFlags,
    #[command(flatten)]
    intake: Intake,
}

impl Search {
    pub fn run(self) -> Result<()> {
        let code = input::read_text(&self.snippet_file)?;
        let language = self.language.or_else(|| Language::from_path(&self.snippet_file.to_string_lossy()));
        let language = language.context("the snippet's file name does not tell its language: give --language")?;
        let result = match &self.corpus {
            Some(corpus) => {
                let request = SearchRequest { code, language, limit: Some(self.limit), offset: None };
                self.server.connect()?.post(&route(corpus, "/search"), &request)?
            }
            None => self.search_paths(language, &code)?,
        };
        match self.format {
            PlainFormat::Text => self.output.write_styled(|out| report::terminal::write_search(out, &result)),
            PlainFormat::Json => self.output.write(|out| report::write_json(out, &result)),
        }
    }

    fn search_paths(&self, language: Language, code: &str) -> Result<SearchResult> {
        let loader = Loader::new(self.intake.clone())?;
        let Some(snippet) = Snippet::parse(&loader.pool, &[language], code)? else {
            bail!("the snippet is empty: give some code, not only comments");
        };
        let mut corpus = Corpus::default();
        let skipped = input::load(&loader, self.files.list(&self.paths)?, |document| {
            Ok(if document.language == language {
                corpus.put(Arc::new(document))?
            })
        })?;
        Ok(SearchResult { skipped, ..corpus.search(&snippet, 0, self.limit) })
    }
}
