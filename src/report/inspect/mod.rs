//! What `inspect` shows: the tokens of a text, their prev-encoding, and the paper's structures over them.

mod diagram;

use std::collections::HashMap;
use std::io::{self, Write};

use serde::Serialize;

pub use diagram::{Build, Diagram, Structure};

use super::terminal::{BOLD, printable};
use crate::lang::{Kind, Tokens};
use crate::pdawg::{self, Letter, Symbol, SymbolKind, prev_encode};

#[derive(Serialize)]
pub struct Row {
    text: String,
    parameter: bool,
    /// Its symbol in the prev-encoding.
    prev: String,
    #[serde(flatten)]
    token: Option<Token>,
}

#[derive(Serialize)]
struct Token {
    kind: Kind,
    line: u32,
    column: u32,
}

/// A p-string with a name for each static letter.
pub struct Subject {
    letters: Vec<Letter>,
    names: HashMap<u32, String>,
    rows: Vec<Row>,
}

impl Subject {
    pub fn from_characters(text: &str, parameters: &str) -> Self {
        let letters = pdawg::letters(text, parameters).into_iter();
        Self::new(
            letters
                .zip(text.chars())
                .map(|(letter, character)| (letter, character.to_string(), None)),
        )
    }

    pub fn from_tokens(tokens: &Tokens) -> Self {
        Self::new((0..tokens.len()).map(|index| {
            let start = tokens.start(index);
            let token = Token {
                kind: tokens.kind(index),
                line: start.line,
                column: start.column,
            };
            (
                tokens.letter(index),
                tokens.spelling(index).to_owned(),
                Some(token),
            )
        }))
    }

    fn new(items: impl Iterator<Item = (Letter, String, Option<Token>)>) -> Self {
        let mut subject = Self {
            letters: Vec::new(),
            names: HashMap::new(),
            rows: Vec::new(),
        };
        for (letter, text, token) in items {
            if !letter.is_parameter() {
                let by_kind = token
                    .as_ref()
                    .map(|token| token.kind)
                    .filter(|kind| kind.is_literal() || kind.is_layout());
                subject.names.insert(
                    letter.id(),
                    by_kind.map_or_else(|| text.clone(), |kind| format!("<{}>", kind_name(kind))),
                );
            }
            subject.letters.push(letter);
            subject.rows.push(Row {
                text,
                parameter: letter.is_parameter(),
                prev: String::new(),
                token,
            });
        }
        for (index, symbol) in prev_encode(&subject.letters).into_iter().enumerate() {
            subject.rows[index].prev = subject.name(symbol);
        }
        subject
    }

    fn name(&self, symbol: Symbol) -> String {
        match symbol.kind() {
            SymbolKind::Static(id) => self.names[&id].clone(),
            SymbolKind::Separator(_) => "$".into(),
            SymbolKind::Distance(distance) => distance.to_string(),
            SymbolKind::Infinity => "∞".into(),
        }
    }

    pub fn inspection(&self, diagram: Option<Diagram>) -> Inspection<'_> {
        Inspection {
            tokens: &self.rows,
            prev_encoding: self.rows.iter().map(|row| &*row.prev).collect(),
            diagram,
        }
    }
}

fn kind_name(kind: Kind) -> String {
    format!("{kind:?}").to_lowercase()
}

#[derive(Serialize)]
pub struct Inspection<'a> {
    tokens: &'a [Row],
    prev_encoding: Vec<&'a str>,
    #[serde(flatten)]
    diagram: Option<Diagram>,
}

impl Inspection<'_> {
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.tokens.iter().all(|row| row.token.is_none()) {
            writeln!(
                out,
                "prev-encoding: {}",
                printable(&self.prev_encoding.join(" "))
            )?;
        } else if self.diagram.is_none() {
            writeln!(
                out,
                "{BOLD}{:10} {:9} {:10} text{BOLD:#}",
                "place", "kind", "prev"
            )?;
            for (row, token) in self
                .tokens
                .iter()
                .filter_map(|row| Some((row, row.token.as_ref()?)))
            {
                let place = format!("{}:{}", token.line, token.column);
                let line = format!(
                    "{place:10} {:9} {:10} {}",
                    kind_name(token.kind),
                    row.prev,
                    row.text.replace('\n', "\\n")
                );
                writeln!(out, "{}", printable(line.trim_end()))?;
            }
        }
        self.diagram
            .iter()
            .try_for_each(|diagram| diagram.write_text(out))
    }
}
