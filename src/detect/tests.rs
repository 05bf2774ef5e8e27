//! A corpus in shards against the same corpus in one index.

use std::sync::Arc;

use serde_json::json;

use super::Corpus;
use super::clones::{Change, CloneOptions};
use crate::intake::{Document, Snippet};
use crate::lang::{Mode, Tokenizer};

#[test]
fn shards_change_no_answer() {
    let (mut random, mut tokenizer) = (fastrand::Rng::with_seed(1), Tokenizer::default());
    let language = "javascript".parse().unwrap();
    let mut document = |path: usize, statements| {
        let text: String = (0..statements)
            .map(|_| ["a = b;", "f(a);", "b++;", "break;"][random.usize(..4)])
            .collect();
        Document {
            path: path.to_string(),
            language,
            tokens: tokenizer.tokenize(language, Mode::File, &text).remove(0),
        }
    };
    let files: Vec<_> = (0..12)
        .map(|number| Arc::new(document(number % 9, 25)))
        .collect();
    let (first, later) = files.split_at(10);
    let mut sharded = Corpus::with_shards(3, &[]).filled(first.to_vec()).unwrap();
    for file in later {
        sharded.put(file.clone()).unwrap();
    }
    let whole = Corpus::from_documents(files.clone()).unwrap();

    let (mut found, mut partial) = (0, 0);
    for round in 0..40 {
        let snippet = Snippet {
            readings: vec![document(0, 1 + round % 8)],
        };
        let (new, min_tokens) = (Arc::new(document(20, 20)), 16.try_into().unwrap());
        let change = Change::between(&[], vec![new.clone()]);
        let options = CloneOptions {
            min_tokens: Some(min_tokens),
            ..CloneOptions::default()
        };
        let answers = |corpus: &Corpus| {
            let submitted = std::slice::from_ref(&new);
            let related = corpus.related(&change, &options);
            json!({
                "search": corpus.search(&snippet, 0, usize::MAX),
                "check": corpus.check(submitted, min_tokens, usize::MAX).unwrap(),
                "extend": corpus.extend(&files[3 + round % 9].passage(round..round + 4)),
                "related": related.iter().map(|file| &file.path).collect::<Vec<_>>(),
            })
        };
        let expected = answers(&whole);
        assert_eq!(answers(&sharded), expected);
        found += expected["search"]["matches"].as_array().unwrap().len();
        partial += expected["search"]["partial"].as_array().unwrap().len();
    }
    assert!(found > 0 && partial > 0);
}
