//! The statements that the relatives of C share: blocks, `if`, loops and `try`.

use super::{Rule, Skim};
use crate::lang::doubt::Sure;

/// What a language fills in.
pub struct Dialect {
    /// Reads any statement, without marking it.
    pub statement: Rule,
    /// Reads braces and marks the statements in them.
    pub block: Rule,
    /// Passes one lexeme of an expression, or one construct.
    pub step: Rule,
    /// The words that parentheses and one statement follow, beside `if`.
    pub heads: &'static [&'static str],
}

impl Dialect {
    /// Reads the statement at `at` if it is one of the shared kinds.
    #[inline]
    pub fn control(&self, skim: &mut Skim, at: usize) -> Sure<Option<usize>> {
        let end = match skim.word(at) {
            "{" => (self.block)(skim, at)?,
            ";" => at + 1,
            "if" => self.branches(skim, at)?,
            "do" => {
                let end = self.body(skim, at + 1)?;
                let end = self.head(skim, skim.expect("while", end)?)?;
                skim.past(";", end)
            }
            "try" => self.attempt(skim, at)?,
            word if self.heads.contains(&word) && matches!(skim.word(at + 1), "(" | "await") => {
                let end = self.head(skim, at)?;
                self.body(skim, end)?
            }
            _ => return Ok(None),
        };
        Ok(Some(end))
    }

    /// A statement that belongs to another, and so is not marked.
    pub fn body(&self, skim: &mut Skim, at: usize) -> Sure<usize> {
        skim.deeper(at, |skim| (self.statement)(skim, at))
    }

    /// Passes a word and its parentheses. A word may stand between, as in `if constexpr (a)`.
    pub fn head(&self, skim: &mut Skim, at: usize) -> Sure<usize> {
        let open = at + 1 + usize::from(skim.is_word(at + 1));
        skim.inside(skim.expect("(", open)?, self.step)
    }

    /// A chain of `else if` may be long, so it is a loop.
    fn branches(&self, skim: &mut Skim, mut at: usize) -> Sure<usize> {
        loop {
            at = self.head(skim, at)?;
            at = self.body(skim, at)?;
            match (skim.word(at), skim.word(at + 1)) {
                ("else", "if") => at += 1,
                ("else", _) => return self.body(skim, at + 1),
                _ => return Ok(at),
            }
        }
    }

    /// `try`, with each `catch` and `finally`.
    fn attempt(&self, skim: &mut Skim, mut at: usize) -> Sure<usize> {
        loop {
            let open = skim.step_to(&["{"], at + 1, self.step)?;
            at = (self.block)(skim, open)?;
            if !matches!(skim.word(at), "catch" | "finally") {
                return Ok(at);
            }
        }
    }
}
