//! Source text to tokens.
//!
//! A token must not depend on what surrounds it, or a pasted fragment would not match its own file.
//! So tree-sitter decides only what text alone cannot: where comments, strings and interpolated
//! code lie, and where statements start. Everything between is split by spelling.
//!
//! # The stages
//!
//! A [`Tokenizer`] runs them in this order. Take this Python:
//!
//! ```text
//! if n:  # some
//!     say("hi", n)
//! ```
//!
//! 1. `clean` unifies line ends and drops invisible characters. Here there are none.
//! 2. `walk` reads the parse tree into `marks`: the comment `# some`, the string `"hi"`, and
//!    statements that start at `if` and at `say`.
//! 3. `scan` splits the text into lexemes: `if` `n` `:` `say` `(` `"hi"` `,` `n` `)`.
//! 4. `indentation` finds that a block opens before `say`.
//! 5. `assembly` builds the [`Tokens`], and flags what `directives` and `suppressions` in comments
//!    ask to ignore. `generated` tells whether a program wrote the file.
//!
//! Each token has a letter, which is all that the index sees. Keywords and operators stand for
//! themselves, a literal for its kind, and a name or block is a parameter that may be renamed:
//!
//! ```text
//! token    if  n   :  indent  block  say  (  "hi"    ,  n   )
//! letter   if  p1  :  Indent  p2     p3   (  String  ,  p1  )
//! ```
//!
//! Parsing costs the most. So for a whole file `lexer` and `skim` can take the place of steps 2 and
//! 3, and give the same lexemes and marks, or a [`Doubt`].
//! A language without a grammar always goes that way, and through `unfinished` so does a text that
//! is being typed.
//!
//! What differs between languages is one `syntax` record each, in `languages`.
//! `conventions` reads finished tokens for what clone detection needs to know, such as test code.

mod assembly;
mod cells;
mod clean;
mod container;
mod conventions;
mod directives;
mod doubt;
mod generated;
mod indentation;
mod languages;
mod lexer;
mod list;
mod marks;
mod outline;
mod recognition;
mod scan;
mod skim;
mod stream;
mod suppressions;
mod syntax;
#[cfg(test)]
pub mod tests;
mod tokenizer;
mod tokens;
mod unfinished;
mod walk;

pub use cells::Cells;
pub use clean::unify_newlines;
pub use container::Container;
pub use conventions::Function;
pub use doubt::Doubt;
pub use languages::{Language, UnknownLanguage};
pub use list::{LanguageInfo, LanguageList};
pub use stream::checksum;
pub use syntax::{Idioms, lists};
pub use tokenizer::{Mode, Tokenizer, lex};
pub use tokens::{Flag, Kind, Position, Tokens, static_id};
pub use unfinished::lex_finished_lines;

/// Part of the key of every stored token stream. Raise it with any change to [`Tokens`] or to what
/// a text yields, a grammar update included.
pub const TOKENIZER_VERSION: u32 = 4;
