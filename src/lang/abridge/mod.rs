//! A shorter text with the same statements, functions and imports, which is much cheaper to parse.
//!
//! Tokens come from the scanner. The parser is needed only for its marks, and most of an
//! expression has no bearing on those. In Java:
//!
//! ```text
//! original   if (a.size > 0) { log.warn("full"); add(a, b); } // why
//! abridged   if (x) { xx(); add(); }
//! ```
//!
//! - Comments go, and a string without code inside becomes `""`.
//! - A chain like `a.b + 1` becomes the one name `xx`.
//! - Brackets and values are emptied if they hold no other string and nothing that can start a
//!   statement. That is known only at their end, so their contents are written and then taken back.
//!
//! The scanner finds all these by spelling, and may be fooled, as by a quote in a regular
//! expression. So the marks count only if the short text parses without an error, and the parser
//! too sees code at every cut: see [`ShortText::restore`]. Otherwise the file is parsed in full.
//! The tokens must be the same either way.

mod short_text;
#[cfg(test)]
mod tests;

use super::scan::{Lexeme, Scanned};
use super::syntax::{Abridging, Reserved, Syntax};
use super::tokens::Kind;
use short_text::{Checkpoint, ShortText};

pub struct Abridger<'a> {
    pub syntax: &'static Syntax,
    pub rules: &'static Abridging,
    pub reserved: &'a Reserved,
    pub text: &'a str,
    /// Without help from the parser.
    pub scanned: &'a Scanned,
}

/// A bracket, or a value like that after `return`, that has not closed and may yet be emptied.
struct Open {
    /// The index of the lexeme that opened it.
    lexeme: usize,
    /// The short text just after that lexeme.
    contents: Checkpoint,
}

