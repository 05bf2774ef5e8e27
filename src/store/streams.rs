//! The cached tokens of stored files, which let a corpus load without parsing.
//!
//! A *stream* is the encoded tokens of one file. It serves only for the same bytes read in the same
//! way: in the same language and code page, by the same tokenizer version, and as a
//! [`Container`](crate::lang::Container) or not, which the column `is_notebook` says.

use futures_util::TryStreamExt;
use tokio::sync::mpsc;

use super::sql::{Statement, same_path, sql};
use super::{CorpusId, Error, ReportId, Result, Revision, Store};
use crate::lang::{Language, TOKENIZER_VERSION};

const BATCH_FILES: usize = 256;

#[derive(Clone, Copy)]
pub enum FileSet {
    Corpus(CorpusId),
    /// The paths that later revisions touched, as far as the log reaches.
    ChangedSince(CorpusId, Revision),
    /// The files that a report was asked for.
    Report(ReportId),
}

pub struct StoredStream {
    pub path: String,
    /// Only among changes.
    pub is_deleted: bool,
    /// If they are cached, and serve.
    pub tokens: Option<(Language, Vec<u8>)>,
}

/// Joins the rows named `file` with their streams, for the tokenizer `$1` and the encoding `$2`.
macro_rules! join_streams {
    () => {
        " LEFT JOIN token_streams AS cached
             ON cached.sha256 = file.sha256 AND cached.language = file.language
             AND is_notebook = CASE WHEN lower(file.path) LIKE '%.ipynb'
                 OR lower(file.path) LIKE '%.vue' OR lower(file.path) LIKE '%.svelte'
                 OR lower(file.path) LIKE '%.astro' OR lower(file.path) LIKE '%.html'
                 OR lower(file.path) LIKE '%.htm' OR lower(file.path) LIKE '%.rmd'
                 OR lower(file.path) LIKE '%.qmd' THEN 1 ELSE 0 END
             AND tokenizer_version = $1 AND encoding = $2 "
    };
}

impl FileSet {
    /// Each row has the revision, a path, and the language and stream there. A set without files
    /// gives one row without a path.
    fn select(self, encoding: &str) -> Statement {
        let with_reading = |text| sql(text).bind(TOKENIZER_VERSION).bind(encoding);
        match self {
            Self::Corpus(corpus) => with_reading(concat!(
                "SELECT revision, path, file.language, stream
                 FROM corpora LEFT JOIN files AS file ON corpus_id = id",
                join_streams!(),
                "WHERE id = $3",
            ))
            .bind(corpus),
            Self::ChangedSince(corpus, revision) => with_reading(concat!(
                "SELECT revision, changed.path, file.language, stream FROM corpora
                 LEFT JOIN (
                     SELECT DISTINCT path FROM changes WHERE corpus_id = $3 AND revision > $4
                 ) AS changed ON true
                 LEFT JOIN files AS file ON corpus_id = $3 AND",
                same_path!("file.path", "changed.path"),
                join_streams!(),
                "WHERE id = $3",
            ))
            .bind(corpus)
            .bind(revision),
            Self::Report(report) => with_reading(concat!(
                "SELECT CAST(0 AS bigint), path, file.language, stream
                 FROM reports LEFT JOIN report_files AS file ON report_id = id",
                join_streams!(),
                "WHERE id = $3",
            ))
            .bind(report),
        }
    }
}

impl Store {
    /// Sends the files in batches, in no particular order, and returns the revision that they are
    /// of. They come from one statement, so no change falls between two of them.
    pub async fn read_streams(
        &self,
        set: FileSet,
        encoding: &str,
        batches: mpsc::Sender<Vec<StoredStream>>,
    ) -> Result<Revision> {
        let pool = match set {
            FileSet::ChangedSince(..) => &self.pools.readers,
            FileSet::Corpus(_) | FileSet::Report(_) => &self.pools.loaders,
        };
        let mut rows = set.select(encoding).stream(pool);
        let (mut revision, mut batch) = (None, Vec::new());
        while let Some(row) = rows.try_next().await? {
            revision = Some(row.get(0)?);
            let Some(path) = row.get::<Option<String>>(1)? else {
                continue;
            };
            let language: Option<String> = row.get(2)?;
            let stream: Option<Vec<u8>> = row.get(3)?;
            batch.push(StoredStream {
                path,
                is_deleted: language.is_none(),
                // A newer server may have stored a language that this one does not know.
                tokens: language.and_then(|name| name.parse().ok()).zip(stream),
            });
            // Only an error ends the receiver early, and that is reported from there.
            if batch.len() == BATCH_FILES && batches.send(std::mem::take(&mut batch)).await.is_err()
            {
                break;
            }
        }
        let _ = batches.send(batch).await;
        revision.ok_or(Error::CorpusGone)
    }

    /// The bytes of a file, and its cached tokens if they serve. Both are of one version.
    pub async fn file_with_stream(
        &self,
        corpus: CorpusId,
        path: &str,
        encoding: &str,
    ) -> Result<Option<(Vec<u8>, Option<Vec<u8>>)>> {
        let select = sql(concat!(
            "SELECT contents.bytes, stream FROM files AS file JOIN contents USING (sha256)",
            join_streams!(),
            "WHERE corpus_id = $3 AND",
            same_path!("path", "$4"),
        ));
        let select = select.bind(TOKENIZER_VERSION).bind(encoding).bind(corpus);
        select.bind(path).row(&self.pools.readers).await
    }
}

#[cfg(test)]
mod tests {
    use crate::lang::Container;

    #[test]
    fn the_join_knows_every_container() {
        for extension in Container::extensions() {
            assert!(join_streams!().contains(&format!("'%.{extension}'")));
        }
    }
}
