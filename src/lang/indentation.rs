//! Block structure for languages that express it by indentation.
//!
//! The usual way is one dedent for each block that a line closes. But a fragment does not show how
//! many blocks lie around it, so it cannot count them. Instead each block is a parameter: it
//! follows the indent that opens it, and the one dedent that closes it with all blocks inside.
//!
//! ```text
//!                 in the file    in a fragment from `if b:` on
//! if a:
//!     if b:       indent A
//!         f()     indent B       indent X
//! g()             dedent A       dedent Y
//! ```
//!
//! The fragment never saw `Y` open, so that is a parameter without an earlier occurrence. So is `A`
//! in the same lines of the file, and the two match. Widths are only compared with each other, so
//! code matches whether it is indented by tabs or by spaces.

use super::scan::Lexeme;
use super::syntax::lists;
use super::tokens::Kind;

const TAB_WIDTH: usize = 8;
/// How many widths are tried for a fragment's first statement. Each costs a search.
const MOST_WIDTHS: usize = 6;
/// How many of the statements below it may lend their width to one that has none.
const NEARBY_STATEMENTS: usize = 3;

/// An indent or dedent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    /// The index of the lexeme before which it stands.
    pub before: usize,
    pub kind: Kind,
    /// The same number for the indent and the dedent of one block.
    pub block: u32,
}

pub struct Lines<'a> {
    pub text: &'a str,
    pub lexemes: &'a [Lexeme],
    /// Keywords that never stand inside brackets.
    pub statement_keywords: &'static str,
}

/// In lexeme indexes.
#[derive(Default)]
struct Statements {
    /// The lexemes that start a line outside brackets.
    starts: Vec<usize>,
    /// The last bracket that closes without having opened, like the `)` of `b, c)`.
    last_unopened: Option<usize>,
}

struct OpenBlock {
    id: u32,
    /// The width of the statement that opened it.
    outer_width: usize,
}

