//! Both constructions, and the pseudo-PDAWG, against the graph that the definitions give.

use std::collections::BTreeMap;

use clonehound::pdawg::{BuiltTree, Letter, Pdawg, PseudoPdawg, SymbolKind, Text, prev_encode};
use proptest::prelude::*;

use crate::oracle::{Graph, all_strings, config, factors, p, p_match, sorted, strings, text};

fn offline(text: &Text) -> Pdawg {
    Pdawg::offline(&BuiltTree::new(text.reversed()))
}

#[test]
fn both_constructions_follow_the_definition_on_every_short_string() {
    for source in all_strings("axyz", 6) {
        let expected = Graph::by_definition(&source);
        assert_eq!(
            Graph::of(&Pdawg::online(text(&source))),
            expected,
            "online {source}"
        );
        assert_eq!(
            Graph::of(&offline(&text(&source))),
            expected,
            "offline {source}"
        );
    }
}

#[test]
fn a_link_tree_as_deep_as_the_text_needs_no_stack() {
    let text = Text::from_letters(&[Letter::constant(0); 200_000]).unwrap();
    for pdawg in [offline(&text), Pdawg::online(text)] {
        assert_eq!(
            pdawg
                .starts(pdawg.find(&[Letter::constant(0)]).unwrap())
                .count(),
            200_000
        );
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn prev_encodings_are_equal_exactly_for_p_matches(a in "[axyz]{4}", b in "[axyz]{4}") {
        prop_assert_eq!(prev_encode(&p(&a)) == prev_encode(&p(&b)), p_match(&a, &b));
    }

    #[test]
    fn letter_by_letter_construction_follows_the_definition(source in strings(30)) {
        let mut pdawg = Pdawg::new();
        pdawg.prepare_queries();
        for letter in p(&source) {
            pdawg.push(letter).unwrap();
        }
        prop_assert_eq!(Graph::of(&pdawg), Graph::by_definition(&source));
    }

    #[test]
    fn online_and_offline_give_the_same_graph(files in prop::collection::vec(strings(60), 1..4)) {
        let text = text(&files.join("$"));
        prop_assert_eq!(Graph::of(&offline(&text)), Graph::of(&Pdawg::online(text)));
    }

    #[test]
    fn an_offline_graph_grows_on_online(first in strings(30), second in strings(30)) {
        let mut pdawg = offline(&text(&format!("{first}$")));
        pdawg.prepare_queries();
        pdawg.extend(p(&second)).unwrap();
        let at_once = Pdawg::online(text(&format!("{first}${second}")));
        prop_assert_eq!(Graph::of(&pdawg), Graph::of(&at_once));
    }

    #[test]
    fn pseudo_pdawg_edges_and_gates_follow_the_definition(source in strings(24)) {
        let factors = factors(&source);
        let mut expected = BTreeMap::new();
        for (factor, ends) in &factors {
            let Some((label, prefix)) = factor.split_last() else { continue };
            let len = prefix.len();
            let edge = (factors[prefix].clone(), *label, ends.clone());
            let gate = expected.entry(edge).or_insert(None);
            if label.kind() == SymbolKind::Infinity {
                *gate = Some(gate.map_or((len, len), |(low, high)| (len.min(low), len.max(high))));
            }
        }
        let pdawg = Pdawg::online(text(&source));
        let pseudo = PseudoPdawg::new(&pdawg);
        let found = pseudo.edges().iter().map(|edge| {
            let key = (sorted(pdawg.ends(edge.from)), edge.label, sorted(pdawg.ends(edge.to)));
            (key, edge.gate.clone().map(|gate| gate.into_inner()))
        });
        prop_assert_eq!(sorted(found), sorted(expected));
    }
}
