//! What the parse tree says about a text: comments, strings and statements, as byte ranges.

use std::ops::Range;

/// A stretch that the scanner must not split: a comment, a string, or a piece of a string.
///
/// A string with code inside has several. Those of `f"a{x}b"` are `f"a{` and `}b"`.
#[derive(Clone)]
pub struct Atom {
    pub bytes: Range<usize>,
    pub is_comment: bool,
}

/// Each list is in the order of its starts.
#[derive(Default)]
pub struct Marks {
    pub atoms: Vec<Atom>,
    pub imports: Vec<Range<usize>>,
    pub functions: Vec<Range<usize>>,
    pub statements: Vec<Range<usize>>,
    /// Where names are introduced. Only for an outline, which also has more statements.
    pub declarations: Vec<usize>,
    /// Whether the parser met a syntax error anywhere.
    pub has_errors: bool,
    /// Whether it met none, but a macro has misled it.
    pub is_misread: bool,
}

impl Marks {
    /// The marks of a text without a grammar: each line is a statement.
    pub fn of_lines(text: &str) -> Self {
        let mut marks = Self::default();
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            marks.statements.push(start..start + line.len());
            start += line.len();
        }
        marks
    }

    fn ranges_mut(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        let atoms = self.atoms.iter_mut().map(|atom| &mut atom.bytes);
        atoms
            .chain(&mut self.imports)
            .chain(&mut self.functions)
            .chain(&mut self.statements)
    }

    /// Makes the marks relative to what follows the first `len` bytes, such as an added `<?php `.
    pub fn drop_prefix(&mut self, len: usize) {
        self.atoms.retain(|atom| atom.bytes.start >= len);
        for range in self.ranges_mut() {
            *range = range.start.saturating_sub(len)..range.end.saturating_sub(len);
        }
        for offset in &mut self.declarations {
            *offset = offset.saturating_sub(len);
        }
    }
}
