//! Changes the files of a corpus. Each change is one transaction, and makes the next revision.

use std::collections::BTreeSet;

use super::sql::{Transaction, same_path, sql};
use super::{CorpusId, Error, FileInfo, LeftOut, Result, Revision, Store};
use crate::intake::Skipped;
use crate::lang::{Container, Language, TOKENIZER_VERSION};

/// The log has the paths of so many latest revisions of each corpus.
pub const KEPT_REVISIONS: u64 = if cfg!(test) { 20 } else { 10_000 };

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
    /// The one that it made.
    pub revision: Revision,
    pub files: Vec<FileInfo>,
    /// How many of those had no earlier version.
    pub new_paths: u64,
    /// The stored files whose new versions were skipped.
    pub removed: Vec<String>,
}

impl NewFile {
    /// Caches the tokens under the hash of the bytes, which must be stored already.
    async fn put_stream(&mut self, transaction: &mut Transaction, encoding: &str) -> Result<()> {
        let upsert = sql("INSERT INTO token_streams VALUES ($1, $2, $3, $4, $5, $6)
             ON CONFLICT (sha256, language, is_notebook) DO UPDATE SET stream = excluded.stream,
                 tokenizer_version = excluded.tokenizer_version, encoding = excluded.encoding");
        upsert
            .bind(&self.sha256)
            .bind(self.language.name())
            .bind(i64::from(Container::from_path(&self.path).is_some()))
            .bind(TOKENIZER_VERSION)
            .bind(encoding)
            .bind(std::mem::take(&mut self.stream))
            .run(transaction)
            .await?;
        Ok(())
    }
}

/// A change in progress, which keeps count of what it does to the corpus.
struct Change<'t> {
    transaction: &'t mut Transaction,
    corpus: CorpusId,
    revision: Revision,
    files: u64,
    tokens: u64,
    /// The paths at which a file was stored or deleted.
    touched: BTreeSet<String>,
}

impl<'t> Change<'t> {
    async fn begin(transaction: &'t mut Transaction, corpus: CorpusId) -> Result<Self> {
        let select = sql("SELECT revision + 1, file_count, token_count FROM corpora WHERE id = $1");
        let found = select.bind(corpus).row(&mut *transaction).await?;
        let (revision, files, tokens) = found.ok_or(Error::CorpusGone)?;
        Ok(Self {
            transaction,
            corpus,
            revision,
            files,
            tokens,
            touched: BTreeSet::new(),
        })
    }

    /// Whether there was such a file.
    async fn delete_file(&mut self, path: &str) -> Result<bool> {
        let delete = sql(concat!(
            "DELETE FROM files WHERE corpus_id = $1 AND",
            same_path!("path", "$2"),
            "RETURNING tokens",
        ));
        let delete = delete.bind(self.corpus).bind(path);
        let Some(tokens) = delete.row::<u64>(&mut *self.transaction).await? else {
            return Ok(false);
        };
        self.files -= 1;
        self.tokens -= tokens;
        self.touched.insert(path.into());
        Ok(true)
    }

    async fn put_file(&mut self, mut file: NewFile, encoding: &str) -> Result<FileInfo> {
        self.delete_file(&file.path).await?;
        let len = file.bytes.len() as u64;
        sql("INSERT INTO contents (sha256, bytes) VALUES ($1, $2) ON CONFLICT DO NOTHING")
            .bind(&file.sha256)
            .bind(std::mem::take(&mut file.bytes))
            .run(&mut *self.transaction)
            .await?;
        file.put_stream(self.transaction, encoding).await?;
        let insert = sql(
            "INSERT INTO files (corpus_id, path, language, bytes, tokens, sha256)
             VALUES ($1, $2, $3, $4, $5, $6)
             RETURNING path, language, bytes, tokens, sha256, updated_at",
        );
        let stored = insert
            .bind(self.corpus)
            .bind(&file.path)
            .bind(file.language.name())
            .bind(len)
            .bind(file.tokens as u64)
            .bind(&file.sha256)
            .row(&mut *self.transaction)
            .await?;
        self.files += 1;
        self.tokens += file.tokens as u64;
        self.touched.insert(file.path);
        Ok(stored.expect("an insert returns its row"))
    }

    /// Deletes the earlier version of a skipped file, or of all files in a skipped archive.
    /// Otherwise code that its owner has replaced would still be found.
    async fn delete_outdated(&mut self, skip: &Skipped) -> Result<()> {
        let mut paths = vec![skip.path.clone()];
        if skip.is_archive() {
            // `0` is the character after `/`.
            let select = sql(
                "SELECT path FROM files WHERE corpus_id = $1 AND path > $2 || '/' AND path < $2 || '0'",
            );
            let select = select.bind(self.corpus).bind(&skip.path);
            paths.extend(select.rows::<String>(&mut *self.transaction).await?);
        }
        for path in paths {
            self.delete_file(&path).await?;
        }
        Ok(())
    }

