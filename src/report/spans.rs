//! Cuts a line of code into spans, each with the CSS class that colours it.
//!
//! There is no separate highlighter: the file's own tokens say where keywords, strings and numbers
//! lie. Comments are not tokens, so whatever stands between tokens and is not blank is a comment.
//! `return 1 # one` becomes the keyword `return`, a plain space, the value `1` and the comment
//! ` # one`.

use crate::lang::{Kind, Tokens};

/// Longer lines are cut for display.
const MAX_COLUMNS: usize = 1000;
/// As the end of a span: all that is left of the line.
const END_OF_LINE: usize = usize::MAX;

// The classes of `web/static/code.css`.
const PLAIN: &str = "";
const KEYWORD: &str = "k";
const STRING: &str = "s";
const VALUE: &str = "v";
const NAME: &str = "n";
const COMMENT: &str = "c";

#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub text: String,
    /// The CSS class of its syntax, or nothing.
    pub class: &'static str,
    pub mark: Mark,
}

/// How a span stands to the code beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    None,
    /// The other side has another name throughout.
    Renamed,
    /// The other side has something else here, or nothing.
    Edited,
}

/// Walks down a file line by line, keeping its place among the tokens.
pub struct SpanCutter<'a> {
    tokens: &'a Tokens,
    /// The first token that is not wholly on the lines that were cut so far.
    next_token: usize,
    /// The tokens that differ from the other side, in order.
    differing: &'a [usize],
}

impl<'a> SpanCutter<'a> {
    pub fn new(tokens: &'a Tokens, first_line: u32, differing: &'a [usize]) -> Self {
        let next_token = tokens.first_on_line(first_line);
        Self {
            tokens,
            next_token,
            differing,
        }
    }

    /// Cuts `text`, which is line number `line`. Lines must come in order.
    ///
    /// On a line of a passage, `renamed` lists the names to mark. Elsewhere it is `None`, and names
    /// are plain text.
    pub fn cut(&mut self, line: u32, text: &str, renamed: Option<&[&String]>) -> Vec<Span> {
        let tokens = self.tokens;
        let mut spans = LineSpans::new(text);
        while self.next_token < tokens.len() {
            let token = self.next_token;
            let start = tokens.start(token);
            if start.line > line {
                break;
            }
            if start.line == line {
                spans.push_gap(start.column as usize - 1);
            }

            let class = match tokens.kind(token) {
                Kind::Keyword => KEYWORD,
                Kind::String => STRING,
                Kind::Number | Kind::Boolean => VALUE,
                Kind::Name if renamed.is_some() => NAME,
                _ => PLAIN,
            };
            let names = renamed.unwrap_or_default();
            let mark = if class == NAME && names.iter().any(|it| *it == tokens.spelling(token)) {
                Mark::Renamed
            } else if self.differing.binary_search(&token).is_ok()
                && !tokens.kind(token).is_layout()
            {
                Mark::Edited
            } else {
                Mark::None
            };

            let end = tokens.end(token);
            if end.line == line {
                spans.push(end.column as usize - 1, class, mark);
            } else {
                spans.push(END_OF_LINE, class, mark);
            }
            if end.line > line {
                // A string of several lines, say. The next line starts with the same token.
                break;
            }
            self.next_token += 1;
        }
        spans.finish()
    }
}

/// The spans of one line, built from left to right. Each new one starts where the last one ended.
struct LineSpans {
    characters: Vec<char>,
    is_cut: bool,
    /// How many characters are in spans already.
    done: usize,
    spans: Vec<Span>,
}

impl LineSpans {
    fn new(text: &str) -> Self {
        let mut rest = text.chars();
        let characters = rest.by_ref().take(MAX_COLUMNS).collect();
        Self {
            characters,
            is_cut: rest.next().is_some(),
            done: 0,
            spans: Vec::new(),
        }
    }

    /// The characters before `end` that are in no span yet.
    fn up_to(&self, end: usize) -> &[char] {
        let end = end.clamp(self.done, self.characters.len());
        &self.characters[self.done..end]
    }

    /// Adds what lies between two tokens.
    fn push_gap(&mut self, end: usize) {
        let is_blank = self.up_to(end).iter().copied().all(char::is_whitespace);
        let class = if is_blank { PLAIN } else { COMMENT };
        self.push(end, class, Mark::None);
    }

    fn push(&mut self, end: usize, class: &'static str, mark: Mark) {
        let characters = self.up_to(end);
        if characters.is_empty() {
            return;
        }
        let text: String = characters.iter().collect();
        self.done += characters.len();
        match self.spans.last_mut() {
            // Joining keeps the page small. Names stay apart, as each is marked on its own.
            Some(last) if (last.class, last.mark) == (class, mark) && class != NAME => {
                last.text.push_str(&text);
            }
            _ => self.spans.push(Span { text, class, mark }),
        }
    }

    fn finish(mut self) -> Vec<Span> {
        self.push_gap(END_OF_LINE);
        if self.is_cut {
            self.spans.push(Span {
                text: " … (cut)".into(),
                class: COMMENT,
                mark: Mark::None,
            });
        }
        self.spans
    }
}
