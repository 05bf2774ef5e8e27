//! Splits a variable that is used for one thing after another into several.
//!
//! ```text
//! before   t = a * b;  f(t);  t = a + b;  g(t);
//! after    t = a * b;  f(t);  u = a + b;  g(u);
//! ```
//!
//! So it makes no difference whether a copy reuses its counters and temporaries. Each plain
//! assignment starts a new *lifetime*, and lifetimes are joined where one read may see both:
//!
//! - A read sees the latest assignment. If that lies in a block which has ended, it may not have
//!   run, and the read sees the one before as well.
//! - A read in a loop of a value from before the loop also sees all later assignments in that loop.
//!
//! Only variables that occur in a single function are split, since a call may read any other.

use super::names::Variables;
use super::node::{Node, Role};

/// Returns for each variable whether it occurs in a single function, and only as a plain word.
pub fn split(program: &mut Node, variables: &mut Variables) -> Vec<bool> {
    let mut homes = vec![Home::Unknown; variables.count()];
    find_homes(program, 0, &mut 0, &mut homes);
    let first = variables.count() as u32;
    let mut splitter = Splitter {
        histories: homes
            .iter()
            .map(|home| (*home != Home::Many).then(History::default))
            .collect(),
        is_open: vec![true],
        block: 0,
        loops: Vec::new(),
        joined: Vec::new(),
        first,
    };
    splitter.walk(program);
    program.rewrite(&mut |node| {
        if let Some(lifetime) = node.item.variable.and_then(|id| id.checked_sub(first)) {
            node.item.variable = Some(first + splitter.root(lifetime));
        }
    });
    for _ in &splitter.joined {
        variables.fresh();
    }
    (0..variables.count())
        .map(|id| id >= first as usize)
        .collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Home {
    Unknown,
    /// The number of a function or type, or 0 for the top level.
    One(u32),
    Many,
}

fn find_homes(node: &Node, mut home: u32, definitions: &mut u32, homes: &mut [Home]) {
    if let Some(variable) = node.item.variable {
        let known = &mut homes[variable as usize];
        let is_at_home = *known == Home::Unknown || *known == Home::One(home);
        *known = if is_at_home && node.role == Role::Word {
            Home::One(home)
        } else {
            Home::Many
        };
    }
    if node.is_definition() {
        *definitions += 1;
        home = *definitions;
    }
    for child in &node.children {
        find_homes(child, home, definitions, homes);
    }
}

/// Blocks and loops are *scopes*, and are numbered as they start.
type Scope = usize;

#[derive(Clone, Copy)]
struct Assignment {
    lifetime: u32,
    block: Scope,
    /// The first scope that starts after it.
    next_scope: Scope,
}

#[derive(Default)]
struct History {
    /// Those that a read may still see, the latest last.
    assignments: Vec<Assignment>,
    /// Lifetimes that were read in a loop which started after them, each with that loop.
    carried: Vec<(u32, Scope)>,
}

struct Splitter {
    /// By variable. `None` for those that are left whole.
    histories: Vec<Option<History>>,
    /// By scope.
    is_open: Vec<bool>,
    block: Scope,
    /// The loops around, the outermost first.
    loops: Vec<Scope>,
    /// For each lifetime, itself or an earlier one that it is joined with.
    joined: Vec<u32>,
    /// The variable that stands for lifetime 0.
    first: u32,
}

impl Splitter {
    fn walk(&mut self, node: &mut Node) {
        match (node.role, &mut node.children[..]) {
            (Role::Word, _) => self.read(node),
            (Role::Assign, [target, value]) if node.item.text == "=" => {
                self.walk(value);
                self.assign(target);
            }
            (Role::Block, statements) => {
                let scope = self.open();
                let outer = std::mem::replace(&mut self.block, scope);
                statements
                    .iter_mut()
                    .for_each(|statement| self.walk(statement));
                self.block = outer;
                self.is_open[scope] = false;
            }
            (Role::While, parts) => self.repeat(None, parts),
            (Role::Each, [variables, collection, body]) => {
                self.walk(collection);
                self.repeat(Some(variables), std::slice::from_mut(body));
            }
            // A field keeps its value from one call to the next.
            (Role::Function(_), [parameters, rest @ ..]) => self.repeat(Some(parameters), rest),
            (_, children) => children.iter_mut().for_each(|child| self.walk(child)),
        }
    }

    fn open(&mut self) -> Scope {
        self.is_open.push(true);
        self.is_open.len() - 1
    }

    /// Walks what runs many times, and each time first assigns to `variables`.
    fn repeat(&mut self, variables: Option<&mut Node>, parts: &mut [Node]) {
        let scope = self.open();
        self.loops.push(scope);
        if let Some(variables) = variables {
            self.assign(variables);
        }
        parts.iter_mut().for_each(|part| self.walk(part));
        self.loops.pop();
        self.is_open[scope] = false;
    }

    fn new_lifetime(&mut self) -> u32 {
        let lifetime = self.joined.len() as u32;
        self.joined.push(lifetime);
        lifetime
    }

    /// Takes out the history of the variable that `word` is. It starts with a value from nowhere.
    fn take_history(&mut self, word: &Node) -> Option<(usize, History)> {
        let variable = word.variable()? as usize;
        let mut history = self.histories[variable].take()?;
        if history.assignments.is_empty() {
            history.assignments.push(Assignment {
                lifetime: self.new_lifetime(),
                block: 0,
                next_scope: 0,
            });
        }
        history.carried.retain(|&(_, scope)| self.is_open[scope]);
        Some((variable, history))
    }

    fn assign(&mut self, target: &mut Node) {
        match target.role {
            Role::List => return target.children.iter_mut().for_each(|x| self.assign(x)),
            Role::Word => {}
            _ => return self.walk(target),
        }
        let Some((variable, mut history)) = self.take_history(target) else {
            return;
        };
        let lifetime = self.new_lifetime();
        for &(carried, _) in &history.carried {
            self.join(carried, lifetime);
        }
        history.assignments.push(Assignment {
            lifetime,
            block: self.block,
            next_scope: self.is_open.len(),
        });
        target.item.variable = Some(self.first + lifetime);
        self.histories[variable] = Some(history);
    }

    fn read(&mut self, word: &mut Node) {
        let Some((variable, mut history)) = self.take_history(word) else {
            return;
        };
        // The first assignment lies in scope 0, which never ends.
        while let [.., earlier, latest] = history.assignments[..]
            && !self.is_open[latest.block]
        {
            self.join(earlier.lifetime, latest.lifetime);
            history.assignments.pop();
        }
        let seen = history.assignments[history.assignments.len() - 1];
        if let Some(&scope) = self.loops.iter().find(|&&scope| scope >= seen.next_scope)
            && history.carried.last() != Some(&(seen.lifetime, scope))
        {
            history.carried.push((seen.lifetime, scope));
        }
        word.item.variable = Some(self.first + seen.lifetime);
        self.histories[variable] = Some(history);
    }

    fn root(&mut self, mut lifetime: u32) -> u32 {
        while self.joined[lifetime as usize] != lifetime {
            let grandparent = self.joined[self.joined[lifetime as usize] as usize];
            self.joined[lifetime as usize] = grandparent;
            lifetime = grandparent;
        }
        lifetime
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.joined[a.max(b) as usize] = a.min(b);
    }
}
