//! Which statements matter: those with an effect, and those that give a value to what these read.
//!
//! Padding a copy with code that does nothing is a cheap disguise. So liveness starts at the
//! *roots*, the statements that do more than compute a value, and spreads as in a garbage
//! collector: to the statement around a live one, and to all *writers* of each variable that it
//! reads. A function or type is the writer of its own name.
//!
//! It spreads twice: from the program's entry, and then from every function, type and field that
//! other code could use. Only what neither reaches is clearly dead.
//!
//! # Example
//!
//! ```text
//! def helper():       uncalled: no live statement reads `helper`
//!     print("hi")     uncalled: a root, but its function is not live
//! def main():         live: called from outside
//!     a = 1           live: writes `a`
//!     b = a + 2       dead: no statement that matters reads `b`
//!     print(a)        live: a root, which reads `a`
//! ```
//!
//! A program with no `main` and no call of its own functions at the top level is a library. There
//! what others could use is live, since its callers are elsewhere.
//!
//! The order of statements is ignored: if a variable is read anywhere, all its writers are live.
//! That keeps some dead code, but needs no control-flow graph.
//!
//! # Invariants
//!
//! - A statement matters only if the one around it does. A root in a function or type that does
//!   not matter *waits* there, and is taken up again if that changes.
//! - The writers of a variable are handed out once, so the work is linear in the program.
//! - Statements are numbered in source order, each before those inside it. [`apply`] walks the same
//!   way.

use super::effects::acts;
use super::item::Usage;
use super::names::Variables;
use super::node::{Callers, Node, Role};

/// Sets the `usage` of every token, and moves the dead statements to `dead`. Declarations and
/// signatures go, having served to show which types are in use.
pub fn mark<'a>(program: &mut Node<'a>, variables: &Variables, dead: &mut Vec<Node<'a>>) {
    let mut graph = Graph {
        writers: vec![Vec::new(); variables.count()],
        ..Graph::default()
    };
    graph.add_inside(program, Place::default());
    graph.link_imported_calls();
    let (roots, public) = (graph.roots.split_off(0), graph.public.split_off(0));
    graph.spread(roots, Usage::Live);
    let is_library = !graph.has_entry;
    graph.spread(
        public,
        if is_library {
            Usage::Live
        } else {
            Usage::Uncalled
        },
    );

    let mut usages = graph.statements.iter().map(|statement| statement.usage);
    apply(program, Usage::Live, &mut usages, dead);
}

fn apply<'a>(
    node: &mut Node<'a>,
    usage: Usage,
    usages: &mut impl Iterator<Item = Usage>,
    dead: &mut Vec<Node<'a>>,
) {
    node.item.usage = usage;
    match node.role {
        Role::Function(_) => node.children[2].children.clear(),
        Role::Type(_) => node.children[0].children.clear(),
        _ => {}
    }
    let is_block = node.role == Role::Block;
    node.children.retain_mut(|child| {
        let own = if is_block { usages.next() } else { None }.unwrap_or(usage);
        apply(child, own, usages, dead);
        if child.role == Role::Declare {
            return false;
        }
        if own == Usage::Dead && usage != Usage::Dead {
            dead.push(child.take());
            return false;
        }
        true
    });
}

/// Where a statement stands. The numbers are indexes of statements.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The statement around it.
    parent: Option<usize>,
    /// The innermost function or type around it.
    definition: Option<usize>,
    is_in_function: bool,
}

/// A statement in the graph.
struct Entry {
    place: Place,
    reads: Vec<u32>,
    /// The types that it uses without naming them.
    imports: Vec<usize>,
    /// For a function or type, the statements that matter as soon as it does.
    waiting: Vec<usize>,
    usage: Usage,
}

#[derive(Default)]
struct Graph {
    statements: Vec<Entry>,
    /// The statements that assign to or define each variable.
    writers: Vec<Vec<usize>>,
    roots: Vec<usize>,
    /// The functions, types and fields that other code could use.
    public: Vec<usize>,
    /// Calls like `f()`, with no owner before the name: the statement, and the variable of `f`.
    plain_calls: Vec<(usize, u32)>,
    has_entry: bool,
}

