//! The catalogue on its own, in a temporary folder.

use std::collections::{BTreeMap, BTreeSet};

use tempfile::TempDir;

use super::*;
use crate::intake::{RawFile, Skipped, content_hash};

/// No code page was given.
const ENCODING: &str = "";

async fn new_store() -> (TempDir, Store, CorpusId) {
    let folder = TempDir::new().unwrap();
    let store = Store::open(folder.path()).await.unwrap();
    let corpus = store.create_corpus("main").await.unwrap().unwrap();
    (folder, store, corpus)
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
    let count = sqlx::AssertSqlSafe(format!("SELECT count(*) FROM {table}"));
    sqlx::query_scalar(count)
        .fetch_one(&store.readers)
        .await
        .unwrap()
}

async fn new_report(store: &Store, corpus: CorpusId) -> ReportId {
    let parts = [(corpus, String::new())];
    store
        .create_report(&parts, ReportKind::Plagiarism, "{}")
        .await
        .unwrap()
}

fn review(verdict: Verdict, note: &str) -> Review {
    Review {
        verdict,
        note: note.into(),
    }
}

#[tokio::test]
async fn a_file_comes_back_as_it_was_last_put() {
    let (_folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "old").await;
    put(&store, corpus, "a.py", "newer").await;

    assert_eq!(text(&store, corpus, "a.py").await.unwrap(), "newer");
    let info = store.files(corpus, Page::ALL).await.unwrap().remove(0);
    assert_eq!((info.bytes, info.tokens), (5, 5));
    assert_eq!(info.sha256, content_hash(b"newer"));
    assert_eq!(store.corpus(corpus).await.unwrap().unwrap().files, 1);
    assert_eq!(rows(&store, "contents").await, 1);
}

#[tokio::test]
async fn files_are_paged_by_path() {
    let (_folder, store, corpus) = new_store().await;
    for path in ["c", "a", "d", "b"] {
        put(&store, corpus, path, "x").await;
    }
    let page = |offset| Page { offset, limit: 2 };
    assert_eq!(paths(&store, corpus, page(1)).await, ["b", "c"]);
    assert_eq!(paths(&store, corpus, page(3)).await, ["d"]);
    assert!(paths(&store, corpus, page(9)).await.is_empty());

    let streams = store.streams(corpus, "b", 1, ENCODING).await.unwrap();
    assert_eq!(streams.len(), 1);
    assert_eq!(streams[0].path, "c");
}

#[tokio::test]
async fn cached_tokens_serve_only_their_own_encoding() {
    let (_folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "x").await;
    let stream = async |encoding| {
        let mut streams = store.streams(corpus, "", 1, encoding).await.unwrap();
        streams.remove(0).stream
    };
    assert_eq!(stream(ENCODING).await.unwrap(), b"X");
    assert_eq!(stream("koi8-r").await, None);

    let files = [file("a.py", "x")];
    store
        .refresh_tokens(corpus, &files, "koi8-r")
        .await
        .unwrap();
    assert_eq!(stream("koi8-r").await.unwrap(), b"X");
}

#[tokio::test]
async fn what_was_left_out_is_listed_until_a_file_takes_its_place() {
    let (_folder, store, corpus) = new_store().await;
    let skipped = vec![
        Skipped::new("ann.zip", "damaged"),
        Skipped::new("bob.zip", "damaged"),
    ];
    let manifests = vec![RawFile {
        path: "list.yml".into(),
        bytes: b"names".into(),
    }];
    store
        .put_files(corpus, upload(Vec::new(), (skipped, manifests)))
        .await
        .unwrap();
    put(&store, corpus, "ann.zip/main.py", "x").await;
    put(&store, corpus, "bob.zip.py", "x").await;

    let (skipped, manifests) = store.left_out(corpus).await.unwrap();
    assert_eq!(skipped, [Skipped::new("bob.zip", "damaged")]);
    assert_eq!(manifests[0].bytes, b"names");
}

