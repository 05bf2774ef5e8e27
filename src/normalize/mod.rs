//! The normalised form of a program, for comparing submissions.
//!
//! A copy is disguised by edits that change its text but not what it does. Each rule here picks one
//! of the forms that such an edit chooses between, so the copy and its original end up the same:
//!
//! ```text
//! original                        copy                                 both, normalised
//! if (n > 0) total += n * price;  int part = cost * k;                 if NUMBER < $n
//! else skipped++;                 log.debug("at " + k);                $total += $price * $n
//!                                 if (k <= 0) { this.left += 1; }      else $skipped += NUMBER
//!                                 else { sum = part + sum; }
//! ```
//!
//! # Stages
//!
//! | Module        | Does                                                                      |
//! |---------------|---------------------------------------------------------------------------|
//! | `tree`        | Groups the tokens into statements, without imports and modifiers          |
//! | `read`        | Reads those into one kind of tree (`node`), whatever the language         |
//! | `names`       | Finds the variable behind each name. Undeclared names stay static.        |
//! | `expressions` | Gives comparisons, negations and updates one spelling                     |
//! | `wrappers`    | Unwraps blocks that run exactly once                                      |
//! | `branches`    | Gives branches one arrangement, and with `loops`, loops too               |
//! | `liveness`    | Sets aside what has no effect, and marks what is never called             |
//! | `shorthands`  | Writes out functions of one short statement                               |
//! | `helpers`     | Inlines functions that are called once                                    |
//! | `lifetimes`   | Splits variables that are reused                                          |
//! | `iteration`   | Finds loops that only walk through a collection                           |
//! | `output`      | Takes prints and logging out of the logic                                 |
//! | `temporaries` | Inlines variables that are read once, and constants                       |
//! | `order`       | Sorts statements that do not depend on each other                         |
//! | `letters`     | Sorts operands, and turns the tree into letters                           |
//!
//! The rules for form run twice: first so that the later stages meet fewer forms, and again on what
//! inlining has brought together. A file in a language without a grammar takes none of these
//! stages, but goes through `flat`.
//!
//! # Invariants
//!
//! - The result is only compared and never run. A rule may change what a program means, as long as
//!   it treats a copy as it treats the original.
//! - Each letter knows a token of the source, so evidence can point at the lines as written.
//! - Any tokens have a form, however broken. Time, size and depth stay about linear in them.

mod branches;
mod conditions;
mod effects;
mod expressions;
mod flat;
mod helpers;
mod item;
mod iteration;
mod letters;
mod lifetimes;
mod liveness;
mod loops;
mod names;
mod node;
mod order;
mod output;
mod read;
mod shorthands;
mod statement;
mod temporaries;
#[cfg(test)]
mod tests;
mod tree;
mod wrappers;

use std::ops::Range;

use crate::lang::{Idioms, Language, Tokens};
use flat::FlatSpeller;
pub use item::Usage;
use letters::Speller;
pub use letters::{Start, Unit};
use node::{Node, Role};

/// A program in normalised form.
#[derive(Debug, Default)]
pub struct Normalised {
    pub units: Vec<Unit>,
    /// The stretches of `units` that belong together: the logic of each file, then all prints, then
    /// all dead code, and then each file without a grammar.
    pub segments: Vec<Range<usize>>,
}

/// The files of one program, which may use each other's names. They need their outlines.
pub fn normalise(files: &[(Language, &Tokens)]) -> Normalised {
    let mut offset = 0;
    let files = files.iter().map(|&(language, tokens)| {
        let file = File {
            language,
            tokens,
            offset,
        };
        offset += tokens.len() as u32;
        file
    });
    let (sketched, parsed): (Vec<_>, Vec<_>) = files.partition(|file| file.language.is_sketched());
    let (mut form, variables) = normalise_parsed(&parsed);
    let speller = FlatSpeller::new(sketched.iter().map(|file| file.tokens), variables);
    for file in sketched {
        let start = form.units.len();
        speller.spell(file.language, file.tokens, file.offset, &mut form.units);
        form.segments.push(start..form.units.len());
    }
    form
}

struct File<'a> {
    language: Language,
    tokens: &'a Tokens,
    /// The number of tokens in the files before.
    offset: u32,
}

/// Also gives the number of variables.
fn normalise_parsed(files: &[File]) -> (Normalised, u32) {
    let idioms: Vec<&Idioms> = files.iter().map(|file| file.language.idioms()).collect();
    let mut program = read_program(files);
    let mut dead = Vec::new();

    let mut variables = names::resolve(&mut program);
    arrange(&mut program, &mut dead);
    liveness::mark(&mut program, &variables, &mut dead);
    names::drop_type_before_member(&mut program, &variables);
    shorthands::write_out(&mut program, &variables);
    helpers::inline(&mut program, &mut variables);
    let is_local = lifetimes::split(&mut program, &mut variables);
    iteration::recognise(&mut program, &idioms);
    let mut prints = output::take_out(&mut program, &idioms, &mut variables);
    temporaries::inline(&mut program, &is_local, &mut prints);
    let mut prints = Node::block(prints.statements);
    prints
        .children
        .sort_by_key(|print| print.first_item().token);
    expressions::simplify(&mut prints);
    arrange(&mut program, &mut dead);
    iteration::recognise(&mut program, &idioms);
    order::sort(&mut program);

    let mut dead = Node::block(dead);
    dead.rewrite(&mut |node| node.item.usage = Usage::Dead);
    let mut speller = Speller::new(variables.count());
    let mut segments = Vec::new();
    for block in program.children.iter().chain([&prints, &dead]) {
        let start = speller.units.len();
        speller.spell(block);
        segments.push(start..speller.units.len());
    }
    let form = Normalised {
        units: speller.units,
        segments,
    };
    (form, variables.count() as u32)
}

/// A row of one block for each file.
fn read_program<'a>(files: &[File<'a>]) -> Node<'a> {
    let mut blocks = Vec::with_capacity(files.len());
    for file in files {
        let statements = tree::build(file.tokens, file.language.idioms(), file.offset);
        blocks.push(read::file(&statements, file.language.idioms()));
    }
    Node::new(Role::Row, item::Item::NONE, blocks)
}

/// Gives expressions, branches and loops their one form.
fn arrange<'a>(program: &mut Node<'a>, dead: &mut Vec<Node<'a>>) {
    expressions::simplify(program);
    wrappers::unwrap(program, dead);
    branches::arrange(program);
}
