//! Reads the files of a corpus. `uploads` stores and deletes them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sql::{FromRow, Row, same_path, sql};
use super::{CorpusId, Page, Result, Store};
use crate::intake::{RawFile, Skipped};
use crate::lang::Language;

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct FileInfo {
    pub path: String,
    pub language: Language,
    pub bytes: u64,
    pub tokens: u64,
    /// Of the stored bytes, in hexadecimal.
    pub sha256: String,
    /// RFC 3339, in UTC.
    pub updated_at: String,
}

impl FromRow for FileInfo {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            path: row.get(0)?,
            language: row.parse(1)?,
            bytes: row.get(2)?,
            tokens: row.get(3)?,
            sha256: row.get(4)?,
            updated_at: row.get(5)?,
        })
    }
}

/// What an upload held beside code: skipped files, and manifests.
pub type LeftOut = (Vec<Skipped>, Vec<RawFile>);

impl Store {
    pub async fn files(&self, corpus: CorpusId, page: Page) -> Result<Vec<FileInfo>> {
        let select = sql(
            "SELECT path, language, bytes, tokens, sha256, updated_at FROM files
             WHERE corpus_id = $1 ORDER BY path LIMIT $2 OFFSET $3",
        );
        let select = select.bind(corpus).bind(page.limit).bind(page.offset);
        select.rows(&self.pools.readers).await
    }

    pub async fn file_bytes(&self, corpus: CorpusId, path: &str) -> Result<Option<Vec<u8>>> {
        let select = sql(concat!(
            "SELECT contents.bytes FROM files JOIN contents USING (sha256) WHERE corpus_id = $1 AND",
            same_path!("path", "$2"),
        ));
        select
            .bind(corpus)
            .bind(path)
            .row(&self.pools.readers)
            .await
    }
}