impl Lines<'_> {
    pub fn file_shifts(&self) -> Vec<Shift> {
        self.shifts(0, &self.statements().starts)
    }

    /// One list for each way to read the fragment, the likeliest first.
    ///
    /// The readings differ in how far the first statement is indented. A selection may have left
    /// out that indentation, or may begin inside brackets, below the statement's first line.
    pub fn fragment_shifts(&self) -> Vec<Vec<Shift>> {
        let Statements {
            starts,
            last_unopened,
        } = self.statements();
        // All lines up to an unopened bracket belong to the first statement.
        let in_first = starts.partition_point(|&start| start <= last_unopened.unwrap_or(0));
        let later = &starts[in_first..];
        let starts_in_brackets = last_unopened.is_some();

        let shown = self.least_width_before(later.first().copied().unwrap_or(self.lexemes.len()));
        let mut widths = vec![shown];
        if starts_in_brackets {
            widths.extend(self.hidden_widths(shown, later));
        } else if shown == 0 {
            widths.extend(self.lost_widths(later));
        }
        widths.truncate(MOST_WIDTHS);

        let mut readings: Vec<_> = widths
            .iter()
            .map(|&width| self.shifts(width, later))
            .collect();
        // All of the fragment may lie inside brackets, where indentation means nothing.
        if starts_in_brackets || later.iter().any(|&start| self.looks_continued(start)) {
            readings.push(Vec::new());
        }
        readings.dedup();
        readings
    }

    /// The width of the least indented line that starts before this lexeme.
    fn least_width_before(&self, end: usize) -> usize {
        let line_starts = (0..end).filter(|&index| self.lexemes[index].starts_line);
        line_starts
            .map(|index| self.width(index))
            .min()
            .unwrap_or(0)
    }

    /// The other widths that a statement may have if the fragment begins inside its brackets.
    fn hidden_widths(&self, shown: usize, later: &[usize]) -> Vec<usize> {
        let later_widths = later.iter().map(|&start| self.width(start));
        if shown == 0 {
            // It may also have lost its indentation.
            let nearby = later_widths.take(NEARBY_STATEMENTS);
            return nearby.filter(|&width| width > 0).collect();
        }
        // Lines inside brackets usually lie deeper than their statement.
        let mut widths: Vec<usize> = later_widths.filter(|&width| width < shown).collect();
        widths.sort_unstable_by(|a, b| b.cmp(a));
        widths.dedup();
        widths
    }

    /// A selection often starts at the first word of its line. If the statements that follow cannot
    /// stand below one without indentation, these are the widths that it may have had.
    fn lost_widths(&self, later: &[usize]) -> Vec<usize> {
        let Some((&second, others)) = later.split_first() else {
            return Vec::new();
        };
        let second_width = self.width(second);
        if second_width == 0 {
            return Vec::new();
        }
        if self.spelling(second - 1) != ":" {
            // The first statement opens no block, so it stood level with the second, or deeper.
            return vec![second_width, second_width + 1];
        }
        // It opens a block. The line that ends the block stood level with it, or further out.
        let mut widths = others.iter().map(|&start| self.width(start));
        match widths.find(|&width| width < second_width) {
            Some(outer) if outer > 0 => vec![outer, second_width - 1],
            _ => Vec::new(),
        }
    }

    /// Whether the line that starts at this lexeme reads like the inside of brackets, as it does
    /// after a comma or when it starts with `and`.
    fn looks_continued(&self, index: usize) -> bool {
        let is_infix = |index: usize| {
            self.lexemes[index].kind == Kind::Operator
                && !"()[]{}:@...".contains(self.spelling(index))
        };
        is_infix(index - 1) || is_infix(index) || lists("and or .", self.spelling(index))
    }

    /// Nothing for a string, because the piece between two interpolations can look like a bracket.
    fn spelling(&self, index: usize) -> &str {
        let Lexeme { kind, bytes, .. } = &self.lexemes[index];
        if *kind == Kind::String {
            ""
        } else {
            &self.text[bytes.clone()]
        }
    }

    fn statements(&self) -> Statements {
        let mut statements = Statements::default();
        let mut depth = 0usize;
        for (index, lexeme) in self.lexemes.iter().enumerate() {
            // A bracket left open must not take the structure from the rest of the file.
            if lexeme.starts_line && (depth == 0 || self.is_statement_keyword(index)) {
                depth = 0;
                statements.starts.push(index);
            }
            if lexeme.kind != Kind::Operator {
                continue;
            }
            match self.text.as_bytes()[lexeme.bytes.start] {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth == 0 => statements.last_unopened = Some(index),
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
        }
        statements
    }

    fn is_statement_keyword(&self, index: usize) -> bool {
        self.lexemes[index].kind == Kind::Name
            && lists(self.statement_keywords, self.spelling(index))
    }

    /// How far a lexeme stands from the start of its line.
    fn width(&self, index: usize) -> usize {
        let before = &self.text[..self.lexemes[index].bytes.start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let mut width = 0;
        for byte in before[line_start..].bytes() {
            if byte == b'\t' {
                width += TAB_WIDTH - width % TAB_WIDTH;
            } else {
                width += 1;
            }
        }
        width
    }

    /// The shifts before the statements at `starts`, if the one before them has `first_width`.
    fn shifts(&self, first_width: usize, starts: &[usize]) -> Vec<Shift> {
        let mut shifts = Vec::new();
        let mut open = Vec::new();
        let mut previous_width = first_width;
        for &before in starts {
            let width = self.width(before);
            let new_id = shifts.len() as u32;
            if before > 0 && width > previous_width && self.spelling(before - 1) == ":" {
                open.push(OpenBlock {
                    id: new_id,
                    outer_width: previous_width,
                });
                shifts.push(Shift {
                    before,
                    kind: Kind::Indent,
                    block: new_id,
                });
            } else if width < previous_width {
                let block = close_blocks(&mut open, width).unwrap_or(new_id);
                shifts.push(Shift {
                    before,
                    kind: Kind::Dedent,
                    block,
                });
            }
            previous_width = width;
        }
        shifts
    }
}

/// Closes the blocks that a statement of this width ends, and gives the outermost of them. `None`
/// if that one opened before the text began.
fn close_blocks(open: &mut Vec<OpenBlock>, width: usize) -> Option<u32> {
    while let Some(block) = open.pop() {
        if block.outer_width <= width {
            return Some(block.id);
        }
    }
    None
}
