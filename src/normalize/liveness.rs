//! Which statements matter: those with an effect, and those that give a value to what these read.
//!
//! Padding a copy with code that does nothing is a cheap disguise. So liveness starts at the
//! *roots*, the statements that do more than compute a value, and spreads as in a garbage
//! collector: to the statement around a live one, and to all *writers* of each variable that it
//! reads. A function is the writer of its own name.
//!
//! # Example
//!
//! ```text
//! def helper():       unused: no live statement reads `helper`
//!     print("hi")     unused: a root, but its function is not live
//! def main():         live: called from outside
//!     a = 1           live: writes `a`
//!     b = a + 2       unused: no live statement reads `b`
//!     print(a)        live: a root, which reads `a`
//!     return          live: a root
//!     print(b)        unused: comes after a jump
//! ```
//!
//! A program with no `main` and no call of its own functions at the top level is a library. There
//! every function is live, since its callers are elsewhere.
//!
//! The order of statements is ignored, apart from jumps: if a variable is read anywhere, all its
//! writers are live. That keeps some dead code, but needs no control-flow graph for each language.
//!
//! # Invariants
//!
//! - A statement is live only if the one around it is. A root in a function that is not live
//!   *waits* there, and is taken up again if the function becomes live.
//! - An unreachable statement is neither a root nor a writer, so it never becomes live.
//! - The writers of a variable are handed out once, so the work is linear in the program.
//! - Nodes are numbered in source order, each before those inside it. [`apply`] walks the same way.

use super::effects::Effects;
use super::statement::{Item, Part, Statement};

/// Functions that a runtime or library calls, so that no call appears in the program.
const CALLED_FROM_OUTSIDE: &[&str] = &[
    "main",
    "Main",
    "run",
    "call",
    "compare",
    "compareTo",
    "CompareTo",
    "equals",
    "Equals",
    "hashCode",
    "toString",
    "ToString",
    "iterator",
    "next",
    "hasNext",
    "close",
    "constructor",
    "initialize",
    "init",
    "fmt",
    "cmp",
    "eq",
    "drop",
];

const JUMPS: &[&str] = &["return", "break", "continue", "throw", "raise", "goto"];

/// Sets `is_live` on every statement. `variables` is the number of variables in the program.
pub fn mark(files: &mut [Vec<Statement>], variables: usize) {
    let mut graph = Graph {
        writers: vec![Vec::new(); variables],
        ..Graph::default()
    };
    for statements in files.iter() {
        graph.add_block(statements, Place::TOP_LEVEL);
    }
    let nodes = graph.spread();
    let mut flags = nodes.iter().map(|node| node.is_live);
    for statements in files {
        apply(statements, &mut flags);
    }
}

/// Copies the result back into the tree, and drops the declarations that were only kept for it.
fn apply(statements: &mut [Statement], flags: &mut impl Iterator<Item = bool>) {
    for statement in statements {
        statement.is_live = flags.next() == Some(true);
        // A name without a value, as from `int x;`, has only served to mark where its scope starts.
        if statement.is_declaration && statement.parts.len() == 1 {
            statement.parts.clear();
        }
        for part in &mut statement.parts {
            if let Part::Block(block) = part {
                apply(block, flags);
            }
        }
    }
}

/// Where a statement stands. The numbers are indexes of nodes.
#[derive(Clone, Copy)]
struct Place {
    /// The statement around it.
    parent: Option<usize>,
    /// The innermost function around it.
    function: Option<usize>,
    is_reachable: bool,
}

impl Place {
    const TOP_LEVEL: Self = Self {
        parent: None,
        function: None,
        is_reachable: true,
    };
}

/// A statement in the graph.
struct Node {
    place: Place,
    reads: Vec<u32>,
    /// For a function, the statements that are live as soon as it is.
    waiting: Vec<usize>,
    is_live: bool,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    /// The statements that assign to or define each variable.
    writers: Vec<Vec<usize>>,
    roots: Vec<usize>,
    has_entry: bool,
    /// Functions that are live if the program has no entry point, and so is a library.
    functions: Vec<usize>,
}

impl Graph {
    fn add_block(&mut self, statements: &[Statement], place: Place) {
        let mut has_jumped = false;
        for statement in statements {
            if can_be_jumped_to(statement) {
                has_jumped = false;
            }
            let is_reachable = place.is_reachable && !has_jumped && !is_never_taken(statement);
            self.add(
                statement,
                Place {
                    is_reachable,
                    ..place
                },
            );
            if always_jumps(statement) {
                has_jumped = true;
            }
        }
    }

