//! The pseudo-PDAWG, which keeps the edges of every string of a node and tells them apart by
//! length.
//!
//! In `xaxay`, the strings `a` and `∞a` share a node, but ∞ takes them to different ones. So that
//! node has two infinity edges here. The *gate* of one admits length 1, that of the other length 2.

use std::ops::RangeInclusive;

use super::{Letter, NodeId, Pdawg, Symbol, prev_encode};

/// An edge of a [`PseudoPdawg`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GatedEdge {
    /// The node that the edge leaves.
    pub from: NodeId,
    /// The symbol that it reads.
    pub label: Symbol,
    /// The node that it enters.
    pub to: NodeId,
    /// For an infinity edge, the lengths of the strings of `from` that may take it.
    pub gate: Option<RangeInclusive<usize>>,
}

/// The nodes and suffix links of a PDAWG, with gated infinity edges in place of `trans`.
///
/// A text of `n >= 3` letters has at most `5n - 7` edges.
///
/// ```
/// use clonehound::pdawg::{Pdawg, PseudoPdawg, Text, letters};
///
/// let pdawg = Pdawg::online(Text::from_letters(&letters("xaxay", "xy"))?);
/// let pseudo = PseudoPdawg::new(&pdawg);
/// assert_eq!(pseudo.edges().len(), 9);
/// assert_eq!(pseudo.starts(&letters("axa", "xy")), [1]);
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PseudoPdawg<'a> {
    pdawg: &'a Pdawg,
    edges: Vec<GatedEdge>,
}

impl<'a> PseudoPdawg<'a> {
    /// Derives the gates from the edges of `pdawg`.
    pub fn new(pdawg: &'a Pdawg) -> Self {
        let mut edges = Vec::new();
        for from in pdawg.nodes() {
            let finite = pdawg
                .edges(from)
                .filter(|&(label, _)| label != Symbol::INFINITY);
            edges.extend(finite.map(|(label, to)| GatedEdge {
                from,
                label,
                to,
                gate: None,
            }));
            // Where infinity leads changes each time the string grows long enough for another
            // distance.
            let longest = pdawg.len(from);
            let mut shortest = pdawg
                .suffix_link(from)
                .map_or(0, |link| pdawg.len(link) + 1);
            for reach in pdawg.edges(from).filter_map(|(label, _)| label.reach()) {
                if shortest < reach && shortest <= longest {
                    let to = pdawg
                        .trans(from, shortest, Symbol::INFINITY)
                        .expect("this edge reads as infinity");
                    let gate = Some(shortest as usize..=longest.min(reach - 1) as usize);
                    edges.push(GatedEdge {
                        from,
                        label: Symbol::INFINITY,
                        to,
                        gate,
                    });
                    shortest = reach;
                }
            }
        }
        Self { pdawg, edges }
    }

    /// All edges, ordered by source, label and gate. The nodes are those of the PDAWG.
    pub fn edges(&self) -> &[GatedEdge] {
        &self.edges
    }

    /// Where `pattern` occurs, in no particular order.
    pub fn starts(&self, pattern: &[Letter]) -> Vec<usize> {
        let mut node = NodeId::ROOT;
        for (len, symbol) in prev_encode(pattern).into_iter().enumerate() {
            match self.step(node, len, symbol) {
                Some(target) => node = target,
                None => return Vec::new(),
            }
        }
        self.pdawg
            .ends(node)
            .map(|end| end - pattern.len())
            .collect()
    }

    /// Where `symbol` leads from the string of `len` letters in `node`.
    fn step(&self, node: NodeId, len: usize, symbol: Symbol) -> Option<NodeId> {
        let is_before = |edge: &GatedEdge| {
            let longest_admitted = edge.gate.as_ref().map_or(len, |gate| *gate.end());
            (edge.from, edge.label, longest_admitted) < (node, symbol, len)
        };
        let edge = self.edges.get(self.edges.partition_point(is_before))?;
        let is_open = edge.gate.as_ref().is_none_or(|gate| gate.contains(&len));
        (is_open && edge.from == node && edge.label == symbol).then_some(edge.to)
    }
}
