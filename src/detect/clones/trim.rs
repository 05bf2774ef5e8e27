//! Cuts a match back to whole statements.
//!
//! A maximal match starts and ends wherever two texts happen to differ, but a reader wants code
//! that could be moved into a function:
//!
//! ```text
//! match:    a, b); x = f(y); g(x); if (
//! trimmed:         x = f(y); g(x);
//! ```
//!
//! [`trim`] lists the cuts. Part of a statement or of a function survives if it would be a clone on
//! its own, as the arguments of a long call can be.
//!
//! Invariant: the result lies inside the given range. It may be empty.

use std::ops::Range;

use super::CloneOptions;
use super::file::File;
use crate::detect::interrupt;
use crate::lang::{Flag, Function, Kind, Tokens};

/// The sensible part of `range`, which may be empty.
pub fn trim(file: &File, range: Range<usize>, options: &CloneOptions) -> Range<usize> {
    interrupt::check();
    let mut trimmer = Trimmer {
        file,
        tokens: file.tokens(),
        options,
        start: range.start,
        end: range.end,
    };
    trimmer.cut_partial_first_statement();
    trimmer.cut_partial_last_statement();
    trimmer.cut_end_of_previous_function();
    trimmer.cut_start_of_next_function();
    trimmer.cut_scraps_of_other_blocks();
    trimmer.cut_trailing_filler();
    trimmer.start..trimmer.end
}

/// A range of a file, as it shrinks.
struct Trimmer<'a> {
    file: &'a File,
    tokens: &'a Tokens,
    options: &'a CloneOptions,
    start: usize,
    end: usize,
}

impl Trimmer<'_> {
    /// Drops the `a, b);` of `a, b); x = 1;`.
    fn cut_partial_first_statement(&mut self) {
        let whole = self.next_statement_start(self.start);
        let first_operand = (self.start..whole).find(|&index| self.is_operand(index));
        self.start = match first_operand {
            Some(first) if self.is_clone(first..whole) || self.opens_function(first) => first,
            _ => whole,
        };
    }

    /// Drops the `if (a` of `x = 1; if (a`.
    fn cut_partial_last_statement(&mut self) {
        let whole = self.last_statement_end(self.end);
        let may_end_part =
            |&end: &usize| self.is_operand(end - 1) || self.tokens.nesting(end - 1) < 0;
        let part_end = (whole + 1..=self.end).rfind(may_end_part);
        self.end = match part_end {
            Some(end) if self.is_clone(whole..end) && !self.is_signature(whole..end) => end,
            _ => whole,
        };
    }

    /// Drops the `return x; }` of `return x; } function g() { ... }`.
    fn cut_end_of_previous_function(&mut self) {
        let tokens = self.tokens;
        let outermost_cut = tokens
            .functions_around(self.start)
            .filter(|function| function.end < self.end)
            .filter(|function| (function.start..self.start).any(|index| !self.is_import(index)))
            .last();
        let Some(previous) = outermost_cut else {
            return;
        };
        if self.is_clone(self.start..previous.end) || self.opens_function(self.start) {
            return;
        }
        // A callback is part of the function around it, and not its neighbour.
        let is_neighbour = tokens
            .functions_around(self.end.saturating_sub(1))
            .all(|function| function.start >= previous.end);
        if is_neighbour {
            self.start = self.next_statement_start(previous.end);
        }
    }

    /// Drops the `function g() { x = 1;` of `function f() { ... } function g() { x = 1;`.
    fn cut_start_of_next_function(&mut self) {
        let tokens = self.tokens;
        let outermost_cut = tokens
            .functions_around(self.end.saturating_sub(1))
            .filter(|function| function.start > self.start && function.end > self.end)
            .last();
        let Some(next) = outermost_cut else {
            return;
        };
        if self.is_clone(next.start..self.end) {
            return;
        }
        let is_neighbour = tokens
            .functions_around(next.start - 1)
            .all(|function| function.end <= next.start);
        if is_neighbour {
            self.end = self.last_statement_end(next.start);
        }
    }

    /// Drops the `break; }` of `break; } x = 1;` and the `if (a) { f();` of `x = 1; if (a) { f();`.
    /// So few tokens of another block match by chance.
    fn cut_scraps_of_other_blocks(&mut self) {
        let slack = self.options.slack();
        // Each cut can part another bracket from its partner.
        while let Some(&closer) = self
            .strays(self.start..self.end.min(self.start + slack))
            .closers
            .first()
        {
            self.start = self.next_statement_start(closer + 1);
        }
        while let Some(&opener) = self
            .strays(self.end.saturating_sub(slack).max(self.start)..self.end)
            .openers
            .last()
        {
            self.end = self.last_statement_end(opener);
        }
    }

    /// Drops from the end what says nothing: stray closers, indentation and imports.
    fn cut_trailing_filler(&mut self) {
        let mut closers = self.strays(self.start..self.end).closers;
        while self.end > self.start {
            let last = self.end - 1;
            if closers.last() == Some(&last) {
                closers.pop();
            } else if !self.tokens.kind(last).is_layout() && !self.is_import(last) {
                break;
            }
            self.end = last;
        }
    }

    /// The first start of a statement at or after `from`, or else the end of the range. A
    /// statement that opens with attributes starts after them.
    fn next_statement_start(&self, from: usize) -> usize {
        let mut is_pending = false;
        for index in from..self.end {
            is_pending |= starts_statement(self.tokens, index);
            if is_pending && self.file.counts(index) && self.tokens.nesting(index) >= 0 {
                return index;
            }
            is_pending &= self.is_import(index);
        }
        self.end
    }

    fn strays(&self, range: Range<usize>) -> Strays {
        Strays::of(self.tokens, range, self.options)
    }

    fn is_import(&self, index: usize) -> bool {
        self.tokens.has(index, Flag::InImport) && !self.file.counts(index)
    }

    /// The last end of a statement at or before `to`, or else the start of the range.
    fn last_statement_end(&self, to: usize) -> usize {
        (self.start + 1..=to)
            .rfind(|&end| ends_statement(self.tokens, end) || self.ends_with_word(end))
            .unwrap_or(self.start)
    }

    /// Whether a function ends at `end` with the word `end`, as in Ruby.
    fn ends_with_word(&self, end: usize) -> bool {
        !self.options.for_old_baseline
            && self.tokens.syntax(end - 1) == "end"
            && self
                .tokens
                .functions_around(end - 1)
                .any(|function| function.end == end)
    }

    /// Whether the range holds a function from `first` on, and lacks only what stands before its
    /// parameters. A copy often has other modifiers or attributes than its original.
    fn opens_function(&self, first: usize) -> bool {
        !self.options.for_old_baseline
            && Function::around(self.tokens, first).any(|function| {
                first < function.body
                    && function.end <= self.end
                    && self.tokens.first_unopened(first..function.body).is_none()
                    && (first..function.body).any(|index| self.tokens.syntax(index) == "(")
            })
    }

    fn is_operand(&self, index: usize) -> bool {
        self.tokens.kind(index) != Kind::Operator && self.file.counts(index)
    }

    fn is_clone(&self, part: Range<usize>) -> bool {
        self.file.weight(part) >= self.options.min_tokens()
    }

    /// Whether a function starts in `part` and its `{` does not.
    fn is_signature(&self, mut part: Range<usize>) -> bool {
        let mut functions = self.tokens.functions_around(part.end - 1);
        functions.any(|function| function.start >= part.start)
            && part.all(|index| self.tokens.syntax(index) != "{")
    }
}

