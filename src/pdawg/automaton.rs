//! The two structures of quadratic size: the p-suffix trie and the minimal p-suffix automaton.
//!
//! They are the obvious indexes, and show what the PDAWG saves. The trie spells out the encoding of
//! every suffix: for `xax` those are `∞a2`, `a∞` and `∞`. The automaton merges the nodes from which
//! the same strings are accepted, such as the ends of `∞a2` and `a∞`.

use std::collections::{BTreeMap, HashMap};

use super::{Error, Letter, NodeId, Symbol, Text, prev_encode};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    accepting: bool,
    edges: BTreeMap<Symbol, NodeId>,
}

/// A deterministic automaton that accepts the prev-encoded suffixes of a text.
///
/// ```
/// use clonehound::pdawg::{SuffixAutomaton, Text, letters};
///
/// let text = Text::from_letters(&letters("xaxay", "xy"))?;
/// assert_eq!(SuffixAutomaton::trie(&text)?.nodes().count(), 11);
/// let minimal = SuffixAutomaton::minimal(&text)?;
/// assert_eq!(minimal.nodes().count(), 8);
/// assert_eq!(minimal.starts(&letters("axa", "xy")), [1]);
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SuffixAutomaton {
    /// Every edge leads to a later state.
    states: Vec<State>,
    text_len: usize,
}

impl SuffixAutomaton {
    /// The longest text that the constructors take. Its trie has up to half a million nodes.
    pub const MAX_LEN: usize = 1000;

    /// The p-suffix trie: one node for each prev-encoded factor.
    pub fn trie(text: &Text) -> Result<Self, Error> {
        if text.len() > Self::MAX_LEN {
            return Err(Error::TooLong {
                len: text.len(),
                limit: Self::MAX_LEN,
            });
        }
        let mut states = vec![State::default()];
        let text_len = text.len() as u32;
        for start in 0..=text_len {
            let mut node = NodeId::ROOT;
            for len in 0..text_len - start {
                let fresh = NodeId(states.len() as u32);
                node = *states[node.index()]
                    .edges
                    .entry(text.symbol_after(start, len))
                    .or_insert(fresh);
                if node == fresh {
                    states.push(State::default());
                }
            }
            states[node.index()].accepting = true;
        }
        Ok(Self {
            states,
            text_len: text.len(),
        })
    }

    /// The minimal automaton: the trie with equal subtrees merged.
    pub fn minimal(text: &Text) -> Result<Self, Error> {
        let trie = Self::trie(text)?;
        // Classes are numbered from the leaves up, and then turned around so that the root is
        // first.
        let mut class_of = vec![NodeId::NONE; trie.states.len()];
        let mut classes = HashMap::new();
        for (index, mut state) in trie.states.into_iter().enumerate().rev() {
            for target in state.edges.values_mut() {
                *target = class_of[target.index()];
            }
            let fresh = NodeId(classes.len() as u32);
            class_of[index] = *classes.entry(state).or_insert(fresh);
        }
        let last = classes.len() as u32 - 1;
        let mut states = vec![State::default(); classes.len()];
        for (mut state, class) in classes {
            for target in state.edges.values_mut() {
                target.0 = last - target.0;
            }
            states[(last - class.0) as usize] = state;
        }
        Ok(Self {
            states,
            text_len: trie.text_len,
        })
    }

    /// All nodes, each before the targets of its edges.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.states.len() as u32).map(NodeId)
    }

    /// The edges of `node` in label order.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = (Symbol, NodeId)> {
        self.states[node.index()]
            .edges
            .iter()
            .map(|(&label, &target)| (label, target))
    }

    /// Whether a suffix ends at `node`.
    pub fn is_accepting(&self, node: NodeId) -> bool {
        self.states[node.index()].accepting
    }

    /// Where `pattern` occurs, in no particular order: one start for each way to complete it to a
    /// suffix.
    pub fn starts(&self, pattern: &[Letter]) -> Vec<usize> {
        let mut reached = NodeId::ROOT;
        for symbol in prev_encode(pattern) {
            match self.states[reached.index()].edges.get(&symbol) {
                Some(&target) => reached = target,
                None => return Vec::new(),
            }
        }
        let mut pending = vec![(reached, pattern.len())];
        let mut starts = Vec::new();
        while let Some((node, len)) = pending.pop() {
            if self.is_accepting(node) {
                starts.push(self.text_len - len);
            }
            pending.extend(self.edges(node).map(|(_, target)| (target, len + 1)));
        }
        starts
    }
}
