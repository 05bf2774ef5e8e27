//! What one statement does, read from its tokens: what it decides, computes and calls.

use std::ops::AddAssign;

use crate::lang::{Kind, Language, Tokens};

/// How much some code does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// Loops, handlers, and conditions that do more than leave.
    pub branches: usize,
    /// Choices that only pick a value or leave: `if (!user) return null`, `a ? b : c`, a `switch`.
    pub choices: usize,
    /// Arithmetic, comparisons and logical operators.
    pub operations: usize,
    /// Statements that call something or store into something, and each further link of a chain
    /// such as `rows.map(f).filter(g)`.
    pub steps: usize,
}

impl Work {
    pub fn total(&self) -> usize {
        3 * self.branches + self.choices + self.operations + self.steps
    }

    pub fn decides(&self) -> bool {
        self.branches + self.choices > 0
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.branches += other.branches;
        self.choices += other.choices;
        self.operations += other.operations;
        self.steps += other.steps;
    }
}

/// The tokens of a statement that count, up to where the next statement starts. Of a block that is
/// only the head, such as `if (a) {`.
pub struct Statement<'a> {
    pub language: Language,
    pub tokens: &'a Tokens,
    /// Not empty.
    pub indexes: Vec<usize>,
}

impl Statement<'_> {
    /// `is_alone` says that it is all of its function, which then passes its arguments on.
    pub fn work(&self, is_alone: bool) -> Work {
        let mut work = Work::default();
        for &index in &self.indexes {
            match self.tokens.syntax(index) {
                "while" | "loop" | "foreach" | "until" | "repeat" | "catch" | "except"
                | "rescue" => {
                    work.branches += 1;
                }
                word if self.language.is_own_branch(word) => work.branches += 1,
                "for" if self.is_loop(index) => work.branches += 1,
                "if" | "elif" | "elsif" | "elseif" | "unless" | "guard"
                    if self.before(index) != "#" =>
                {
                    if self.is_guard(index) {
                        work.choices += 1;
                    } else {
                        work.branches += 1;
                    }
                }
                "switch" | "match" | "when" | "case" if self.is_dispatch(index) => {
                    work.choices += 1
                }
                "?" if self.is_ternary(index) => work.choices += 1,
                "." | "->" if self.is_chain_link(index) => work.steps += 1,
                _ if self.is_operation(index) => work.operations += 1,
                _ => {}
            }
        }
        work.steps += usize::from(!is_alone && self.acts());
        work
    }

    /// Whether it holds a closing tag.
    pub fn is_markup(&self) -> bool {
        self.indexes.iter().any(|&index| {
            self.tokens.syntax(index) == "/"
                && (self.before(index) == "<" || self.after(index) == ">")
        })
    }

    /// The string that it returns or assigns, as opposed to one that it passes to a call.
    pub fn text_value(&self) -> Option<usize> {
        self.indexes.iter().copied().find(|&index| {
            self.tokens.kind(index) == Kind::String
                && (index == self.indexes[0]
                    || matches!(self.before(index), "return" | "=>" | "->" | "=" | "?" | ":"))
        })
    }

    /// The `=` of `a = b`, but not of `f(a = b)`.
    pub fn assignment(&self) -> Option<usize> {
        let mut depth = 0;
        for &index in &self.indexes {
            depth += self.tokens.nesting(index);
            let syntax = self.tokens.syntax(index);
            if depth == 0
                && (matches!(syntax, "=" | ":=") || (syntax == "<" && self.after(index) == "-"))
            {
                return Some(index);
            }
        }
        None
    }

    /// Whether it starts with a name, as `total = 1` and `run()` do and `class A` does not.
    pub fn starts_with_operand(&self) -> bool {
        let first = self.indexes[0];
        self.tokens.kind(first) == Kind::Name
            || matches!(self.tokens.syntax(first), "this" | "self" | "await" | "$")
    }

    /// `a = b`, `int a`, `return a` and `else {` do not.
    fn acts(&self) -> bool {
        let calls_or_indexes = |&index: &usize| {
            matches!(self.tokens.syntax(index), "(" | "[")
                && (self.follows_operand(index) || self.before(index) == "!")
        };
        // Ruby and shells call without parentheses.
        let is_command = self.starts_with_operand()
            && self.assignment().is_none()
            && self.tokens.syntax(self.indexes[self.indexes.len() - 1]) != ";";
        is_command || self.language.has_only_commands() || self.indexes.iter().any(calls_or_indexes)
    }

    /// Rust also has `impl A for B` and `for<'a>`.
    fn is_loop(&self, index: usize) -> bool {
        let mut earlier = self.indexes.iter().take_while(|&&other| other < index);
        self.after(index) != "<" && !earlier.any(|&other| self.tokens.syntax(other) == "impl")
    }

    /// Whether all that the condition does is leave. The way out is in this statement, as in
    /// `return if done`, or opens the next.
    fn is_guard(&self, index: usize) -> bool {
        let leaves = |index| {
            matches!(
                self.tokens.syntax_at(index),
                "return" | "throw" | "raise" | "continue" | "break" | "next"
            )
        };
        let last = self.indexes[self.indexes.len() - 1];
        let mut following = last + 1..self.tokens.len();
        let next = following.find(|&next| !self.tokens.kind(next).is_layout());
        let opens_block = self.tokens.syntax(last) != ";" && self.tokens.syntax(last) != "}";
        // In `a if b else c` it only picks a value.
        let picks_value = index > self.indexes[0]
            && self.follows_operand(index)
            && self
                .indexes
                .iter()
                .any(|&other| other > index && self.tokens.syntax(other) == "else");
        picks_value
            || self.indexes.iter().copied().any(leaves)
            || (opens_block && next.is_some_and(leaves))
    }

    /// A dispatch counts once, not again for each arm. Ruby, Bash and Haskell start one with `case`,
    /// which then has no `:` or arrow.
    fn is_dispatch(&self, index: usize) -> bool {
        let is_arm = || {
            self.indexes
                .iter()
                .any(|&at| matches!(self.tokens.syntax(at), ":" | "=>" | "->"))
        };
        match self.tokens.syntax(index) {
            "case" => !is_arm(),
            "when" => matches!(self.after(index), "(" | "{"),
            _ => true,
        }
    }

    /// Not the `?` of `a?.b`, `a?: T`, `f()?` or `List<?>`.
    fn is_ternary(&self, index: usize) -> bool {
        let has_colon = || {
            self.indexes
                .iter()
                .any(|&at| at > index && self.tokens.syntax(at) == ":")
        };
        self.follows_operand(index)
            && !matches!(
                self.after(index),
                "." | ":" | ";" | "," | ")" | ">" | "=" | "}"
            )
            && has_colon()
    }

    fn is_chain_link(&self, dot: usize) -> bool {
        matches!(self.before(dot), ")" | "?") && matches!(self.tokens.syntax_at(dot + 2), "(" | "{")
    }

    /// `<`, `>` and `|` are left out, as they are more often part of a type. Nor does it count to
    /// join texts, or to test for nothing.
    fn is_operation(&self, index: usize) -> bool {
        let is_text = |at: usize| at < self.tokens.len() && self.tokens.kind(at) == Kind::String;
        match self.tokens.syntax(index) {
            "+=" | "-=" | "*=" | "/=" | "%=" | "|=" | "&=" | "^=" | "<<=" | "++" | "--" => true,
            "&&" | "||" | "and" | "or" | "??" | "<=" | ">=" => self.follows_operand(index),
            "==" | "!=" | "===" | "!==" => !matches!(
                self.after(index),
                "nil" | "null" | "NULL" | "nullptr" | "None" | "undefined"
            ),
            "+" | "-" | "*" | "/" | "%" | "**" | "//" | "<<" | "^" | "&" => {
                self.follows_operand(index)
                    && !is_text(index - 1)
                    && !is_text(index + 1)
                    && !matches!(self.after(index), ")" | "," | ">")
            }
            _ => false,
        }
    }

    fn follows_operand(&self, index: usize) -> bool {
        index > 0 && matches!(self.before(index), "" | ")" | "]" | "this" | "self")
    }

    fn before(&self, index: usize) -> &str {
        index
            .checked_sub(1)
            .map_or("", |index| self.tokens.syntax(index))
    }

    fn after(&self, index: usize) -> &str {
        self.tokens.syntax_at(index + 1)
    }
}
