//! Any of the five structures as plain lists of nodes, edges and links.

use std::collections::HashMap;
use std::io::{self, Write};

use serde::Serialize;

use super::Subject;
use crate::pdawg::{
    BuiltTree, Error, NodeId, Pdawg, PseudoPdawg, SuffixAutomaton, SuffixTree, Symbol, Text,
};
use crate::report::counted;
use crate::report::terminal::{BOLD, printable};

/// Longer strings are shortened, or the output would be quadratic.
const SHOWN_SYMBOLS: usize = 24;

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Structure {
    /// The p-suffix trie
    Trie,
    /// The p-suffix tree of the reversed text, with suffix links and Weiner links
    SuffixTree,
    /// The minimal p-suffix automaton
    Automaton,
    /// The PDAWG's nodes with gated infinity edges
    PseudoPdawg,
    /// The index itself
    Pdawg,
}

#[derive(Clone, Copy, Debug)]
pub enum Build {
    /// Letter by letter; the suffix tree is then read off the PDAWG
    Online,
    /// From a suffix tree that is built on its own
    Offline,
}

#[derive(Serialize)]
struct Node {
    id: usize,
    /// The node's longest string.
    label: String,
    length: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_end: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accepting: Option<bool>,
}

#[derive(Default, Serialize)]
struct Edge {
    from: usize,
    to: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gate: Option<[usize; 2]>,
    /// For links in a suffix tree: whether they end at the node and not on the edge above it.
    #[serde(skip_serializing_if = "Option::is_none")]
    explicit: Option<bool>,
}

impl Edge {
    fn caption(&self) -> String {
        let gate = self.gate.map(|[low, high]| format!("[{low}:{high}]"));
        let implicit = (self.explicit == Some(false)).then(|| "(implicit)".into());
        [self.label.clone(), gate, implicit]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    }
}

#[derive(Serialize)]
pub struct Diagram {
    structure: Structure,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    suffix_links: Vec<Edge>,
    weiner_links: Vec<Edge>,
}

/// Numbers the nodes by a key that does not depend on how the structure was built.
fn numbering<K: Ord>(
    nodes: impl Iterator<Item = NodeId>,
    key: impl Fn(&NodeId) -> K,
) -> (Vec<NodeId>, HashMap<NodeId, usize>) {
    let mut nodes: Vec<_> = nodes.collect();
    nodes.sort_by_cached_key(key);
    let ids = nodes.iter().copied().zip(0..).collect();
    (nodes, ids)
}

impl Subject {
    pub fn diagram(&self, structure: Structure, build: Build) -> Result<Diagram, Error> {
        let text = Text::from_letters(&self.letters)?;
        let pdawg = || match build {
            Build::Online => Pdawg::online(text.clone()),
            Build::Offline => Pdawg::offline(&BuiltTree::new(text.reversed())),
        };
        let mut diagram = Diagram {
            structure,
            nodes: vec![],
            edges: vec![],
            suffix_links: vec![],
            weiner_links: vec![],
        };
        match (structure, build) {
            (Structure::Trie, _) => {
                self.draw_automaton(&mut diagram, &SuffixAutomaton::trie(&text)?)
            }
            (Structure::Automaton, _) => {
                self.draw_automaton(&mut diagram, &SuffixAutomaton::minimal(&text)?)
            }
            (Structure::SuffixTree, Build::Online) => {
                self.draw_tree(&mut diagram, &pdawg().dual_tree())
            }
            (Structure::SuffixTree, Build::Offline) => {
                self.draw_tree(&mut diagram, &BuiltTree::new(text.reversed()))
            }
            (Structure::PseudoPdawg | Structure::Pdawg, _) => {
                self.draw_pdawg(&mut diagram, &pdawg())
            }
        }
        for edges in [
            &mut diagram.edges,
            &mut diagram.suffix_links,
            &mut diagram.weiner_links,
        ] {
            edges.sort_by(|a, b| (a.from, a.to, &a.label).cmp(&(b.from, b.to, &b.label)));
        }
        Ok(diagram)
    }

    /// Spells the start of a string of `len` symbols.
    fn spell(&self, symbols: impl IntoIterator<Item = Symbol>, len: usize) -> String {
        let names = symbols
            .into_iter()
            .take(SHOWN_SYMBOLS)
            .map(|symbol| self.name(symbol));
        let names: Vec<_> = names
            .chain((len > SHOWN_SYMBOLS).then(|| "…".into()))
            .collect();
        if names.is_empty() {
            "ε".into()
        } else {
            names.join(" ")
        }
    }

    fn draw_automaton(&self, diagram: &mut Diagram, automaton: &SuffixAutomaton) {
        let (nodes, ids) = numbering(automaton.nodes(), |&node| node);
        let mut longest: Vec<(usize, Vec<Symbol>)> = vec![Default::default(); nodes.len()];
        for (id, node) in nodes.into_iter().enumerate() {
            let (length, string) = std::mem::take(&mut longest[id]);
            for (label, target) in automaton.edges(node) {
                diagram.edges.push(Edge {
                    from: id,
                    to: ids[&target],
                    label: Some(self.name(label)),
                    ..Edge::default()
                });
                if longest[ids[&target]].0 <= length {
                    longest[ids[&target]] = (
                        length + 1,
                        string
                            .iter()
                            .copied()
                            .chain([label])
                            .take(SHOWN_SYMBOLS)
                            .collect(),
                    );
                }
            }
            let accepting = Some(automaton.is_accepting(node));
            diagram.nodes.push(Node {
                id,
                label: self.spell(string, length),
                length,
                first_end: None,
                accepting,
            });
        }
    }