    fn add(&mut self, statement: &Statement, place: Place) {
        let index = self.nodes.len();
        let effects = Effects::of(statement);
        self.nodes.push(Node {
            place,
            reads: variables_read(statement, &effects),
            waiting: Vec::new(),
            is_live: false,
        });

        if place.is_reachable {
            if let Some(name) = name_that_calls_must_read(statement) {
                self.writers[name as usize].push(index);
                self.functions.push(index);
            } else if effects.acts {
                self.roots.push(index);
            } else if let Some(target) = effects.target {
                self.writers[target as usize].push(index);
            }
        }
        if is_entry(statement, &effects, place) {
            self.has_entry = true;
        }

        let mut inside = Place {
            parent: Some(index),
            ..place
        };
        if statement.is_function {
            inside.function = Some(index);
        }
        for block in statement.blocks() {
            self.add_block(block, inside);
        }
    }

    /// Spreads liveness from the roots, and returns the nodes with the result.
    fn spread(mut self) -> Vec<Node> {
        let mut pending = self.roots;
        if !self.has_entry {
            pending.append(&mut self.functions);
        }
        while let Some(index) = pending.pop() {
            if let Some(function) = self.nodes[index].place.function
                && !self.nodes[function].is_live
            {
                self.nodes[function].waiting.push(index);
                continue;
            }
            let node = &mut self.nodes[index];
            if node.is_live {
                continue;
            }
            node.is_live = true;
            if let Some(parent) = node.place.parent {
                pending.push(parent);
            }
            pending.append(&mut node.waiting);
            for &variable in &node.reads {
                pending.append(&mut self.writers[variable as usize]);
            }
        }
        self.nodes
    }
}

/// The variables that it mentions, except where it declares them or assigns to them.
fn variables_read(statement: &Statement, effects: &Effects) -> Vec<u32> {
    let target_len = usize::from(effects.target.is_some());
    let uses = statement
        .items()
        .skip(target_len)
        .filter(|item| !item.declares);
    uses.filter_map(|item| item.variable).collect()
}

fn function_name<'s, 'a>(statement: &'s Statement<'a>) -> Option<&'s Item<'a>> {
    if !statement.is_function {
        return None;
    }
    statement.items().find(|item| item.declares)
}

/// The variable that names this function, unless it may be called from outside the program.
fn name_that_calls_must_read(statement: &Statement) -> Option<u32> {
    let name = function_name(statement)?;
    let is_called_from_outside = statement.is_annotated
        || name.text.starts_with("__")
        || CALLED_FROM_OUTSIDE.contains(&name.text);
    if is_called_from_outside {
        return None;
    }
    name.variable
}

/// Whether the program starts here: a `main`, or a call like `play()` outside every function.
fn is_entry(statement: &Statement, effects: &Effects, place: Place) -> bool {
    if let Some(name) = function_name(statement) {
        return name.text.eq_ignore_ascii_case("main");
    }
    if place.function.is_some() || !statement.is_simple() || effects.target.is_some() {
        return false;
    }
    let mut neighbours = statement.items().zip(statement.items().skip(1));
    neighbours.any(|(name, open)| name.variable.is_some() && !name.declares && open.is(&["("]))
}

/// Whether it may be reached although a jump comes before it: a function, a `case`, a label like
/// `retry:`, or a statement with no tokens of its own to tell by.
fn can_be_jumped_to(statement: &Statement) -> bool {
    let mut items = statement.items();
    let Some(first) = items.next() else {
        return true;
    };
    let is_label = items.next().is_some_and(|second| second.is(&[":"]));
    statement.is_function || first.is(&["case", "default"]) || is_label
}

/// True for `return x`, but not for Ruby's `return x if done`.
fn always_jumps(statement: &Statement) -> bool {
    statement.starts_with(JUMPS) && !statement.items().any(|item| item.is(&["if", "unless"]))
}

/// Whether it is like `if (false) { … }` or `while 0: …`, with no `else`.
fn is_never_taken(statement: &Statement) -> bool {
    let mut words = statement
        .items()
        .filter(|item| !item.is(&["(", ")", "{", "}", ":"]));
    let (Some(keyword), Some(condition), None) = (words.next(), words.next(), words.next()) else {
        return false;
    };
    keyword.is(&["if", "while"]) && matches!(condition.text, "false" | "False" | "0")
}
