//! Parameterized strings and their indexes, after Nakashima et al., *Parameterized DAWGs: efficient
//! constructions and bidirectional pattern searches*.
//!
//! A *p-string* is made of [`Letter`]s, each static or a parameter. Two p-strings *p-match* when a
//! one-to-one renaming of parameters turns one into the other. A [`Pdawg`] finds every p-match of a
//! pattern in time that depends on the pattern and the number of matches, not on the text.
//!
//! ```
//! use clonehound::pdawg::{Pdawg, Text, letters};
//!
//! let pdawg = Pdawg::online(Text::from_letters(&letters("x=x+y; z=y+y; y=y+z;", "xyz"))?);
//! let locus = pdawg.find(&letters("u=u+v", "uv")).unwrap();
//! let mut starts: Vec<usize> = pdawg.starts(locus).collect();
//! starts.sort();
//! assert_eq!(starts, [0, 14]);
//! # Ok::<(), clonehound::pdawg::Error>(())
//! ```
//!
//! # Prev-encoding
//!
//! Names do not matter, only where they come back. So each parameter is replaced by the distance to
//! its previous use, or by ∞ at its first. With parameters `x` and `y`, both `xaxay` and `yayax`
//! become `∞a2a∞`. Two p-strings p-match exactly when these *prev-encodings* are equal.
//!
//! A *factor* is a stretch of the text, and it is encoded on its own. The factor `axa` is `a∞a`,
//! although the text has `a2a` there, because the earlier `x` lies outside it. Nearly everything
//! that sets a PDAWG apart from a plain DAWG comes from this.
//!
//! # The graph
//!
//! A node holds the factors that end at the same positions. Here is the graph of `xaxay`:
//!
//! | Node | Factors               | Ends    | Edges            | Suffix link |
//! |------|-----------------------|---------|------------------|-------------|
//! | root | the empty one         | 0 to 5  | `a` → B, `∞` → A |             |
//! | A    | `∞`                   | 1, 3, 5 | `a` → B          | root        |
//! | B    | `a`, `∞a`             | 2, 4    | `2` → C, `∞` → E | root        |
//! | C    | `∞a2`                 | 3       | `a` → D          | F           |
//! | D    | `a∞a`, `∞a2a`         | 4       | `∞` → E          | B           |
//! | E    | `∞a∞`, `a∞a∞`, `∞a2a∞` | 5       |                  | F           |
//! | F    | `a∞`                  | 3, 5    | `a` → D          | A           |
//!
//! A search follows edges from the root. Then it collects the ends from the nodes whose suffix
//! links lead to the one that it reached. No edge leads to F: reading `a∞` from B could continue
//! to C or to E, so the search goes on to their common suffix link.
//!
//! # Invariants
//!
//! - The strings of a node are suffixes of its longest one, with no length missing between them.
//!   So a node and a length name one string: a [`Locus`].
//! - The suffix link leads to the node of the next shorter suffix, which ends at more positions.
//! - The edges of a node continue its *longest* string. A shorter one may go elsewhere, so some
//!   nodes, like F, have no incoming edge.
//! - The suffix links form a tree of all nodes. It can be as deep as the text is long, so no code
//!   may recurse on it.
//!
//! Positions count from 0, and an *end* is the position just past an occurrence. A [`NodeId`] or
//! [`Locus`] means something only to the structure that returned it, and only until that grows.

#![warn(missing_docs)]

// A good order for reading: `symbol`, `text`, `graph`, `search`, `online`, `link_tree`, and then
// `maximal` and `repeats`, on which clone detection rests.
mod arena;
mod automaton;
mod built_tree;
mod cursor;
mod graph;
mod link_tree;
mod maximal;
mod node;
mod offline;
mod online;
mod pseudo;
mod repeats;
mod search;
mod symbol;
mod text;
mod tree;

pub use automaton::SuffixAutomaton;
pub use built_tree::BuiltTree;
pub use cursor::Cursor;
pub use graph::Pdawg;
pub use maximal::MaximalMatch;
pub use node::NodeId;
pub use pseudo::{GatedEdge, PseudoPdawg};
pub use repeats::{Repeat, Repeats};
pub use search::Locus;
pub use symbol::{Letter, Symbol, SymbolKind, letters};
pub use text::{Text, prev_encode};
pub use tree::{DualTree, SuffixTree, WeinerLink};

/// Why a structure could not take its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text already has [`Text::MAX_LEN`] symbols.
    #[error("the index is full: it holds at most {} symbols", Text::MAX_LEN)]
    Full,
    /// The text is too long for a structure of quadratic size.
    #[error(
        "this structure grows quadratically and takes at most {limit} symbols, \
         but the text has {len}"
    )]
    #[non_exhaustive]
    TooLong {
        /// The length of the text.
        len: usize,
        /// The most that the structure takes.
        limit: usize,
    },
}
