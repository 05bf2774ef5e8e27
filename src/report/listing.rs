//! Source code cut into spans for display, coloured by its own tokens.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::detect::{Document, Location};
use crate::lang::{Kind, Position};

/// Longer lines are cut for display.
const MAX_COLUMNS: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Span {
    pub text: String,
    /// The CSS class of its syntax, or nothing.
    pub class: &'static str,
    pub renamed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub number: u32,
    pub spans: Vec<Span>,
    pub matched: bool,
}

pub struct Listing<'a> {
    lines: Vec<&'a str>,
    document: &'a Document,
}

impl<'a> Listing<'a> {
    pub fn new(text: &'a str, document: &'a Document) -> Self {
        Self { lines: text.lines().collect(), document }
    }

    /// The lines of `location` and `context` more on each side, with the `renamed` names marked in it.
    pub fn excerpt<'n>(
        &self,
        location: &Location,
        renamed: impl IntoIterator<Item = &'n String>,
        context: u32,
    ) -> Vec<Line> {
        let renamed: HashSet<&str> = renamed.into_iter().map(String::as_str).collect();
        let inside = (location.start_line, location.start_column)..(location.end_line, location.end_column);
        let numbers = location.start_line.saturating_sub(context).max(1)..=location.end_line + context;
        let mut lines =
            self.lines(numbers, |name, at| inside.contains(&(at.line, at.column)) && renamed.contains(name));
        lines
            .iter_mut()
            .for_each(|line| line.matched = (location.start_line..=location.end_line).contains(&line.number));
        lines
    }

    pub fn lines(&self, numbers: RangeInclusive<u32>, is_renamed: impl Fn(&str, Position) -> bool) -> Vec<Line> {
        let tokens = &self.document.tokens;
        let mut next = tokens.first_on_line(*numbers.start());
        let line = |number: u32| {
            let characters: Vec<char> = self.lines.get(number as usize - 1)?.chars().take(MAX_COLUMNS + 1).collect();
            let mut spans =
                Spans { characters: &characters[..characters.len().min(MAX_COLUMNS)], done: 0, spans: Vec::new() };
            while next < tokens.len() && tokens.start(next).line <= number {
                let (start, end, kind) = (tokens.start(next), tokens.end(next), tokens.kind(next));
                spans.push_gap(if start.line == number { start.column as usize - 1 } else { 0 });
                let renamed = kind == Kind::Name && is_renamed(tokens.spelling(next), start);
                spans.push(if end.line == number { end.column as usize - 1 } else { usize::MAX }, class(kind), renamed);
                if end.line > number {
                    break;
                }
                next += 1;
            }
            spans.push_gap(usize::MAX);
            spans.spans.extend((characters.len() > MAX_COLUMNS).then(|| Span {
                text: " … (cut)".into(),
                class: "c",
                renamed: false,
            }));
            Some(Line { number, spans: spans.spans, matched: false })
        };
        numbers.map_while(line).collect()
    }
}

fn class(kind: Kind) -> &'static str {
    match kind {
        Kind::Keyword => "k",
        Kind::String => "s",
        Kind::Number | Kind::Boolean => "l",
        _ => "",
    }
}

struct Spans<'a> {
    characters: &'a [char],
    done: usize,
    spans: Vec<Span>,
}

impl Spans<'_> {
    fn up_to(&self, end: usize) -> &[char] {
        &self.characters[self.done..end.clamp(self.done, self.characters.len())]
    }

    /// Whatever lies between tokens and is not blank is a comment.
    fn push_gap(&mut self, end: usize) {
        let is_blank = self.up_to(end).iter().all(|character| character.is_whitespace());
        self.push(end, if is_blank { "" } else { "c" }, false);
    }

    fn push(&mut self, end: usize, class: &'static str, renamed: bool) {
        let text: String = self.up_to(end).iter().collect();
        self.done += self.up_to(end).len();
        match self.spans.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.class == class && !last.renamed && !renamed => last.text.push_str(&text),
            _ => self.spans.push(Span { text, class, renamed }),
        }
    }
}
