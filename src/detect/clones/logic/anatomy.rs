//! Sorts the tokens of one occurrence into logic, markup and the rest, and sums up what it does.
//!
//! ```text
//! class Cart(Model):                   the rest: a declaration
//!     def total(self, rate: float):    the rest: a signature
//!         for row in self.rows:        logic: a branch
//!             net += row.cost * rate   logic: two operations
//!         return round(net, 2)         logic: a step
//! ```

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::statement::{Statement, Work};
use crate::detect::clones::file::File;
use crate::detect::clones::trim::starts_statement;
use crate::lang::{Function, Kind, Tokens};

/// A function is whole if no more than so many of its last tokens are missing.
const CLOSERS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Logic,
    /// A statement that has the shape of an earlier one, and computes nothing.
    Row,
    Markup,
    /// Signatures, declarations and noise.
    Rest,
}

pub struct Anatomy {
    start: usize,
    parts: Vec<Part>,
    pub work: Work,
    /// The number of statements of logic.
    pub statements: usize,
    /// Those of them that are rows. They add no work.
    pub rows: usize,
    /// The strings that statements return or assign.
    pub text_values: Vec<usize>,
    /// The functions whose bodies lie wholly inside, and what each does.
    pub whole_functions: Vec<WholeFunction>,
}

pub struct WholeFunction {
    pub range: Range<usize>,
    pub work: Work,
}

/// Where a token stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    Signature,
    /// In the body of the function with this number.
    Body(usize),
}

impl Anatomy {
    pub fn of(file: &File, range: Range<usize>) -> Self {
        let tokens = file.tokens();
        let functions = Function::touching(tokens, range.clone());
        let places = places(&functions, &range);
        let place = |index: usize| places[index - range.start];
        let statements = statements(file, range.clone(), |index| {
            place(index) != Place::Signature
        });
        let function_of = |statement: &Statement| {
            statement
                .indexes
                .iter()
                .find_map(|&index| match place(index) {
                    Place::Body(number) => Some(&functions[number]),
                    _ => None,
                })
        };
        // Outside functions, a branch shows that this is a script or the body of a macro.
        let mut outside = statements
            .iter()
            .filter(|statement| function_of(statement).is_none());
        let is_script = file.document().language.has_only_commands()
            || outside.any(|statement| !statement.is_markup() && has_control_flow(statement));

        let mut anatomy = Self::empty(&range, &functions);
        let mut seen_shapes = FxHashSet::default();
        let mut assigned = FxHashSet::default();
        for statement in &statements {
            let function = function_of(statement);
            let is_alone = function.is_some_and(|function| has_one_statement(tokens, function));
            let mut work = statement.work(is_alone);
            if statement.is_markup() {
                // Words in its text look like keywords, and its tags like operators.
                let decides = work.choices > 0
                    || statement
                        .indexes
                        .iter()
                        .any(|&at| tokens.syntax(at) == "&&");
                anatomy.add(
                    statement,
                    Part::Markup,
                    Work {
                        choices: decides.into(),
                        ..Work::default()
                    },
                );
                continue;
            }
            let is_step =
                file.document().language.has_scripts() && is_script_step(statement, &mut assigned);
            if function.is_none() && !is_script && !is_step {
                continue;
            }
            let mut part = Part::Logic;
            let shapes: Vec<u8> = statement
                .indexes
                .iter()
                .map(|&at| file.shapes[at])
                .collect();
            if work.operations == 0
                && work.branches == 0
                && work.steps > 0
                && !seen_shapes.insert(row_key(shapes, statement))
            {
                anatomy.rows += 1;
                work = Work::default();
                part = Part::Row;
            }
            anatomy.statements += 1;
            anatomy.text_values.extend(statement.text_value());
            anatomy.add(statement, part, work);
        }
        anatomy
    }

    fn empty(range: &Range<usize>, functions: &[Function]) -> Self {
        let is_whole = |function: &&Function| {
            range.start <= function.body && function.end <= range.end + CLOSERS
        };
        let whole = |function: &Function| WholeFunction {
            range: function.start.max(range.start)..function.end.min(range.end),
            work: Work::default(),
        };
        Self {
            start: range.start,
            parts: vec![Part::Rest; range.len()],
            work: Work::default(),
            statements: 0,
            rows: 0,
            text_values: Vec::new(),
            whole_functions: functions.iter().filter(is_whole).map(whole).collect(),
        }
    }

