//! Groups against brute force, on files in which every statement is one word and a semicolon.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::detect::align::common_subsequence;
use crate::detect::clones::batches::clusters;
use crate::detect::clones::sieve::Sieve;
use crate::detect::clones::{CloneOptions, Noise};
use crate::intake::Document;
use crate::lang::{Mode, Tokenizer};

/// A file, a first statement and a number of statements.
type Place = (usize, usize, usize);

const MIN_STATEMENTS: usize = 2;

fn word(statement: char) -> String {
    match statement {
        'b' => "break".into(),
        'c' => "continue".into(),
        'r' => "return".into(),
        name => name.into(),
    }
}

fn scan(files: &[String]) -> BTreeSet<Vec<Place>> {
    let options = CloneOptions {
        min_tokens: (2 * MIN_STATEMENTS).try_into().ok(),
        keep: vec![Noise::Tables],
        ..CloneOptions::default()
    };
    let (mut tokenizer, language) = (Tokenizer::default(), "java".parse().unwrap());
    let document = |file: &String| {
        let text: String = file
            .chars()
            .map(|statement| word(statement) + ";\n")
            .collect();
        let tokens = tokenizer.tokenize(language, Mode::File, &text).remove(0);
        Arc::new(Document {
            path: String::new(),
            language,
            tokens,
        })
    };
    let groups = crate::detect::clones::scan(files.iter().map(document).collect(), options)
        .unwrap()
        .groups
        .into_iter();
    groups
        .map(|group| {
            group
                .spans
                .iter()
                .map(|span| (span.file, span.start / 2, span.len() / 2))
                .collect()
        })
        .collect()
}

fn p_match(a: &str, b: &str) -> bool {
    let pairs: Vec<_> = a.chars().zip(b.chars()).collect();
    pairs.iter().all(|&(x, y)| x == y || (x >= 'x' && y >= 'x'))
        && pairs
            .iter()
            .all(|(x1, y1)| pairs.iter().all(|(x2, y2)| (x1 == x2) == (y1 == y2)))
}

/// Every set of all the occurrences of some run of statements.
fn all_repeats(files: &[String]) -> BTreeSet<Vec<Place>> {
    let text = |(file, start, len): Place| &files[file][start..start + len];
    let places: Vec<Place> = (0..files.len())
        .flat_map(|file| (0..files[file].len()).map(move |start| (file, start)))
        .flat_map(|(file, start)| {
            (MIN_STATEMENTS..=files[file].len() - start).map(move |len| (file, start, len))
        })
        .collect();
    let occurrences = |&place: &Place| {
        places
            .iter()
            .copied()
            .filter(|&other| other.2 == place.2 && p_match(text(place), text(other)))
            .collect()
    };
    places
        .iter()
        .map(occurrences)
        .filter(|group: &Vec<Place>| group.len() > 1)
        .collect()
}

fn host(group: &[Place], (file, start, len): Place) -> Option<usize> {
    group.iter().position(|&(other, from, count)| {
        other == file && from <= start && start + len <= from + count
    })
}

fn lies_in(inner: &[Place], outer: &[Place]) -> bool {
    let hosts: Option<BTreeSet<usize>> = inner.iter().map(|&place| host(outer, place)).collect();
    hosts.is_some_and(|hosts| hosts.len() > 1)
}

/// Repeats that overlap in all their places become one, and those inside another go.
fn expected(repeats: &BTreeSet<Vec<Place>>) -> BTreeSet<Vec<Place>> {
    let mut groups = repeats.clone();
    loop {
        let union = |a: &Vec<Place>, b: &Vec<Place>| {
            let shift = b[0]
                .1
                .checked_sub(a[0].1)
                .filter(|&shift| shift < a[0].2 && shift + b[0].2 > a[0].2)?;
            let in_step = a.len() == b.len()
                && a.iter()
                    .zip(b)
                    .all(|(a, b)| (a.0, a.1 + shift) == (b.0, b.1));
            in_step.then(|| {
                a.iter()
                    .map(|&(file, start, _)| (file, start, shift + b[0].2))
                    .collect::<Vec<_>>()
            })
        };
        let unions: Vec<_> = groups
            .iter()
            .flat_map(|a| groups.iter().filter_map(move |b| union(a, b)))
            .filter(|union| !groups.contains(union))
            .collect();
        if unions.is_empty() {
            return groups
                .iter()
                .filter(|inner| {
                    !groups
                        .iter()
                        .any(|outer| outer != *inner && lies_in(inner, outer))
                })
                .cloned()
                .collect();
        }
        groups.extend(unions);
    }
}