#[tokio::test]
async fn a_skipped_file_or_archive_takes_its_earlier_version_away() {
    let (_folder, store, corpus) = new_store().await;
    for path in [
        "a.py",
        "a.py2",
        "ann.zip/b.py",
        "ann.zip/c.py",
        "ann.zip.py",
        "lib/d.py",
    ] {
        put(&store, corpus, path, "x").await;
    }
    let skipped = ["a.py", "ann.zip", "lib"].map(|path| Skipped::new(path, "damaged"));
    let files = vec![file("ann.zip/c.py", "y"), file("new.py", "y")];
    let second = upload(files, (skipped.into(), Vec::new()));
    let stored = store.put_files(corpus, second).await.unwrap();
    assert_eq!(stored.removed, ["a.py", "ann.zip/b.py"]);
    assert_eq!(stored.new_paths, 1);
    assert_eq!(
        paths(&store, corpus, Page::ALL).await,
        ["a.py2", "ann.zip.py", "ann.zip/c.py", "lib/d.py", "new.py"]
    );
}

#[tokio::test]
async fn a_full_corpus_takes_replacements_but_does_not_grow() {
    let (_folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", &"x".repeat(100)).await;
    put(&store, corpus, "a.py", &"y".repeat(100)).await;
    let more = upload(vec![file("b.py", "z")], LeftOut::default());
    let refused = store.put_files(corpus, more).await;
    assert!(matches!(refused, Err(Error::TooManyTokens(101))));
    assert_eq!(paths(&store, corpus, Page::ALL).await, ["a.py"]);
}

#[tokio::test]
async fn a_report_keeps_its_files_until_it_is_deleted() {
    let (_folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "evidence").await;
    let report = new_report(&store, corpus).await;
    assert!(store.delete_file(corpus, "a.py").await.unwrap());

    let kept = store.report_file(report, "a.py").await.unwrap();
    assert_eq!(kept.unwrap(), b"evidence");
    assert!(store.delete_report(report).await.unwrap());
    assert_eq!(rows(&store, "contents").await, 0);
}

#[tokio::test]
async fn a_report_that_has_ended_stays_as_it_is() {
    let (_folder, store, corpus) = new_store().await;
    let done = new_report(&store, corpus).await;
    new_report(&store, corpus).await;
    let advance = async |step| store.advance_report(done, step).await.unwrap();
    assert!(advance(Step::Start).await);
    assert!(advance(Step::Finish(b"result".into())).await);
    assert!(!advance(Step::Cancel).await);
    store.fail_unfinished_reports("stopped").await.unwrap();

    let mut newest_first = Vec::new();
    for id in store.report_ids(corpus, &Scope::default()).await.unwrap() {
        newest_first.push(store.report(id).await.unwrap().unwrap().status);
    }
    assert_eq!(newest_first, [Status::Failed, Status::Done]);
    assert_eq!(store.report_result(done).await.unwrap().unwrap(), b"result");
}

#[tokio::test]
async fn a_pair_has_its_latest_review() {
    let (_folder, store, corpus) = new_store().await;
    let report = new_report(&store, corpus).await;
    for review in [
        review(Verdict::Confirmed, "same typo"),
        review(Verdict::Dismissed, "a team"),
    ] {
        store.put_review(report, 3, &review).await.unwrap();
    }
    let reviews = store.reviews(report).await.unwrap();
    assert_eq!(reviews.len(), 1);
    assert_eq!(reviews[&3].verdict, Verdict::Dismissed);
    assert_eq!(reviews[&3].note, "a team");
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

#[tokio::test]
async fn a_backup_is_restored_only_into_an_empty_folder() {
    let (folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "x").await;
    let backup = folder.path().join("backup");
    store.backup(&backup).await.unwrap();

    let other = TempDir::new().unwrap();
    let other = other.path();
    assert!(matches!(
        Store::open_existing(other).await,
        Err(Error::Missing)
    ));
    let empty = tempfile::NamedTempFile::new().unwrap();
    let refused = Store::restore(empty.path(), other).await;
    assert!(matches!(refused, Err(Error::Damaged(Damage::Empty))));
    Store::restore(&backup, other).await.unwrap();
    assert!(matches!(
        Store::restore(&backup, other).await,
        Err(Error::Occupied)
    ));
    let restored = Store::open_existing(other).await.unwrap();
    assert_eq!(text(&restored, corpus, "a.py").await.unwrap(), "x");
}

#[tokio::test]
async fn another_programs_database_is_neither_restored_nor_changed() {
    let of_sqlx = "CREATE TABLE _sqlx_migrations (version, checksum);
                   INSERT INTO _sqlx_migrations VALUES (1, x'00')";
    for schema in ["CREATE TABLE people (name)", of_sqlx] {
        let [folder, target] = [(); 2].map(|()| TempDir::new().unwrap());
        let file = folder.path().join(FILE_NAME);
        let options = SqliteConnectOptions::new().filename(&file);
        let other = SqlitePool::connect_with(options.create_if_missing(true));
        let other = other.await.unwrap();
        sqlx::raw_sql(schema).execute(&other).await.unwrap();
        other.close().await;
        let before = std::fs::read(&file).unwrap();

        let restored = Store::restore(&file, target.path()).await;
        assert!(matches!(restored, Err(Error::Foreign)));
        assert!(!target.path().join(FILE_NAME).exists());
        let opened = Store::open(folder.path()).await;
        assert!(matches!(opened, Err(Error::Foreign)));
        assert_eq!(std::fs::read(&file).unwrap(), before);
    }
}

#[tokio::test]
async fn a_backup_without_one_of_its_tables_is_not_restored() {
    let (folder, store, _) = new_store().await;
    let removal = sqlx::query("DROP TABLE reviews").execute(&store.writer);
    removal.await.unwrap();
    let backup = folder.path().join("backup");
    store.backup(&backup).await.unwrap();
    let refused = Store::restore(&backup, &folder.path().join("new")).await;
    assert!(matches!(refused, Err(Error::Damaged(Damage::Lacks(name))) if name == "reviews"));
}

#[tokio::test]
async fn a_report_of_release_0_1_keeps_the_name_of_a_prior_class_that_was_deleted() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join(FILE_NAME);
    std::fs::copy("tests/fixtures/catalogue-0.1.sqlite3", &file).unwrap();
    let old = SqlitePool::connect_with(SqliteConnectOptions::new().filename(file));
    let old = old.await.unwrap();
    // What is left of a report with these options, once their corpora are gone.
    let update = sqlx::query(
        r#"UPDATE reports SET request = json_set(request, '$.prior', json('["2024", "old"]'),
           '$.base', json('["starter"]')) WHERE id = 2"#,
    );
    update.execute(&old).await.unwrap();
    old.close().await;

    let store = Store::open(folder.path()).await.unwrap();
    let sources = async |id: &str| store.report_sources(id.parse().unwrap()).await.unwrap();
    assert_eq!(sources("1").await, ["demo"]);
    assert_eq!(
        sources("2").await,
        ["2024", "example-class", "old", "starter"]
    );
}

