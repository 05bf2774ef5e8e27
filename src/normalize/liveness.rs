//! Which statements matter: those with an effect, and those that give a value to what these read.

use super::tree::{Item, Part, Statement};
use crate::lang::Kind;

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

pub const JUMPS: &[&str] = &["return", "break", "continue", "throw", "raise", "goto"];

/// What a statement does by itself, without the statements inside it.
pub struct Effects {
    /// The variable that it assigns to as a whole.
    pub target: Option<u32>,
    /// Whether it may do more than compute a value for `target`.
    pub acts: bool,
}

impl Effects {
    pub fn of(statement: &Statement) -> Self {
        let items: Vec<&Item> = statement.items().collect();
        let is_assignment = |item: &Item| {
            item.kind == Kind::Operator
                && item.text.ends_with('=')
                && !item.is(&["==", "!=", "<=", ">=", "===", "!=="])
        };
        let assigns = statement.is_simple()
            && (statement.is_declaration || items.get(1).is_some_and(|item| is_assignment(item)));
        let target = items
            .first()
            .filter(|_| assigns)
            .and_then(|name| name.variable);
        let acts_at = |index: usize| {
            let (item, is_new) = (items[index], index > 0 && items[index - 1].is(&["new"]));
            let is_call = item.kind == Kind::Name
                && !is_new
                && items
                    .get(index + 1)
                    .is_some_and(|next| next.is(&["(", "!"]));
            is_call
                || is_assignment(item)
                || item.is(&["++", "--", "<<", "await", "yield"])
                || (item.is(&[">"]) && items.get(index + 1).is_some_and(|next| next.is(&[">"])))
        };
        let is_control = items
            .first()
            .is_some_and(|first| first.is(&["if", "for", "while", "do"]))
            && !statement.is_simple();
        let acts = match target {
            Some(_) => (2..items.len()).any(acts_at),
            None => !is_control || (0..items.len()).any(acts_at),
        };
        Self { target, acts }
    }
}

/// A statement, in the order of a walk through all of them.
#[derive(Default)]
struct Node {
    parent: Option<usize>,
    reads: Vec<u32>,
    /// The statements that are live as soon as this function is.
    roots: Vec<usize>,
    /// The function around it.
    function: Option<usize>,
    is_live: bool,
}

struct Graph {
    nodes: Vec<Node>,
    /// The statements that assign to or define each variable.
    writers: Vec<Vec<usize>>,
    roots: Vec<usize>,
    has_entry: bool,
    /// Functions that are live if the program has no entry point, and so is a library.
    functions: Vec<usize>,
}

pub fn mark(files: &mut [Vec<Statement>], variables: usize) {
    let mut graph = Graph {
        nodes: Vec::new(),
        writers: vec![Vec::new(); variables],
        roots: Vec::new(),
        has_entry: false,
        functions: Vec::new(),
    };
    files
        .iter()
        .for_each(|statements| graph.add_block(statements, None, None, true));
    let mut pending = std::mem::take(&mut graph.roots);
    if !graph.has_entry {
        pending.append(&mut graph.functions);
    }
    while let Some(index) = pending.pop() {
        match graph.nodes[index]
            .function
            .filter(|&function| !graph.nodes[function].is_live)
        {
            Some(function) => graph.nodes[function].roots.push(index),
            None if graph.nodes[index].is_live => {}
            None => {
                let node = &mut graph.nodes[index];
                node.is_live = true;
                pending.extend(node.parent.into_iter().chain(node.roots.drain(..)));
                node.reads
                    .iter()
                    .for_each(|&variable| pending.append(&mut graph.writers[variable as usize]));
            }
        }
    }
    let mut flags = graph.nodes.iter().map(|node| node.is_live);
    files
        .iter_mut()
        .for_each(|statements| apply(statements, &mut flags));
}

fn apply(statements: &mut [Statement], flags: &mut impl Iterator<Item = bool>) {
    for statement in statements {
        statement.is_live = flags.next() == Some(true);
        // It has served to mark a scope.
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

fn is_never_taken(statement: &Statement) -> bool {
    let header: Vec<_> = statement
        .items()
        .filter(|item| !item.is(&["(", ")", "{", "}", ":"]))
        .take(3)
        .collect();
    matches!(header[..], [keyword, condition] if keyword.is(&["if", "while"]) && matches!(condition.text, "false" | "False" | "0"))
}

impl Graph {
    fn add_block(
        &mut self,
        statements: &[Statement],
        parent: Option<usize>,
        function: Option<usize>,
        is_reachable: bool,
    ) {
        let mut has_jumped = false;
        for statement in statements {
            let first = statement.items().next();
            has_jumped &= !statement.is_function
                && !first.is_some_and(|first| first.is(&["case", "default"]))
                && !statement
                    .items()
                    .nth(1)
                    .is_some_and(|colon| colon.is(&[":"]));
            has_jumped &= first.is_some();
            self.add(
                statement,
                parent,
                function,
                is_reachable && !has_jumped && !is_never_taken(statement),
            );
            has_jumped |= first.is_some_and(|first| first.is(JUMPS))
                && !statement.items().any(|item| item.is(&["if", "unless"]));
        }
    }

    fn add(
        &mut self,
        statement: &Statement,
        parent: Option<usize>,
        function: Option<usize>,
        is_reachable: bool,
    ) {
        let (index, effects) = (self.nodes.len(), Effects::of(statement));
        let name = statement
            .items()
            .find(|item| item.declares)
            .filter(|_| statement.is_function);
        let reads = statement
            .items()
            .skip(usize::from(effects.target.is_some()))
            .filter(|item| !item.declares)
            .filter_map(|item| item.variable);
        self.nodes.push(Node {
            parent,
            function,
            reads: reads.collect(),
            ..Node::default()
        });
        let is_outside_call = |name: &Item| {
            statement.is_annotated
                || name.text.starts_with("__")
                || CALLED_FROM_OUTSIDE.contains(&name.text)
        };
        let is_class =
            !statement.is_simple() && statement.items().any(|item| item.is(&["class", "struct"]));
        match (
            name.filter(|name| !is_outside_call(name))
                .and_then(|name| name.variable),
            effects.target,
        ) {
            _ if !is_reachable => {}
            (Some(variable), _) => {
                self.writers[variable as usize].push(index);
                self.functions.push(index);
            }
            (None, Some(variable)) if !effects.acts => self.writers[variable as usize].push(index),
            _ if effects.acts => self.roots.push(index),
            _ => {}
        }
        let calls = || {
            statement
                .items()
                .zip(statement.items().skip(1))
                .any(|(name, open)| name.variable.is_some() && !name.declares && open.is(&["("]))
        };
        self.has_entry |= name.is_some_and(|name| name.text.eq_ignore_ascii_case("main"))
            || (function.is_none()
                && !is_class
                && statement.is_simple()
                && effects.target.is_none()
                && calls());
        let inner = if statement.is_function {
            Some(index)
        } else {
            function
        };
        statement
            .blocks()
            .for_each(|block| self.add_block(block, Some(index), inner, is_reachable));
    }
}
