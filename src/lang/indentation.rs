//! Block structure for languages that express it by indentation.
//!
//! A fragment does not show how many blocks lie around it, so it cannot count the blocks that a line
//! closes. Instead each block is a parameter: it follows the indent that opens it, and the dedent that
//! closes it together with all blocks inside. A block opened before the fragment is then a parameter
//! without an earlier occurrence, as it is in the matching part of the file.

use super::scan::Lexeme;
use super::syntax::lists;
use super::tokens::Kind;

/// An indent or dedent before the lexeme with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shift {
    pub before: usize,
    pub kind: Kind,
    pub block: u32,
}

pub struct Lines<'a> {
    pub text: &'a str,
    pub lexemes: &'a [Lexeme],
    pub statement_keywords: &'static str,
}

impl Lines<'_> {
    pub fn file_shifts(&self) -> Vec<Shift> {
        self.shifts(0, &self.statement_starts().0)
    }

    /// One list for each way to read the fragment, the likeliest first.
    ///
    /// A fragment may begin inside brackets. It then hides how far its first statement is indented,
    /// and perhaps that there are brackets at all.
    pub fn fragment_shifts(&self) -> Vec<Vec<Shift>> {
        let (starts, last_unopened) = self.statement_starts();
        let starts =
            &starts[starts.partition_point(|&start| start <= last_unopened.unwrap_or(0))..];
        let first_lines = (0..starts.first().copied().unwrap_or(self.lexemes.len()))
            .filter(|&i| self.lexemes[i].starts_line);
        let own = first_lines
            .map(|index| self.width(index))
            .min()
            .unwrap_or(0);
        let mut widths = vec![own];
        if last_unopened.is_some() {
            widths.extend(
                starts
                    .iter()
                    .map(|&start| self.width(start))
                    .filter(|&width| width < own),
            );
            widths.sort_unstable_by(|a, b| b.cmp(a));
            widths.dedup();
            // It may also have lost its indentation.
            widths.extend(
                starts
                    .iter()
                    .take(3)
                    .map(|&start| self.width(start))
                    .filter(|&width| own == 0 && width > 0),
            );
        } else if own == 0 {
            widths.extend(self.lost_widths(starts));
        }
        let mut readings: Vec<_> = widths
            .into_iter()
            .take(6)
            .map(|width| self.shifts(width, starts))
            .collect();
        if last_unopened.is_some() || starts.iter().any(|&start| self.looks_continued(start)) {
            readings.push(Vec::new());
        }
        readings.dedup();
        readings
    }

    /// A selection often starts at the first word of its line. If the statements that follow cannot stand
    /// below one without indentation, these are the widths that it may have had.
    fn lost_widths(&self, starts: &[usize]) -> Vec<usize> {
        let Some((&second, later)) = starts
            .split_first()
            .filter(|(second, _)| self.width(**second) > 0)
        else {
            return Vec::new();
        };
        let next = self.width(second);
        if self.spelling(second - 1) != ":" {
            return vec![next, next + 1];
        }
        let outer = later
            .iter()
            .map(|&start| self.width(start))
            .find(|&width| width < next)
            .filter(|&width| width > 0);
        outer.map_or_else(Vec::new, |outer| vec![outer, next - 1])
    }

    /// Whether the line that starts at this lexeme reads like the inside of brackets.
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

    /// The lexemes that start a line outside brackets, and the last bracket that closes without having opened.
    fn statement_starts(&self) -> (Vec<usize>, Option<usize>) {
        let (mut starts, mut last_unopened, mut depth) = (Vec::new(), None, 0usize);
        for (index, lexeme) in self.lexemes.iter().enumerate() {
            // A bracket left open must not take the structure from the rest of the file.
            let is_keyword = || {
                lexeme.kind == Kind::Name && lists(self.statement_keywords, self.spelling(index))
            };
            if lexeme.starts_line && (depth == 0 || is_keyword()) {
                depth = 0;
                starts.push(index);
            }
            match (lexeme.kind, self.text.as_bytes()[lexeme.bytes.start]) {
                (Kind::Operator, b'(' | b'[' | b'{') => depth += 1,
                (Kind::Operator, b')' | b']' | b'}') if depth == 0 => last_unopened = Some(index),
                (Kind::Operator, b')' | b']' | b'}') => depth -= 1,
                _ => {}
            }
        }
        (starts, last_unopened)
    }

    fn width(&self, index: usize) -> usize {
        let before = &self.text[..self.lexemes[index].bytes.start];
        let indent = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        indent.bytes().fold(0, |width, byte| {
            if byte == b'\t' {
                width / 8 * 8 + 8
            } else {
                width + 1
            }
        })
    }

    fn shifts(&self, mut width: usize, starts: &[usize]) -> Vec<Shift> {
        let mut shifts = Vec::new();
        // Each open block, with the width of the statement that opened it.
        let mut open: Vec<(u32, usize)> = Vec::new();
        for &before in starts {
            let previous = std::mem::replace(&mut width, self.width(before));
            let fresh = shifts.len() as u32;
            if before > 0 && width > previous && self.spelling(before - 1) == ":" {
                open.push((fresh, previous));
                shifts.push(Shift {
                    before,
                    kind: Kind::Indent,
                    block: fresh,
                });
            } else if width < previous {
                let outermost =
                    std::iter::from_fn(|| open.pop()).find(|&(_, outer)| outer <= width);
                let block = outermost.map_or(fresh, |(block, _)| block);
                shifts.push(Shift {
                    before,
                    kind: Kind::Dedent,
                    block,
                });
            }
        }
        shifts
    }
}
