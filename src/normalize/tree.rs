//! Groups tokens into a tree of statements, and drops what can be added at no cost.
//!
//! Imports, modifiers, annotations and `throws` clauses are such *ornaments*:
//!
//! ```text
//! before   @Override public final void run() throws IOException { a(); b(); }
//! after    void run ( ) { [ a ( ), b ( ) ] }
//! ```
//!
//! The square brackets stand for a block of statements. Each statement is passed to `rewrite` as
//! soon as it is complete, so inner ones are rewritten first.

use std::iter::Peekable;
use std::ops::Range;

use super::rewrite::rewrite;
use super::statement::{Item, Part, Statement};
use crate::lang::{Flag, Kind, Tokens};

/// Deeper statements are left as plain tokens, which bounds the recursion of every stage.
const MAX_DEPTH: usize = 48;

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

/// Room for so many parts is made at once. Few statements have more.
const USUAL_PARTS: usize = 16;

/// Walks the tokens once, with the two lists of the outline in step.
struct Builder<'a> {
    tokens: &'a Tokens,
    /// The extents of the statements to come, in the order of their starts.
    statements: Peekable<std::slice::Iter<'a, Range<u32>>>,
    /// The tokens to come that declare a name.
    declarations: Peekable<std::slice::Iter<'a, u32>>,
}

/// The top-level statements of a file.
pub fn build(tokens: &Tokens) -> Vec<Statement<'_>> {
    let outline = &tokens.outline;
    let mut builder = Builder {
        tokens,
        statements: outline.statements.iter().peekable(),
        declarations: outline.declarations.iter().peekable(),
    };
    let file = builder.statement(0..tokens.len(), 0);

    // Tokens outside every statement are what the parser could not place. Neighbours among them
    // make one statement.
    let mut statements = Vec::new();
    let mut stray = Vec::new();
    for part in file.parts {
        match part {
            Part::Item(item) => stray.push(item),
            Part::Block(block) => {
                if !stray.is_empty() {
                    statements.push(Statement::simple(stray.drain(..)));
                }
                statements.extend(block);
            }
        }
    }
    if !stray.is_empty() {
        statements.push(Statement::simple(stray));
    }
    statements
}

impl<'a> Builder<'a> {
    /// The statement made of the tokens in `range`. At depth 0 that is the whole file.
    fn statement(&mut self, range: Range<usize>, depth: usize) -> Statement<'a> {
        let tokens = self.tokens;
        let is_function = depth > 0
            && tokens
                .functions_around(range.start)
                .any(|function| function == range);
        let mut statement = Statement {
            is_function,
            parts: Vec::with_capacity(range.len().min(USUAL_PARTS)),
            ..Statement::default()
        };
        let mut index = range.start;
        while index < range.end {
            if let Some(end) = self.take_statement_at(index, depth) {
                let inner = index..range.end.min(end);
                // The grammar may wrap one statement in another node of the same extent.
                if inner != range || depth == 0 {
                    index = inner.end;
                    let rewritten = rewrite(self.statement(inner, depth + 1));
                    match statement.parts.last_mut() {
                        Some(Part::Block(block)) => block.extend(rewritten),
                        _ => statement.parts.push(Part::Block(rewritten)),
                    }
                }
                continue;
            }
            statement.is_declaration |= matches!(tokens.syntax(index), "const" | "final");
            let ornament = self.ornament_len(index, range.end);
            if ornament > 0 {
                statement.is_annotated |= tokens.syntax(index) == "@";
                index += ornament;
            } else {
                statement.parts.push(Part::Item(self.item(index)));
                index += 1;
            }
        }
        statement
    }

    /// Takes the next statement of the outline if it starts at `index`, and returns its end.
    fn take_statement_at(&mut self, index: usize, depth: usize) -> Option<usize> {
        let is_passed = |next: &Range<u32>| (next.start as usize) < index || next.is_empty();
        while self.statements.peek().is_some_and(|next| is_passed(next)) {
            self.statements.next();
        }
        if depth >= MAX_DEPTH {
            return None;
        }
        let next = self
            .statements
            .next_if(|next| next.start as usize == index)?;
        Some(next.end as usize)
    }

    fn item(&mut self, index: usize) -> Item<'a> {
        let token = index as u32;
        while self.declarations.peek().is_some_and(|&&next| next < token) {
            self.declarations.next();
        }
        Item {
            kind: self.tokens.kind(index),
            text: self.tokens.spelling(index),
            token,
            declares: self.declarations.peek() == Some(&&token),
            variable: None,
        }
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
