//! The files of a corpus, and what its uploads held beside code. `uploads` stores them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{CorpusId, Page, Result, Store};
use crate::intake::{RawFile, Skipped};
use crate::lang::Language;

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

/// What an upload held beside code: skipped files, and manifests.
pub type LeftOut = (Vec<Skipped>, Vec<RawFile>);

impl Store {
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
}
