//! Puts the body of a function that is called only once in the place of that call.
//!
//! Extracting a helper and inlining one are opposite disguises, and this undoes both:
//!
//! ```text
//! before   def total(xs):                        after    s = 0
//!              t = 0                                      for x in prices: s += x
//!              for x in xs: t += x                        show(s)
//!              return t
//!          s = total(prices)
//!          show(s)
//! ```
//!
//! A parameter becomes the variable that is passed for it, or else is assigned its argument. The
//! body goes before the statement with the call, and the call gives way to the result.
//!
//! Only plain calls count. In `list.add(x)` nothing says whose `add` is meant.

use rustc_hash::FxHashMap;

use super::branches::arrange_block;
use super::item::Usage;
use super::names::Variables;
use super::node::{Node, Role};

/// A helper's helpers are inlined first, down to so many levels.
const MAX_DEPTH: usize = 12;

/// What the program does with one name.
#[derive(Clone, Copy, Default)]
struct Tally {
    definitions: u32,
    /// The greatest usage among its mentions. Only mentions of that usage are counted, so that a
    /// template which nobody calls has no say in how live code is read.
    usage: Option<Usage>,
    mentions: u32,
    calls: u32,
}

pub fn inline(program: &mut Node, variables: &mut Variables) {
    let mut tallies = vec![Tally::default(); variables.count()];
    count(program, false, &mut tallies);
    let is_helper = |node: &Node| {
        let Some(name) = node.item.variable.filter(|_| node.is_function()) else {
            return false;
        };
        let tally = tallies[name as usize];
        (tally.definitions, tally.mentions, tally.calls) == (1, 1, 1) && !variables.is_type(name)
    };
    let mut helpers = FxHashMap::default();
    let mut names = Vec::new();
    for (file, body) in program.children.iter_mut().enumerate() {
        body.rewrite_blocks(&mut |statements| {
            for helper in statements.extract_if(.., |node| is_helper(node)) {
                let name = helper.item.variable.unwrap_or_default();
                names.push((file, name));
                helpers.insert(name, helper);
            }
        });
    }

    let mut inliner = Inliner {
        variables,
        helpers,
        tallies,
    };
    for file in &mut program.children {
        inliner.inline_in_block(&mut file.children, 0);
    }
    // These call themselves, or lie too deep.
    for (file, name) in names {
        if let Some(mut helper) = inliner.helpers.remove(&name) {
            inliner.inline_in_block(&mut helper.children[1].children, 0);
            program.children[file].children.push(helper);
        }
    }
}

fn count(node: &Node, is_callee: bool, tallies: &mut [Tally]) {
    if let Some(variable) = node.item.variable {
        let tally = &mut tallies[variable as usize];
        let usage = Some(node.item.usage);
        if node.is_function() {
            tally.definitions += 1;
        } else if node.role == Role::Word && usage >= tally.usage {
            if usage > tally.usage {
                (tally.usage, tally.mentions, tally.calls) = (usage, 0, 0);
            }
            tally.mentions += 1;
            tally.calls += u32::from(is_callee);
        }
    }
    for (index, child) in node.children.iter().enumerate() {
        count(child, node.role == Role::Call && index == 0, tallies);
    }
}

struct Inliner<'v, 'a> {
    variables: &'v mut Variables,
    /// Those that are not inlined yet, by name.
    helpers: FxHashMap<u32, Node<'a>>,
    tallies: Vec<Tally>,
}

