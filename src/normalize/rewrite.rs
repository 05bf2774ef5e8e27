//! One spelling for loops, declarations and updates.
//!
//! | Before                           | After                                |
//! |----------------------------------|--------------------------------------|
//! | `int a = 1, b = 2;`              | `a = 1` and `b = 2`                  |
//! | `x++`, `++x`, `x = x + 1`        | `x += 1`                             |
//! | `for (i = 0; i < n; i++) { f; }` | `i = 0`, `while i < n { f, i += 1 }` |
//! | `for i in range(n): f`           | `i = 0`, `while i < n: f, i += 1`    |
//! | `{ f; g; }` on its own           | `f` and `g`                          |
//!
//! The result is only compared and never run, so it need not mean quite the same.

use super::statement::{Item, Part, Statement};
use crate::lang::Kind;

/// The statements that stand for `statement`, whose inner statements are rewritten already.
pub fn rewrite(statement: Statement) -> Vec<Statement> {
    let items: Vec<Item> = statement.items().copied().collect();
    if statement.starts_with(&["for"])
        && let Some(counting) = CountingLoop::read(&statement)
    {
        return counting.into_while(statement);
    }
    if statement.is_simple() {
        return simple(&items, Declared::of(&statement));
    }
    // Braces around statements, with nothing before them, change nothing.
    if !statement.is_function && items.iter().all(|item| item.is(&["{", "}"])) {
        let mut inner = Vec::new();
        for part in statement.parts {
            if let Part::Block(block) = part {
                inner.extend(block);
            }
        }
        return inner;
    }
    vec![statement]
}

/// The stretches between the items outside all brackets that `is_separator` picks by index.
fn split<'i, 'a>(
    items: &'i [Item<'a>],
    is_separator: impl Fn(usize) -> bool,
) -> Vec<&'i [Item<'a>]> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, item) in items.iter().enumerate() {
        if depth == 0 && is_separator(index) {
            pieces.push(&items[start..index]);
            start = index + 1;
        }
        depth += item.nesting();
    }
    pieces.push(&items[start..]);
    pieces
}

/// Splits at an operator, outside all brackets.
fn split_at<'i, 'a>(items: &'i [Item<'a>], separator: &str) -> Vec<&'i [Item<'a>]> {
    split(items, |index| items[index].is(&[separator]))
}

/// How to tell that a statement is a declaration.
#[derive(Clone, Copy, PartialEq)]
enum Declared {
    /// It had a `const` or `final`, which has been dropped.
    ByModifier,
    /// Only a type or a word like `let` before the name can show it.
    IfTyped,
}

impl Declared {
    fn of(statement: &Statement) -> Self {
        if statement.is_declaration {
            Self::ByModifier
        } else {
            Self::IfTyped
        }
    }
}

/// A name after one of these is not a variable with a type before it.
const NOT_TYPES: &[&str] = &[
    "for", "if", "while", "with", "return", "class", "struct", "enum", "define",
];

/// Rewrites a statement that has none inside it.
fn simple<'a>(items: &[Item<'a>], declared: Declared) -> Vec<Statement<'a>> {
    let items = match items {
        [rest @ .., last] if last.is(&[";"]) => rest,
        _ => items,
    };
    let ends_type = |index: usize| items[index].declares || items[index].is(&["=", ":="]);
    let type_items = split(items, ends_type)[0];
    let after_type = &items[type_items.len()..];
    let is_declaration = after_type.first().is_some_and(|name| name.declares)
        && (declared == Declared::ByModifier || !type_items.is_empty())
        && !type_items.iter().any(|item| item.is(NOT_TYPES));
    if is_declaration {
        return declarations(after_type);
    }
    // A string on its own is documentation.
    let is_filler = |item: &Item| item.kind == Kind::String || item.is(&["pass", "{", "}"]);
    if items.iter().all(is_filler) {
        return Vec::new();
    }
    vec![Statement::simple(update(items))]
}

/// `a = 1, b, c = 2` gives `a = 1`, `b` and `c = 2`. A name without a value only marks where its
/// scope starts.
fn declarations<'a>(items: &[Item<'a>]) -> Vec<Statement<'a>> {
    let starts_next = |index: usize| {
        items[index].is(&[","])
            && without_pointers(&items[index + 1..])
                .first()
                .is_some_and(|item| item.declares)
    };
    split(items, starts_next)
        .into_iter()
        .map(declaration)
        .collect()
}

/// `**p = q` gives `p = q`.
fn without_pointers<'i, 'a>(items: &'i [Item<'a>]) -> &'i [Item<'a>] {
    let marks = items.iter().take_while(|item| item.is(&["*", "&"])).count();
    &items[marks..]
}

/// One name and its value, without what stands between them: `n: u32 = 1` gives `n = 1`.
fn declaration<'a>(items: &[Item<'a>]) -> Statement<'a> {
    let items = without_pointers(items);
    let value = match items.iter().position(|item| item.is(&["="])) {
        Some(equals) => &items[equals..],
        None if is_constructed(items) => &items[1..],
        None => &[],
    };
    let name = items.iter().take(1);
    Statement {
        is_declaration: true,
        ..Statement::simple(name.chain(value).copied())
    }
}

