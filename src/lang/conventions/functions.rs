//! Splits a function into its signature and its body, and finds its name.

use std::ops::Range;

use crate::lang::{Flag, Kind, Tokens};

/// No name lies further than this from the start of its function, attributes and generics included.
const MAX_SIGNATURE: usize = 1000;

/// The tokens of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub start: usize,
    /// The first token of the body. For a declaration without one, it is `end`.
    pub body: usize,
    pub end: usize,
}

impl Function {
    /// The functions that hold the token, the innermost first.
    pub fn around(tokens: &Tokens, index: usize) -> impl Iterator<Item = Self> {
        tokens
            .functions_around(index)
            .filter_map(|range| Self::new(tokens, range))
    }

    /// The functions that overlap `range`, outer ones before those inside them.
    pub fn touching(tokens: &Tokens, range: Range<usize>) -> Vec<Self> {
        let earlier =
            Self::around(tokens, range.start).filter(|function| function.start < range.start);
        let mut functions: Vec<Self> = earlier.collect();
        functions.reverse();
        functions.extend(
            tokens
                .functions_from(range)
                .filter_map(|range| Self::new(tokens, range)),
        );
        functions
    }

    /// Python's grammar marks whatever is decorated as a function, a class too.
    fn new(tokens: &Tokens, range: Range<usize>) -> Option<Self> {
        let Range { start, end } = range;
        let body = body_start(tokens, start..end);
        let is_class = tokens.syntax_at(start) == "@"
            && (start + 1..body)
                .any(|at| tokens.syntax(at) == "class" && tokens.syntax(at - 1) != ".");
        (!is_class).then_some(Self { start, body, end })
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Its own name, or for `total = function (..)` and `total: (..) => ..` the one that it gets.
    pub fn name<'a>(&self, tokens: &'a Tokens) -> Option<&'a str> {
        let is_name = |index: &usize| tokens.kind(*index) == Kind::Name;
        let given = self
            .start
            .checked_sub(2)
            .filter(is_name)
            .filter(|_| matches!(tokens.syntax(self.start - 1), "=" | ":" | ":="));
        // R writes its arrow as two tokens.
        let arrowed = self
            .start
            .checked_sub(3)
            .filter(is_name)
            .filter(|&name| tokens.syntax(name + 1) == "<" && tokens.syntax(name + 2) == "-");
        let is_statement = tokens.has(self.start, Flag::StartsStatement);
        let given = given.or(arrowed).filter(|_| !is_statement);
        Some(tokens.spelling(given.or_else(|| self.own_name(tokens))?))
    }

    /// The name before the parameters, or else the last of the signature, as in Ruby's `def a.b`.
    fn own_name(&self, tokens: &Tokens) -> Option<usize> {
        let mut name = None;
        let mut angles = 0;
        let mut index = self.start;
        while index < self.body.min(self.start + MAX_SIGNATURE) {
            match tokens.syntax(index) {
                "@" => {
                    index += 2;
                    while tokens.syntax_at(index) == "." {
                        index += 2;
                    }
                    name = None;
                    continue;
                }
                "<" => angles += 1,
                ">" => angles -= 1,
                "(" if name.is_some() && angles <= 0 => return name,
                "(" | "[" => {
                    let end = tokens.end_of_brackets(index)?;
                    // After Go's receiver come a name and parameters. After a closure's
                    // parameters comes only the type of its result.
                    let is_anonymous = matches!(tokens.syntax_at(end), ":" | "=>" | "{");
                    if is_anonymous && name.is_none() {
                        return None;
                    }
                    index = end;
                    continue;
                }
                "=>" => return None,
                "=" | "|" => break,
                "init" | "subscript" => name = Some(index),
                "" if angles <= 0 && tokens.kind(index) == Kind::Name => {
                    let is_qualified = index > 0 && matches!(tokens.syntax(index - 1), "." | "::");
                    let takes_parameters = matches!(tokens.syntax_at(index + 1), "(" | "<" | "[");
                    if name.is_none() || is_qualified || takes_parameters {
                        name = Some(index);
                    }
                }
                _ => {}
            }
            index += 1;
        }
        name.filter(|_| tokens.has(self.start, Flag::StartsStatement))
    }
}

/// The body starts with the first statement inside, or after the `=>` or `=` of a function that is
/// one expression.
fn body_start(tokens: &Tokens, function: Range<usize>) -> usize {
    let mut index = function.start;
    while index < function.end {
        let starts_statement = index > function.start && tokens.has(index, Flag::StartsStatement);
        if starts_statement {
            return index;
        }
        index = match tokens.syntax(index) {
            "=>" | "=" => return index + 1,
            // Parameters may hold types in braces, and functions as default values.
            "(" | "[" => tokens.end_of_brackets(index).unwrap_or(function.end),
            // This spares most functions the search for their last brace.
            "{" if index + 1 < function.end && tokens.has(index + 1, Flag::StartsStatement) => {
                return index + 1;
            }
            "{" => match tokens.end_of_brackets(index) {
                // These braces are the type of the result.
                Some(end) if end < function.end && tokens.syntax(function.end - 1) == "}" => end,
                _ => return index + 1,
            },
            "<" => end_of_generics(tokens, index..function.end).unwrap_or(index + 1),
            _ => index + 1,
        };
    }
    function.end
}

/// Generics may hold `=`, as in `<T = string>` and `Iterator<Item = u8>`.
fn end_of_generics(tokens: &Tokens, range: Range<usize>) -> Option<usize> {
    let mut depth = 0;
    for index in range.take(MAX_SIGNATURE) {
        match tokens.syntax(index) {
            "<" => depth += 1,
            ">" if depth == 1 => return Some(index + 1),
            ">" => depth -= 1,
            _ if tokens.has(index, Flag::StartsStatement) => return None,
            _ => {}
        }
    }
    None
}
