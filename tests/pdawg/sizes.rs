//! The paper's bounds on nodes and edges, and the texts that reach them.

use clonehound::pdawg::{Error, Letter, Pdawg, PseudoPdawg, SuffixAutomaton, Text};
use proptest::prelude::*;

use crate::oracle::{config, strings, text};

fn size(source: &str) -> (usize, usize) {
    let pdawg = Pdawg::online(text(source));
    (pdawg.node_count(), pdawg.edge_count())
}

#[test]
fn known_texts_have_their_known_sizes() {
    assert_eq!(
        ["xaxay", "xaxaya", "xaxayaa", "yayaxab"].map(size),
        [(7, 8), (9, 10), (11, 15), (10, 14)]
    );
}

#[test]
fn the_node_and_edge_bounds_are_reached() {
    for n in 3..40 {
        assert_eq!(size(&format!("a{}", "b".repeat(n - 1))).0, 2 * n - 1);
        assert_eq!(size(&format!("a{}c", "b".repeat(n - 2))).1, 3 * n - 4);
    }
}

#[test]
fn the_minimal_automaton_is_quadratic_on_the_family_t_k() {
    for k in 1..=30 {
        let half: Vec<_> = (0..k)
            .flat_map(|i| [Letter::parameter(i), Letter::constant(i)])
            .collect();
        let automaton =
            SuffixAutomaton::minimal(&Text::from_letters(&half.repeat(2)).unwrap()).unwrap();
        assert!(
            automaton.nodes().count() as u32 >= k * (k - 1) / 2,
            "k = {k}"
        );
    }
}

#[test]
fn quadratic_structures_refuse_long_texts() {
    let limit = SuffixAutomaton::MAX_LEN;
    for build in [SuffixAutomaton::trie, SuffixAutomaton::minimal] {
        assert!(build(&text(&"a".repeat(limit))).is_ok());
        let error = build(&text(&"a".repeat(limit + 1))).unwrap_err();
        let Error::TooLong {
            len, limit: most, ..
        } = error
        else {
            panic!("another error: {error}")
        };
        assert_eq!((len, most), (limit + 1, limit));
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_size_bounds_hold(start in "[axy]{3}", rest in strings(60)) {
        let pdawg = Pdawg::online(text(&(start + &rest)));
        let n = pdawg.text().len();
        prop_assert!(pdawg.node_count() < 2 * n);
        prop_assert!(pdawg.edge_count() <= 3 * n - 4);
        prop_assert!(PseudoPdawg::new(&pdawg).edges().len() <= 5 * n - 7);
    }
}
