//! Questions to a corpus. None of them stores anything.

use std::num::NonZeroUsize;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::files::checked_path;
use super::{Error, Result, Service, budget};
use crate::detect::{CheckResult, Extension, SearchResult, Selection};
use crate::intake::{Document, RawFile, Skipped};
use crate::lang::Language;
use crate::report::Listing;

const MAX_LIMIT: usize = 10_000;

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SearchRequest {
    /// Any run of lines.
    pub code: String,
    /// Without it, every language of the corpus is tried.
    pub language: Option<Language>,
    /// The most matches to list.
    #[schemars(range(max = 10000), extend("default" = 100))]
    pub limit: Option<usize>,
    /// The number of matches to pass over.
    pub offset: Option<usize>,
}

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

fn checked_limit(limit: Option<usize>, default: usize) -> Result<usize> {
    Some(limit.unwrap_or(default))
        .filter(|&limit| limit <= MAX_LIMIT)
        .ok_or_else(|| Error::Invalid(format!("limit: use at most {MAX_LIMIT}")))
}

impl Service {
    pub async fn search(
        self: &Arc<Self>,
        corpus: &str,
        request: SearchRequest,
    ) -> Result<SearchResult> {
        let live = self.live(&self.slot(corpus)?).await?;
        let limit = checked_limit(request.limit, 100)?;
        self.blocking(move |service| {
            let languages = request
                .language
                .map_or_else(|| live.read().corpus.languages(), |language| vec![language]);
            let snippet = service
                .snippet_loader
                .load_snippet(&languages, &request.code)?;
            let snippet = snippet.ok_or_else(|| {
                Error::Invalid("the snippet is empty: give some code, not only comments".into())
            })?;
            let live = live.read();
            Ok(SearchResult {
                skipped: live.skipped.clone(),
                ..live
                    .corpus
                    .search(&snippet, request.offset.unwrap_or(0), limit)
            })
        })
        .await
    }

    pub async fn check(
        self: &Arc<Self>,
        corpus: &str,
        request: CheckRequest,
    ) -> Result<CheckResult> {
        let live = self.live(&self.slot(corpus)?).await?;
        let limit = checked_limit(request.limit, MAX_LIMIT)?;
        let min_tokens = request
            .min_tokens
            .unwrap_or(crate::detect::DEFAULT_MIN_TOKENS);
        self.blocking(move |service| {
            let (documents, mut skipped) = service.load_texts(request.files)?;
            let live = live.read();
            skipped.extend_from_slice(&live.skipped);
            Ok(CheckResult {
                skipped,
                ..live.corpus.check(&documents, min_tokens, limit)?
            })
        })
        .await
    }

    pub(super) fn load_texts(
        &self,
        files: Vec<TextFile>,
    ) -> Result<(Vec<Arc<Document>>, Vec<Skipped>)> {
        let files = files.into_iter().map(|file| {
            Ok(RawFile {
                path: checked_path(&file.path)?,
                ..file.into()
            })
        });
        let (mut documents, mut tokens) = (Vec::new(), 0);
        let skipped = self.query_loader.load_files(
            files.collect::<Result<Vec<_>>>()?.into_iter().map(Ok),
            |_, document| {
                tokens += document.tokens.len() as u64;
                documents.push(Arc::new(document));
                self.budget.check_fits(budget::for_report(tokens))
            },
        )?;
        Ok((documents, skipped))
    }

    pub async fn extend(self: &Arc<Self>, corpus: &str, selection: Selection) -> Result<Extension> {
        let live = self.live(&self.slot(corpus)?).await?;
        self.blocking(move |_| {
            let corpus = &live.read().corpus;
            let document = corpus
                .document(&selection.path)
                .ok_or_else(|| Error::no_file(&selection.path))?;
            let empty = || Error::Invalid("the selection holds no code: choose other lines".into());
            Ok(corpus.extend(&selection.passage(document).ok_or_else(empty)?))
        })
        .await
    }

    /// The text and tokens of a stored file, for showing it.
    pub async fn listing(self: &Arc<Self>, corpus: &str, path: &str) -> Result<Listing> {
        let live = self.live(&self.slot(corpus)?).await?;
        let (bytes, path) = (self.file_bytes(corpus, path).await?, checked_path(path)?);
        self.blocking(move |service| {
            let source = service
                .intake()
                .source(&path, &bytes)
                .map_err(|refusal| Error::unloadable(&path, refusal.into()))?;
            Ok(Listing::new(
                &source.text,
                live.read()
                    .corpus
                    .document(&path)
                    .ok_or_else(|| Error::no_file(&path))?
                    .clone(),
            ))
        })
        .await
    }
}