#[tokio::test]
async fn random_changes_and_reopenings_agree_with_a_map() {
    let (folder, mut store, corpus) = new_store().await;
    let mut random = fastrand::Rng::with_seed(1);
    let mut expected = BTreeMap::new();
    for step in 0..150 {
        let path = format!("{}.py", random.u8(0..6));
        match random.u8(0..20) {
            0 => {
                store.close().await;
                store = Store::open(folder.path()).await.unwrap();
            }
            1..8 => {
                let existed = store.delete_file(corpus, &path).await.unwrap();
                assert_eq!(existed, expected.remove(&path).is_some(), "step {step}");
            }
            _ => {
                let text = "x".repeat(random.usize(1..5));
                put(&store, corpus, &path, &text).await;
                expected.insert(path, text);
            }
        }

        let mut stored = BTreeMap::new();
        for path in paths(&store, corpus, Page::ALL).await {
            let text = text(&store, corpus, &path).await.unwrap();
            stored.insert(path, text);
        }
        assert_eq!(stored, expected, "step {step}");
        let info = store.corpus(corpus).await.unwrap().unwrap();
        let tokens: usize = expected.values().map(String::len).sum();
        assert_eq!(
            (info.files, info.tokens),
            (expected.len() as u64, tokens as u64)
        );
        let distinct = BTreeSet::from_iter(expected.values()).len() as u64;
        assert_eq!(rows(&store, "contents").await, distinct, "step {step}");
    }
}
