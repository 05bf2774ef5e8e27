//! Groups tokens into a tree of statements, and drops what can be added at no cost.
//!
//! Imports, modifiers, annotations and `throws` clauses are such *ornaments*:
//!
//! ```text
//! before   @Override public final void run() throws IOException { a(); b(); }
//! after    void run ( ) { [ a ( ), b ( ) ] }
//! ```
//!
//! The square brackets stand for a block of statements.

use std::iter::Peekable;
use std::ops::Range;

use super::item::{Item, Usage};
use super::statement::{Part, Statement, Traits};
use crate::lang::{Flag, Idioms, Kind, Tokens, lists};

/// Deeper statements are left as plain tokens, which bounds the recursion of every stage.
const MAX_DEPTH: usize = 32;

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
    idioms: &'static Idioms,
    /// The number of tokens in the files before this one.
    offset: u32,
    /// The extents of the statements to come, in the order of their starts.
    statements: Peekable<std::slice::Iter<'a, Range<u32>>>,
    /// The tokens to come that declare a name.
    declarations: Peekable<std::slice::Iter<'a, u32>>,
}

/// The top-level statements of a file, whose tokens are counted from `offset`.
pub fn build<'a>(tokens: &'a Tokens, idioms: &'static Idioms, offset: u32) -> Vec<Statement<'a>> {
    let outline = &tokens.outline;
    let mut builder = Builder {
        tokens,
        idioms,
        offset,
        statements: outline.statements.iter().peekable(),
        declarations: outline.declarations.iter().peekable(),
    };
    let file = builder.statement(0..tokens.len(), 0);

    // Tokens outside every statement are what the parser could not place. Neighbours among them
    // make one statement.
    let mut statements = Vec::new();
    let mut stray = Statement::default();
    for part in file.parts {
        match part {
            Part::Item(_) => stray.parts.push(part),
            Part::Block(block) => {
                statements.push(std::mem::take(&mut stray));
                statements.extend(block);
            }
        }
    }
    statements.push(stray);
    statements
}

impl<'a> Builder<'a> {
    /// The statement made of the tokens in `range`. At depth 0 that is the whole file.
    fn statement(&mut self, range: Range<usize>, depth: usize) -> Statement<'a> {
        let tokens = self.tokens;
        let is_function = depth > 0 && self.is_function(&range);
        let mut statement = Statement {
            parts: Vec::with_capacity(range.len().min(USUAL_PARTS)),
            traits: Traits {
                is_function,
                ..Traits::default()
            },
        };
        let mut index = range.start;
        while index < range.end {
            if let Some(end) = self.take_statement_at(index, depth) {
                let inner = index..range.end.min(end);
                // The grammar may wrap one statement in another node of the same extent.
                if inner != range || depth == 0 {
                    index = inner.end;
                    let inner = self.statement(inner, depth + 1);
                    match statement.parts.last_mut() {
                        Some(Part::Block(block)) => block.push(inner),
                        _ => statement.parts.push(Part::Block(vec![inner])),
                    }
                }
                continue;
            }
            let ornament = self.ornament_len(index, range.end);
            if ornament > 0 {
                let word = tokens.spelling(index);
                // In `class A(private val x: Int)` only `x` is private.
                let is_in_front = statement.parts.is_empty();
                let traits = &mut statement.traits;
                traits.is_declaration |= matches!(word, "const" | "final");
                traits.is_annotated |= word == "@";
                traits.is_private |= is_in_front && lists(self.idioms.private, word);
                index += ornament;
            } else {
                statement.parts.push(Part::Item(self.item(index)));
                index += 1;
            }
        }
        statement
    }

    /// Whether a statement is a function, with at most `export` or `template <…>` before it.
    fn is_function(&self, statement: &Range<usize>) -> bool {
        let first = self.tokens.functions_from(statement.clone()).next();
        first.is_some_and(|function| {
            let has_prefix = matches!(self.tokens.syntax(statement.start), "export" | "template");
            function.end == statement.end && (function.start == statement.start || has_prefix)
        })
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
        let is_tag = index > 0 && self.only_names_a_type(index - 1);
        Item {
            kind: self.tokens.kind(index),
            text: self.tokens.spelling(index),
            token: self.offset + token,
            declares: self.declarations.peek() == Some(&&token) && !is_tag,
            variable: None,
            usage: Usage::Live,
        }
    }

    /// True at the `struct` of `struct node *next`, but not of `struct node { … }`.
    fn only_names_a_type(&self, index: usize) -> bool {
        let tokens = self.tokens;
        matches!(tokens.syntax(index), "struct" | "union" | "enum")
            && index + 2 < tokens.len()
            && tokens.kind(index + 1) == Kind::Name
            && match tokens.kind(index + 2) {
                Kind::Name => true,
                _ => matches!(tokens.syntax(index + 2), "*" | "&" | ")"),
            }
    }

    /// The number of tokens from `index` on that can be added or removed at no cost.
    fn ornament_len(&self, index: usize, end: usize) -> usize {
        let tokens = self.tokens;
        let is_before_name = || index + 1 < end && tokens.kind(index + 1) == Kind::Name;
        match (tokens.kind(index), tokens.spelling(index)) {
            (kind, _) if kind.is_layout() || tokens.has(index, Flag::InImport) => 1,
            (Kind::Name, "std") if tokens.syntax_at(index + 1) == "::" => 2,
            (Kind::Operator, "$") if is_before_name() && self.idioms.selector != "$" => 1,
            (Kind::Keyword, "throws") => {
                1 + (index + 1..end)
                    .take_while(|&index| !matches!(tokens.syntax(index), "{" | ";" | "->"))
                    .count()
            }
            (Kind::Operator, "@")
                if is_before_name() && tokens.has(index, Flag::StartsStatement) =>
            {
                self.annotation_end(index) - index
            }
            (Kind::Keyword, keyword) => {
                usize::from(is_modifier(keyword) || self.only_names_a_type(index))
            }
            _ => 0,
        }
    }

    /// The index after `@app.route("/")`, given that of the `@`.
    fn annotation_end(&self, at: usize) -> usize {
        let mut end = at + 2;
        while self.tokens.syntax_at(end) == "." {
            end += 2;
        }
        if self.tokens.syntax_at(end) == "(" {
            return self.tokens.end_of_brackets(end).unwrap_or(end);
        }
        end
    }
}
