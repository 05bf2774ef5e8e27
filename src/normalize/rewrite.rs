//! One spelling for loops, declarations and updates.

use super::tree::{Item, Part, Statement};
use crate::lang::Kind;

/// The statements that stand for `statement`, whose inner statements are rewritten already.
pub fn rewrite(statement: Statement) -> Vec<Statement> {
    let items: Vec<Item> = statement.items().copied().collect();
    if let Some(counting) = items
        .first()
        .filter(|first| first.is(&["for"]))
        .and_then(|_| CountingLoop::read(&statement))
    {
        return counting.into_while(statement);
    }
    if statement.is_simple() {
        return simple(&items, statement.is_declaration);
    }
    // Braces around statements, with nothing before them, change nothing.
    if !statement.is_function && items.iter().all(|item| item.is(&["{", "}"])) {
        return statement
            .parts
            .into_iter()
            .flat_map(|part| {
                if let Part::Block(block) = part {
                    block
                } else {
                    Vec::new()
                }
            })
            .collect();
    }
    vec![statement]
}

/// The stretches between the items outside all brackets that `is_separator` picks by index.
fn split<'i, 'a>(
    items: &'i [Item<'a>],
    is_separator: impl Fn(usize) -> bool,
) -> Vec<&'i [Item<'a>]> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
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

fn simple<'a>(items: &[Item<'a>], is_declaration: bool) -> Vec<Statement<'a>> {
    let items = if items.last().is_some_and(|last| last.is(&[";"])) {
        &items[..items.len() - 1]
    } else {
        items
    };
    let before = split(items, |index| {
        items[index].declares || items[index].is(&["=", ":="])
    })[0];
    let is_type = |item: &Item| {
        !item.is(&[
            "for", "if", "while", "with", "return", "class", "struct", "enum", "define",
        ])
    };
    match items.get(before.len()) {
        Some(name)
            if name.declares
                && (is_declaration || !before.is_empty())
                && before.iter().all(is_type) =>
        {
            declarations(&items[before.len()..])
        }
        // A string on its own is documentation.
        _ if items
            .iter()
            .all(|item| item.kind == Kind::String || item.is(&["pass", "{", "}"])) =>
        {
            Vec::new()
        }
        _ => vec![Statement::simple(update(items))],
    }
}

/// `a = 1, b, c = 2` gives `a = 1`, `b` and `c = 2`. A name without a value only marks where its scope starts.
fn declarations<'a>(items: &[Item<'a>]) -> Vec<Statement<'a>> {
    let starts_next = |index: usize| {
        items[index].is(&[","])
            && items[index + 1..]
                .iter()
                .find(|item| !item.is(&["*", "&"]))
                .is_some_and(|item| item.declares)
    };
    let statement = |piece: &[Item<'a>]| {
        let piece = &piece[piece.iter().take_while(|item| item.is(&["*", "&"])).count()..];
        let value = piece.iter().position(|item| item.is(&["="]));
        let is_constructed = piece.len() > 3
            && piece[1].is(&["(", "{"])
            && !piece[1..]
                .iter()
                .any(|item| item.declares || item.kind == Kind::Keyword);
        let rest = value.map_or(if is_constructed { &piece[1..] } else { &[] }, |value| {
            &piece[value..]
        });
        Statement {
            is_declaration: true,
            ..Statement::simple(piece.iter().take(1).chain(rest).copied())
        }
    };
    split(items, starts_next)
        .into_iter()
        .map(statement)
        .collect()
}

/// `x++`, `++x` and `x = x + 1` all give `x += 1`.
fn update<'a>(items: &[Item<'a>]) -> Vec<Item<'a>> {
    let compound = |operator: &Item<'a>| {
        let spellings = [
            ("+", "+="),
            ("-", "-="),
            ("*", "*="),
            ("/", "/="),
            ("%", "%="),
            ("++", "+="),
            ("--", "-="),
        ];
        spellings
            .iter()
            .find(|(plain, _)| operator.is(&[plain]))
            .map(|(_, compound)| operator.replaced(Kind::Operator, compound))
    };
    let sides = split(items, |index| items[index].is(&["="]));
    match (items, &sides[..]) {
        ([step, target @ ..] | [target @ .., step], [_]) if step.is(&["++", "--"]) => target
            .iter()
            .copied()
            .chain(compound(step))
            .chain([step.replaced(Kind::Number, "1")])
            .collect(),
        (_, [target, value])
            if value.len() > target.len()
                && target.iter().zip(*value).all(|(a, b)| a.text == b.text) =>
        {
            let Some(operator) = compound(&value[target.len()]) else {
                return items.to_vec();
            };
            let target = target.iter().map(|item| Item {
                declares: false,
                ..*item
            });
            target
                .chain([operator])
                .chain(value.iter().skip(sides[0].len() + 1).copied())
                .collect()
        }
        _ => items.to_vec(),
    }
}

/// The three clauses of `for (start; condition; step)`, or their equivalents for `for i in range(...)`.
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
            .map_while(|part| {
                if let Part::Item(item) = part {
                    Some(*item)
                } else {
                    None
                }
            })
            .collect();
        let open = header.iter().position(|item| item.is(&["("]))?;
        let inside = split(&header[open + 1..], |index| {
            header[open + 1 + index].is(&[")"])
        })[0];
        let len = (open + inside.len() + 2).min(header.len());
        match (
            &header[..open],
            &split(inside, |index| {
                inside[index].is(&[if open == 1 { ";" } else { "," }])
            })[..],
        ) {
            ([_], [start, condition, step]) => Some(Self {
                start: start.to_vec(),
                condition: condition.to_vec(),
                step: step.to_vec(),
                len,
            }),
            ([_, name, keyword, range], bounds) if keyword.is(&["in"]) && range.text == "range" => {
                let (zero, one) = (
                    [name.replaced(Kind::Number, "0")],
                    [name.replaced(Kind::Number, "1")],
                );
                let (from, to, by) = match *bounds {
                    [to] => (&zero[..], to, &one[..]),
                    [from, to] => (from, to, &one[..]),
                    [from, to, by] => (from, to, by),
                    _ => return None,
                };
                let clause = |operator, declares, value: &[Item<'a>]| {
                    [
                        &[
                            Item { declares, ..*name },
                            name.replaced(Kind::Operator, operator),
                        ],
                        value,
                    ]
                    .concat()
                };
                Some(Self {
                    start: clause("=", true, from),
                    condition: clause("<", false, to),
                    step: clause("+=", false, by),
                    len,
                })
            }
            _ => None,
        }
    }

    fn into_while(self, mut statement: Statement<'a>) -> Vec<Statement<'a>> {
        let keyword = statement
            .items()
            .next()
            .map(|keyword| keyword.replaced(Kind::Keyword, "while"));
        let steps = split(&self.step, |index| self.step[index].is(&[","]))
            .into_iter()
            .flat_map(|step| simple(step, false));
        statement.parts.splice(
            ..self.len,
            keyword
                .into_iter()
                .chain(self.condition.iter().copied())
                .map(Part::Item),
        );
        match statement
            .parts
            .iter_mut()
            .find(|part| matches!(part, Part::Block(_)))
        {
            Some(Part::Block(body)) => body.extend(steps),
            _ => statement.parts.push(Part::Block(steps.collect())),
        }
        simple(&self.start, false)
            .into_iter()
            .chain([statement])
            .collect()
    }
}
