//! The suffix tree by its definition, and the four parts of the duality theorem.

use std::collections::{BTreeMap, BTreeSet};

use clonehound::pdawg::{BuiltTree, Pdawg, SuffixTree, Symbol, prev_encode};
use proptest::prelude::*;

use crate::oracle::{Pv, config, decode, factors, p, p_reverse, strings, text};

/// A suffix tree whose nodes are named by their strings.
#[derive(Debug, Default, PartialEq)]
struct Tree {
    nodes: BTreeSet<Pv>,
    edges: BTreeSet<(Pv, Pv)>,
    /// From a node to the node at or below its string without the first letter.
    suffix_links: BTreeSet<(Pv, Pv)>,
    explicit: BTreeSet<(Pv, Symbol, Pv)>,
    implicit: BTreeSet<(Pv, Symbol, Pv)>,
}

impl Tree {
    fn add_weiner_link(&mut self, explicit: bool, link: (Pv, Symbol, Pv)) {
        let links = if explicit {
            &mut self.explicit
        } else {
            &mut self.implicit
        };
        assert!(links.insert(link), "a link came twice");
    }

    fn by_definition(source: &str) -> Self {
        let starts = |(factor, ends): (Pv, Vec<usize>)| {
            (ends.iter().map(|end| end - factor.len()).collect(), factor)
        };
        let factors: Vec<(Vec<usize>, Pv)> = factors(source).into_iter().map(starts).collect();
        // Factors are sorted, so the longest of a class comes last and stays.
        let longest: BTreeMap<_, _> = factors.iter().cloned().collect();
        let node: BTreeMap<&[Symbol], &Pv> = factors
            .iter()
            .map(|(starts, f)| (&f[..], &longest[starts]))
            .collect();
        let mut tree = Self {
            nodes: longest.values().cloned().collect(),
            ..Self::default()
        };
        for (&factor, &below) in node.iter().filter(|(factor, _)| !factor.is_empty()) {
            let prefix = &factor[..factor.len() - 1];
            if tree.nodes.contains(prefix) {
                tree.edges.insert((prefix.to_vec(), below.clone()));
            }
            let suffix = prev_encode(&decode(factor)[1..]);
            if factor == below {
                tree.suffix_links
                    .insert((below.clone(), node[&suffix[..]].clone()));
            }
            if tree.nodes.contains(&suffix) {
                tree.add_weiner_link(
                    factor == below,
                    (suffix, *p_reverse(factor).last().unwrap(), below.clone()),
                );
            }
        }
        tree
    }

    fn of(source: &impl SuffixTree) -> Self {
        let mut tree = Self::default();
        let string = |node| source.string(node).collect::<Pv>();
        for node in source.nodes() {
            let above = source.parent(node).map_or(vec![], string);
            assert_eq!(
                [above, source.edge_label(node).collect()].concat(),
                string(node)
            );
            assert!(tree.nodes.insert(string(node)));
            if let Some(parent) = source.parent(node) {
                tree.edges.insert((string(parent), string(node)));
            }
            if let Some(link) = source.suffix_link(node) {
                assert_eq!(link.len() + 1, source.depth(node));
                tree.suffix_links
                    .insert((string(node), string(link.node())));
            }
        }
        for link in source.weiner_links() {
            tree.add_weiner_link(
                link.explicit,
                (string(link.from), link.label, string(link.to)),
            );
        }
        tree
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn both_trees_follow_the_definition(source in strings(24)) {
        let reversed: String = source.chars().rev().collect();
        let expected = Tree::by_definition(&reversed);
        prop_assert_eq!(&Tree::of(&BuiltTree::new(text(&reversed))), &expected);
        prop_assert_eq!(&Tree::of(&Pdawg::online(text(&source)).dual_tree()), &expected);
    }

    #[test]
    fn the_pdawg_is_the_dual_of_the_tree_of_the_reversed_text(source in strings(40)) {
        let pdawg = Pdawg::online(text(&source));
        let tree = Tree::of(&BuiltTree::new(text(&source).reversed()));
        let dual = |node| {
            let end = pdawg.first_end(node);
            p_reverse(&prev_encode(&p(&source[end - pdawg.longest(node)..end])))
        };
        // An edge is primary if it leads from one longest string to another.
        let mut primary = BTreeSet::new();
        let mut secondary = BTreeSet::new();
        let mut links = BTreeSet::new();
        for from in pdawg.nodes() {
            for (label, to) in pdawg.edges(from) {
                let edge = (dual(from), label, dual(to));
                if pdawg.longest(to) == pdawg.longest(from) + 1 {
                    primary.insert(edge);
                } else {
                    secondary.insert(edge);
                }
            }
            if let Some(link) = pdawg.suffix_link(from) {
                links.insert((dual(link), dual(from)));
            }
        }
        prop_assert_eq!(pdawg.nodes().map(dual).collect::<BTreeSet<_>>(), tree.nodes);
        prop_assert_eq!(primary, tree.explicit);
        prop_assert_eq!(secondary, tree.implicit);
        prop_assert_eq!(links, tree.edges);
    }
}
