//! Any of the five structures as plain lists of nodes, edges and links, and those as text or DOT.

use std::io::{self, Write};

use serde::Serialize;

use crate::report::counted;
use crate::report::terminal::{BOLD, printable};

// Attributes for Graphviz. With `constraint=false`, links do not move the nodes.
const ACCEPTING_STYLE: &str = ", peripheries=2";
const SUFFIX_LINK_STYLE: &str = ", style=dashed, color=gray50, constraint=false";
const WEINER_LINK_STYLE: &str = ", style=dotted, color=red3, fontcolor=red3, constraint=false";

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

#[derive(Serialize)]
pub struct Diagram {
    pub(super) structure: Structure,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) suffix_links: Vec<Edge>,
    pub(super) weiner_links: Vec<Edge>,
}

#[derive(Serialize)]
pub(super) struct Node {
    pub id: usize,
    /// The node's longest string.
    pub label: String,
    pub length: usize,
    /// In a PDAWG: where that string first ends in the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_end: Option<usize>,
    /// In a trie or an automaton: whether a suffix of the text ends here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepting: Option<bool>,
}

#[derive(Default, Serialize)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// In a pseudo-PDAWG: the least and the greatest length of the strings that may take the edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gate: Option<[usize; 2]>,
    /// For links in a suffix tree: whether they end at the node and not on the edge above it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explicit: Option<bool>,
}

impl Edge {
    /// Such as `∞ [0:2]` or `a (implicit)`.
    fn caption(&self) -> String {
        let mut words = Vec::new();
        if let Some(label) = &self.label {
            words.push(label.clone());
        }
        if let Some([low, high]) = self.gate {
            words.push(format!("[{low}:{high}]"));
        }
        if self.explicit == Some(false) {
            words.push("(implicit)".into());
        }
        words.join(" ")
    }
}

impl Diagram {
    pub(super) fn empty(structure: Structure) -> Self {
        Self {
            structure,
            nodes: Vec::new(),
            edges: Vec::new(),
            suffix_links: Vec::new(),
            weiner_links: Vec::new(),
        }
    }

    pub(super) fn sort_edges(&mut self) {
        for edges in [
            &mut self.edges,
            &mut self.suffix_links,
            &mut self.weiner_links,
        ] {
            edges.sort_by(|a, b| (a.from, a.to, &a.label).cmp(&(b.from, b.to, &b.label)));
        }
    }

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{BOLD}{}{BOLD:#}", counted(self.nodes.len(), "node"))?;
        for node in &self.nodes {
            writeln!(out, "  {}  {}", node.id, printable(&node.label))?;
        }
        write_text_edges(out, &self.edges, "edge")?;
        write_text_edges(out, &self.suffix_links, "suffix link")?;
        write_text_edges(out, &self.weiner_links, "Weiner link")
    }

    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph {{")?;
        writeln!(out, "  rankdir=LR")?;
        writeln!(out, "  node [shape=box, style=rounded]")?;
        for node in &self.nodes {
            let label = escape_dot(&node.label);
            let style = if node.accepting == Some(true) {
                ACCEPTING_STYLE
            } else {
                ""
            };
            writeln!(out, r#"  {} [label="{label}"{style}]"#, node.id)?;
        }
        write_dot_edges(out, &self.edges, "")?;
        write_dot_edges(out, &self.suffix_links, SUFFIX_LINK_STYLE)?;
        write_dot_edges(out, &self.weiner_links, WEINER_LINK_STYLE)?;
        writeln!(out, "}}")
    }
}

fn write_text_edges(out: &mut dyn Write, edges: &[Edge], noun: &str) -> io::Result<()> {
    if edges.is_empty() {
        return Ok(());
    }
    writeln!(out, "{BOLD}{}{BOLD:#}", counted(edges.len(), noun))?;
    for edge in edges {
        let line = format!("  {} -> {}  {}", edge.from, edge.to, edge.caption());
        writeln!(out, "{}", printable(line.trim_end()))?;
    }
    Ok(())
}

fn write_dot_edges(out: &mut dyn Write, edges: &[Edge], style: &str) -> io::Result<()> {
    for edge in edges {
        let Edge { from, to, .. } = edge;
        let label = escape_dot(&edge.caption());
        writeln!(out, r#"  {from} -> {to} [label="{label}"{style}]"#)?;
    }
    Ok(())
}

/// Graphviz reads HTML entities in a label, so `&` needs escaping too.
fn escape_dot(text: &str) -> String {
    printable(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
