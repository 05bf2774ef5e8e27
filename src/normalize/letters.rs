//! Turns the tree into letters, without the differences that are cheap to make.
//!
//! There is no punctuation, the types of numbers become one, and a literal keeps only its kind.
//! Here `$` marks a parameter:
//!
//! ```text
//! before   if (count >= 10) { show(2 * count); }
//! after    if NUMBER < $count show $count * NUMBER
//! ```
//!
//! Operands that commute are sorted: by size, then by shape. Among operands of one shape, such as
//! those of `a + b`, the one whose variables occurred last goes last. That depends on no name.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::item::{Item, Usage};
use super::node::{Node, Role};
use crate::lang::{Kind, static_id};
use crate::pdawg::Letter;

/// A letter of the normalised form, and the token that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub letter: Letter,
    /// Counted through all files of the program.
    pub token: u32,
    pub usage: Usage,
    pub starts: Start,
}

/// What starts with a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    Nothing,
    Statement,
    Function,
}

pub struct Speller {
    pub units: Vec<Unit>,
    /// For each variable, the number of units up to its latest.
    latest: Vec<u32>,
    /// What the next letter starts.
    starts: Start,
}

impl Speller {
    pub fn new(variables: usize) -> Self {
        Self {
            units: Vec::new(),
            latest: vec![0; variables],
            starts: Start::Nothing,
        }
    }

    pub fn spell(&mut self, node: &Node) {
        let item = &node.item;
        match (node.role, &node.children[..]) {
            (Role::Block, statements) => {
                for statement in statements {
                    self.starts = self.starts.max(Start::Statement);
                    self.spell(statement);
                }
            }
            (Role::Infix, _) => self.spell_operands(node),
            (Role::If, [test, then, otherwise]) => {
                self.push(item);
                self.spell(test);
                self.spell(then);
                if !otherwise.children.is_empty() {
                    self.starts = Start::Statement;
                    self.push(&item.replaced(Kind::Keyword, "else"));
                    self.spell(otherwise);
                }
            }
            (Role::Member | Role::Index | Role::Assign | Role::Choice, [first, rest @ ..]) => {
                self.spell(first);
                self.push(item);
                rest.iter().for_each(|child| self.spell(child));
            }
            (Role::Label | Role::Declare, _) => {}
            (_, children) => {
                if node.is_definition() {
                    self.starts = Start::Function;
                    self.push(&item.replaced(Kind::Keyword, "def"));
                }
                self.push(item);
                children.iter().for_each(|child| self.spell(child));
            }
        }
    }

    fn spell_operands(&mut self, node: &Node) {
        let mut operands: Vec<&Node> = node.children.iter().collect();
        if node.commutes() {
            operands.sort_by_cached_key(|operand| {
                let is_negated = operand.is(Role::Unary, "-");
                (
                    is_negated,
                    operand.size(),
                    shape(operand),
                    self.recency(operand),
                )
            });
        }
        for (index, operand) in operands.into_iter().enumerate() {
            let is_subtracted = node.item.text == "+" && operand.is(Role::Unary, "-");
            if index > 0 && !is_subtracted {
                self.push(&node.item);
            }
            self.spell(operand);
        }
    }

    fn recency(&self, node: &Node) -> u64 {
        let own = node.item.variable.map_or(0, |id| self.latest[id as usize]);
        let below = node.children.iter().map(|child| self.recency(child));
        u64::from(own) + below.sum::<u64>()
    }

    fn push(&mut self, item: &Item) {
        let Some(letter) = letter(item) else { return };
        self.units.push(Unit {
            letter,
            token: item.token,
            usage: item.usage,
            starts: std::mem::replace(&mut self.starts, Start::Nothing),
        });
        if let Some(variable) = item.variable {
            self.latest[variable as usize] = self.units.len() as u32;
        }
    }
}

/// A hash of the letters in `node` with the variables left blank, so renaming does not change it.
pub fn shape(node: &Node) -> u64 {
    node.hash_by(&|item| {
        let static_letter = letter(item).filter(|letter| !letter.is_parameter());
        FxBuildHasher.hash_one(static_letter)
    })
}

/// `None` for what carries no meaning of its own.
pub fn letter(item: &Item) -> Option<Letter> {
    let constant = |spelling| Letter::constant(static_id(spelling));
    if let Some(variable) = item.variable {
        return Some(Letter::parameter(variable));
    }
    Some(match (item.kind, item.text) {
        (Kind::Operator, "") => return None,
        (Kind::Operator, "<=") => constant("<"),
        (Kind::Keyword, "long" | "short" | "double" | "float") => constant("int"),
        (kind, _) if kind.is_literal() => Letter::constant(kind as u32),
        (_, spelling) => constant(spelling),
    })
}
