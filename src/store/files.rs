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
    pub stream: Vec<u8>,
}

/// A file with its cached tokens, if they are of this tokenizer version and encoding.
#[derive(sqlx::FromRow)]
pub struct StoredStream {
    pub path: String,
    #[sqlx(try_from = "String")]
    pub language: Language,
    pub stream: Option<Vec<u8>>,
}

/// What an upload held beside code: skipped files, and manifests.
pub type LeftOut = (Vec<Skipped>, Vec<RawFile>);

async fn put_stream(
    transaction: &mut SqliteConnection,
    file: &NewFile,
    encoding: &str,
) -> Result<()> {
    let put = sqlx::query(
        "INSERT OR REPLACE INTO token_streams VALUES (?, ?, ? LIKE '%.ipynb', ?, ?, ?)",
    );
    let put = put
        .bind(&file.sha256)
        .bind(file.language.name())
        .bind(&file.path);
    put.bind(TOKENIZER_VERSION)
        .bind(encoding)
        .bind(&file.stream)
        .execute(transaction)
        .await?;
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
        let (skipped, manifests) = left_out;
        let skipped = skipped
            .into_iter()
            .map(|skip| (skip.path, skip.reason, None));
        for (path, reason, manifest) in skipped.chain(
            manifests
                .into_iter()
                .map(|file| (file.path, String::new(), Some(file.bytes))),
        ) {
            let insert = sqlx::query("INSERT OR REPLACE INTO left_out VALUES (?, ?, ?, ?)")
                .bind(corpus)
                .bind(path)
                .bind(reason);
            insert.bind(manifest).execute(&mut *transaction).await?;
        }
        for file in files {
            let (language, size) = (file.language.name(), file.bytes.len() as i64);
            let content = sqlx::query(
                "INSERT INTO contents (sha256, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING",
            );
            content
                .bind(&file.sha256)
                .bind(&file.bytes)
                .execute(&mut *transaction)
                .await?;
            put_stream(&mut transaction, &file, encoding).await?;
            sqlx::query(
                "INSERT INTO files (corpus_id, path, sha256, language, bytes, tokens) VALUES (?, ?, ?, ?, ?, ?)
                 ON CONFLICT DO UPDATE SET sha256 = excluded.sha256, language = excluded.language,
                     bytes = excluded.bytes, tokens = excluded.tokens, updated_at = excluded.updated_at",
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
            "SELECT contents.bytes FROM files JOIN contents USING (sha256) WHERE corpus_id = ? AND path = ?",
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

    /// The next `limit` files whose paths sort after `after`.
    pub async fn streams(
        &self,
        corpus: CorpusId,
        after: &str,
        limit: u32,
        encoding: &str,
    ) -> Result<Vec<StoredStream>> {
        let select = sqlx::query_as(
            "SELECT path, files.language, stream FROM files
             LEFT JOIN token_streams AS cached
                 ON cached.sha256 = files.sha256 AND cached.language = files.language
                 AND is_notebook = (path LIKE '%.ipynb') AND tokenizer_version = ? AND encoding = ?
             WHERE corpus_id = ? AND path > ? ORDER BY path LIMIT ?",
        );
        Ok(select
            .bind(TOKENIZER_VERSION)
            .bind(encoding)
            .bind(corpus)
            .bind(after)
            .bind(limit)
            .fetch_all(&self.readers)
            .await?)
    }

    /// For stored files that were tokenized again.
    pub async fn refresh_tokens(
        &self,
        corpus: CorpusId,
        files: &[NewFile],
        encoding: &str,
    ) -> Result<()> {
        let mut transaction = self.begin().await?;
        for file in files {
            put_stream(&mut transaction, file, encoding).await?;
            let update =
                sqlx::query("UPDATE files SET tokens = ? WHERE corpus_id = ? AND path = ?");
            update
                .bind(file.tokens as i64)
                .bind(corpus)
                .bind(&file.path)
                .execute(&mut *transaction)
                .await?;
        }
        Ok(transaction.commit().await?)
    }
}
