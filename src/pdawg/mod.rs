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
//! Positions count from 0, and an *end* is the position just past an occurrence. A [`NodeId`] or
//! [`Locus`] means something only to the structure that returned it, and only until that grows.

#![warn(missing_docs)]

mod arena;
mod automaton;
mod built_tree;
mod cursor;
mod graph;
mod link_tree;
mod maximal;
mod offline;
mod online;
mod pseudo;
mod repeats;
mod search;
mod symbol;
mod text;
mod tree;

pub use arena::NodeId;
pub use automaton::SuffixAutomaton;
pub use built_tree::BuiltTree;
pub use cursor::Cursor;
pub use graph::Pdawg;
pub use maximal::MaximalMatch;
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
        "this structure grows quadratically and takes at most {limit} symbols, but the text has {len}"
    )]
    #[non_exhaustive]
    TooLong {
        /// The length of the text.
        len: usize,
        /// The most that the structure takes.
        limit: usize,
    },
}
