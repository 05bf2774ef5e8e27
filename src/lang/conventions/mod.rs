//! What programmers of a language take for granted: which tokens are optional, what an import
//! looks like, and where tests live.
//!
//! Clone detection asks these questions after tokenizing. The answers come from tokens, brackets
//! and paths, never from a parse tree, and they change no token.
//!
//! | File | Finds |
//! |---|---|
//! | `optional` | Docstrings, and punctuation that a formatter adds or removes |
//! | `imports` | Imports that the grammar takes for ordinary code, and attributes |
//! | `testing` | Test code, by its path and by its syntax |
//! | `functions` | The name and the body of a function |
//! | `pattern` | Statements of a given form, for the files above |

mod functions;
mod imports;
mod optional;
mod pattern;
mod testing;
#[cfg(test)]
mod tests;

pub use functions::Function;

use super::Language;
use super::syntax::lists;

impl Language {
    /// Whether each type writes a method of this name anew, as Java's `equals`.
    pub fn is_per_type_method(self, name: &str) -> bool {
        lists(self.syntax().conventions.per_type_methods, name)
    }

    /// Whether programs are commonly written as statements outside any function.
    pub fn has_scripts(self) -> bool {
        self.syntax().conventions.has_scripts
    }

    /// Whether every statement does something, though no function is known around it.
    pub fn has_only_commands(self) -> bool {
        self.syntax().conventions.has_only_commands
    }

    /// Whether a keyword branches in this language, though not in most.
    pub fn is_own_branch(self, keyword: &str) -> bool {
        lists(self.syntax().conventions.branches, keyword)
    }
}
