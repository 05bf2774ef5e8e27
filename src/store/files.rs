//! The files of a corpus, and what its uploads held beside code.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sqlx::SqliteConnection;

use super::{CorpusId, Page, Result, Store};
use crate::intake::{RawFile, Skipped};
use crate::lang::{Language, TOKENIZER_VERSION};

#[derive(Debug, Serialize, Deserialize, JsonSchema, sqlx::FromRow)]
pub struct FileInfo {
    pub path: String,
    #[sqlx(try_from = "String")]
    pub language: Language,
    pub bytes: u64,
    pub tokens: u64,
    /// Of the stored bytes, in hexadecimal.
    pub sha256: String,
    /// RFC 3339, in UTC.
    pub updated_at: String,
}

pub struct NewFile {
    pub path: String,
    pub language: Language,
    pub sha256: String,
    pub bytes: Vec<u8>,
    pub tokens: usize,
    /// The tokens, encoded for the cache.
    pub stream: Vec<u8>,
}

/// What an upload held beside code: skipped files, and manifests.
pub type LeftOut = (Vec<Skipped>, Vec<RawFile>);

impl NewFile {
    /// Caches the tokens under the hash of the bytes, which must be stored already.
    pub(super) async fn put_stream(
        &self,
        transaction: &mut SqliteConnection,
        encoding: &str,
    ) -> Result<()> {
        sqlx::query(
            "INSERT OR REPLACE INTO token_streams VALUES (?, ?, ? LIKE '%.ipynb', ?, ?, ?)",
        )
        .bind(&self.sha256)
        .bind(self.language.name())
        .bind(&self.path)
        .bind(TOKENIZER_VERSION)
        .bind(encoding)
        .bind(&self.stream)
        .execute(transaction)
        .await?;
        Ok(())
    }
}

async fn put_file(
    transaction: &mut SqliteConnection,
    corpus: CorpusId,
    file: NewFile,
    encoding: &str,
) -> Result<()> {
    sqlx::query("INSERT INTO contents (sha256, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING")
        .bind(&file.sha256)
        .bind(&file.bytes)
        .execute(&mut *transaction)
        .await?;
    file.put_stream(transaction, encoding).await?;
    let upsert = sqlx::query(
        "INSERT INTO files (corpus_id, path, sha256, language, bytes, tokens)
         VALUES (?, ?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET sha256 = excluded.sha256, language = excluded.language,
             bytes = excluded.bytes, tokens = excluded.tokens, updated_at = excluded.updated_at",
    );
    upsert
        .bind(corpus)
        .bind(file.path)
        .bind(file.sha256)
        .bind(file.language.name())
        .bind(file.bytes.len() as i64)
        .bind(file.tokens as i64)
        .execute(transaction)
        .await?;
    Ok(())
}

/// Both kinds share a table: a skipped file has a reason, and a manifest has bytes.
async fn put_left_out(
    transaction: &mut SqliteConnection,
    corpus: CorpusId,
    (skipped, manifests): LeftOut,
) -> Result<()> {
    for skip in skipped {
        sqlx::query("INSERT OR REPLACE INTO left_out VALUES (?, ?, ?, NULL)")
            .bind(corpus)
            .bind(skip.path)
            .bind(skip.reason)
            .execute(&mut *transaction)
            .await?;
    }
    for manifest in manifests {
        sqlx::query("INSERT OR REPLACE INTO left_out VALUES (?, ?, '', ?)")
            .bind(corpus)
            .bind(manifest.path)
            .bind(manifest.bytes)
            .execute(&mut *transaction)
            .await?;
    }
    Ok(())
}

impl Store {
    /// Stores all files or none, in place of any of the same paths.
    pub async fn put_files(
        &self,
        corpus: CorpusId,
        files: Vec<NewFile>,
        left_out: LeftOut,
        encoding: &str,
    ) -> Result<()> {
        let mut transaction = self.begin().await?;
        put_left_out(&mut transaction, corpus, left_out).await?;
        for file in files {
            put_file(&mut transaction, corpus, file, encoding).await?;
        }
        Ok(transaction.commit().await?)
    }

    /// What was left out and has not been made good since.
    ///
    /// A damaged `ann.zip` is not listed once a file `ann.zip` or `ann.zip/main.py` is stored.
    pub async fn left_out(&self, corpus: CorpusId) -> Result<LeftOut> {
        // `0` is the character after `/`, so the paths below `p` lie between `p/` and `p0`. Unlike
        // a `LIKE`, such a range is looked up by the primary key.
        let select = sqlx::query_as(
            "SELECT path, reason, manifest FROM left_out WHERE corpus_id = ?1 AND NOT EXISTS (
                 SELECT 1 FROM files WHERE corpus_id = ?1
                     AND path >= left_out.path AND path < left_out.path || '0'
                     AND (path = left_out.path OR path >= left_out.path || '/')
             ) ORDER BY path",
        );
        let (mut skipped, mut manifests) = LeftOut::default();
        for (path, reason, manifest) in select.bind(corpus).fetch_all(&self.readers).await? {
            match manifest {
                Some(bytes) => manifests.push(RawFile { path, bytes }),
                None => skipped.push(Skipped::restored(path, reason)),
            }
        }
        Ok((skipped, manifests))
    }

    /// Whether there was such a file.
    pub async fn delete_file(&self, corpus: CorpusId, path: &str) -> Result<bool> {
        let mut transaction = self.begin().await?;
        let mut deleted = 0;
        for delete in [
            "DELETE FROM files WHERE corpus_id = ? AND path = ?",
            "DELETE FROM left_out WHERE corpus_id = ? AND path = ?",
        ] {
            deleted += sqlx::query(delete)
                .bind(corpus)
                .bind(path)
                .execute(&mut *transaction)
                .await?
                .rows_affected();
        }
        transaction.commit().await?;
        Ok(deleted > 0)
    }

    pub async fn files(&self, corpus: CorpusId, page: Page) -> Result<Vec<FileInfo>> {
        let select = sqlx::query_as(
            "SELECT * FROM files WHERE corpus_id = ? ORDER BY path LIMIT ? OFFSET ?",
        );
        Ok(select
            .bind(corpus)
            .bind(page.limit)
            .bind(page.offset)
            .fetch_all(&self.readers)
            .await?)
    }

    pub async fn file(&self, corpus: CorpusId, path: &str) -> Result<Option<FileInfo>> {
        let select = sqlx::query_as("SELECT * FROM files WHERE corpus_id = ? AND path = ?");
        Ok(select
            .bind(corpus)
            .bind(path)
            .fetch_optional(&self.readers)
            .await?)
    }

    pub async fn file_bytes(&self, corpus: CorpusId, path: &str) -> Result<Option<Vec<u8>>> {
        let select = sqlx::query_scalar(
            "SELECT contents.bytes FROM files JOIN contents USING (sha256)
             WHERE corpus_id = ? AND path = ?",
        );
        Ok(select
            .bind(corpus)
            .bind(path)
            .fetch_optional(&self.readers)
            .await?)
    }

    pub async fn tokens_by_language(&self, corpus: CorpusId) -> Result<Vec<(Language, u64)>> {
        let select = sqlx::query_as(
            "SELECT language, sum(tokens) FROM files WHERE corpus_id = ? GROUP BY language",
        );
        let rows: Vec<(String, u64)> = select.bind(corpus).fetch_all(&self.readers).await?;
        Ok(rows
            .into_iter()
            .filter_map(|(name, tokens)| Some((name.parse().ok()?, tokens)))
            .collect())
    }
}