/// True for C++'s `point(1, 2)`, but not for the prototypes `f()` and `f(int x)`.
fn is_constructed(items: &[Item]) -> bool {
    let [_name, open, rest @ ..] = items else {
        return false;
    };
    let has_arguments = rest.len() > 1;
    let is_parameter = |item: &Item| item.declares || item.kind == Kind::Keyword;
    has_arguments && open.is(&["(", "{"]) && !items[1..].iter().any(is_parameter)
}

/// `x++`, `++x` and `x = x + 1` all give `x += 1`.
fn update<'a>(items: &[Item<'a>]) -> Vec<Item<'a>> {
    let rewritten = match split_at(items, "=")[..] {
        [_] => increment(items),
        [target, value] => self_assignment(target, value),
        _ => None,
    };
    rewritten.unwrap_or_else(|| items.to_vec())
}

/// Rewrites `x++` or `--x`.
fn increment<'a>(items: &[Item<'a>]) -> Option<Vec<Item<'a>>> {
    match items {
        [step, target @ ..] | [target @ .., step] if step.is(&["++", "--"]) => {
            let one = step.replaced(Kind::Number, "1");
            Some([target, &[compound(step)?, one]].concat())
        }
        _ => None,
    }
}

/// Rewrites `target = value` if the value starts with the target and an operator.
fn self_assignment<'a>(target: &[Item<'a>], value: &[Item<'a>]) -> Option<Vec<Item<'a>>> {
    let operator = compound(value.get(target.len())?)?;
    if target.iter().zip(value).any(|(a, b)| a.text != b.text) {
        return None;
    }
    let operand = value[target.len() + 1..].iter().copied();
    let target = target.iter().map(|item| Item {
        declares: false,
        ..*item
    });
    Some(target.chain([operator]).chain(operand).collect())
}

/// `+=` for `+` or `++`, and so on.
fn compound<'a>(operator: &Item<'a>) -> Option<Item<'a>> {
    const SPELLINGS: &[(&str, &str)] = &[
        ("+", "+="),
        ("-", "-="),
        ("*", "*="),
        ("/", "/="),
        ("%", "%="),
        ("++", "+="),
        ("--", "-="),
    ];
    let (_, compound) = SPELLINGS.iter().find(|(plain, _)| operator.is(&[plain]))?;
    Some(operator.replaced(Kind::Operator, compound))
}

/// The three clauses of `for (start; condition; step)`, or their equivalents for
/// `for i in range(...)`.
struct CountingLoop<'a> {
    start: Vec<Item<'a>>,
    condition: Vec<Item<'a>>,
    step: Vec<Item<'a>>,
    /// The number of parts that the header takes.
    len: usize,
}

impl<'a> CountingLoop<'a> {
    fn read(statement: &Statement<'a>) -> Option<Self> {
        let header: Vec<Item> = statement
            .parts
            .iter()
            .map_while(Part::as_item)
            .copied()
            .collect();
        let open = header.iter().position(|item| item.is(&["("]))?;
        let inside = split_at(&header[open + 1..], ")")[0];
        let close = open + 1 + inside.len();
        let len = (close + 1).min(header.len());
        match &header[..open] {
            [_for] => Self::from_clauses(inside, len),
            [_for, name, keyword, range] if keyword.is(&["in"]) && range.text == "range" => {
                Self::from_range(name, inside, len)
            }
            _ => None,
        }
    }

    fn from_clauses(clauses: &[Item<'a>], len: usize) -> Option<Self> {
        let [start, condition, step] = split_at(clauses, ";")[..] else {
            return None;
        };
        Some(Self {
            start: start.to_vec(),
            condition: condition.to_vec(),
            step: step.to_vec(),
            len,
        })
    }

    fn from_range(name: &Item<'a>, arguments: &[Item<'a>], len: usize) -> Option<Self> {
        let zero = [name.replaced(Kind::Number, "0")];
        let one = [name.replaced(Kind::Number, "1")];
        let (from, to, by) = match split_at(arguments, ",")[..] {
            [to] => (&zero[..], to, &one[..]),
            [from, to] => (from, to, &one[..]),
            [from, to, by] => (from, to, by),
            _ => return None,
        };
        let declared = Item {
            declares: true,
            ..*name
        };
        let used = Item {
            declares: false,
            ..*name
        };
        let clause = |counter: Item<'a>, operator, value: &[Item<'a>]| {
            [&[counter, name.replaced(Kind::Operator, operator)], value].concat()
        };
        Some(Self {
            start: clause(declared, "=", from),
            condition: clause(used, "<", to),
            step: clause(used, "+=", by),
            len,
        })
    }

    /// The start, and then a `while` loop whose body ends with the step.
    fn into_while(self, mut statement: Statement<'a>) -> Vec<Statement<'a>> {
        let keyword = statement
            .items()
            .next()
            .map(|keyword| keyword.replaced(Kind::Keyword, "while"));
        let header = keyword.into_iter().chain(self.condition).map(Part::Item);
        statement.parts.splice(..self.len, header);

        let steps = split_at(&self.step, ",")
            .into_iter()
            .flat_map(|step| simple(step, Declared::IfTyped));
        let body = statement
            .parts
            .iter_mut()
            .find(|part| matches!(part, Part::Block(_)));
        match body {
            Some(Part::Block(body)) => body.extend(steps),
            _ => statement.parts.push(Part::Block(steps.collect())),
        }

        let mut statements = simple(&self.start, Declared::IfTyped);
        statements.push(statement);
        statements
    }
}