/// The brackets, indents and dedents of a range whose partners lie outside it, in order.
///
/// In `a); f(b); g(c` they are the first `)` and the last `(`.
struct Strays {
    closers: Vec<usize>,
    openers: Vec<usize>,
}

impl Strays {
    fn of(tokens: &Tokens, range: Range<usize>, options: &CloneOptions) -> Self {
        let mut strays = Self {
            closers: Vec::new(),
            openers: Vec::new(),
        };
        for index in range.clone() {
            let has_partner = match tokens.kind(index) {
                Kind::Dedent if options.for_old_baseline => strays.openers.pop().is_some(),
                Kind::Dedent => strays.close_blocks(tokens, index),
                Kind::Operator if tokens.nesting(index) < 0 => strays.openers.pop().is_some(),
                kind => {
                    if kind == Kind::Indent || tokens.nesting(index) > 0 {
                        strays.openers.push(index);
                    }
                    true
                }
            };
            if !has_partner {
                strays.closers.push(index);
            }
        }
        if options.for_old_baseline {
            return strays;
        }
        // A block needs no token to end it: it is whole if a dedent or the end of the file follows.
        if range.end == tokens.len() {
            strays
                .openers
                .retain(|&opener| tokens.kind(opener) != Kind::Indent);
        } else if tokens.kind(range.end) == Kind::Dedent {
            strays.close_blocks(tokens, range.end);
        }
        strays
    }

    /// A dedent closes the block that the token after it names, and all blocks inside that.
    /// Returns whether that block was opened in the range.
    fn close_blocks(&mut self, tokens: &Tokens, dedent: usize) -> bool {
        while let Some(opener) = self.openers.pop() {
            if tokens.kind(opener) == Kind::Indent
                && tokens.letter(opener + 1) == tokens.letter(dedent + 1)
            {
                return true;
            }
        }
        false
    }
}

pub fn starts_statement(tokens: &Tokens, index: usize) -> bool {
    if tokens.has(index, Flag::StartsStatement) {
        return true;
    }
    // Inside macros the parser marks no statements. There, a word starts one if it begins a line
    // after a `;` or a `}`.
    let may_start = matches!(tokens.kind(index), Kind::Name | Kind::Keyword)
        && !matches!(tokens.syntax(index), "else" | "catch" | "finally");
    if !may_start {
        return false;
    }
    if index == 0 {
        return true;
    }
    matches!(tokens.syntax(index - 1), ";" | "}")
        && tokens.end(index - 1).line < tokens.start(index).line
}

/// Whether a statement ends just before the token `end`.
fn ends_statement(tokens: &Tokens, end: usize) -> bool {
    if end == tokens.len() {
        return true;
    }
    let last = tokens.syntax(end - 1);
    if last == "}" {
        return true;
    }
    let opens_block = matches!(last, "{" | ":") || tokens.kind(end - 1).is_layout();
    if opens_block {
        return false;
    }
    let block_closes = tokens.syntax(end) == "}" || tokens.kind(end) == Kind::Dedent;
    block_closes || starts_statement(tokens, end)
}
