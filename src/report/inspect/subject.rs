//! The text under inspection: its letters, and how to spell them for a reader.
//!
//! With the parameters `x` and `y`, the text `xaxay` has the prev-encoding `∞ a 2 a ∞`. A static
//! letter stands for itself. A parameter is the distance back to its last use, or `∞` at its first.

use std::collections::HashMap;

use serde::Serialize;

use crate::lang::{Kind, Tokens};
use crate::pdawg::{self, Letter, Symbol, SymbolKind, prev_encode};

/// A p-string with a name for each static letter.
pub struct Subject {
    pub(super) letters: Vec<Letter>,
    /// By the id of the letter.
    names: HashMap<u32, String>,
    /// One for each letter.
    pub(super) rows: Vec<Row>,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub text: String,
    parameter: bool,
    /// Its symbol in the prev-encoding.
    pub prev: String,
    /// `None` if the subject is a string of characters, not code.
    #[serde(flatten)]
    pub token: Option<Token>,
}

#[derive(Serialize)]
pub(super) struct Token {
    pub kind: Kind,
    pub line: u32,
    pub column: u32,
}

impl Token {
    pub fn kind_name(&self) -> String {
        format!("{:?}", self.kind).to_lowercase()
    }
}

impl Subject {
    /// Each character is a letter, and those in `parameters` are parameters.
    pub fn from_characters(text: &str, parameters: &str) -> Self {
        let mut subject = Self::empty();
        let letters = pdawg::letters(text, parameters);
        for (letter, character) in letters.into_iter().zip(text.chars()) {
            subject.push(letter, character.to_string(), None);
        }
        subject.encode();
        subject
    }

    pub fn from_tokens(tokens: &Tokens) -> Self {
        let mut subject = Self::empty();
        for index in 0..tokens.len() {
            let start = tokens.start(index);
            let token = Token {
                kind: tokens.kind(index),
                line: start.line,
                column: start.column,
            };
            let text = tokens.spelling(index).to_owned();
            subject.push(tokens.letter(index), text, Some(token));
        }
        subject.encode();
        subject
    }

    fn empty() -> Self {
        Self {
            letters: Vec::new(),
            names: HashMap::new(),
            rows: Vec::new(),
        }
    }

    fn push(&mut self, letter: Letter, text: String, token: Option<Token>) {
        if !letter.is_parameter() {
            let name = match &token {
                // `1` and `2` are one letter, `<number>`. An indent has no text to be named by.
                Some(token) if token.kind.is_literal() || token.kind.is_layout() => {
                    format!("<{}>", token.kind_name())
                }
                _ => text.clone(),
            };
            self.names.insert(letter.id(), name);
        }
        self.letters.push(letter);
        self.rows.push(Row {
            text,
            parameter: letter.is_parameter(),
            prev: String::new(),
            token,
        });
    }

    /// Fills in the rows' `prev`, once all letters are there.
    fn encode(&mut self) {
        for (index, symbol) in prev_encode(&self.letters).into_iter().enumerate() {
            self.rows[index].prev = self.name(symbol);
        }
    }

    pub(super) fn name(&self, symbol: Symbol) -> String {
        match symbol.kind() {
            SymbolKind::Static(id) => self.names[&id].clone(),
            SymbolKind::Separator(_) => "$".into(),
            SymbolKind::Distance(distance) => distance.to_string(),
            SymbolKind::Infinity => "∞".into(),
        }
    }
}