impl<'a> Inliner<'_, 'a> {
    fn inline_in_block(&mut self, statements: &mut Vec<Node<'a>>, depth: usize) {
        if self.helpers.is_empty() {
            return;
        }
        for mut statement in std::mem::take(statements) {
            let is_whole = match (statement.role, &statement.children[..]) {
                (Role::Assign, [target, value]) => value.role == Role::Call && target.is_small(),
                (Role::Jump, [value]) => value.role == Role::Call,
                _ => false,
            };
            let mut call = if is_whole {
                statement.children.pop().unwrap_or_default()
            } else if statement.role == Role::Call {
                statement.take()
            } else {
                self.inline_below(&mut statement, statements, depth);
                statements.push(statement);
                continue;
            };
            self.inline_below(&mut statement, statements, depth);
            self.inline_below(&mut call, statements, depth);
            match self.take_body(&mut call, depth) {
                Some(body) => statements.extend(self.with_result_for(statement, body)),
                None if statement.is_blank() => statements.push(call),
                None => {
                    statement.children.push(call);
                    statements.push(statement);
                }
            }
        }
    }

    /// Inlines the calls among the descendants of `node`, and appends their bodies to `before`.
    fn inline_below(&mut self, node: &mut Node<'a>, before: &mut Vec<Node<'a>>, depth: usize) {
        for child in &mut node.children {
            if child.role == Role::Block {
                self.inline_in_block(&mut child.children, depth);
                continue;
            }
            self.inline_below(child, before, depth);
            if let Some(body) = self.take_body(child, depth) {
                *child = self.variables.fresh_word(child.first_item());
                let assignment =
                    Node::operator(Role::Assign, &child.item, "=", vec![child.clone()]);
                before.extend(self.with_result_for(assignment, body));
            }
        }
    }

    /// If `call` calls a helper: its body, with the arguments taken from the call.
    fn take_body(&mut self, call: &mut Node<'a>, depth: usize) -> Option<Vec<Node<'a>>> {
        let callee = call.children.first().filter(|_| call.role == Role::Call)?;
        let name = callee.variable().filter(|_| depth < MAX_DEPTH)?;
        if self.tallies.get(name as usize)?.usage != Some(callee.item.usage) {
            return None;
        }
        let mut helper = self.helpers.remove(&name)?;
        self.inline_in_block(&mut helper.children[1].children, depth + 1);
        if helper.is_too_tall() {
            self.tallies[name as usize].usage = None;
            self.helpers.insert(name, helper);
            return None;
        }

        let mut body = Vec::new();
        let mut passed = FxHashMap::default();
        let parameters = helper.take_block(0);
        for (parameter, argument) in parameters.into_iter().zip(call.children.drain(1..)) {
            match parameter.variable() {
                Some(variable) if is_variable_or_its_address(&argument) => {
                    passed.insert(variable, argument);
                }
                _ => body.push(Node::assign(parameter, argument)),
            }
        }
        substitute(&mut helper.children[1], &passed);
        body.append(&mut helper.take_block(1));
        Some(body)
    }

    /// `statement` is what takes the result: `x =` or `return` without its value, or else blank.
    fn with_result_for(&self, statement: Node<'a>, body: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let mut body = Node::block(body);
        if !statement.is_blank() {
            return_last_expression(&mut body.children);
        }
        if statement.is(Role::Jump, "return") {
            return body.children;
        }
        if statement.is(Role::Assign, "=") {
            self.compute_in_place(&statement.children[0], &mut body);
        }
        replace_returns(&mut body, &statement);
        arrange_block(&mut body.children, Some("return"));
        rename_returns(&mut body);
        body.children
    }

    /// Where the body ends with `return t` and its result goes to `s`, makes `t` be `s` throughout.
    fn compute_in_place(&self, target: &Node<'a>, body: &mut Node<'a>) {
        let Some(last) = body.children.last().filter(|x| x.is(Role::Jump, "return")) else {
            return;
        };
        let results = last.children.iter().flat_map(elements);
        let mut renamed = FxHashMap::default();
        for (result, target) in results.zip(elements(target)) {
            if let Some(variable) = result.variable()
                && self.variables.is_local(variable)
                && target.variable().is_some()
            {
                renamed.insert(variable, target.clone());
            }
        }
        substitute(body, &renamed);
    }
}

fn is_variable_or_its_address(node: &Node) -> bool {
    node.variable().is_some() || node.is(Role::Unary, "&") && node.children[0].variable().is_some()
}

/// The elements of `a, b`, or else the node itself.
fn elements<'n, 'a>(node: &'n Node<'a>) -> &'n [Node<'a>] {
    if node.is(Role::List, "") {
        return &node.children;
    }
    std::slice::from_ref(node)
}

/// Replaces variables. What takes a variable's place also takes its token.
pub fn substitute<'a>(node: &mut Node<'a>, values: &FxHashMap<u32, Node<'a>>) {
    if values.is_empty() {
        return;
    }
    node.rewrite(&mut |word| {
        if let Some(value) = word.variable().and_then(|variable| values.get(&variable)) {
            *word = value.placed_at(&word.item);
        }
    });
}

/// In Rust and Ruby the last expression is the result.
fn return_last_expression(body: &mut [Node]) {
    let Some(last) = body.last_mut() else { return };
    let is_statement = matches!(
        last.role,
        Role::Assign | Role::If | Role::While | Role::Each | Role::Jump
    );
    if !is_statement {
        let mut jump = Node::jump(last.first_item(), "return");
        jump.children.push(last.take());
        *last = jump;
    }
}

/// Calls `rule` for each block that belongs to the function itself, and not to one inside it.
fn own_blocks<'a>(node: &mut Node<'a>, rule: &mut impl FnMut(&mut Vec<Node<'a>>)) {
    if !matches!(node.role, Role::Block | Role::If | Role::While | Role::Each) {
        return;
    }
    for child in &mut node.children {
        own_blocks(child, rule);
    }
    if node.role == Role::Block {
        rule(&mut node.children);
    }
}

/// Turns each `return value` into `statement` with that value, and a bare `return`.
fn replace_returns<'a>(body: &mut Node<'a>, statement: &Node<'a>) {
    own_blocks(body, &mut |statements| {
        let Some(last) = statements.last_mut().filter(|x| x.is(Role::Jump, "return")) else {
            return;
        };
        let Some(value) = last.children.pop() else {
            return;
        };
        let is_in_place =
            statement.is(Role::Assign, "=") && statement.children[0].is_same_as(&value);
        if is_in_place || statement.is_blank() && value.role == Role::Word {
            return;
        }
        let mut delivery = value;
        if !statement.is_blank() {
            let mut taker = statement.clone();
            taker.children.push(delivery);
            delivery = taker;
        }
        statements.insert(statements.len() - 1, delivery);
    });
}

/// What is left of the returns leaves a loop, as it would if the code had been written in place.
fn rename_returns(body: &mut Node) {
    own_blocks(body, &mut |statements| {
        for jump in statements.iter_mut().filter(|x| x.is_bare_jump("return")) {
            jump.item.text = "break";
        }
    });
}
