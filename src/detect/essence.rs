//! A document without its optional tokens, which is what clones are sought in.
//!
//! A copy stays a copy when somebody documents it or runs a formatter over it. So docstrings,
//! trailing commas and the like are taken out before anything is matched:
//!
//! ```text
//! written:  f  (  a  ,  )  ;  g  (  )
//! essence:  f  (  a     )     g  (  )
//! ```
//!
//! Everything in a scan counts tokens of the essence. Only a report goes back to the tokens as
//! written, since those are what `inspect` lists and what a reader sees.

use std::ops::Range;
use std::sync::Arc;

use super::Location;
use crate::intake::Document;
use crate::lang::Position;

/// An optional token that was taken out.
struct Omitted {
    /// The token of the essence that follows it.
    before: usize,
    /// Where it ends, if it closes what comes before it, as `;` and `)` do.
    closes_at: Option<Position>,
}

pub struct Essence {
    /// Its imports and attributes are flagged in all their forms.
    pub document: Arc<Document>,
    omitted: Vec<Omitted>,
}

impl Essence {
    pub fn new(mut document: Arc<Document>) -> Self {
        let optional = document.language.optional_tokens(&document.tokens);
        let tokens = &document.tokens;
        let mut omitted = Vec::with_capacity(optional.len());
        for (earlier, &index) in optional.iter().enumerate() {
            let closes = matches!(tokens.syntax(index), ";" | ")");
            omitted.push(Omitted {
                before: index - earlier,
                closes_at: closes.then(|| tokens.end(index)),
            });
        }
        let imports = document.language.other_imports(tokens);
        if !optional.is_empty() || !imports.is_empty() {
            // This copies the document only if somebody else holds it too.
            let tokens = &mut Arc::make_mut(&mut document).tokens;
            for import in imports {
                tokens.flag_as_import(import);
            }
            tokens.remove(&optional);
        }
        Self { document, omitted }
    }

    /// With nothing taken out, and nothing more flagged.
    pub fn as_written(document: Arc<Document>) -> Self {
        Self {
            document,
            omitted: Vec::new(),
        }
    }

    /// The tokens as written that `range` stands for, with the `;` that ends its last statement.
    pub fn written(&self, range: Range<usize>) -> Range<usize> {
        let start = range.start + self.omitted_before(range.start + 1);
        let end =
            range.end + self.omitted_before(range.end) + self.closers_before(range.end).count();
        start..end
    }

    pub fn location(&self, range: Range<usize>) -> Location {
        let mut location = self.document.passage(range.clone()).location();
        if let Some(end) = self.closers_before(range.end).last() {
            (location.end_cell, location.end_line) = self.document.tokens.cells.locate(end.line);
            location.end_column = end.column;
        }
        location
    }

    /// The number of tokens with text, as written.
    pub fn token_count(&self, range: Range<usize>) -> usize {
        self.document.tokens.count(range.clone()) + self.written(range.clone()).len() - range.len()
    }

    /// The same for the whole document.
    pub fn total_token_count(&self) -> usize {
        self.document.whole().token_count() + self.omitted.len()
    }

    /// How many tokens were taken out ahead of token `end - 1`.
    fn omitted_before(&self, end: usize) -> usize {
        self.omitted.partition_point(|omitted| omitted.before < end)
    }

    /// The ends of the closing tokens that were taken out right after token `end - 1`.
    fn closers_before(&self, end: usize) -> impl Iterator<Item = Position> {
        let following = self.omitted[self.omitted_before(end)..].iter();
        following
            .take_while(move |omitted| omitted.before == end)
            .map_while(|omitted| omitted.closes_at)
    }
}
