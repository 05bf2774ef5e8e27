//! Tokens grouped into statements.

use std::iter::Peekable;
use std::ops::Range;

use super::rewrite;
use crate::lang::{Flag, Kind, Tokens};

/// Deeper statements are left as plain tokens, which bounds the recursion of every stage.
const MAX_DEPTH: usize = 48;

#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub token: u32,
    pub declares: bool,
    /// For a name that the program itself declares.
    pub variable: Option<u32>,
}

impl Item<'_> {
    /// Whether this is one of these operators or keywords.
    pub fn is(&self, spellings: &[&str]) -> bool {
        matches!(self.kind, Kind::Operator | Kind::Keyword) && spellings.contains(&self.text)
    }

    /// A token that a rewrite puts where this one stands.
    pub fn replaced(&self, kind: Kind, text: &'static str) -> Self {
        Self {
            kind,
            text,
            declares: false,
            variable: None,
            ..*self
        }
    }

    pub fn nesting(&self) -> i32 {
        i32::from(self.is(&["(", "[", "{"])) - i32::from(self.is(&[")", "]", "}"]))
    }
}

#[derive(Debug)]
pub enum Part<'a> {
    Item(Item<'a>),
    Block(Vec<Statement<'a>>),
}

#[derive(Debug, Default)]
pub struct Statement<'a> {
    pub parts: Vec<Part<'a>>,
    pub is_function: bool,
    /// Whether an annotation may make a framework call it.
    pub is_annotated: bool,
    /// Whether it introduces its names anew, and does not just assign to them.
    pub is_declaration: bool,
    pub is_live: bool,
}

impl<'a> Statement<'a> {
    pub fn simple(items: impl IntoIterator<Item = Item<'a>>) -> Self {
        Self {
            parts: items.into_iter().map(Part::Item).collect(),
            ..Self::default()
        }
    }

    /// Its own tokens, without those of the statements inside.
    pub fn items(&self) -> impl Iterator<Item = &Item<'a>> + Clone {
        self.parts.iter().filter_map(|part| {
            if let Part::Item(item) = part {
                Some(item)
            } else {
                None
            }
        })
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Vec<Statement<'a>>> {
        self.parts.iter().filter_map(|part| {
            if let Part::Block(block) = part {
                Some(block)
            } else {
                None
            }
        })
    }

    pub fn is_simple(&self) -> bool {
        !self.is_function && self.blocks().next().is_none()
    }
}

fn is_modifier(keyword: &str) -> bool {
    matches!(
        keyword,
        "public"
            | "private"
            | "protected"
            | "internal"
            | "static"
            | "final"
            | "abstract"
            | "const"
            | "constexpr"
            | "inline"
            | "virtual"
            | "volatile"
            | "transient"
            | "strictfp"
            | "readonly"
            | "sealed"
            | "extern"
            | "register"
            | "signed"
            | "unsigned"
            | "pub"
            | "mut"
            | "export"
            | "explicit"
            | "noexcept"
    )
}

struct Builder<'a> {
    tokens: &'a Tokens,
    statements: Peekable<std::slice::Iter<'a, Range<u32>>>,
    declarations: Peekable<std::slice::Iter<'a, u32>>,
}

pub fn build(tokens: &Tokens) -> Vec<Statement<'_>> {
    let outline = &tokens.outline;
    let mut builder = Builder {
        tokens,
        statements: outline.statements.iter().peekable(),
        declarations: outline.declarations.iter().peekable(),
    };
    let mut statements = Vec::new();
    // Tokens outside every statement are what the parser could not place.
    for stray in builder
        .statement(0..tokens.len(), 0)
        .parts
        .chunk_by_mut(|a, b| matches!((a, b), (Part::Item(_), Part::Item(_))))
    {
        match stray {
            [Part::Block(block)] => statements.append(block),
            items => statements.push(Statement {
                parts: items
                    .iter_mut()
                    .map(|part| std::mem::replace(part, Part::Block(Vec::new())))
                    .collect(),
                ..Statement::default()
            }),
        }
    }
    statements
}

impl<'a> Builder<'a> {
    fn statement(&mut self, range: Range<usize>, depth: usize) -> Statement<'a> {
        let tokens = self.tokens;
        let is_function = depth > 0
            && tokens
                .functions_around(range.start)
                .any(|function| function == range);
        let mut statement = Statement {
            is_function,
            parts: Vec::with_capacity(range.len().min(16)),
            ..Statement::default()
        };
        let mut index = range.start;
        while index < range.end {
            while self
                .statements
                .next_if(|inner| (inner.start as usize) < index || inner.is_empty())
                .is_some()
            {}
            if let Some(inner) = self
                .statements
                .next_if(|inner| inner.start as usize == index && depth < MAX_DEPTH)
            {
                let inner = index..range.end.min(inner.end as usize);
                // The grammar may wrap one statement in another node of the same extent.
                if inner != range || depth == 0 {
                    index = inner.end;
                    let inner = rewrite::rewrite(self.statement(inner, depth + 1));
                    match statement.parts.last_mut() {
                        Some(Part::Block(block)) => block.extend(inner),
                        _ => statement.parts.push(Part::Block(inner)),
                    }
                }
                continue;
            }
            let skipped = self.ornament_len(index, range.end);
            statement.is_annotated |= skipped > 0 && tokens.syntax(index) == "@";
            statement.is_declaration |= matches!(tokens.syntax(index), "const" | "final");
            if skipped == 0 {
                while self
                    .declarations
                    .next_if(|&&token| (token as usize) < index)
                    .is_some()
                {}
                let declares = self.declarations.peek() == Some(&&(index as u32));
                statement.parts.push(Part::Item(Item {
                    kind: tokens.kind(index),
                    text: tokens.spelling(index),
                    token: index as u32,
                    declares,
                    variable: None,
                }));
            }
            index += skipped.max(1);
        }
        statement
    }

    /// The number of tokens from `index` on that can be added or removed at no cost.
    fn ornament_len(&self, index: usize, end: usize) -> usize {
        let tokens = self.tokens;
        let next = if index + 1 < end {
            tokens.syntax(index + 1)
        } else {
            ""
        };
        match (tokens.kind(index), tokens.spelling(index)) {
            (kind, _) if kind.is_layout() || tokens.has(index, Flag::InImport) => 1,
            (Kind::Name, "std") if next == "::" => 2,
            (Kind::Keyword, "throws") => {
                1 + (index + 1..end)
                    .take_while(|&index| !matches!(tokens.syntax(index), "{" | ";" | "->"))
                    .count()
            }
            (Kind::Operator, "@")
                if index + 1 < end
                    && tokens.kind(index + 1) == Kind::Name
                    && tokens.has(index, Flag::StartsStatement) =>
            {
                2
            }
            (Kind::Keyword, keyword) => usize::from(is_modifier(keyword)),
            _ => 0,
        }
    }
}