    fn add(&mut self, statement: &Statement, part: Part, work: Work) {
        for &index in &statement.indexes {
            self.parts[index - self.start] = part;
        }
        self.work += work;
        let middle = statement.indexes[statement.indexes.len() / 2];
        for function in &mut self.whole_functions {
            if function.range.contains(&middle) {
                function.work += work;
            }
        }
    }

    pub fn part(&self, index: usize) -> Part {
        self.parts[index - self.start]
    }
}

/// Rows have one shape and, if they make a call, the same one: `add(1); add(2)`, but not
/// `open(a); close(a)`. Arms of a dispatch are rows whatever they call.
fn row_key<'a>(mut shapes: Vec<u8>, statement: &Statement<'a>) -> (Vec<u8>, &'a str) {
    let tokens = statement.tokens;
    while shapes
        .pop_if(|shape| matches!(shape, b',' | b'}'))
        .is_some()
    {}
    let first = statement.indexes[0];
    let is_arm = statement
        .indexes
        .iter()
        .any(|&at| tokens.syntax(at) == "=>")
        || tokens.syntax(first) == "return";
    let is_callee =
        |&&at: &&usize| tokens.kind(at) == Kind::Name && tokens.syntax_at(at + 1) == "(";
    let callee = statement.indexes.iter().find(is_callee).filter(|_| !is_arm);
    (shapes, callee.map_or("", |&at| tokens.spelling(at)))
}

/// The place of each token of `range`. An inner function goes before the one around it.
fn places(functions: &[Function], range: &Range<usize>) -> Vec<Place> {
    let mut places = vec![Place::Outside; range.len()];
    let offset = |index: usize| index.clamp(range.start, range.end) - range.start;
    for (number, function) in functions.iter().enumerate() {
        places[offset(function.start)..offset(function.body)].fill(Place::Signature);
        places[offset(function.body)..offset(function.end)].fill(Place::Body(number));
    }
    places
}

/// Cuts `range` into statements, with only the tokens that count and are wanted.
fn statements(
    file: &File,
    range: Range<usize>,
    is_wanted: impl Fn(usize) -> bool,
) -> Vec<Statement<'_>> {
    let tokens = file.tokens();
    let mut statements = Vec::new();
    let mut indexes = Vec::new();
    for index in range.clone() {
        if file.counts(index) && is_wanted(index) {
            indexes.push(index);
        }
        let ends = index + 1 == range.end || starts_statement(tokens, index + 1);
        if ends && !indexes.is_empty() {
            statements.push(Statement {
                language: file.document().language,
                tokens,
                indexes: std::mem::take(&mut indexes),
            });
        }
    }
    statements
}

fn has_one_statement(tokens: &Tokens, function: &Function) -> bool {
    !(function.body + 1..function.end).any(|index| starts_statement(tokens, index))
}

/// A `?` alone may belong to a type, and a comprehension to a constant.
fn has_control_flow(statement: &Statement) -> bool {
    let starts_with_keyword = matches!(
        statement.tokens.syntax(statement.indexes[0]),
        "if" | "for"
            | "foreach"
            | "while"
            | "loop"
            | "unless"
            | "until"
            | "try"
            | "match"
            | "switch"
    );
    let is_in_macro = statement
        .indexes
        .iter()
        .any(|&at| matches!(statement.tokens.syntax(at), "define" | "$"));
    starts_with_keyword || (is_in_macro && statement.work(false).branches > 0)
}

/// At the top of a script, `plot(data)` is a step, and so is `mean = data.mean()` once `data` has
/// been assigned. `name = Field(size=10)` only declares something.
fn is_script_step<'a>(statement: &Statement<'a>, assigned: &mut FxHashSet<&'a str>) -> bool {
    let tokens = statement.tokens;
    if tokens.start(statement.indexes[0]).column > 1 {
        return false;
    }
    let Some(sign) = statement.assignment() else {
        return statement.starts_with_operand();
    };
    let names = statement
        .indexes
        .iter()
        .copied()
        .filter(|&at| tokens.kind(at) == Kind::Name);
    let uses_result = names
        .clone()
        .any(|at| at > sign && assigned.contains(tokens.spelling(at)));
    assigned.extend(names.filter(|&at| at < sign).map(|at| tokens.spelling(at)));
    uses_result
}
