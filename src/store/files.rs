use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{CorpusId, Page, Result, Store};
use crate::intake::{RawFile, Skipped};
use crate::lang::{Language, TOKENIZER_VERSION};

#[derive(Debug, Serialize, Deserialize, ToSchema, sqlx::FromRow)]
pub struct FileInfo {
    pub path: String,
    #[sqlx(try_from = "String")]
    pub language: Language,
    /// In bytes.
    pub size: u64,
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
    pub stream: Vec<u8>,
}

/// A file with its cached tokens, if they are of this tokenizer version.
#[derive(sqlx::FromRow)]
pub struct StoredStream {
    pub path: String,
    #[sqlx(try_from = "String")]
    pub language: Language,
    pub sha256: String,
    pub stream: Option<Vec<u8>>,
}

/// What an upload held beside code: skipped files, and manifests.
pub type LeftOut = (Vec<Skipped>, Vec<RawFile>);

const PUT_STREAM: &str =
    "INSERT OR REPLACE INTO token_streams (sha256, language, tokenizer_version, stream) VALUES (?, ?, ?, ?)";

impl Store {
    /// Stores all files or none, in place of any of the same paths.
    pub async fn put_files(&self, corpus: CorpusId, files: Vec<NewFile>, left_out: LeftOut) -> Result<()> {
        let mut transaction = self.begin().await?;
        let (skipped, manifests) = left_out;
        let skipped = skipped.into_iter().map(|skip| (skip.path, skip.reason, None));
        for (path, reason, manifest) in
            skipped.chain(manifests.into_iter().map(|file| (file.path, String::new(), Some(file.bytes))))
        {
            let insert =
                sqlx::query("INSERT OR REPLACE INTO left_out VALUES (?, ?, ?, ?)").bind(corpus).bind(path).bind(reason);
            insert.bind(manifest).execute(&mut *transaction).await?;
        }
        for file in files {
            let (language, size) = (file.language.name(), file.bytes.len() as i64);
            let content = sqlx::query("INSERT INTO contents (sha256, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING");
            content.bind(&file.sha256).bind(file.bytes).execute(&mut *transaction).await?;
            let stream = sqlx::query(PUT_STREAM).bind(&file.sha256).bind(language).bind(TOKENIZER_VERSION);
            stream.bind(file.stream).execute(&mut *transaction).await?;
            sqlx::query(
                "INSERT INTO files (corpus_id, path, sha256, language, size, tokens) VALUES (?, ?, ?, ?, ?, ?)
                 ON CONFLICT DO UPDATE SET sha256 = excluded.sha256, language = excluded.language,
                     size = excluded.size, tokens = excluded.tokens, updated_at = excluded.updated_at",
            )
            .bind(corpus)
            .bind(file.path)
            .bind(file.sha256)
            .bind(language)
            .bind(size)
            .bind(file.tokens as i64)
            .execute(&mut *transaction)
            .await?;
        }
        Ok(transaction.commit().await?)
    }

    /// Without what a stored file has since taken the place of, be it the path itself or one below it.
    pub async fn left_out(&self, corpus: CorpusId) -> Result<LeftOut> {
        let select = sqlx::query_as(
            "SELECT path, reason, manifest FROM left_out WHERE corpus_id = ?1 AND NOT EXISTS (
                 SELECT 1 FROM files WHERE corpus_id = ?1 AND path >= left_out.path AND path < left_out.path || '0'
                     AND (path = left_out.path OR path >= left_out.path || '/')
             ) ORDER BY path",
        );
        let (mut skipped, mut manifests) = LeftOut::default();
        for (path, reason, manifest) in select.bind(corpus).fetch_all(&self.readers).await? {
            match manifest {
                Some(bytes) => manifests.push(RawFile { path, bytes }),
                None => skipped.push(Skipped { path, reason }),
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
            deleted += sqlx::query(delete).bind(corpus).bind(path).execute(&mut *transaction).await?.rows_affected();
        }
        transaction.commit().await?;
        Ok(deleted > 0)
    }

    pub async fn files(&self, corpus: CorpusId, page: Page) -> Result<Vec<FileInfo>> {
        let select = sqlx::query_as("SELECT * FROM files WHERE corpus_id = ? ORDER BY path LIMIT ? OFFSET ?");
        Ok(select.bind(corpus).bind(page.limit).bind(page.offset).fetch_all(&self.readers).await?)
    }

    pub async fn file(&self, corpus: CorpusId, path: &str) -> Result<Option<FileInfo>> {
        let select = sqlx::query_as("SELECT * FROM files WHERE corpus_id = ? AND path = ?");
        Ok(select.bind(corpus).bind(path).fetch_optional(&self.readers).await?)
    }

    pub async fn file_bytes(&self, corpus: CorpusId, path: &str) -> Result<Option<Vec<u8>>> {
        let select =
            sqlx::query_scalar("SELECT bytes FROM files JOIN contents USING (sha256) WHERE corpus_id = ? AND path = ?");
        Ok(select.bind(corpus).bind(path).fetch_optional(&self.readers).await?)
    }

    /// The next `limit` files whose paths sort after `after`.
    pub async fn streams(&self, corpus: CorpusId, after: &str, limit: u32) -> Result<Vec<StoredStream>> {
        let select = sqlx::query_as(
            "SELECT path, files.language, files.sha256, stream FROM files
             LEFT JOIN token_streams AS cached
                 ON cached.sha256 = files.sha256 AND cached.language = files.language AND tokenizer_version = ?
             WHERE corpus_id = ? AND path > ? ORDER BY path LIMIT ?",
        );
        Ok(select.bind(TOKENIZER_VERSION).bind(corpus).bind(after).bind(limit).fetch_all(&self.readers).await?)
    }

    pub async fn put_streams(&self, streams: Vec<StoredStream>) -> Result<()> {
        let mut transaction = self.begin().await?;
        for StoredStream { sha256, language, stream, .. } in streams {
            let put = sqlx::query(PUT_STREAM).bind(sha256).bind(language.name()).bind(TOKENIZER_VERSION).bind(stream);
            put.execute(&mut *transaction).await?;
        }
        Ok(transaction.commit().await?)
    }
}
