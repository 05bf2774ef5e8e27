//! The cached tokens of stored files, which let a corpus load without parsing.
//!
//! A *stream* is the encoded tokens of one file. It serves only for the same bytes read in the same
//! way: in the same language and code page, as a notebook or not, by the same tokenizer version.

use super::{CorpusId, NewFile, Result, Store};
use crate::lang::{Language, TOKENIZER_VERSION};

/// A file with its cached tokens, if they are of this tokenizer version and encoding.
#[derive(sqlx::FromRow)]
pub struct StoredStream {
    pub path: String,
    #[sqlx(try_from = "String")]
    pub language: Language,
    pub stream: Option<Vec<u8>>,
}

impl Store {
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

    /// The bytes of a file, and its cached tokens if they serve. Both are of one version.
    pub async fn file_with_stream(
        &self,
        corpus: CorpusId,
        path: &str,
        encoding: &str,
    ) -> Result<Option<(Vec<u8>, Option<Vec<u8>>)>> {
        let select = sqlx::query_as(
            "SELECT contents.bytes, stream FROM files JOIN contents USING (sha256)
             LEFT JOIN token_streams AS cached
                 ON cached.sha256 = files.sha256 AND cached.language = files.language
                 AND is_notebook = (path LIKE '%.ipynb') AND tokenizer_version = ? AND encoding = ?
             WHERE corpus_id = ? AND path = ?",
        );
        Ok(select
            .bind(TOKENIZER_VERSION)
            .bind(encoding)
            .bind(corpus)
            .bind(path)
            .fetch_optional(&self.readers)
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
            file.put_stream(&mut transaction, encoding).await?;
            sqlx::query("UPDATE files SET tokens = ? WHERE corpus_id = ? AND path = ?")
                .bind(file.tokens as i64)
                .bind(corpus)
                .bind(&file.path)
                .execute(&mut *transaction)
                .await?;
        }
        Ok(transaction.commit().await?)
    }
}