fn overlaps_itself(group: &[Place]) -> bool {
    group
        .windows(2)
        .any(|pair| pair[0].0 == pair[1].0 && pair[0].1 + pair[0].2 > pair[1].1)
}

/// Whether some place of `a` lies in the same file as some place of `b`.
fn share_a_file(a: &[Place], b: &[Place]) -> bool {
    a.iter()
        .any(|ours| b.iter().any(|theirs| theirs.0 == ours.0))
}

fn count_occurrences(texts: &[&[u8]], wanted: &[u8]) -> usize {
    let windows = texts.iter().flat_map(|text| text.windows(wanted.len()));
    windows.filter(|window| *window == wanted).count()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_global_rejects: 10_000,
        ..Default::default()
    })]

    #[test]
    fn groups_equal_brute_force(files in prop::collection::vec("[bcrxy]{0,7}", 2..6)) {
        let repeats = all_repeats(&files);
        prop_assume!(!repeats.iter().any(|group| overlaps_itself(group)));
        prop_assert_eq!(scan(&files), expected(&repeats));
    }

    #[test]
    fn no_pair_is_hidden_and_no_group_overlaps_itself(
        files in prop::collection::vec("[bcrxyz]{0,9}", 1..5),
    ) {
        let groups = scan(&files);
        prop_assert!(!groups.iter().any(|group| overlaps_itself(group)));
        let repeats = all_repeats(&files);
        let periodic: Vec<_> = repeats.iter().filter(|group| overlaps_itself(group)).collect();
        for repeat in &repeats {
            if periodic.iter().any(|other| share_a_file(repeat, other)) {
                continue;
            }
            let is_reported = groups.iter().any(|group| lies_in(repeat, group));
            prop_assert!(is_reported, "{:?} is in none of {:?}", repeat, groups);
        }
    }

    #[test]
    fn the_sieve_keeps_every_repeat_in_one_piece(
        texts in prop::collection::vec("(a|b|abba|baaab){0,20}", 1..4),
        min_len in 1..20usize,
    ) {
        let texts: Vec<&[u8]> = texts.iter().map(String::as_bytes).collect();
        let sieve = Sieve::new(&texts, min_len);
        for (text, len) in texts.iter().flat_map(|text| [(text, min_len), (text, min_len + 1)]) {
            let stretches = sieve.stretches(text);
            for (start, window) in text.windows(len).enumerate() {
                let end = start + len;
                let is_kept = stretches.iter().any(|kept| kept.start <= start && end <= kept.end);
                prop_assert!(count_occurrences(&texts, window) == 1 || is_kept);
            }
        }
    }

    #[test]
    fn texts_with_a_repeat_in_common_are_in_one_cluster(
        texts in prop::collection::vec("[ab]{0,40}", 1..8),
        min_len in 1..14usize,
    ) {
        let texts: Vec<&[u8]> = texts.iter().map(|text| text.as_bytes()).collect();
        let firsts = clusters(&texts, min_len);
        for (a, b) in (0..texts.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let is_in_b = |window| texts[b].windows(min_len).any(|other| other == window);
            prop_assert!(firsts[a] == firsts[b] || !texts[a].windows(min_len).any(is_in_b));
        }
        prop_assert_eq!(clusters(&[b"aaaa", b"bbbb", b"aaaa"], 4), [0, 1, 0]);
    }

    #[test]
    fn the_sieve_drops_what_is_unique(
        text in prop::collection::vec(any::<u8>(), 2000),
        copy in 0..900usize,
    ) {
        let sieve = Sieve::new(&[&text, &text[copy..copy + 100]], 50);
        let kept: usize = sieve.stretches(&text).iter().map(|stretch| stretch.len()).sum();
        prop_assert!((100..200).contains(&kept), "{}", kept);
    }

    #[test]
    fn the_common_subsequence_is_the_longest(a in "[abc]{0,64}", b in "[abc]{0,70}") {
        let mut row = vec![0; b.len() + 1];
        for x in a.bytes() {
            let above = row.clone();
            for (j, y) in b.bytes().enumerate() {
                row[j + 1] = if x == y { above[j] + 1 } else { row[j].max(above[j + 1]) };
            }
        }
        prop_assert_eq!(common_subsequence(a.as_bytes(), b.as_bytes()), row[b.len()]);
    }
}
