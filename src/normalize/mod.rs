//! The normalised form of a program, for comparing submissions.
//!
//! It undoes cheap disguises. Each stage works on one tree of statements:
//!
//! 1. `tree` groups the tokens into statements, without imports and modifiers.
//! 2. `rewrite` spells loops, declarations and updates in one way.
//! 3. `names` finds the variable behind each name. Undeclared names are a library's, and stay
//!    static.
//! 4. `liveness` sets aside statements that have no effect and functions that are not used.
//! 5. `order` sorts statements that do not depend on each other.
//! 6. `unit` turns the tokens into letters, without punctuation.

mod effects;
mod liveness;
mod names;
mod order;
mod rewrite;
mod statement;
#[cfg(test)]
mod tests;
mod tree;
mod unit;

use crate::lang::Tokens;
use statement::{Part, Statement};
pub use unit::Unit;
use unit::unit;

/// One file in normalised form.
#[derive(Debug, Default)]
pub struct Normalised {
    pub live: Vec<Unit>,
    /// Dead statements and unused functions.
    pub unused: Vec<Unit>,
}

/// The files of one program, which may use each other's names. They need their outlines.
pub fn normalise(files: &[&Tokens]) -> Vec<Normalised> {
    let mut trees: Vec<Vec<Statement>> = files.iter().map(|tokens| tree::build(tokens)).collect();
    let variables = names::resolve(&mut trees);
    liveness::mark(&mut trees, variables);
    let mut forms = Vec::with_capacity(trees.len());
    for mut statements in trees {
        let mut form = Normalised::default();
        emit_block(&mut statements, &mut form);
        forms.push(form);
    }
    forms
}

/// Sorts the statements, and appends their units to `form`.
fn emit_block(statements: &mut Vec<Statement>, form: &mut Normalised) {
    order::sort(statements);
    for statement in statements {
        let mut starts_function = statement.is_function;
        for part in &mut statement.parts {
            match part {
                Part::Item(item) => {
                    let Some(mut unit) = unit(item) else { continue };
                    unit.starts_function = starts_function;
                    starts_function = false;
                    if statement.is_live {
                        form.live.push(unit);
                    } else {
                        form.unused.push(unit);
                    }
                }
                Part::Block(inner) => emit_block(inner, form),
            }
        }
    }
}
