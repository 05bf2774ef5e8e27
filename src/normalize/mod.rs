//! The normalised view of a program, for comparing submissions.
//!
//! It undoes cheap disguises. Each stage works on one tree of statements:
//!
//! 1. `tree` groups the tokens into statements, without imports, modifiers and the types of declarations.
//! 2. `rewrite` spells loops and updates in one way.
//! 3. `names` finds the variable behind each name. Undeclared names are a library's, and stay static.
//! 4. `liveness` sets aside statements that have no effect and functions that are not used.
//! 5. `order` sorts statements that do not depend on each other.

mod liveness;
mod names;
mod order;
mod rewrite;
#[cfg(test)]
mod tests;
mod tree;

use crate::lang::{Kind, Tokens, static_id};
use crate::pdawg::Letter;
use tree::{Item, Part, Statement};

/// A letter of the normalised view, and the token that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub letter: Letter,
    pub token: u32,
    pub starts_function: bool,
}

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
    let view = |mut statements: Vec<Statement>| {
        let mut view = Normalised::default();
        emit_block(&mut statements, &mut view);
        view
    };
    trees.into_iter().map(view).collect()
}

fn emit_block(statements: &mut Vec<Statement>, view: &mut Normalised) {
    order::sort(statements);
    for statement in statements {
        let mut starts_function = statement.is_function;
        for part in &mut statement.parts {
            match part {
                Part::Item(item) => {
                    let unit = unit(item).map(|unit| Unit {
                        starts_function: std::mem::take(&mut starts_function),
                        ..unit
                    });
                    if statement.is_live {
                        &mut view.live
                    } else {
                        &mut view.unused
                    }
                    .extend(unit);
                }
                Part::Block(inner) => emit_block(inner, view),
            }
        }
    }
}

/// `None` for what carries no meaning of its own.
fn unit(item: &Item) -> Option<Unit> {
    let constant = |spelling| Letter::constant(static_id(spelling));
    let letter = match (item.kind, item.text) {
        (Kind::Operator, "(" | ")" | "{" | "}" | "]" | ";" | "," | "." | "->" | "::" | ":") => {
            return None;
        }
        (Kind::Keyword, "do" | "end" | "then" | "done" | "fi" | "pass") => return None,
        (Kind::Operator, ">" | "<=" | ">=") => constant("<"),
        (Kind::Keyword, "long" | "short" | "double" | "float") => constant("int"),
        (Kind::Name, name) => item
            .variable
            .map_or_else(|| constant(name), Letter::parameter),
        (kind, _) if kind.is_literal() => Letter::constant(kind as u32),
        (_, spelling) => constant(spelling),
    };
    Some(Unit {
        letter,
        token: item.token,
        starts_function: false,
    })
}
