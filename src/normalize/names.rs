//! Which variable each name stands for.
//!
//! Inside a function, names follow block scope. Outside, one spelling is one variable in the whole
//! program, since telling fields and methods apart would need types.

use rustc_hash::FxHashMap;

use super::tree::{Part, Statement};
use crate::lang::Kind;

#[derive(Default)]
struct Resolver<'a> {
    globals: FxHashMap<&'a str, u32>,
    /// The visible locals, the innermost last.
    locals: Vec<(&'a str, u32)>,
    count: u32,
}

/// Looking further back than this would make a huge function quadratic.
const VISIBLE_LOCALS: usize = 256;

/// Returns the number of variables.
pub fn resolve(files: &mut [Vec<Statement>]) -> usize {
    let mut resolver = Resolver::default();
    files
        .iter()
        .flatten()
        .for_each(|statement| resolver.collect_globals(statement, false));
    files
        .iter_mut()
        .flatten()
        .for_each(|statement| resolver.resolve(statement, false));
    resolver.count as usize
}

impl<'a> Resolver<'a> {
    fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }

    fn collect_globals(&mut self, statement: &Statement<'a>, in_function: bool) {
        let declared = statement.items().filter(|item| item.declares);
        let own = declared.take(if statement.is_function {
            1
        } else if in_function {
            0
        } else {
            usize::MAX
        });
        // Assigning to `self.name` is how some languages declare a field.
        let field = match statement.items().take(4).collect::<Vec<_>>()[..] {
            [owner, dot, name, assign]
                if matches!(owner.text, "self" | "this")
                    && dot.is(&[".", "->"])
                    && assign.is(&["="]) =>
            {
                Some(name)
            }
            _ => None,
        };
        for item in own.chain(field) {
            if !self.globals.contains_key(item.text) {
                let variable = self.fresh();
                self.globals.insert(item.text, variable);
            }
        }
        statement
            .blocks()
            .flatten()
            .for_each(|inner| self.collect_globals(inner, in_function || statement.is_function));
    }

    fn local(&self, name: &str) -> Option<u32> {
        self.locals
            .iter()
            .rev()
            .take(VISIBLE_LOCALS)
            .find(|(local, _)| *local == name)
            .map(|&(_, variable)| variable)
    }

    fn resolve(&mut self, statement: &mut Statement<'a>, in_function: bool) {
        let outer = self.locals.len();
        let in_function = in_function || statement.is_function;
        let (mut is_member, mut is_own_name) = (false, statement.is_function);
        // A comprehension uses its variable before it declares it.
        let is_new = statement.is_declaration || statement.is_function;
        for item in statement
            .items()
            .filter(|item| item.declares && in_function)
        {
            if !std::mem::take(&mut is_own_name) && (is_new || self.local(item.text).is_none()) {
                let variable = self.fresh();
                self.locals.push((item.text, variable));
            }
        }
        for part in &mut statement.parts {
            match part {
                Part::Item(item) => {
                    if item.kind == Kind::Name {
                        item.variable = if is_member {
                            None
                        } else {
                            self.local(item.text)
                        }
                        .or_else(|| self.globals.get(item.text).copied());
                    }
                    is_member = item.is(&[".", "->", "::"]);
                }
                Part::Block(block) => {
                    let start = self.locals.len();
                    block
                        .iter_mut()
                        .for_each(|inner| self.resolve(inner, in_function));
                    // Without declarations there is no block scope either.
                    if block.iter().any(|inner| inner.is_declaration) {
                        self.locals.truncate(start);
                    }
                }
            }
        }
        if statement.is_function {
            self.locals.truncate(outer);
        }
    }
}
