//! Writes out the functions that only stand for one short statement, however often they are called.
//!
//! ```text
//! before   def balance(name): return accounts.get(name)
//!          if balance(payer) < balance(payee): …
//! after    if accounts.get(payer) < accounts.get(payee): …
//! ```
//!
//! A few such functions would otherwise change a letter or two in every line of a copy. What takes
//! the place of a call also takes its token. `helpers` inlines longer functions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::helpers::substitute;
use super::names::Variables;
use super::node::{Node, Role};

/// A shorthand may be written in terms of others, down to so many levels.
const ROUNDS: usize = 2;

struct Shorthand<'a> {
    parameters: Vec<u32>,
    meaning: Node<'a>,
}

pub fn write_out(program: &mut Node, variables: &Variables) {
    for _ in 0..ROUNDS {
        let names = innermost(program, variables);
        if names.is_empty() {
            return;
        }
        let shorthands = take_out(program, &names);
        program.rewrite(&mut |node| {
            if let Some(shorthand) = callee(node).and_then(|name| shorthands.get(&name)) {
                shorthand.replace(node);
            }
        });
    }
}

fn callee(node: &Node) -> Option<u32> {
    let first = node.children.first().filter(|_| node.role == Role::Call);
    first?.variable()
}

/// What a function stands for, if that is one small expression or assignment.
fn meaning<'n, 'a>(function: &'n Node<'a>) -> Option<&'n Node<'a>> {
    let [statement] = &function.children[1].children[..] else {
        return None;
    };
    let meaning = match statement.role {
        Role::Call | Role::Assign => statement,
        Role::Jump if statement.item.text == "return" => statement.children.first()?,
        _ => return None,
    };
    let has_block = meaning.any(&|node| node.role == Role::Block);
    (meaning.is_small() && !has_block).then_some(meaning)
}

/// The names of the shorthands that mention no other, and not themselves.
fn innermost(program: &Node, variables: &Variables) -> FxHashSet<u32> {
    // For each name, how often it is called, and how often it occurs at all.
    let mut calls = vec![0u32; variables.count()];
    let mut occurrences = vec![0u32; variables.count()];
    let mut mentioned_by: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    program.visit(&mut |node| {
        if let Some(name) = callee(node) {
            calls[name as usize] += 1;
        }
        let Some(name) = node.item.variable else {
            return;
        };
        occurrences[name as usize] += 1;
        if node.is_function()
            && let Some(meaning) = meaning(node)
        {
            let mentioned = mentioned_by.entry(name).or_default();
            meaning.visit(&mut |part| mentioned.extend(part.item.variable));
        }
    });
    // It is defined once, and otherwise only called. One call is a case for `helpers`.
    mentioned_by.retain(|&name, _| {
        let calls = calls[name as usize];
        calls > 1 && occurrences[name as usize] == calls + 1 && !variables.is_type(name)
    });
    let is_shorthand = |name: &u32| mentioned_by.contains_key(name);
    let plain = (mentioned_by.iter()).filter(|(_, names)| !names.iter().any(is_shorthand));
    plain.map(|(&name, _)| name).collect()
}

/// Takes the functions with these names out of the program.
fn take_out<'a>(program: &mut Node<'a>, names: &FxHashSet<u32>) -> FxHashMap<u32, Shorthand<'a>> {
    let mut shorthands = FxHashMap::default();
    program.rewrite_blocks(&mut |statements| {
        statements.retain(|node| {
            if let Some(name) = node.item.variable.filter(|name| names.contains(name))
                && node.is_function()
                && let Some(meaning) = meaning(node).cloned()
            {
                let parameters = node.children[0].children.iter();
                let parameters = parameters.filter_map(Node::variable).collect();
                let shorthand = Shorthand {
                    parameters,
                    meaning,
                };
                shorthands.insert(name, shorthand);
                return false;
            }
            true
        });
    });
    shorthands
}

impl<'a> Shorthand<'a> {
    /// A call with a large argument stays, since the meaning may repeat it or leave it out.
    fn replace(&self, call: &mut Node<'a>) {
        if !call.children.iter().all(Node::is_small) {
            return;
        }
        let mut written_out = self.meaning.placed_at(call.first_item());
        let arguments = call.children.drain(1..);
        let passed = self.parameters.iter().copied().zip(arguments).collect();
        substitute(&mut written_out, &passed);
        *call = written_out;
    }
}
