//! Each page of a search, against sorting all matches that brute force finds.

use std::sync::Arc;

use fastrand::Rng;

use super::{Order, Search};
use crate::detect::{Corpus, Passage};
use crate::intake::{Document, Snippet};
use crate::lang::{Mode, Tokenizer};
use crate::pdawg::prev_encode;

fn document(path: &str, text: &str) -> Document {
    let language = "javascript".parse().unwrap();
    let mut readings = Tokenizer::default().tokenize(language, Mode::File, text);
    Document {
        path: path.into(),
        language,
        tokens: readings.remove(0),
    }
}

/// One statement to a line.
fn statements(random: &mut Rng, count: usize) -> String {
    let statement = |_| {
        let [target, source] = [(); 2].map(|()| random.char('a'..='c'));
        format!("{target} = {source} + {};\n", random.u8(..2))
    };
    (0..count).map(statement).collect()
}

fn changes(pattern: &Passage, stored: &Passage) -> usize {
    let differences = pattern.differences(stored);
    differences.filter(|(kind, ..)| kind.is_literal()).count() + pattern.renaming(stored).len()
}

#[test]
fn a_page_is_that_part_of_all_matches_in_order() {
    let random = &mut Rng::with_seed(1);
    let names = ["first", "second"];
    let files = names.map(|_| {
        ["x.js", "y.js", "z.js"].map(|path| Arc::new(document(path, &statements(random, 30))))
    });
    let corpora = files
        .clone()
        .map(|files| Corpus::from_documents(files).unwrap());
    for round in 0..100 {
        let reading = document("", &statements(random, 1 + round % 2));
        let pattern = reading.whole();
        let order = [Order::Path, Order::Closest][random.usize(..2)];
        let mut expected = Vec::new();
        for (name, files) in names.iter().zip(&files) {
            for file in files {
                for start in 0..=file.tokens.len() - pattern.range.len() {
                    let stored = file.passage(start..start + pattern.range.len());
                    if prev_encode(&stored.letters()) == prev_encode(&pattern.letters()) {
                        let distance =
                            (order == Order::Closest).then(|| changes(&pattern, &stored));
                        expected.push((distance, name.to_string(), stored.location()));
                    }
                }
            }
        }
        expected.sort();

        // A second reading that matches at the same places must add none.
        let readings = vec![reading.clone(); 1 + round % 3 / 2];
        let search = Search {
            corpora: names.map(Some).into_iter().zip(&corpora).collect(),
            order,
        };
        let (offset, limit) = (random.usize(..10), random.usize(..10));
        let result = search.run(&Snippet { readings }, offset, limit);
        assert_eq!(result.total, expected.len());
        assert_eq!(result.truncated, expected.len() > offset + limit);
        let listed = result.matches.into_iter();
        let listed: Vec<_> = listed.map(|it| (it.corpus.unwrap(), it.location)).collect();
        let page = expected.into_iter().skip(offset).take(limit);
        let page: Vec<_> = page.map(|(_, name, location)| (name, location)).collect();
        assert_eq!(listed, page, "round {round}");
    }
}