    fn draw_tree(&self, diagram: &mut Diagram, tree: &impl SuffixTree) {
        let (nodes, ids) = numbering(tree.nodes(), |&node| {
            (tree.depth(node), tree.last_start(node))
        });
        for (id, node) in nodes.into_iter().enumerate() {
            let length = tree.depth(node);
            diagram.nodes.push(Node {
                id,
                label: self.spell(tree.string(node), length),
                length,
                first_end: None,
                accepting: None,
            });
            if let Some((parent, link)) = tree.parent(node).zip(tree.suffix_link(node)) {
                let label = Some(self.spell(tree.edge_label(node), length - tree.depth(parent)));
                diagram.edges.push(Edge {
                    from: ids[&parent],
                    to: id,
                    label,
                    ..Edge::default()
                });
                let explicit = Some(tree.depth(link.node()) == link.len());
                diagram.suffix_links.push(Edge {
                    from: id,
                    to: ids[&link.node()],
                    explicit,
                    ..Edge::default()
                });
            }
        }
        diagram
            .weiner_links
            .extend(tree.weiner_links().into_iter().map(|link| Edge {
                from: ids[&link.from],
                to: ids[&link.to],
                label: Some(self.name(link.label)),
                gate: None,
                explicit: Some(link.explicit),
            }));
    }

    fn draw_pdawg(&self, diagram: &mut Diagram, pdawg: &Pdawg) {
        let (nodes, ids) = numbering(pdawg.nodes(), |&node| {
            (pdawg.longest(node), pdawg.first_end(node))
        });
        let edge = |from, label, to, gate| Edge {
            from: ids[&from],
            to: ids[&to],
            label: Some(self.name(label)),
            gate,
            explicit: None,
        };
        for (id, &node) in nodes.iter().enumerate() {
            let (length, end) = (pdawg.longest(node), pdawg.first_end(node));
            let string = crate::pdawg::prev_encode(
                &self.letters[end - length..end][..length.min(SHOWN_SYMBOLS)],
            );
            diagram.nodes.push(Node {
                id,
                label: self.spell(string, length),
                length,
                first_end: Some(end),
                accepting: None,
            });
            diagram
                .suffix_links
                .extend(pdawg.suffix_link(node).map(|link| Edge {
                    from: id,
                    to: ids[&link],
                    ..Edge::default()
                }));
        }
        diagram.edges = if matches!(diagram.structure, Structure::Pdawg) {
            nodes
                .iter()
                .flat_map(|&from| {
                    pdawg
                        .edges(from)
                        .map(move |(label, to)| edge(from, label, to, None))
                })
                .collect()
        } else {
            let gated = |gated: &crate::pdawg::GatedEdge| {
                edge(
                    gated.from,
                    gated.label,
                    gated.to,
                    gated.gate.as_ref().map(|gate| [*gate.start(), *gate.end()]),
                )
            };
            PseudoPdawg::new(pdawg).edges().iter().map(gated).collect()
        };
    }
}

impl Diagram {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{BOLD}{}{BOLD:#}", counted(self.nodes.len(), "node"))?;
        for node in &self.nodes {
            writeln!(out, "  {}  {}", node.id, printable(&node.label))?;
        }
        for (noun, edges) in [
            ("edge", &self.edges),
            ("suffix link", &self.suffix_links),
            ("Weiner link", &self.weiner_links),
        ] {
            if !edges.is_empty() {
                writeln!(out, "{BOLD}{}{BOLD:#}", counted(edges.len(), noun))?;
            }
            for edge in edges {
                writeln!(
                    out,
                    "{}",
                    printable(
                        format!("  {} -> {}  {}", edge.from, edge.to, edge.caption()).trim_end()
                    )
                )?;
            }
        }
        Ok(())
    }

    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let quoted = |text: &str| {
            printable(text)
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
        };
        writeln!(
            out,
            "digraph {{\n  rankdir=LR\n  node [shape=box, style=rounded]"
        )?;
        for node in &self.nodes {
            let border = if node.accepting == Some(true) {
                ", peripheries=2"
            } else {
                ""
            };
            writeln!(
                out,
                "  {} [label=\"{}\"{border}]",
                node.id,
                quoted(&node.label)
            )?;
        }
        let styles = [
            (&self.edges, ""),
            (
                &self.suffix_links,
                ", style=dashed, color=gray50, constraint=false",
            ),
            (
                &self.weiner_links,
                ", style=dotted, color=red3, fontcolor=red3, constraint=false",
            ),
        ];
        for (edge, style) in styles
            .iter()
            .flat_map(|(edges, style)| edges.iter().map(move |edge| (edge, style)))
        {
            writeln!(
                out,
                "  {} -> {} [label=\"{}\"{style}]",
                edge.from,
                edge.to,
                quoted(&edge.caption())
            )?;
        }
        writeln!(out, "}}")
    }
}
