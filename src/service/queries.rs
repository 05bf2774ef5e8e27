//! Questions to a corpus, beside `search` and the `gate`. None of them stores anything.

use std::num::NonZeroUsize;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::files::checked_path;
use super::{Error, Result, Service, budget};
use crate::detect::{CheckResult, Extension, Selection, interrupt};
use crate::intake::{Document, RawFile, Skipped};
use crate::lang::Tokens;
use crate::report::Listing;

const MAX_LIMIT: usize = 10_000;

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TextFile {
    pub path: String,
    pub content: String,
}

impl From<TextFile> for RawFile {
    fn from(file: TextFile) -> Self {
        Self {
            path: file.path,
            bytes: file.content.into_bytes(),
        }
    }
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CheckRequest {
    pub files: Vec<TextFile>,
    #[schemars(extend("default" = 50))]
    pub min_tokens: Option<NonZeroUsize>,
    /// The most matches to find.
    #[schemars(range(max = 10000), extend("default" = 10000))]
    pub limit: Option<usize>,
}

pub(super) fn checked_limit(limit: Option<usize>, default: usize) -> Result<usize> {
    let limit = limit.unwrap_or(default);
    if limit > MAX_LIMIT {
        return Err(Error::Invalid(format!("limit: use at most {MAX_LIMIT}")));
    }
    Ok(limit)
}

impl Service {
    pub async fn check(
        self: &Arc<Self>,
        corpus: &str,
        request: CheckRequest,
    ) -> Result<CheckResult> {
        let snapshot = self.snapshot_of(corpus).await?;
        let limit = checked_limit(request.limit, MAX_LIMIT)?;
        let min_tokens = request
            .min_tokens
            .unwrap_or(crate::detect::DEFAULT_MIN_TOKENS);
        self.heavy(move |service| {
            let (documents, mut skipped) = service.load_texts(request.files)?;
            skipped.extend_from_slice(&snapshot.skipped);
            Ok(CheckResult {
                skipped,
                ..snapshot.corpus.check(&documents, min_tokens, limit)?
            })
        })
        .await
    }

    /// Tokenizes the files of a request, and gives up as soon as they would not fit the budget.
    pub(super) fn load_texts(
        &self,
        files: Vec<TextFile>,
    ) -> Result<(Vec<Arc<Document>>, Vec<Skipped>)> {
        let mut checked = Vec::new();
        for mut file in files {
            file.path = checked_path(&file.path)?;
            checked.push(RawFile::from(file));
        }
        let mut documents = Vec::new();
        let mut tokens = 0;
        let files = checked.into_iter().map(Ok);
        let skipped = self.query_loader.load_files(files, |_, document| {
            interrupt::check();
            tokens += document.tokens.len() as u64;
            documents.push(Arc::new(document));
            self.budget.check_fits(budget::for_report(tokens))
        })?;
        Ok((documents, skipped))
    }

    pub async fn extend(self: &Arc<Self>, corpus: &str, selection: Selection) -> Result<Extension> {
        let snapshot = self.snapshot_of(corpus).await?;
        self.blocking(move |_| {
            let corpus = &snapshot.corpus;
            let document = corpus
                .document(&selection.path)
                .ok_or_else(|| Error::no_file(&selection.path))?;
            let passage = selection.passage(document).ok_or_else(|| {
                Error::Invalid("the selection holds no code: choose other lines".into())
            })?;
            Ok(corpus.extend(&passage))
        })
        .await
    }

    /// The text and tokens of a stored file, for showing it.
    pub async fn listing(self: &Arc<Self>, corpus: &str, path: &str) -> Result<Listing> {
        let (corpus, path) = (self.slot(corpus).await?.id, checked_path(path)?);
        let encoding = self.intake().encoding_name();
        let stored = self.store.file_with_stream(corpus, &path, encoding).await?;
        let (bytes, stream) = stored.ok_or_else(|| Error::no_file(&path))?;
        let file = RawFile { path, bytes };
        self.blocking(move |service| {
            let unloadable = |error| Error::unloadable(&file.path, error);
            let source = service.intake().source(&file.path, &file.bytes);
            let source = source.map_err(|refusal| unloadable(refusal.into()))?;
            let document = match stream.as_deref().and_then(Tokens::from_stream) {
                Some(tokens) => Document {
                    path: source.path,
                    language: source.language,
                    tokens,
                },
                None => service.query_loader.load(&file).map_err(unloadable)?,
            };
            Ok(Listing::new(&source.text, Arc::new(document)))
        })
        .await
    }
}