impl Abridger<'_> {
    /// `None` if a comment may hold another, so that spelling does not show its end.
    pub fn abridge(&self) -> Option<ShortText> {
        let Scanned {
            lexemes, comments, ..
        } = self.scanned;
        if comments
            .iter()
            .any(|bytes| self.may_nest(&self.text[bytes.clone()]))
        {
            return None;
        }
        let mut short = ShortText::default();
        let mut open: Vec<Open> = Vec::new();
        let mut comments = comments.iter().peekable();
        let mut previous_end = 0;
        let mut index = 0;
        while let Some(lexeme) = lexemes.get(index) {
            let mut follows_comment = false;
            while comments
                .next_if(|bytes| bytes.start < lexeme.bytes.start)
                .is_some()
            {
                follows_comment = true;
            }
            let gap = self.gap(previous_end, lexeme);
            if follows_comment {
                short.cut(gap);
            } else {
                short.text.push_str(gap);
            }
            let last = self.write(index, &mut short, &mut open);
            previous_end = lexemes[last].bytes.end;
            index = last + 1;
        }
        Some(short)
    }

    /// Writes a lexeme, or the chain that it starts. Returns the index of the last lexeme used.
    fn write(&self, index: usize, short: &mut ShortText, open: &mut Vec<Open>) -> usize {
        let Lexeme { kind, bytes, .. } = &self.scanned.lexemes[index];
        let spelling = self.spelling(index);
        let is_operator = *kind == Kind::Operator;
        if is_operator
            && matches!(spelling, ")" | "]" | "}" | ";")
            && let Some(opened) = open.pop()
            && let Some(filler) = self.filler(opened.lexeme, index)
        {
            short.rewind(opened.contents);
            short.cut(filler);
        }

        if *kind == Kind::String && self.is_plain_string(index) {
            short.replace_string(bytes.clone());
            return index;
        }
        let last = self.chain_end(index);
        if last > index {
            short.replace_chain(bytes.start..self.scanned.lexemes[last].bytes.end);
            return last;
        }
        short.copy(spelling, bytes.start);

        let is_in_value = !open.is_empty();
        let opens_bracket = is_operator && matches!(spelling, "(" | "[" | "{");
        if *kind == Kind::String || (is_operator && self.is_structural(index, is_in_value)) {
            // The parser must see this lexeme, so nothing around it may be emptied.
            open.clear();
        } else if opens_bracket || (!is_in_value && self.rules.value_after.contains(&spelling)) {
            open.push(Open {
                lexeme: index,
                contents: short.checkpoint(),
            });
        }
        index
    }

    fn spelling(&self, index: usize) -> &str {
        &self.text[self.scanned.lexemes[index].bytes.clone()]
    }

    fn is_reserved(&self, word: &str) -> bool {
        self.reserved.contains_key(word)
    }

    /// In Rust, `/* a /* b */ c */` is one comment, but the scanner stops at the first `*/`.
    fn may_nest(&self, comment: &str) -> bool {
        let Some((open, _)) = self.syntax.fallback.block_comment else {
            return false;
        };
        self.rules.comments_nest
            && comment
                .strip_prefix(open)
                .is_some_and(|inside| inside.contains(open))
    }

    /// What must stay of the white space and comments between `from` and a lexeme: one space or
    /// line end, and the indentation where the language gives it a meaning.
    fn gap(&self, from: usize, lexeme: &Lexeme) -> &str {
        let gap = &self.text[from..lexeme.bytes.start];
        if gap.is_empty() {
            return "";
        }
        match self.syntax.indented {
            Some(_) if lexeme.starts_line => &gap[gap.rfind('\n').unwrap_or(0)..],
            None if lexeme.starts_line || gap.contains('\n') => "\n",
            _ => " ",
        }
    }

    /// Whether no bracket around this operator may be emptied.
    fn is_structural(&self, index: usize, is_in_value: bool) -> bool {
        // The brace opens data in `f({a: {b}})`, but a block in `case 1: {b}`. Outside a value,
        // only `=` leaves no doubt.
        let opens_data =
            |before| self.rules.data_after.contains(&before) && (is_in_value || before == "=");
        match self.spelling(index) {
            ";" => true,
            "{" if index > 0 && opens_data(self.spelling(index - 1)) => false,
            operator => self.rules.structural.contains(&operator),
        }
    }

    /// Whether a string can become `""`. It must hold no code, and no word may touch it: that could
    /// be a prefix that the scanner does not know.
    fn is_plain_string(&self, index: usize) -> bool {
        let lexemes = &self.scanned.lexemes;
        let touches = |before: &Lexeme| {
            before.kind != Kind::Operator && before.bytes.end == lexemes[index].bytes.start
        };
        !(self.syntax.interpolates)(self.spelling(index))
            && !lexemes[..index].last().is_some_and(touches)
    }

    /// The last lexeme of a chain like `2 * self.size + 1`, or `first` if none starts there.
    fn chain_end(&self, first: usize) -> usize {
        let mut last = first;
        while self.has_link_after(last) && self.is_operand(last + 2) {
            last += 2;
        }
        // Asked last, because it costs a look-up and most lexemes have no link after them.
        if last > first && self.is_operand(first) {
            last
        } else {
            first
        }
    }

    /// Whether a dot or an arithmetic operator joins this lexeme to another on the same line.
    fn has_link_after(&self, index: usize) -> bool {
        let [left, link, right, ..] = &self.scanned.lexemes[index..] else {
            return false;
        };
        link.kind == Kind::Operator
            && matches!(
                &self.text.as_bytes()[left.bytes.end..right.bytes.start],
                b"." | [b'+' | b'-' | b'*'] | [b' ', b'+' | b'-' | b'*' | b'/', b' ']
            )
    }

    fn is_operand(&self, index: usize) -> bool {
        match self.scanned.lexemes[index].kind {
            Kind::Name => {
                let word = self.spelling(index);
                matches!(word, "this" | "self") || !self.is_reserved(word)
            }
            kind => kind == Kind::Number,
        }
    }

    /// What may stand between the lexemes `open` and `close`. `None` keeps what is there.
    fn filler(&self, open: usize, close: usize) -> Option<&'static str> {
        let opener = self.spelling(open);
        let closer = self.spelling(close);
        if opener == "(" && open > 0 && self.scanned.lexemes[open - 1].kind == Kind::Name {
            let word = self.spelling(open - 1);
            if self.rules.kept_after.contains(&word) {
                return None;
            }
            // A call can do without arguments, whereas `if ()` would not parse.
            if closer == ")" && !self.is_reserved(word) {
                return Some("");
            }
        }
        let lexemes_inside = close - open - 1;
        if lexemes_inside <= 1 {
            return None;
        }
        match (opener, closer) {
            ("(", ")") | ("[", "]") | ("{", "}") => Some("x"),
            (_, ";") if self.rules.value_after.contains(&opener) => Some(" x"),
            _ => None,
        }
    }
}
