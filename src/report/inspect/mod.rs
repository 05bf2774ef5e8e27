//! What `inspect` shows: the tokens of a text, their prev-encoding, and the paper's structures.
//!
//! A [`Subject`] is the text. `draw.rs` builds a structure over it and gives a [`Diagram`]. An
//! [`Inspection`] is both together, ready to print.

mod diagram;
mod draw;
mod subject;

use std::io::{self, Write};

use serde::Serialize;

pub use diagram::{Diagram, Structure};
pub use draw::Build;
pub use subject::Subject;

use super::terminal::{BOLD, printable};
use subject::Row;

#[derive(Serialize)]
pub struct Inspection<'a> {
    tokens: &'a [Row],
    prev_encoding: Vec<&'a str>,
    #[serde(flatten)]
    diagram: Option<Diagram>,
}

impl Subject {
    pub fn inspection(&self, diagram: Option<Diagram>) -> Inspection<'_> {
        Inspection {
            tokens: &self.rows,
            prev_encoding: self.rows.iter().map(|row| &*row.prev).collect(),
            diagram,
        }
    }
}

impl Inspection<'_> {
    /// A string of characters always shows its encoding. Code shows its tokens or its diagram.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let is_code = self.tokens.iter().any(|row| row.token.is_some());
        if !is_code {
            let encoding = printable(&self.prev_encoding.join(" "));
            writeln!(out, "prev-encoding: {encoding}")?;
        } else if self.diagram.is_none() {
            self.write_token_table(out)?;
        }
        if let Some(diagram) = &self.diagram {
            diagram.write_text(out)?;
        }
        Ok(())
    }

    fn write_token_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = table_line("place", "kind", "prev", "text");
        writeln!(out, "{BOLD}{heading}{BOLD:#}")?;
        for row in self.tokens {
            let Some(token) = &row.token else {
                continue;
            };
            let place = format!("{}:{}", token.line, token.column);
            let text = row.text.replace('\n', "\\n");
            let line = table_line(&place, &token.kind_name(), &row.prev, &text);
            writeln!(out, "{}", printable(line.trim_end()))?;
        }
        Ok(())
    }
}

fn table_line(place: &str, kind: &str, prev: &str, text: &str) -> String {
    format!("{place:10} {kind:9} {prev:10} {text}")
}
