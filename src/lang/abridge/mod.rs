//! A shorter text with the same statements, functions and imports, which is much cheaper to parse.
//!
//! Comments go, strings become `""`, chains like `a.b + 1` become one name, and brackets and values
//! that can hold no statement are emptied. The scanner finds all these by spelling, and may be fooled, as by
//! a quote in a regular expression. So the marks count only if the short text parses without an error, and
//! the parser too sees code at every cut.

use std::ops::Range;

use super::marks::Marks;
use super::scan::{Lexeme, Scanned};
use super::syntax::{Abridging, Syntax};
use super::tokens::Kind;

#[derive(Default)]
pub struct Abridged {
    pub text: String,
    /// Where each stretch of the short text starts, and where it starts in the original.
    anchors: Vec<(usize, usize)>,
    cuts: Vec<Cut>,
}

/// What stands in the short text in the place of something else.
struct Cut {
    bytes: Range<usize>,
    is_string: bool,
}

/// A bracket or value that has not closed, and how long the lists were just after it.
struct Open {
    lexeme: usize,
    text: usize,
    anchors: usize,
    cuts: usize,
}

pub struct Abridger<'a> {
    pub syntax: &'static Syntax,
    pub rules: &'static Abridging,
    pub text: &'a str,
    /// Without help from the parser.
    pub scanned: &'a Scanned,
}

impl Abridger<'_> {
    /// `None` if a comment may hold another, so that spelling does not show its end.
    pub fn run(&self, is_keyword: impl Fn(&str) -> bool) -> Option<Abridged> {
        if self
            .scanned
            .comments
            .iter()
            .any(|comment| self.may_nest(&self.text[comment.clone()]))
        {
            return None;
        }
        let mut short = Abridged::default();
        let mut comments = self.scanned.comments.iter().peekable();
        // Only the brackets that have held nothing of interest so far.
        let mut open: Vec<Open> = Vec::new();
        let (mut lexemes, mut end) = (self.scanned.lexemes.iter().enumerate(), 0);
        while let Some((index, lexeme)) = lexemes.next() {
            let (bytes, spelling) = (&lexeme.bytes, self.spelling(index));
            let follows_comment =
                std::iter::from_fn(|| comments.next_if(|c| c.start < bytes.start)).count() > 0;
            let gap = self.layout(lexeme, std::mem::replace(&mut end, bytes.end));
            if follows_comment {
                short.cut(gap, false)
            } else {
                short.text.push_str(gap)
            }

            let operator = if lexeme.kind == Kind::Operator {
                spelling
            } else {
                ""
            };
            if matches!(operator, ")" | "]" | "}" | ";")
                && let Some(opened) = open.pop()
                && let Some(filler) = self.filler(opened.lexeme, index, &is_keyword)
            {
                short.rewind(&opened);
                short.cut(filler, false);
            }
            short.anchor(0, bytes.start);
            if lexeme.kind == Kind::String && self.is_plain_string(index) {
                short.anchor(1, bytes.end - 1);
                short.cut("\"\"", true);
                continue;
            }
            if let Some((_, last)) = lexemes
                .by_ref()
                .take(self.chain_tail(index, &is_keyword))
                .last()
            {
                end = last.bytes.end;
                short.anchor(1, end - 1);
                short.cut("xx", false);
                continue;
            }
            short.text.push_str(spelling);
            if lexeme.kind == Kind::String
                || (!operator.is_empty() && self.is_structural(index, !open.is_empty()))
            {
                open.clear();
            } else if matches!(operator, "(" | "[" | "{")
                || (open.is_empty() && self.rules.value_after.contains(&spelling))
            {
                let (text, anchors, cuts) =
                    (short.text.len(), short.anchors.len(), short.cuts.len());
                open.push(Open {
                    lexeme: index,
                    text,
                    anchors,
                    cuts,
                });
            }
        }
        Some(short)
    }

    fn spelling(&self, index: usize) -> &str {
        &self.text[self.scanned.lexemes[index].bytes.clone()]
    }

    fn may_nest(&self, comment: &str) -> bool {
        let nests = |(open, _): (&str, _)| {
            comment
                .strip_prefix(open)
                .is_some_and(|inside| inside.contains(open))
        };
        self.rules.comments_nest && self.syntax.fallback.block_comment.is_some_and(nests)
    }

    /// What must stay of the white space and comments between `from` and a lexeme.
    fn layout(&self, lexeme: &Lexeme, from: usize) -> &str {
        let gap = &self.text[from..lexeme.bytes.start];
        match self.syntax.indented {
            _ if gap.is_empty() => "",
            Some(_) if lexeme.starts_line => &gap[gap.rfind('\n').unwrap_or(0)..],
            None if lexeme.starts_line || gap.contains('\n') => "\n",
            _ => " ",
        }
    }

    /// Whether no bracket around this operator may be emptied.
    fn is_structural(&self, index: usize, is_in_value: bool) -> bool {
        // Between statements, a block can follow a colon or a brace.
        let opens_data =
            |before| self.rules.data_after.contains(&before) && (is_in_value || before == "=");
        match self.spelling(index) {
            ";" => true,
            "{" if index > 0 && opens_data(self.spelling(index - 1)) => false,
            operator => self.rules.structural.contains(&operator),
        }
    }

    /// A word right before a quote may be a prefix that the scanner does not know.
    fn is_plain_string(&self, index: usize) -> bool {
        let lexemes = &self.scanned.lexemes;
        let touches = |before: &Lexeme| {
            before.kind != Kind::Operator && before.bytes.end == lexemes[index].bytes.start
        };
        !(self.syntax.interpolates)(self.spelling(index))
            && !lexemes[..index].last().is_some_and(touches)
    }

    /// The number of lexemes after this one that continue it, on its line, to a chain like `2 * self.size + 1`.
    fn chain_tail(&self, index: usize, is_keyword: impl Fn(&str) -> bool) -> usize {
        let is_operand = |at: usize| match self.scanned.lexemes[at].kind {
            Kind::Name => {
                matches!(self.spelling(at), "this" | "self") || !is_keyword(self.spelling(at))
            }
            kind => kind == Kind::Number,
        };
        let continues = |&at: &usize| match &self.scanned.lexemes[at..] {
            [
                left,
                Lexeme {
                    kind: Kind::Operator,
                    ..
                },
                right,
                ..,
            ] => {
                let between = &self.text.as_bytes()[left.bytes.end..right.bytes.start];
                matches!(
                    between,
                    b"." | [b'+' | b'-' | b'*'] | [b' ', b'+' | b'-' | b'*' | b'/', b' ']
                ) && is_operand(at + 2)
            }
            _ => false,
        };
        let len = 2 * (index..).step_by(2).take_while(continues).count();
        if len > 0 && is_operand(index) { len } else { 0 }
    }

    /// What may stand between two brackets instead of their contents.
    fn filler(
        &self,
        open: usize,
        close: usize,
        is_keyword: impl Fn(&str) -> bool,
    ) -> Option<&'static str> {
        let word = open
            .checked_sub(1)
            .filter(|&before| self.scanned.lexemes[before].kind == Kind::Name);
        match (
            word.map(|before| self.spelling(before)),
            self.spelling(open),
            self.spelling(close),
        ) {
            (Some(word), "(", _) if self.rules.kept_after.contains(&word) => None,
            (Some(word), "(", ")") if !is_keyword(word) => Some(""),
            (_, "(", ")") | (_, "[", "]") | (_, "{", "}") if close - open > 2 => Some("x"),
            (_, start, ";") if close - open > 2 && self.rules.value_after.contains(&start) => {
                Some(" x")
            }
            _ => None,
        }
    }
}

