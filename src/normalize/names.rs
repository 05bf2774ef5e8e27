//! Which variable each name stands for.
//!
//! Inside a function, names follow block scope. Outside, one spelling is one variable in the whole
//! program, since telling fields and methods apart would need types. A name that the program never
//! declares is a library's, and gets no variable.
//!
//! ```text
//! before   def f(n): return len(n)        def g(n): return f(n)
//! after    def $0($2): return len($2)     def $1($3): return $0($3)
//! ```
//!
//! `count`, `this.count` and `Counter.count` are one variable, and end up as one plain word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::item::Item;
use super::node::{Callers, Node, Role};
use crate::lang::Kind;

/// Looking further back than this would make a huge function quadratic.
const VISIBLE_LOCALS: usize = 256;

/// Variables are numbered from 0, those outside all functions first.
#[derive(Default)]
pub struct Variables {
    count: u32,
    globals: u32,
    types: FxHashSet<u32>,
}

impl Variables {
    pub fn count(&self) -> usize {
        self.count as usize
    }

    pub fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }

    /// A word for a new variable, at the token `at`.
    pub fn fresh_word<'a>(&mut self, at: &Item<'a>) -> Node<'a> {
        Node::word(Item {
            variable: Some(self.fresh()),
            ..at.replaced(Kind::Name, "")
        })
    }

    pub fn is_local(&self, variable: u32) -> bool {
        variable >= self.globals
    }

    pub fn is_type(&self, variable: u32) -> bool {
        self.types.contains(&variable)
    }
}

/// Whether a statement stands in a function.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Global,
    Function,
}

impl Scope {
    /// The scope of what lies inside `node`.
    fn inside(self, node: &Node) -> Self {
        match node.role {
            Role::Function(_) => Self::Function,
            Role::Type(_) => Self::Global,
            _ => self,
        }
    }
}

#[derive(Default)]
struct Resolver<'a> {
    variables: Variables,
    globals: FxHashMap<&'a str, u32>,
    /// The visible locals, the innermost last.
    locals: Vec<(&'a str, u32)>,
}

/// Sets the `variable` of every name that has one.
pub fn resolve(program: &mut Node) -> Variables {
    let mut resolver = Resolver::default();
    resolver.collect_globals(program, Scope::Global);
    resolver.variables.globals = resolver.variables.count;
    resolver.resolve(program, Scope::Global);
    resolver.variables
}

/// Makes `Counter.count` a plain word. That must wait until it is known which types are in use.
pub fn drop_type_before_member(program: &mut Node, variables: &Variables) {
    program.rewrite(&mut |node| {
        let is_type = |owner: &Node| owner.variable().is_some_and(|name| variables.is_type(name));
        if node.role == Role::Member && is_type(&node.children[0]) {
            *node = Node::word(node.item);
        }
    });
}

impl<'a> Resolver<'a> {
    /// Declares the functions, the fields, and whatever else is declared outside every function.
    fn collect_globals(&mut self, node: &Node<'a>, scope: Scope) {
        let item = &node.item;
        let is_shared = scope == Scope::Global || node.role == Role::Own || is_field(item);
        if node.is_definition() || item.declares && is_shared {
            let variable = self.declare_global(item.text);
            if matches!(node.role, Role::Type(_)) {
                self.variables.types.insert(variable);
            }
        }
        // In some languages `self.name = …` is all the declaration that a field gets.
        if node.role == Role::Assign && node.children[0].role == Role::Own {
            self.declare_global(node.children[0].item.text);
        }
        for child in &node.children {
            self.collect_globals(child, scope.inside(node));
        }
    }

    fn declare_global(&mut self, name: &'a str) -> u32 {
        let fresh = || self.variables.fresh();
        *self.globals.entry(name).or_insert_with(fresh)
    }

    fn declare_local(&mut self, name: &'a str) {
        let variable = self.variables.fresh();
        self.locals.push((name, variable));
    }

    fn global(&self, name: &str) -> Option<u32> {
        self.globals.get(name).copied()
    }

    fn local(&self, name: &str) -> Option<u32> {
        let mut visible = self.locals.iter().rev().take(VISIBLE_LOCALS);
        let (_, variable) = visible.find(|(local, _)| *local == name)?;
        Some(*variable)
    }

    fn resolve(&mut self, node: &mut Node<'a>, scope: Scope) {
        let outer = self.locals.len();
        if node.role == Role::Block {
            return self.resolve_block(&mut node.children, scope);
        }
        if node.is_function() {
            for parameter in &node.children[0].children {
                self.declare_local(parameter.item.text);
            }
        }
        let inside = scope.inside(node);
        for child in &mut node.children {
            self.resolve(child, inside);
        }
        if node.is_definition() {
            self.locals.truncate(outer);
        }
        if node.item.kind == Kind::Name {
            self.resolve_name(node);
        }
        if node.role == Role::Own {
            node.role = Role::Word;
        }
    }

    fn resolve_name(&self, node: &mut Node<'a>) {
        let name = node.item.text;
        node.item.variable = match node.role {
            Role::Word | Role::Declare => self.local(name).or_else(|| self.global(name)),
            Role::Member if is_in_library(&node.children[0]) => None,
            _ => self.global(name),
        };
        // A constructor runs wherever its type is used.
        let is_type = |variable| self.variables.is_type(variable);
        if node.is_function() && node.item.variable.is_some_and(is_type) {
            node.role = Role::Function(Callers::Outside);
        }
    }

    fn resolve_block(&mut self, statements: &mut [Node<'a>], scope: Scope) {
        let outer = self.locals.len();
        for statement in statements.iter_mut() {
            // Declarations come first, because `[x for x in xs]` uses `x` before it declares it.
            if scope == Scope::Function {
                self.import_globals(statement);
                self.declare_locals(statement);
            }
            self.resolve(statement, scope);
        }
        // Without declarations, as in Python, there is no block scope either.
        if statements.iter().any(|node| node.role == Role::Declare) {
            self.locals.truncate(outer);
        }
    }

    /// `int x` always makes a variable. Python's `x = 1` does so only the first time.
    fn declare_locals(&mut self, node: &Node<'a>) {
        if node.role == Role::Block || node.is_definition() {
            return;
        }
        let item = &node.item;
        let is_first_time = || item.declares && !is_field(item) && self.local(item.text).is_none();
        if node.role == Role::Declare || node.role == Role::Word && is_first_time() {
            self.declare_local(item.text);
        }
        for child in &node.children {
            self.declare_locals(child);
        }
    }

    /// After `global x`, assigning to `x` makes no local. The statement itself is left blank.
    fn import_globals(&mut self, statement: &mut Node<'a>) {
        let first = statement.first_item();
        if !first.is(&["global", "nonlocal"]) {
            return;
        }
        let is_global = first.is(&["global"]);
        statement.take().visit(&mut |node| {
            let name = node.item.text;
            if is_global && node.item.kind == Kind::Name {
                let variable = self.declare_global(name);
                self.locals.push((name, variable));
            }
        });
    }
}

/// Ruby's `@count`.
fn is_field(name: &Item) -> bool {
    name.text.starts_with('@')
}

/// Whether it is like `Math` or `System.out`, whose members are not the program's, whatever it may
/// call its own. A name in lower case may be one of the program's modules.
fn is_in_library(owner: &Node) -> bool {
    match owner.role {
        Role::Member => is_in_library(&owner.children[0]),
        Role::Word => {
            owner.item.variable.is_none() && owner.item.text.starts_with(char::is_uppercase)
        }
        _ => false,
    }
}
