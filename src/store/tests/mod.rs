//! The catalogue on its own, in either database.

mod backups;
mod files;
mod reports;

use std::collections::{BTreeMap, BTreeSet};

use super::testing::Scratch;
use super::*;
use crate::intake::{RawFile, Skipped, content_hash};

/// No code page was given.
const ENCODING: &str = "";

async fn new_store() -> (Scratch, Store, CorpusId) {
    let scratch = Scratch::new();
    let store = Store::open(&scratch.address).await.unwrap();
    let corpus = store.create_corpus("main").await.unwrap().unwrap();
    (scratch, store, corpus)
}

/// A file with a token for each byte, whose stream is its text in capitals.
fn file(path: &str, text: &str) -> NewFile {
    NewFile {
        path: path.into(),
        language: "python".parse().unwrap(),
        sha256: content_hash(text.as_bytes()),
        bytes: text.into(),
        tokens: text.len(),
        stream: text.to_uppercase().into(),
    }
}

fn upload(files: Vec<NewFile>, left_out: LeftOut) -> Upload {
    Upload {
        files,
        left_out,
        encoding: ENCODING,
        max_tokens: 100,
    }
}

async fn put(store: &Store, corpus: CorpusId, path: &str, text: &str) {
    let files = upload(vec![file(path, text)], LeftOut::default());
    store.put_files(corpus, files).await.unwrap();
}

async fn text(store: &Store, corpus: CorpusId, path: &str) -> Option<String> {
    let bytes = store.file_bytes(corpus, path).await.unwrap()?;
    Some(String::from_utf8(bytes).unwrap())
}

async fn paths(store: &Store, corpus: CorpusId, page: Page) -> Vec<String> {
    let files = store.files(corpus, page).await.unwrap();
    files.into_iter().map(|file| file.path).collect()
}

async fn rows(store: &Store, table: &str) -> u64 {
    let count = sql::sql(format!("SELECT count(*) FROM {table}").leak());
    count.row(&store.pools.readers).await.unwrap().unwrap()
}

/// The revision, and the stream at each path: empty if it is not cached, and `None` if deleted.
async fn streams(
    store: &Store,
    set: FileSet,
    encoding: &str,
) -> (Revision, BTreeMap<String, Option<Vec<u8>>>) {
    let (sender, mut batches) = tokio::sync::mpsc::channel(10);
    let revision = store.read_streams(set, encoding, sender).await.unwrap();
    let mut streams = BTreeMap::new();
    for file in batches.recv().await.unwrap() {
        let stream = file.tokens.map(|(_, stream)| stream).unwrap_or_default();
        streams.insert(file.path, (!file.is_deleted).then_some(stream));
    }
    (revision, streams)
}

async fn new_report(store: &Store, corpus: CorpusId) -> ReportId {
    let report = NewReport {
        parts: &[(corpus, String::new())],
        kind: ReportKind::Plagiarism,
        request: "{}",
        max_unfinished: 10,
    };
    store.create_report(report).await.unwrap()
}

fn review(verdict: Verdict, note: &str) -> Review {
    Review {
        verdict,
        note: note.into(),
    }
}

#[tokio::test]
async fn a_deleted_corpus_leaves_nothing_behind() {
    let (_folder, store, corpus) = new_store().await;
    let left_out = (vec![Skipped::new("a.pdf", "not code")], Vec::new());
    store
        .put_files(corpus, upload(vec![file("a.py", "x")], left_out))
        .await
        .unwrap();
    let report = new_report(&store, corpus).await;
    store
        .put_review(report, 1, &Review::default())
        .await
        .unwrap();
    assert_eq!(store.create_corpus("main").await.unwrap(), None);

    store.delete_corpus(corpus).await.unwrap();
    for table in [
        "files",
        "contents",
        "token_streams",
        "left_out",
        "reports",
        "report_files",
        "report_sources",
        "report_left_out",
        "changes",
        "reviews",
    ] {
        assert_eq!(rows(&store, table).await, 0, "{table}");
    }
    let successor = store.create_corpus("main").await.unwrap().unwrap();
    assert_ne!(successor, corpus);
}

#[tokio::test]
async fn a_token_is_found_by_its_hash_until_it_is_revoked() {
    let (_folder, store, _) = new_store().await;
    let scope = Scope(vec!["a".into(), "b".into()]);
    let create = async |hash| {
        store
            .create_token("ci", hash, Right::Check, &scope)
            .await
            .unwrap()
    };
    assert!(create("hash").await);
    assert!(!create("other hash").await);

    let token = store.token("hash").await.unwrap().unwrap();
    assert_eq!(token.right, Right::Check);
    assert_eq!(token.corpora.0, ["a", "b"]);
    assert!(store.revoke_token("ci").await.unwrap());
    assert!(store.token("hash").await.unwrap().is_none());
    assert!(!store.has_tokens().await.unwrap());
}
