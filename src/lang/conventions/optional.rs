//! The tokens that can come and go without anybody seeing other code.
//!
//! | What | With | Without |
//! |---|---|---|
//! | A trailing comma | `f(a, b,)` | `f(a, b)` |
//! | Semicolons, where a line end would do | `a = 1;` | `a = 1` |
//! | A docstring | `def f(): "Doc."; return 1` | `def f(): return 1` |
//! | A comment or space in markup | `<p>{/* why */}{" "}</p>` | `<p></p>` |
//! | Parentheses that let a line wrap | `return (a + b)` | `return a + b` |
//! | Those around a lone parameter | `(x) => x` | `x => x` |
//!
//! A rule may also catch a token that is needed, such as the semicolons in the head of a `for`.
//! That does no harm, since it catches the same token in every copy.

use crate::lang::{Flag, Kind, Language, Tokens};

impl Language {
    /// The indexes of the optional tokens, in order.
    pub fn optional_tokens(self, tokens: &Tokens) -> Vec<usize> {
        let optional = &self.syntax().conventions.optional;
        let mut found = Vec::new();
        if optional.trailing_commas {
            found.extend(
                tokens
                    .places_of(",")
                    .filter(|&comma| is_trailing(tokens, comma)),
            );
        }
        if optional.semicolons {
            found.extend(tokens.places_of(";"));
        }
        if optional.docstrings {
            find_docstrings(tokens, &mut found);
        }
        if optional.markup_braces {
            find_markup_braces(tokens, &mut found);
        }
        if !optional.parentheses_after.is_empty() {
            find_parentheses(tokens, optional.parentheses_after, &mut found);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Whether copies in this language often differ in them. In Java, say, only the last comma of
    /// a table is optional.
    pub fn has_many_optional_tokens(self) -> bool {
        let optional = &self.syntax().conventions.optional;
        optional.semicolons || optional.commas_in_calls
    }

    /// Whether statements commonly end in a semicolon that they could do without.
    pub fn has_customary_semicolons(self) -> bool {
        self.syntax().conventions.optional.semicolons_are_common
    }

    /// The first tokens of the statements that would end in such a semicolon.
    pub fn statements_with_semicolon(self, tokens: &Tokens) -> Vec<usize> {
        if !self.has_customary_semicolons() {
            return Vec::new();
        }
        let opens_block = |index| {
            matches!(
                tokens.syntax(index),
                "if" | "for"
                    | "while"
                    | "switch"
                    | "case"
                    | "default"
                    | "try"
                    | "function"
                    | "class"
            )
        };
        let starts = (0..tokens.len()).filter(|&index| tokens.has(index, Flag::StartsStatement));
        starts.filter(|&index| !opens_block(index)).collect()
    }
}

/// A brace follows the last comma of Rust's `where` clause.
fn is_trailing(tokens: &Tokens, comma: usize) -> bool {
    let ends_clause = || {
        let mut before = (0..comma)
            .rev()
            .take_while(|&at| !matches!(tokens.syntax(at), "{" | "}" | ";" | "="));
        before.any(|at| tokens.syntax(at) == "where")
    };
    match tokens.syntax_at(comma + 1) {
        ")" | "]" | "}" | ">" => true,
        "{" => ends_clause(),
        _ => false,
    }
}

/// Whether the statement that runs up to `index` ends there.
fn is_statement_end(tokens: &Tokens, index: usize) -> bool {
    index == tokens.len()
        || tokens.has(index, Flag::StartsStatement)
        || tokens.kind(index).is_layout()
        || matches!(tokens.syntax(index), ";" | "}")
}

/// Any statement that is only a string counts, as it does to the tools that read docstrings.
fn find_docstrings(tokens: &Tokens, found: &mut Vec<usize>) {
    for index in 0..tokens.len() {
        if tokens.has(index, Flag::StartsStatement)
            && tokens.kind(index) == Kind::String
            && is_statement_end(tokens, index + 1)
        {
            found.push(index);
        }
    }
}

/// Between tags, a brace follows a tag, a word or another brace, or comes before a tag. An empty
/// object or function body follows `=`, `(`, `)` or the like.
fn find_markup_braces(tokens: &Tokens, found: &mut Vec<usize>) {
    for open in tokens
        .places_of("{")
        .filter(|&open| open > 0 && open + 1 < tokens.len())
    {
        let holds_space = matches!(tokens.spelling(open + 1), "\" \"" | "' '");
        let close = open + 1 + usize::from(holds_space);
        let is_between_tags = matches!(tokens.syntax(open - 1), ">" | "}" | "." | "!" | "")
            || tokens.syntax_at(close + 1) == "<";
        if tokens.syntax_at(close) == "}" && is_between_tags {
            found.extend(open..=close);
        }
    }
}

fn find_parentheses(tokens: &Tokens, after: &[&str], found: &mut Vec<usize>) {
    for open in tokens
        .places_of("(")
        .filter(|&open| open > 0 && open + 2 < tokens.len())
    {
        let is_lone_parameter = tokens.syntax(open + 2) == ")"
            && tokens.syntax_at(open + 3) == "=>"
            && tokens.kind(open + 1) == Kind::Name;
        if is_lone_parameter {
            found.extend([open, open + 2]);
        } else if after.contains(&tokens.syntax(open - 1))
            && let Some(end) = tokens.end_of_brackets(open).filter(|&end| end > open + 2)
        {
            let ends_head = tokens.syntax_at(end) == ":" && is_statement_end(tokens, end + 1);
            if ends_head || is_statement_end(tokens, end) {
                found.extend([open, end - 1]);
            }
        }
    }
}