impl Graph {
    /// Adds the statements in the blocks of `node`. What the rest of it mentions is read by the
    /// statement around it.
    fn add_inside(&mut self, node: &Node, place: Place) {
        if node.role == Role::Block {
            for statement in &node.children {
                self.add(statement, place);
            }
            return;
        }
        if let (Some(variable), Some(statement)) = (node.item.variable, place.parent) {
            self.statements[statement].reads.push(variable);
        }
        if node.role == Role::Call
            && let Some(call) = place.parent.zip(node.children[0].variable())
        {
            self.plain_calls.push(call);
        }
        for child in &node.children {
            self.add_inside(child, place);
        }
    }

    /// After Java's `import static`, a call names a function but not its class. If only one
    /// function has that name, its class is in use.
    fn link_imported_calls(&mut self) {
        for &(caller, variable) in &self.plain_calls {
            if let [function] = self.writers[variable as usize][..] {
                let owner = self.statements[function].place.definition;
                self.statements[caller].imports.extend(owner);
            }
        }
    }

    fn add(&mut self, statement: &Node, place: Place) {
        let index = self.statements.len();
        self.statements.push(Entry {
            place,
            reads: Vec::new(),
            imports: Vec::new(),
            waiting: Vec::new(),
            usage: Usage::Dead,
        });
        self.classify(statement, index);

        let mut inside = Place {
            parent: Some(index),
            ..place
        };
        if statement.is_definition() {
            inside.definition = Some(index);
            inside.is_in_function = statement.is_function();
        }
        match statement.role {
            // What a statement writes is not read by it, not even in `x += 1`.
            Role::Assign if statement.target().is_some() => {
                self.add_inside(&statement.children[1], inside);
            }
            Role::Declare | Role::Function(_) | Role::Type(_) => {
                for child in &statement.children {
                    self.add_inside(child, inside);
                }
            }
            _ => self.add_inside(statement, inside),
        }
    }

    /// Files the statement at `index` as a root, a writer, or neither.
    fn classify(&mut self, statement: &Node, index: usize) {
        let place = self.statements[index].place;
        let written = match statement.role {
            Role::Function(callers) | Role::Type(callers) => {
                match callers {
                    Callers::Outside => self.roots.push(index),
                    Callers::Anybody => self.public.push(index),
                    Callers::OwnCode => {}
                }
                statement.item.variable
            }
            Role::Declare => statement.item.variable,
            _ if acts(statement) => {
                self.roots.push(index);
                None
            }
            _ => {
                if !place.is_in_function && statement.target().is_some() {
                    self.public.push(index);
                }
                statement.target()
            }
        };
        if let Some(variable) = written {
            self.writers[variable as usize].push(index);
        }
        if is_entry(statement, place) {
            self.has_entry = true;
            // Nothing mentions the class around a `main`.
            let outer = |&inner: &usize| self.statements[inner].place.definition;
            self.roots
                .extend(std::iter::successors(place.definition, outer));
        }
    }

    /// Gives `usage` to these statements and to all that they need, unless they have one already.
    fn spread(&mut self, mut pending: Vec<usize>, usage: Usage) {
        while let Some(index) = pending.pop() {
            if let Some(around) = self.statements[index].place.definition
                && self.statements[around].usage == Usage::Dead
            {
                self.statements[around].waiting.push(index);
                continue;
            }
            let statement = &mut self.statements[index];
            if statement.usage != Usage::Dead {
                continue;
            }
            statement.usage = usage;
            pending.extend(statement.place.parent);
            pending.append(&mut statement.imports);
            pending.append(&mut statement.waiting);
            for &variable in &statement.reads {
                pending.append(&mut self.writers[variable as usize]);
            }
        }
    }
}

/// Whether the program starts here: a `main`, or a call like `play()` outside every definition.
fn is_entry(statement: &Node, place: Place) -> bool {
    if statement.is_function() {
        return statement.item.text.eq_ignore_ascii_case("main");
    }
    let calls_own =
        |node: &Node| node.role == Role::Call && node.children[0].item.variable.is_some();
    place.definition.is_none() && statement.role == Role::Call && statement.any(&calls_own)
}
