//! A corpus that went through changes and merges, against one index of the same files.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Batch, Corpus};
use crate::detect::clones::{Change, CloneOptions};
use crate::intake::{Document, Snippet};
use crate::lang::{Mode, Tokenizer};

fn document(random: &mut Rng, path: usize, statements: usize) -> Arc<Document> {
    let language = "javascript".parse().unwrap();
    let text: String = (0..statements)
        .map(|_| ["a = b;", "f(a);", "b++;", "break;"][random.usize(..4)])
        .collect();
    let mut readings = Tokenizer::default().tokenize(language, Mode::File, &text);
    Arc::new(Document {
        path: path.to_string(),
        language,
        tokens: readings.remove(0),
    })
}

fn put(corpus: &Corpus, removed: &[String], documents: Vec<Arc<Document>>) -> Corpus {
    let batch = Batch::new(documents.into_iter(), corpus.visible_len()).unwrap();
    corpus.changed(removed, batch).unwrap()
}

fn fully_merged(mut corpus: Corpus) -> Corpus {
    while let Some(merge) = corpus.next_merge() {
        corpus = corpus.with_merged(merge.run().unwrap());
    }
    corpus
}

/// What every kind of query answers. The queries follow from `seed`.
fn answers(corpus: &Corpus, seed: u64) -> Value {
    let random = &mut Rng::with_seed(seed);
    let snippet = Snippet {
        readings: vec![(*document(random, 0, 1 + seed as usize % 3)).clone()],
    };
    let (new, min_tokens) = (document(random, 99, 20), 16.try_into().unwrap());
    let options = CloneOptions {
        min_tokens: Some(min_tokens),
        ..CloneOptions::default()
    };
    let related = corpus.related(&Change::between(&[], vec![new.clone()]), &options);
    let first = corpus.documents().min_by_key(|document| &document.path);
    json!({
        "search": corpus.search(&snippet, 0, usize::MAX).matches,
        "check": corpus.check(&[new], min_tokens, usize::MAX).unwrap(),
        "extend": first.map(|document| corpus.extend(&document.passage(0..2))),
        "related": related.iter().map(|file| &file.path).collect::<Vec<_>>(),
    })
}

#[test]
fn changes_and_late_merges_change_no_answer_and_no_earlier_corpus() {
    let random = &mut Rng::with_seed(1);
    let (mut corpus, mut files) = (Corpus::default(), BTreeMap::new());
    let (mut planned, mut merges, mut found) = (None, 0, 0);
    for step in 0..200 {
        let (earlier, expected) = (corpus.clone(), answers(&corpus, step));
        let removed = Vec::from_iter((random.u8(..3) == 0).then(|| random.u8(..30).to_string()));
        let mut documents = Vec::new();
        for _ in 0..[0, 1, 1, 5][random.usize(..4)] {
            let (path, statements) = (random.usize(..30), random.usize(1..12));
            documents.push(document(random, path, statements));
        }
        files.retain(|path, _| !removed.contains(path));
        files.extend(documents.iter().map(|new| (new.path.clone(), new.clone())));
        corpus = put(&corpus, &removed, documents);
        if random.bool() {
            if let Some(merge) = planned.take() {
                corpus = corpus.with_merged(super::Merge::run(merge).unwrap());
                merges += 1;
            }
            planned = corpus.next_merge();
        }

        assert_eq!(answers(&earlier, step), expected, "step {step}");
        assert_eq!(corpus.documents().count(), files.len(), "step {step}");
        for (path, file) in &files {
            assert!(Arc::ptr_eq(corpus.document(path).unwrap(), file));
        }
        let plain = Corpus::from_documents(files.values().cloned()).unwrap();
        let expected = answers(&plain, step);
        assert_eq!(answers(&corpus, step), expected, "step {step}");
        found += expected["search"].as_array().unwrap().len();
    }
    assert!(merges > 20 && found > 200, "{merges} {found}");
}

#[test]
fn merging_keeps_segments_few_and_hidden_files_a_small_part() {
    let random = &mut Rng::with_seed(2);
    let mut corpus = Corpus::default();
    for step in 0..1500 {
        let path = if step < 1000 {
            step
        } else {
            random.usize(..1000)
        };
        corpus = fully_merged(put(&corpus, &[], vec![document(random, path, 8)]));
        let hidden: usize = corpus.sealed.iter().map(|one| one.hidden_len()).sum();
        assert!(4 * hidden <= corpus.visible_len(), "step {step}");
        assert!(corpus.sealed.len() <= 40, "step {step}");
    }
}
