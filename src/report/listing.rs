//! Source code cut into spans for display, coloured by its own tokens.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::detect::Location;
use crate::intake::{Document, Loader, RawFile};
use crate::lang::{Kind, Tokens};

/// Longer lines are cut for display.
const MAX_COLUMNS: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub text: String,
    /// The CSS class of its syntax, or nothing.
    pub class: &'static str,
    pub is_renamed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// Within its cell, in a notebook.
    pub number: u32,
    pub cell: Option<u32>,
    pub spans: Vec<Span>,
    /// The number of the passage that it belongs to, from 1.
    pub passage: Option<usize>,
    pub starts_passage: bool,
    pub is_starter: bool,
}

/// A stretch to highlight, and the names in it that the other side has differently.
pub struct Highlight<'a> {
    pub passage: usize,
    pub location: &'a Location,
    pub renamed: Vec<&'a String>,
}

pub struct Listing {
    lines: Vec<String>,
    pub document: Arc<Document>,
}

impl Listing {
    pub fn new(text: &str, document: Arc<Document>) -> Self {
        Self {
            lines: text.lines().map(String::from).collect(),
            document,
        }
    }

    /// `None` for a file that cannot be read as code.
    pub fn load(loader: &Loader, file: &RawFile) -> Option<Self> {
        Some(Self::new(
            &loader.intake.source(&file.path, &file.bytes).ok()?.text,
            Arc::new(loader.load(file).ok()?),
        ))
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The lines of `location`, and `context` more on each side.
    pub fn around(&self, location: &Location, context: u32) -> RangeInclusive<u32> {
        let lines = location.lines(&self.document.tokens.cells);
        lines.start().saturating_sub(context).max(1)..=lines.end().saturating_add(context)
    }

    /// Where highlights overlap, the first has the line.
    pub fn lines(
        &self,
        numbers: RangeInclusive<u32>,
        highlights: &[Highlight],
        starter: &[&Location],
    ) -> Vec<Line> {
        let tokens = &self.document.tokens;
        let holds =
            |location: &Location, number: u32| location.lines(&tokens.cells).contains(&number);
        let mut next = tokens.first_on_line(*numbers.start());
        let line = |line: u32| {
            let highlight = highlights
                .iter()
                .find(|highlight| holds(highlight.location, line));
            let spans = spans(
                self.lines.get(line as usize - 1)?,
                line,
                tokens,
                &mut next,
                highlight,
            );
            let (cell, number) = tokens.cells.locate(line);
            let is_starter =
                highlight.is_none() && starter.iter().any(|location| holds(location, line));
            Some(Line {
                number,
                cell,
                spans,
                passage: highlight.map(|highlight| highlight.passage),
                starts_passage: false,
                is_starter,
            })
        };
        let (mut lines, mut previous) = (numbers.map_while(line).collect::<Vec<_>>(), None);
        for line in &mut lines {
            line.starts_passage = std::mem::replace(&mut previous, line.passage) != line.passage
                && line.passage.is_some();
        }
        lines
    }
}

/// `next` is the first token that reaches the line, and is moved on to the first that reaches the next.
fn spans(
    text: &str,
    line: u32,
    tokens: &Tokens,
    next: &mut usize,
    highlight: Option<&Highlight>,
) -> Vec<Span> {
    let characters: Vec<char> = text.chars().take(MAX_COLUMNS + 1).collect();
    let mut spans = Spans {
        characters: &characters[..characters.len().min(MAX_COLUMNS)],
        done: 0,
        spans: Vec::new(),
    };
    while *next < tokens.len() && tokens.start(*next).line <= line {
        let (start, end) = (tokens.start(*next), tokens.end(*next));
        spans.push_gap(if start.line == line {
            start.column as usize - 1
        } else {
            0
        });
        let class = match tokens.kind(*next) {
            Kind::Keyword => "k",
            Kind::String => "s",
            Kind::Number | Kind::Boolean => "v",
            Kind::Name if highlight.is_some() => "n",
            _ => "",
        };
        let is_renamed = class == "n"
            && highlight.is_some_and(|highlight| {
                highlight
                    .renamed
                    .iter()
                    .any(|name| *name == tokens.spelling(*next))
            });
        spans.push(
            if end.line == line {
                end.column as usize - 1
            } else {
                usize::MAX
            },
            class,
            is_renamed,
        );
        if end.line > line {
            break;
        }
        *next += 1;
    }
    spans.push_gap(usize::MAX);
    spans
        .spans
        .extend((characters.len() > MAX_COLUMNS).then(|| Span {
            text: " … (cut)".into(),
            class: "c",
            is_renamed: false,
        }));
    spans.spans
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
        let is_blank = self
            .up_to(end)
            .iter()
            .all(|character| character.is_whitespace());
        self.push(end, if is_blank { "" } else { "c" }, false);
    }

    fn push(&mut self, end: usize, class: &'static str, is_renamed: bool) {
        let text: String = self.up_to(end).iter().collect();
        self.done += self.up_to(end).len();
        match self.spans.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.class == class && class != "n" => last.text.push_str(&text),
            _ => self.spans.push(Span {
                text,
                class,
                is_renamed,
            }),
        }
    }
}
