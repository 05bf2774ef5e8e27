//! Files, their cached tokens, and the log of their changes.

use super::*;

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
}

#[tokio::test]
async fn cached_tokens_serve_only_their_own_encoding() {
    let (_folder, store, corpus) = new_store().await;
    put(&store, corpus, "a.py", "x").await;
    let stream = async |encoding| {
        let (_, mut streams) = streams(&store, FileSet::Corpus(corpus), encoding).await;
        streams.remove("a.py").flatten().unwrap()
    };
    assert_eq!(stream(ENCODING).await, b"X");
    assert_eq!(stream("koi8-r").await, b"");

    let files = vec![file("a.py", "x")];
    store.refresh_tokens(corpus, files, "koi8-r").await.unwrap();
    assert_eq!(stream("koi8-r").await, b"X");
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

    let report = new_report(&store, corpus).await;
    let stored = BTreeSet::from(["ann.zip/main.py", "bob.zip.py"]);
    let (skipped, manifests) = store.report_left_out(report, corpus, stored).await.unwrap();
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
async fn random_changes_and_reopenings_agree_with_a_map() {
    let (folder, mut store, corpus) = new_store().await;
    let mut random = fastrand::Rng::with_seed(1);
    let mut expected = BTreeMap::new();
    for step in 0..150 {
        let path = format!("{}.py", random.u8(0..6));
        match random.u8(0..20) {
            0 => {
                store.close().await;
                store = Store::open(&folder.address).await.unwrap();
            }
            1..8 => {
                let existed = store.delete_file(corpus, &path).await.unwrap().is_some();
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

#[tokio::test]
async fn the_log_leads_from_any_recent_revision_to_the_latest() {
    let (_folder, store, corpus) = new_store().await;
    let mut random = fastrand::Rng::with_seed(1);
    let mut states = vec![BTreeMap::new()];
    while states.len() < 60 {
        let path = format!("{}.py", random.u8(0..6));
        if random.bool() {
            put(&store, corpus, &path, &"x".repeat(random.usize(1..5))).await;
        } else if store.delete_file(corpus, &path).await.unwrap().is_none() {
            continue;
        }
        let (revision, latest) = streams(&store, FileSet::Corpus(corpus), ENCODING).await;
        assert_eq!(revision, states.len() as u64);
        let since = random.u64(revision.saturating_sub(KEPT_REVISIONS)..revision);
        let mut caught_up = states[since as usize].clone();
        caught_up.extend(
            streams(&store, FileSet::ChangedSince(corpus, since), ENCODING)
                .await
                .1,
        );
        caught_up.retain(|_, stream: &mut Option<_>| stream.is_some());
        assert_eq!(caught_up, latest);
        states.push(latest);
    }
    assert_eq!(rows(&store, "changes").await, KEPT_REVISIONS);
}

#[tokio::test]
async fn odd_and_long_text_comes_back_as_it_was_and_sorts_by_bytes() {
    let (_folder, store, corpus) = new_store().await;
    let mut random = fastrand::Rng::with_seed(1);
    let long: String = (0..4000).map(|_| random.alphanumeric()).collect();
    let mut names = [
        "B", "a", "_a", "a b", "a/b", "a-b", "ä", "z", "😀", "%", "'",
    ]
    .map(String::from)
    .to_vec();
    names.extend([format!("{long}b"), format!("{long}a")]);
    for name in &names {
        put(&store, corpus, name, "x").await;
    }
    names.sort();
    assert_eq!(paths(&store, corpus, Page::ALL).await, names);

    let skipped =
        ["\0", "\u{1}", "a\0b", "a\0c", &long].map(|odd| Skipped::new(format!("!{odd}"), odd));
    let mut skipped = skipped.to_vec();
    store
        .put_files(corpus, upload(Vec::new(), (skipped.clone(), Vec::new())))
        .await
        .unwrap();
    let report = new_report(&store, corpus).await;
    let (listed, _) = store
        .report_left_out(report, corpus, BTreeSet::new())
        .await
        .unwrap();
    skipped.sort();
    assert_eq!(listed, skipped);
    assert!(
        store
            .report_file(report, &format!("{long}a"))
            .await
            .unwrap()
            .is_some()
    );
    assert!(store.head("main\0").await.unwrap().is_none());
}