impl Abridged {
    /// Notes where the byte that comes `ahead` bytes after the present end lies in the original.
    fn anchor(&mut self, ahead: usize, original: usize) {
        let at = self.text.len() + ahead;
        if self
            .anchors
            .last()
            .is_none_or(|&(start, origin)| origin + at - start != original)
        {
            self.anchors.push((at, original));
        }
    }

    fn cut(&mut self, replacement: &str, is_string: bool) {
        self.cuts.push(Cut {
            bytes: self.text.len()..self.text.len() + replacement.len(),
            is_string,
        });
        self.text.push_str(replacement);
    }

    fn rewind(&mut self, to: &Open) {
        self.text.truncate(to.text);
        self.anchors.truncate(to.anchors);
        self.cuts.truncate(to.cuts);
    }

    /// Whether a statement has a character without which there is no string, block, function or attribute in it.
    pub fn may_have_marks(&self, statement: Range<usize>) -> bool {
        self.text.as_bytes()[statement]
            .iter()
            .any(|byte| matches!(byte, b'"' | b'\'' | b'`' | b'/' | b'{' | b':' | b'>' | b'#'))
    }

    /// The marks of the original, if those of the short text bear out every cut.
    pub fn restore(&self, mut marks: Marks) -> Option<Marks> {
        let mut atoms = marks.atoms.iter().map(|atom| &atom.bytes).peekable();
        let is_confirmed = |cut: &Cut| {
            while atoms.next_if(|atom| atom.end <= cut.bytes.start).is_some() {}
            atoms
                .peek()
                .copied()
                .filter(|atom| atom.start < cut.bytes.end)
                == cut.is_string.then_some(&cut.bytes)
        };
        if marks.has_errors || !self.cuts.iter().all(is_confirmed) {
            return None;
        }
        for range in marks.ranges_mut() {
            *range = self.original(range.start)..self.original(range.end.saturating_sub(1)) + 1;
        }
        Some(marks)
    }

    fn original(&self, at: usize) -> usize {
        let before = &self.anchors[..self.anchors.partition_point(|&(start, _)| start <= at)];
        before
            .last()
            .map_or(at, |&(start, origin)| origin + at - start)
    }
}
