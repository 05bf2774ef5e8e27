//! Stores the files of one upload, all or none.

use std::collections::BTreeSet;

use sqlx::SqliteConnection;

use super::{CorpusId, Error, FileInfo, LeftOut, Result, Store};
use crate::intake::Skipped;
use crate::lang::{Language, TOKENIZER_VERSION};

pub struct NewFile {
    pub path: String,
    pub language: Language,
    pub sha256: String,
    pub bytes: Vec<u8>,
    pub tokens: usize,
    /// The tokens, encoded for the cache.
    pub stream: Vec<u8>,
}

pub struct Upload {
    pub files: Vec<NewFile>,
    pub left_out: LeftOut,
    /// The code page in which the files were read.
    pub encoding: &'static str,
    /// The corpus may not grow beyond this.
    pub max_tokens: u64,
}

/// What an upload did, as its own transaction saw it.
pub struct Stored {
    pub files: Vec<FileInfo>,
    /// How many of those had no earlier version.
    pub new_paths: u64,
    /// The stored files whose new versions were skipped.
    pub removed: Vec<String>,
}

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
) -> Result<FileInfo> {
    sqlx::query("INSERT INTO contents (sha256, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING")
        .bind(&file.sha256)
        .bind(&file.bytes)
        .execute(&mut *transaction)
        .await?;
    file.put_stream(transaction, encoding).await?;
    let upsert = sqlx::query_as(
        "INSERT INTO files (corpus_id, path, sha256, language, bytes, tokens)
         VALUES (?, ?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET sha256 = excluded.sha256, language = excluded.language,
             bytes = excluded.bytes, tokens = excluded.tokens, updated_at = excluded.updated_at
         RETURNING *",
    );
    let stored = upsert
        .bind(corpus)
        .bind(file.path)
        .bind(file.sha256)
        .bind(file.language.name())
        .bind(file.bytes.len() as i64)
        .bind(file.tokens as i64)
        .fetch_one(transaction)
        .await?;
    Ok(stored)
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

/// Deletes the earlier version of a skipped file, or of all files in a skipped archive. Otherwise
/// code that its owner has replaced would still be found. Returns their paths.
async fn delete_outdated(
    transaction: &mut SqliteConnection,
    corpus: CorpusId,
    skip: &Skipped,
) -> Result<Vec<String>> {
    // `0` is the character after `/`.
    let delete = sqlx::query_scalar(
        "DELETE FROM files WHERE corpus_id = ?1 AND path >= ?2 AND path < ?2 || '0'
             AND (path = ?2 OR ?3 AND path >= ?2 || '/')
         RETURNING path",
    );
    let delete = delete.bind(corpus).bind(&skip.path).bind(skip.is_archive());
    Ok(delete.fetch_all(transaction).await?)
}

/// The numbers of files and of tokens.
async fn size(transaction: &mut SqliteConnection, corpus: CorpusId) -> Result<(u64, u64)> {
    let select = sqlx::query_as("SELECT file_count, token_count FROM corpora WHERE id = ?");
    let size = select.bind(corpus).fetch_optional(transaction).await?;
    size.ok_or(Error::CorpusGone)
}

impl Store {
    /// Each file takes the place of any of the same path, also if it was skipped.
    pub async fn put_files(&self, corpus: CorpusId, upload: Upload) -> Result<Stored> {
        let mut transaction = self.begin().await?;
        let (files_before, tokens_before) = size(&mut transaction, corpus).await?;
        let mut removed = BTreeSet::new();
        for skip in &upload.left_out.0 {
            removed.extend(delete_outdated(&mut transaction, corpus, skip).await?);
        }
        put_left_out(&mut transaction, corpus, upload.left_out).await?;
        let mut files = Vec::new();
        for file in upload.files {
            // An archive may hold a path twice, or be damaged only in part.
            removed.remove(&file.path);
            files.push(put_file(&mut transaction, corpus, file, upload.encoding).await?);
        }

        let (files_after, tokens_after) = size(&mut transaction, corpus).await?;
        if tokens_after > upload.max_tokens.max(tokens_before) {
            return Err(Error::TooManyTokens(tokens_after));
        }
        transaction.commit().await?;
        Ok(Stored {
            files,
            new_paths: files_after + removed.len() as u64 - files_before,
            removed: removed.into_iter().collect(),
        })
    }
}