    /// Whether there was such a note or manifest.
    async fn delete_left_out(&mut self, path: &str) -> Result<bool> {
        let delete = sql(concat!(
            "DELETE FROM left_out WHERE corpus_id = $1 AND",
            same_path!("path", "$2"),
            "RETURNING 1",
        ));
        delete
            .bind(self.corpus)
            .bind(path)
            .run(&mut *self.transaction)
            .await
    }

    /// Both kinds share a table: a skipped file has a reason, and a manifest has bytes.
    async fn put_left_out(&mut self, (skipped, manifests): LeftOut) -> Result<()> {
        let skipped = skipped
            .into_iter()
            .map(|skip| (skip.path, skip.reason, None));
        let manifests =
            (manifests.into_iter()).map(|file| (file.path, String::new(), Some(file.bytes)));
        for (path, reason, manifest) in skipped.chain(manifests).collect::<Vec<_>>() {
            self.delete_left_out(&path).await?;
            let insert = sql("INSERT INTO left_out VALUES ($1, $2, $3, $4)").bind(self.corpus);
            let insert = insert.bind(&path).bind(&reason).bind(manifest);
            insert.run(&mut *self.transaction).await?;
        }
        Ok(())
    }

    /// Writes the revision and its log.
    async fn end(self) -> Result<Revision> {
        let Self {
            transaction,
            corpus,
            revision,
            ..
        } = self;
        for path in &self.touched {
            let insert = sql("INSERT INTO changes VALUES ($1, $2, $3)").bind(corpus);
            insert
                .bind(revision)
                .bind(path)
                .run(&mut *transaction)
                .await?;
        }
        if let Some(forgotten) = revision.checked_sub(KEPT_REVISIONS) {
            let delete = sql("DELETE FROM changes WHERE corpus_id = $1 AND revision = $2");
            delete
                .bind(corpus)
                .bind(forgotten)
                .run(&mut *transaction)
                .await?;
        }
        sql("UPDATE corpora SET revision = $2, file_count = $3, token_count = $4 WHERE id = $1")
            .bind(corpus)
            .bind(revision)
            .bind(self.files)
            .bind(self.tokens)
            .run(transaction)
            .await?;
        Ok(revision)
    }
}

impl Store {
    /// Stores all files or none. Each takes the place of any of the same path, also if it was skipped.
    pub async fn put_files(&self, corpus: CorpusId, upload: Upload) -> Result<Stored> {
        let mut writing = self.begin().await?;
        let mut change = Change::begin(&mut writing.transaction, corpus).await?;
        let (files_before, tokens_before) = (change.files, change.tokens);
        for skip in &upload.left_out.0 {
            change.delete_outdated(skip).await?;
        }
        let mut removed = change.touched.clone();
        change.put_left_out(upload.left_out).await?;
        let mut files = Vec::new();
        for file in upload.files {
            // An archive may hold a path twice, or be damaged only in part.
            removed.remove(&file.path);
            files.push(change.put_file(file, upload.encoding).await?);
        }
        if change.tokens > upload.max_tokens.max(tokens_before) {
            return Err(Error::TooManyTokens(change.tokens));
        }
        let new_paths = change.files + removed.len() as u64 - files_before;
        let revision = change.end().await?;
        writing.transaction.commit().await?;
        Ok(Stored {
            revision,
            files,
            new_paths,
            removed: removed.into_iter().collect(),
        })
    }

    /// `None` if there was no such file, and no note on one.
    pub async fn delete_file(&self, corpus: CorpusId, path: &str) -> Result<Option<Revision>> {
        let mut writing = self.begin().await?;
        let mut change = Change::begin(&mut writing.transaction, corpus).await?;
        let was_stored = change.delete_file(path).await?;
        if !change.delete_left_out(path).await? && !was_stored {
            return Ok(None);
        }
        let revision = change.end().await?;
        writing.transaction.commit().await?;
        Ok(Some(revision))
    }

    /// For stored files that were tokenized again. It makes no revision, since their bytes stay.
    pub async fn refresh_tokens(
        &self,
        corpus: CorpusId,
        files: Vec<NewFile>,
        encoding: &str,
    ) -> Result<()> {
        let mut writing = self.begin().await?;
        for mut file in files {
            let update = sql(concat!(
                "UPDATE files SET tokens = $3, language = $5
                 WHERE sha256 = $4 AND corpus_id = $1 AND",
                same_path!("path", "$2"),
                "RETURNING 1",
            ));
            let update = update
                .bind(corpus)
                .bind(&file.path)
                .bind(file.tokens as u64);
            // Another server may have replaced the file meanwhile.
            if update
                .bind(&file.sha256)
                .bind(file.language.name())
                .run(&mut writing.transaction)
                .await?
            {
                file.put_stream(&mut writing.transaction, encoding).await?;
            }
        }
        let recount = sql("UPDATE corpora SET token_count = (
                 SELECT coalesce(sum(tokens), 0) FROM files WHERE corpus_id = $1
             ) WHERE id = $1");
        recount.bind(corpus).run(&mut writing.transaction).await?;
        writing.transaction.commit().await
    }
}
