//! Takes the statements that print or log out of the logic, to be compared apart.
//!
//! A print after every other line would cut each match short. But programs also print as part of
//! their work, so prints are kept, in a list of their own. What a print computes stays behind:
//!
//! ```text
//! before                            logic            prints
//! n = read()                        n = read()
//! print("got", n)                                    print "got" n
//! print("area", n * n)              n * n            print "area" $
//! ```

use rustc_hash::FxHashSet;

use super::names::Variables;
use super::node::{Node, Role};
use crate::lang::{Idioms, Kind};

/// Functions that only turn their arguments into text.
const FORMATTERS: &str = "str repr format valueOf toString to_string Sprintf";

pub struct Prints<'v, 'a> {
    pub statements: Vec<Node<'a>>,
    variables: &'v mut Variables,
}

/// Takes the prints out of each file of `program`. `idioms` are by file.
pub fn take_out<'v, 'a>(
    program: &mut Node<'a>,
    idioms: &[&Idioms],
    variables: &'v mut Variables,
) -> Prints<'v, 'a> {
    let mut printers = FxHashSet::default();
    for (file, idioms) in program.children.iter().zip(idioms) {
        file.visit(&mut |node| {
            if node.is_function() && only_prints(&node.children[1], idioms) {
                printers.extend(node.item.variable);
            }
        });
    }
    let is_printer = |node: &Node| node.item.variable.is_some_and(|id| printers.contains(&id));

    let mut prints = Prints {
        statements: Vec::new(),
        variables,
    };
    for (file, idioms) in program.children.iter_mut().zip(idioms) {
        file.rewrite_blocks(&mut |statements| {
            for statement in std::mem::take(statements) {
                let calls_printer =
                    statement.role == Role::Call && is_printer(&statement.children[0]);
                if calls_printer || is_print(&statement, idioms) {
                    prints.add_print(statement, statements);
                } else if !(statement.is_function()
                    && is_printer(&statement)
                    && is_empty(&statement))
                {
                    statements.push(statement);
                }
            }
        });
    }
    prints
}

fn is_empty(function: &Node) -> bool {
    function.children[1].children.is_empty()
}

/// Whether a block has statements, and each prints or is a branch that only prints.
fn only_prints(block: &Node, idioms: &Idioms) -> bool {
    let prints = |statement: &Node| match &statement.children[..] {
        [test, then, otherwise] if statement.role == Role::If => {
            test.role == Role::Word && only_prints(then, idioms) && otherwise.children.is_empty()
        }
        _ => is_print(statement, idioms) && statement.children[1..].iter().all(is_only_shown),
    };
    !block.children.is_empty() && block.children.iter().all(prints)
}

/// True for `System.out.println(x)`, `cout << x` and `puts x`.
fn is_print(statement: &Node, idioms: &Idioms) -> bool {
    if !matches!(statement.role, Role::Call | Role::Row) && !statement.is(Role::Infix, "<<") {
        return false;
    }
    let mut link = statement;
    while let Some(before) = link.children.first() {
        link = before;
        // The program's own `print` may do anything, and a copy will have renamed it.
        if link.variable().is_none() && link.item.is_listed(idioms.outputs) {
            return true;
        }
    }
    false
}

/// Whether it only puts its children side by side, as text.
fn is_layout(node: &Node) -> bool {
    let is_text = |operand: &Node| operand.first_item().kind == Kind::String;
    match (node.role, node.item.text) {
        // An assignment here names an argument, as in `end=""`.
        (Role::Word | Role::Member | Role::Row | Role::List | Role::Assign, _) => true,
        (Role::Infix, "+" | "%" | "*") => node.children.iter().any(is_text),
        (Role::Call, _) => node.children[0].item.is_listed(FORMATTERS),
        _ => false,
    }
}

fn is_only_shown(node: &Node) -> bool {
    !node.any(&|part| !is_layout(part))
}

impl<'a> Prints<'_, 'a> {
    fn add_print(&mut self, mut print: Node<'a>, logic: &mut Vec<Node<'a>>) {
        for argument in &mut print.children[1..] {
            self.leave_behind(argument, logic);
        }
        self.statements.push(print);
    }

    /// For a value that nothing but prints read: appends what it computes to `logic`.
    pub fn add_value(&mut self, mut value: Node<'a>, logic: &mut Vec<Node<'a>>) {
        self.leave_behind(&mut value, logic);
        if value.any(&|node| node.item.kind == Kind::String) {
            self.statements.push(value);
        }
    }

    /// Moves the parts of `node` that compute something to `logic`, and leaves variables for them.
    fn leave_behind(&mut self, node: &mut Node<'a>, logic: &mut Vec<Node<'a>>) {
        if node.role == Role::Choice {
            let [mut then, mut otherwise] = [Vec::new(), Vec::new()];
            let test = node.children.remove(0);
            self.leave_behind(&mut node.children[0], &mut then);
            self.leave_behind(&mut node.children[1], &mut otherwise);
            logic.push(Node::branch(&node.item, test, then, otherwise));
            node.role = Role::List;
        } else if is_layout(node) {
            for child in &mut node.children {
                self.leave_behind(child, logic);
            }
        } else {
            let result = self.variables.fresh_word(node.first_item());
            logic.push(std::mem::replace(node, result));
        }
    }
}
