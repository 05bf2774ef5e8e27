//! `clonehound search`: finds a snippet in local folders, or asks a server to.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::client::{ServerFlags, route};
use super::flags::is_among_arguments;
use super::input::{self, FileFlags, Reading};
use super::output::{Output, PlainFormat, warn};
use crate::detect::{self, Batch, Corpus, Order, SearchResult};
use crate::intake::Refusal;
use crate::lang::Language;
use crate::report;
use crate::service::SearchRequest;

/// Find a snippet under any names, in folders or on a server
///
/// Names must correspond one to one: `a + a` matches `b + b`, but not `b + c`. Literals may
/// differ.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound search snippet.py src
  clonehound search snippet.py --server http://127.0.0.1:7878
  clonehound search snippet.py --server http://127.0.0.1:7878 --corpus demo")]
pub struct Search {
    /// A file with any run of lines, or - for standard input
    snippet_file: PathBuf,
    /// Files and folders to search [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Search this corpus on the server [default with --server: all that the token may read]
    #[arg(
        long,
        value_name = "NAME",
        conflicts_with_all = ["paths", "include", "exclude", "no_gitignore"],
    )]
    corpus: Option<String>,
    /// How to sort the matches [default: closest over all corpora, and otherwise path]
    #[arg(long, value_enum)]
    order: Option<Order>,
    /// The snippet's language [default: by its file name, or else every language that is
    /// searched]
    #[arg(long, ignore_case = true)]
    language: Option<Language>,
    /// The most matches to list; a server lists up to 10,000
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
    reading: Reading,
}

impl Search {
    pub fn run(self) -> Result<()> {
        ensure!(
            !self.server.is_given_as_flag() || self.paths.is_empty(),
            "--server searches its corpora, and no paths: leave out one or the other"
        );
        let request = self.read_request()?;
        let result = match &self.corpus {
            Some(corpus) => {
                let client = self.server.connect()?;
                client.post(&route(corpus, "/search"), &request)?
            }
            None if self.paths.is_empty() && is_among_arguments("--server") => {
                self.server.connect()?.post("/search", &request)?
            }
            None => self.search_paths(request.language, &request.code)?,
        };
        match self.format {
            PlainFormat::Text => self
                .output
                .write_styled(|out| report::terminal::write_search(out, &result)),
            PlainFormat::Json => self.output.write(|out| report::write_json(out, &result)),
        }
    }

    /// Reads the snippet. Its language is that of `--language`, or else that of its file name.
    fn read_request(&self) -> Result<SearchRequest> {
        let path = self.snippet_file.to_string_lossy().into_owned();
        let bytes = input::read_bytes(&self.snippet_file)?;
        let intake = self.reading.intake();
        let (code, recognised) = match intake.source(&path, &bytes) {
            Ok(source) if source.language == Language::GENERIC => (source.text, None),
            Ok(source) => (source.text, Some(source.language)),
            Err(Refusal::UnknownLanguage) => (intake.decode(&bytes).context(path)?.into(), None),
            Err(refusal) => return Err(refusal).context(path),
        };
        Ok(SearchRequest {
            code,
            language: self.language.or(recognised),
            limit: Some(self.limit),
            offset: None,
            order: self.order,
        })
    }

    /// Indexes the files in memory, only for this one search.
    fn search_paths(&self, language: Option<Language>, code: &str) -> Result<SearchResult> {
        let loader = self.reading.loader()?;
        crate::system::use_huge_pages(true);
        let mut documents = Vec::new();
        let here = [PathBuf::from(".")];
        let inventory = self.files.list(if self.paths.is_empty() {
            &here
        } else {
            &self.paths
        })?;
        let skipped = input::load(&loader, inventory, |document| {
            if language.is_none_or(|language| language.family() == document.language.family()) {
                documents.push(Arc::new(document));
            }
            Ok(())
        })?;
        if documents.is_empty() {
            let kind = language.map_or("source", Language::title);
            warn(format_args!(
                "warning: no {kind} file was found; check the paths, --language, --include and \
                 --exclude"
            ));
        }
        let len = documents.iter().map(|file| file.tokens.len()).sum();
        let corpus = Corpus::default().changed(&[], Batch::new(documents.into_iter(), len)?)?;
        let languages = match language {
            Some(language) => vec![language],
            None => Vec::from_iter(corpus.languages()),
        };
        let snippet = loader.load_snippet(&languages, code)?;
        let snippet = snippet.context("the snippet is empty: give some code, not only comments")?;
        let search = detect::Search {
            corpora: vec![(None, &corpus)],
            order: self.order.unwrap_or(Order::Path),
        };
        Ok(SearchResult {
            skipped,
            ..search.run(&snippet, 0, self.limit)
        })
    }
}
