//! Every kind of query against a search that tries each position.

use std::collections::BTreeSet;

use clonehound::pdawg::{BuiltTree, Pdawg, PseudoPdawg, SuffixAutomaton, SuffixTree};
use proptest::prelude::*;

use crate::oracle::{config, p, p_match, sorted, starts, strings, text};

/// One to three short files, with separators between them.
fn corpora() -> impl Strategy<Value = String> {
    prop::collection::vec(strings(16), 1..4).prop_map(|files| files.join("$"))
}

fn maximal_matches(source: &str, query: &str, min_len: usize) -> Vec<(usize, usize, usize)> {
    let pdawg = Pdawg::online(text(source));
    sorted(
        pdawg
            .maximal_matches(&p(query), min_len.try_into().unwrap())
            .map(|m| (m.query_start, m.text_start, m.len)),
    )
}

#[test]
fn long_maximal_matches_end_exactly_at_the_difference() {
    let prefix = "ab".to_string() + &"c".repeat(95);
    assert_eq!(
        maximal_matches(&format!("{prefix}d"), &format!("{prefix}e"), 96),
        [(0, 0, 97)]
    );
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_structure_finds_what_brute_force_finds(source in corpora(), other in strings(10)) {
        let text = text(&source);
        let online = Pdawg::online(text.clone());
        let offline = Pdawg::offline(&BuiltTree::new(text.reversed()));
        let trie = SuffixAutomaton::trie(&text).unwrap();
        let minimal = SuffixAutomaton::minimal(&text).unwrap();
        let pseudo = PseudoPdawg::new(&online);
        let mirrored = Pdawg::online(text.reversed());
        let tree = BuiltTree::new(text);
        let pieces = source.replace('$', "") + &other;
        for start in 0..=pieces.len() {
            let pattern = &pieces[start..pieces.len().min(start + start % 7)];
            let letters = p(pattern);
            let in_graph = |pdawg: &Pdawg| match pdawg.find(&letters) {
                Some(locus) => pdawg.starts(locus).collect(),
                None => vec![],
            };
            let engines = [
                ("online", in_graph(&online)),
                ("offline", in_graph(&offline)),
                ("pseudo", pseudo.starts(&letters)),
                ("trie", trie.starts(&letters)),
                ("automaton", minimal.starts(&letters)),
                ("built tree", tree.starts(&letters)),
                ("dual tree", mirrored.dual_tree().starts(&letters)),
            ];
            let expected = starts(&source, pattern);
            for (engine, found) in engines {
                prop_assert_eq!(&sorted(found), &expected, "{} for {}", engine, pattern);
            }
        }
    }

    #[test]
    fn the_cursor_agrees_with_brute_force_in_any_order_of_steps(
        source in corpora(),
        steps in prop::collection::vec((any::<bool>(), "[abwxyz]"), 0..40),
    ) {
        let mut grown = Pdawg::new();
        grown.prepare_queries();
        for (c, letter) in source.chars().zip(p(&source)) {
            if c == '$' {
                grown.push_separator().unwrap();
            } else {
                grown.push(letter).unwrap();
            }
        }
        let online = Pdawg::online(text(&source));
        let offline = Pdawg::offline(&BuiltTree::new(text(&source).reversed()));
        for pdawg in [grown, online, offline] {
            let mut cursor = pdawg.cursor();
            let mut pattern = String::new();
            for (left, letter) in &steps {
                let (longer, grew) = if *left {
                    (format!("{letter}{pattern}"), cursor.extend_left(p(letter)[0]))
                } else {
                    (format!("{pattern}{letter}"), cursor.extend_right(p(letter)[0]))
                };
                prop_assert_eq!(grew, !starts(&source, &longer).is_empty());
                if grew {
                    pattern = longer;
                }
                let expected = starts(&source, &pattern);
                prop_assert_eq!(cursor.count(), expected.len());
                prop_assert_eq!(sorted(cursor.starts()), expected);
            }
        }
    }

    #[test]
    fn maximal_repeats_are_those_that_lose_an_occurrence_on_either_side(
        source in corpora(),
        min_len in 1..5usize,
    ) {
        let count = |start: usize, end: usize| {
            source.get(start..end).map_or(0, |factor| starts(&source, factor).len())
        };
        let mut expected = BTreeSet::new();
        for start in 0..source.len() {
            for end in start + min_len..=source.len() {
                let found = starts(&source, &source[start..end]);
                let loses_right = count(start, end + 1) < found.len();
                let loses_left = start == 0 || count(start - 1, end) < found.len();
                if found.len() > 1 && loses_right && loses_left {
                    expected.insert((end - start, found[1] - found[0], found));
                }
            }
        }
        let repeats = Pdawg::online(text(&source)).repeats(min_len);
        let found = repeats
            .maximal()
            .map(|r| (r.len, r.first_gap, sorted(r.ends().map(|end| end - r.len))));
        prop_assert_eq!(sorted(found), sorted(expected));
        let repeated = (min_len..=source.len()).filter(|&end| count(end - min_len, end) > 1);
        prop_assert_eq!(sorted(repeats.shortest().flat_map(|r| r.ends())), sorted(repeated));
    }

    #[test]
    fn longest_matches_are_the_longest(source in corpora(), query in strings(16)) {
        let pdawg = Pdawg::online(text(&source));
        for (locus, end) in pdawg.longest_matches(&p(&query)).zip(1..) {
            let mut suffixes = (0..=end).map(|start| &query[start..end]);
            let longest = suffixes.find(|suffix| !starts(&source, suffix).is_empty()).unwrap();
            prop_assert_eq!(locus.len(), longest.len());
            prop_assert_eq!(sorted(pdawg.starts(locus)), starts(&source, longest));
        }
    }

    #[test]
    fn maximal_matches_are_all_found_once(
        source in corpora(),
        query in strings(16),
        min_len in 1..6usize,
    ) {
        let matches = |i: usize, j: usize, len: usize| {
            source.get(j..j + len).zip(query.get(i..i + len)).is_some_and(|(a, b)| p_match(a, b))
        };
        let mut expected = Vec::new();
        for (i, j) in (0..query.len()).flat_map(|i| (0..source.len()).map(move |j| (i, j))) {
            let len = (1..).take_while(|&len| matches(i, j, len)).count();
            if len >= min_len && !(i > 0 && j > 0 && matches(i - 1, j - 1, len + 1)) {
                expected.push((i, j, len));
            }
        }
        prop_assert_eq!(maximal_matches(&source, &query, min_len), expected);
    }
}
