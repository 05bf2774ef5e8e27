//! Which variable each name stands for.
//!
//! Inside a function, names follow block scope. Outside, one spelling is one variable in the whole
//! program, since telling fields and methods apart would need types. A name that
//! the program never declares is a library's, and gets no variable.
//!
//! ```text
//! before   def f(n): return len(n)        def g(n): return f(n)
//! after    def $0($2): return len($2)     def $1($3): return $0($3)
//! ```

use rustc_hash::FxHashMap;

use super::statement::{Item, Part, Statement};
use crate::lang::Kind;

/// Whether a statement stands in a function.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Global,
    Function,
}

impl Scope {
    /// The scope of what lies inside `statement`.
    fn inside(self, statement: &Statement) -> Self {
        if statement.is_function {
            Self::Function
        } else {
            self
        }
    }
}

#[derive(Default)]
struct Resolver<'a> {
    globals: FxHashMap<&'a str, u32>,
    /// The visible locals, the innermost last.
    locals: Vec<(&'a str, u32)>,
    count: u32,
}

/// Looking further back than this would make a huge function quadratic.
const VISIBLE_LOCALS: usize = 256;

/// Sets the `variable` of every name that has one. Returns the number of variables.
pub fn resolve(files: &mut [Vec<Statement>]) -> usize {
    let mut resolver = Resolver::default();
    for statement in files.iter().flatten() {
        resolver.collect_globals(statement, Scope::Global);
    }
    for statement in files.iter_mut().flatten() {
        resolver.resolve(statement, Scope::Global);
    }
    resolver.count as usize
}

impl<'a> Resolver<'a> {
    fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }

    /// Declares the functions, the fields, and whatever else is declared outside every function.
    fn collect_globals(&mut self, statement: &Statement<'a>, scope: Scope) {
        let mut declared = statement.items().filter(|item| item.declares);
        if statement.is_function {
            // The names after the first are its parameters.
            if let Some(name) = declared.next() {
                self.declare_global(name.text);
            }
        } else if scope == Scope::Global {
            for name in declared {
                self.declare_global(name.text);
            }
        }
        if let Some(field) = assigned_field(statement) {
            self.declare_global(field);
        }
        for inner in statement.blocks().flatten() {
            self.collect_globals(inner, scope.inside(statement));
        }
    }

    fn declare_global(&mut self, name: &'a str) {
        if !self.globals.contains_key(name) {
            let variable = self.fresh();
            self.globals.insert(name, variable);
        }
    }

    fn local(&self, name: &str) -> Option<u32> {
        self.locals
            .iter()
            .rev()
            .take(VISIBLE_LOCALS)
            .find(|(local, _)| *local == name)
            .map(|&(_, variable)| variable)
    }

    fn resolve(&mut self, statement: &mut Statement<'a>, scope: Scope) {
        let outer = self.locals.len();
        let scope = scope.inside(statement);
        // Declarations come first, because `[x for x in xs]` uses `x` before it declares it.
        if scope == Scope::Function {
            self.declare_locals(statement);
        }
        let mut previous_is_dot = false;
        for part in &mut statement.parts {
            match part {
                Part::Item(item) => {
                    self.resolve_item(item, previous_is_dot);
                    previous_is_dot = item.is(&[".", "->", "::"]);
                }
                Part::Block(block) => self.resolve_block(block, scope),
            }
        }
        if statement.is_function {
            self.locals.truncate(outer);
        }
    }

    fn declare_locals(&mut self, statement: &Statement<'a>) {
        // `int x = 1` always makes a variable. Python's `x = 1` does so only the first time.
        let is_always_new = statement.is_declaration || statement.is_function;
        // The name of a function is a global.
        let own_names = usize::from(statement.is_function);
        for item in statement
            .items()
            .filter(|item| item.declares)
            .skip(own_names)
        {
            if is_always_new || self.local(item.text).is_none() {
                let variable = self.fresh();
                self.locals.push((item.text, variable));
            }
        }
    }

    /// A member, like the `size` of `list.size`, is never a local.
    fn resolve_item(&self, item: &mut Item<'a>, is_member: bool) {
        if item.kind != Kind::Name {
            return;
        }
        let local = if is_member {
            None
        } else {
            self.local(item.text)
        };
        item.variable = local.or_else(|| self.globals.get(item.text).copied());
    }

    fn resolve_block(&mut self, block: &mut [Statement<'a>], scope: Scope) {
        let outer = self.locals.len();
        for statement in block.iter_mut() {
            self.resolve(statement, scope);
        }
        // Without declarations, as in Python, there is no block scope either.
        if block.iter().any(|statement| statement.is_declaration) {
            self.locals.truncate(outer);
        }
    }
}

/// The `name` of `self.name = …`, which is how some languages declare a field.
fn assigned_field<'a>(statement: &Statement<'a>) -> Option<&'a str> {
    let mut items = statement.items();
    let [owner, dot, name, assign] = [items.next()?, items.next()?, items.next()?, items.next()?];
    let is_own_member = matches!(owner.text, "self" | "this") && dot.is(&[".", "->"]);
    (is_own_member && assign.is(&["="])).then_some(name.text)
}
