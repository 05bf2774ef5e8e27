//! The paper's definitions, executed literally, and the random strings to try them on.

use std::collections::{BTreeMap, BTreeSet};

use clonehound::pdawg::{Letter, NodeId, Pdawg, Symbol, SymbolKind, Text, letters, prev_encode};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A prev-encoded string, which the paper calls a pv-string.
pub type Pv = Vec<Symbol>;

pub fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Small alphabets, so that repeats are common.
pub fn strings(max_len: usize) -> impl Strategy<Value = String> {
    prop::sample::select(vec!["xy", "xyz", "axy", "abxyz", "awxyz", "abc"]).prop_flat_map(
        move |alphabet| {
            prop::collection::vec(
                prop::sample::select(alphabet.chars().collect::<Vec<_>>()),
                0..=max_len,
            )
            .prop_map(String::from_iter)
        },
    )
}

/// Every string over `alphabet` of up to `max_len` characters.
pub fn all_strings(alphabet: &str, max_len: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut longest = all.clone();
    for _ in 0..max_len {
        longest = longest
            .iter()
            .flat_map(|s| alphabet.chars().map(move |c| format!("{s}{c}")))
            .collect();
        all.extend_from_slice(&longest);
    }
    all
}

/// A p-string in which `w` to `z` are the parameters.
pub fn p(text: &str) -> Vec<Letter> {
    letters(text, "wxyz")
}

/// A `$` is a separator.
pub fn text(source: &str) -> Text {
    let mut text = Text::new();
    for (c, letter) in source.chars().zip(p(source)) {
        if c == '$' {
            text.push_separator().unwrap();
        } else {
            text.push(letter).unwrap();
        }
    }
    text
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// By the definition through a bijection, without any encoding.
pub fn p_match(a: &str, b: &str) -> bool {
    let pairs: Vec<_> = p(a).into_iter().zip(p(b)).collect();
    a.len() == b.len()
        && !a.contains('$')
        && pairs
            .iter()
            .all(|&(x, y)| x == y || (x.is_parameter() && y.is_parameter()))
        && pairs
            .iter()
            .all(|(x1, y1)| pairs.iter().all(|(x2, y2)| (x1 == x2) == (y1 == y2)))
}

/// Where `pattern` occurs, by trying every position.
pub fn starts(text: &str, pattern: &str) -> Vec<usize> {
    let fits = |&start: &usize| {
        text.get(start..start + pattern.len())
            .is_some_and(|factor| p_match(factor, pattern))
    };
    (0..=text.len()).filter(fits).collect()
}

/// Each prev-encoded factor with its ends.
pub fn factors(text: &str) -> BTreeMap<Pv, Vec<usize>> {
    let mut ends: BTreeMap<Pv, Vec<usize>> = BTreeMap::new();
    for end in 0..=text.len() {
        for start in 0..=end {
            ends.entry(prev_encode(&p(&text[start..end])))
                .or_default()
                .push(end);
        }
    }
    ends
}

/// A PDAWG whose nodes are named by their ends.
#[derive(Debug, Default, PartialEq)]
pub struct Graph {
    pub longest: BTreeMap<Vec<usize>, usize>,
    pub edges: BTreeSet<(Vec<usize>, Symbol, Vec<usize>)>,
    pub links: BTreeSet<(Vec<usize>, Vec<usize>)>,
}

impl Graph {
    pub fn by_definition(text: &str) -> Self {
        let factors = factors(text);
        let mut graph = Self::default();
        for (factor, ends) in &factors {
            let longest = graph.longest.entry(ends.clone()).or_default();
            *longest = factor.len().max(*longest);
        }
        for (factor, ends) in factors.iter().filter(|(factor, _)| !factor.is_empty()) {
            let (label, prefix) = factor.split_last().unwrap();
            if graph.longest[&factors[prefix]] == prefix.len() {
                graph
                    .edges
                    .insert((factors[prefix].clone(), *label, ends.clone()));
            }
            let suffix_ends = &factors[&prev_encode(&p(&text[ends[0] - prefix.len()..ends[0]]))];
            if suffix_ends != ends {
                graph.links.insert((ends.clone(), suffix_ends.clone()));
            }
        }
        graph
    }

    pub fn of(pdawg: &Pdawg) -> Self {
        let name = |node: NodeId| sorted(pdawg.ends(node));
        let mut graph = Self::default();
        for node in pdawg.nodes() {
            assert_eq!(pdawg.first_end(node), name(node)[0]);
            assert_eq!(
                graph.longest.insert(name(node), pdawg.longest(node)),
                None,
                "two nodes of one class"
            );
            graph.edges.extend(
                pdawg
                    .edges(node)
                    .map(|(label, target)| (name(node), label, name(target))),
            );
            if let Some(link) = pdawg.suffix_link(node) {
                graph.links.insert((name(node), name(link)));
            }
        }
        assert_eq!(
            (pdawg.node_count(), pdawg.edge_count()),
            (graph.longest.len(), graph.edges.len())
        );
        graph
    }
}

/// Some p-string with this prev-encoding.
pub fn decode(symbols: &[Symbol]) -> Vec<Letter> {
    let mut letters: Vec<Letter> = Vec::new();
    for symbol in symbols {
        letters.push(match symbol.kind() {
            SymbolKind::Static(id) => Letter::constant(id),
            SymbolKind::Distance(distance) => letters[letters.len() - distance],
            SymbolKind::Infinity => Letter::parameter(letters.len() as u32),
            SymbolKind::Separator(_) => unreachable!("only single p-strings are decoded"),
        });
    }
    letters
}

/// The prev-encoding of the same p-string read backwards.
pub fn p_reverse(symbols: &[Symbol]) -> Pv {
    prev_encode(&decode(symbols).into_iter().rev().collect::<Vec<_>>())
}
