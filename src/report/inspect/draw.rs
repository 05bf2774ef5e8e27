//! Builds one of the paper's structures over a subject, and copies it into a [`Diagram`].
//!
//! A node's id in memory depends on the order in which it was built. A diagram numbers the nodes
//! anew, by the length and the position of their strings, so that the online and the offline
//! construction give the same output.

use std::collections::HashMap;

use super::diagram::{Diagram, Edge, Node, Structure};
use super::subject::Subject;
use crate::pdawg::{
    BuiltTree, Error, NodeId, Pdawg, PseudoPdawg, SuffixAutomaton, SuffixTree, Symbol, Text,
    prev_encode,
};

/// Longer strings are shortened, or the output would be quadratic.
const SHOWN_SYMBOLS: usize = 24;

#[derive(Clone, Copy, Debug)]
pub enum Build {
    /// Letter by letter; the suffix tree is then read off the PDAWG
    Online,
    /// From a suffix tree that is built on its own
    Offline,
}

/// The nodes of a structure in the diagram's order, and the place of each in that order.
struct Numbering {
    nodes: Vec<NodeId>,
    ids: HashMap<NodeId, usize>,
}

impl Numbering {
    fn by_key<K: Ord>(nodes: impl Iterator<Item = NodeId>, key: impl Fn(NodeId) -> K) -> Self {
        let mut nodes: Vec<_> = nodes.collect();
        nodes.sort_by_cached_key(|&node| key(node));
        let ids = nodes.iter().copied().zip(0..).collect();
        Self { nodes, ids }
    }

    /// An edge without a label.
    fn edge(&self, from: NodeId, to: NodeId) -> Edge {
        Edge {
            from: self.ids[&from],
            to: self.ids[&to],
            ..Edge::default()
        }
    }
}

/// The longest string known to lead to a node of an automaton.
#[derive(Clone, Default)]
struct LongestString {
    length: usize,
    /// No more of it than is shown.
    start: Vec<Symbol>,
}

impl LongestString {
    fn followed_by(&self, symbol: Symbol) -> Self {
        let mut start = self.start.clone();
        if start.len() < SHOWN_SYMBOLS {
            start.push(symbol);
        }
        Self {
            length: self.length + 1,
            start,
        }
    }
}

impl Subject {
    pub fn diagram(&self, structure: Structure, build: Build) -> Result<Diagram, Error> {
        let text = Text::from_letters(&self.letters)?;
        let mut diagram = Diagram::empty(structure);
        match structure {
            Structure::Trie => self.draw_automaton(&mut diagram, &SuffixAutomaton::trie(&text)?),
            Structure::Automaton => {
                self.draw_automaton(&mut diagram, &SuffixAutomaton::minimal(&text)?);
            }
            Structure::SuffixTree => match build {
                Build::Online => self.draw_tree(&mut diagram, &Pdawg::online(text).dual_tree()),
                Build::Offline => self.draw_tree(&mut diagram, &BuiltTree::new(text.reversed())),
            },
            Structure::PseudoPdawg => self.draw_pseudo_pdawg(&mut diagram, &pdawg_of(text, build)),
            Structure::Pdawg => self.draw_pdawg(&mut diagram, &pdawg_of(text, build)),
        }
        diagram.sort_edges();
        Ok(diagram)
    }

    /// An automaton does not know the strings of its nodes, so they are found on the way: each node
    /// offers its own string, with one more symbol, to the nodes that its edges lead to.
    fn draw_automaton(&self, diagram: &mut Diagram, automaton: &SuffixAutomaton) {
        let numbering = Numbering::by_key(automaton.nodes(), |node| node);
        let mut longest = vec![LongestString::default(); numbering.nodes.len()];
        for (id, &node) in numbering.nodes.iter().enumerate() {
            let string = std::mem::take(&mut longest[id]);
            for (symbol, target) in automaton.edges(node) {
                let mut edge = numbering.edge(node, target);
                edge.label = Some(self.name(symbol));
                if longest[edge.to].length <= string.length {
                    longest[edge.to] = string.followed_by(symbol);
                }
                diagram.edges.push(edge);
            }
            diagram.nodes.push(Node {
                id,
                label: self.spell(string.start, string.length),
                length: string.length,
                first_end: None,
                accepting: Some(automaton.is_accepting(node)),
            });
        }
    }

    fn draw_tree(&self, diagram: &mut Diagram, tree: &impl SuffixTree) {
        let key = |node| (tree.depth(node), tree.last_start(node));
        let numbering = Numbering::by_key(tree.nodes(), key);
        for (id, &node) in numbering.nodes.iter().enumerate() {
            let length = tree.depth(node);
            diagram.nodes.push(Node {
                id,
                label: self.spell(tree.string(node), length),
                length,
                first_end: None,
                accepting: None,
            });
            // The root has neither.
            if let Some(parent) = tree.parent(node)
                && let Some(link) = tree.suffix_link(node)
            {
                let mut edge = numbering.edge(parent, node);
                edge.label = Some(self.spell(tree.edge_label(node), length - tree.depth(parent)));
                diagram.edges.push(edge);

                let mut edge = numbering.edge(node, link.node());
                edge.explicit = Some(tree.depth(link.node()) == link.len());
                diagram.suffix_links.push(edge);
            }
        }
        for link in tree.weiner_links() {
            let mut edge = numbering.edge(link.from, link.to);
            edge.label = Some(self.name(link.label));
            edge.explicit = Some(link.explicit);
            diagram.weiner_links.push(edge);
        }
    }

    fn draw_pdawg(&self, diagram: &mut Diagram, pdawg: &Pdawg) {
        let numbering = self.draw_pdawg_nodes(diagram, pdawg);
        for &from in &numbering.nodes {
            for (symbol, to) in pdawg.edges(from) {
                let mut edge = numbering.edge(from, to);
                edge.label = Some(self.name(symbol));
                diagram.edges.push(edge);
            }
        }
    }

    fn draw_pseudo_pdawg(&self, diagram: &mut Diagram, pdawg: &Pdawg) {
        let numbering = self.draw_pdawg_nodes(diagram, pdawg);
        for gated in PseudoPdawg::new(pdawg).edges() {
            let mut edge = numbering.edge(gated.from, gated.to);
            edge.label = Some(self.name(gated.label));
            edge.gate = gated.gate.as_ref().map(|gate| [*gate.start(), *gate.end()]);
            diagram.edges.push(edge);
        }
    }

    /// The nodes and suffix links, which the PDAWG and the pseudo-PDAWG share.
    fn draw_pdawg_nodes(&self, diagram: &mut Diagram, pdawg: &Pdawg) -> Numbering {
        let key = |node| (pdawg.longest(node), pdawg.first_end(node));
        let numbering = Numbering::by_key(pdawg.nodes(), key);
        for (id, &node) in numbering.nodes.iter().enumerate() {
            let length = pdawg.longest(node);
            let end = pdawg.first_end(node);
            let letters = &self.letters[end - length..end];
            let shown = prev_encode(&letters[..length.min(SHOWN_SYMBOLS)]);
            diagram.nodes.push(Node {
                id,
                label: self.spell(shown, length),
                length,
                first_end: Some(end),
                accepting: None,
            });
            if let Some(link) = pdawg.suffix_link(node) {
                diagram.suffix_links.push(numbering.edge(node, link));
            }
        }
        numbering
    }

    /// Spells the start of a string of `length` symbols.
    fn spell(&self, symbols: impl IntoIterator<Item = Symbol>, length: usize) -> String {
        let shown = symbols.into_iter().take(SHOWN_SYMBOLS);
        let mut names: Vec<_> = shown.map(|symbol| self.name(symbol)).collect();
        if length > SHOWN_SYMBOLS {
            names.push("…".into());
        }
        if names.is_empty() {
            return "ε".into();
        }
        names.join(" ")
    }
}

fn pdawg_of(text: Text, build: Build) -> Pdawg {
    match build {
        Build::Online => Pdawg::online(text),
        Build::Offline => Pdawg::offline(&BuiltTree::new(text.reversed())),
    }
}
