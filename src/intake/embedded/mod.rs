//! The code inside a web page, a component or a Markdown document.
//!
//! All else is blanked out, so that the code keeps the lines and columns that it has in the file:
//!
//! ```text
//! <p>Hello</p>
//! <script>greet();                 greet();
//!   leave();</script>        leave();
//! ```
//!
//! A file has one language. Where its pieces differ, the language with the most code is read.

mod chunks;
mod scripts;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

use crate::lang::Language;

/// Some bytes of a file that are code.
struct Piece {
    bytes: Range<usize>,
    language: Language,
}

/// The code of HTML, Vue, Svelte or Astro. `None` if there is none.
pub fn in_page(path: &str, text: &str) -> Option<(Language, String)> {
    join(text, scripts::find(path, text))
}

/// The code of R Markdown or Quarto. `None` if there is none.
pub fn in_markdown(text: &str) -> Option<(Language, String)> {
    join(text, chunks::find(text))
}

fn join(text: &str, mut pieces: Vec<Piece>) -> Option<(Language, String)> {
    pieces.retain(|piece| !text[piece.bytes.clone()].trim().is_empty());
    let mut sizes: BTreeMap<Language, usize> = BTreeMap::new();
    for piece in &pieces {
        *sizes.entry(piece.language.family()).or_default() += piece.bytes.len();
    }
    let (family, _) = sizes.into_iter().max_by_key(|&(_, size)| size)?;
    pieces.retain(|piece| piece.language.family() == family);
    // TypeScript can read JavaScript, but not the other way round.
    let mut languages = pieces.iter().map(|piece| piece.language);
    let language = languages.find(|&own| own != family).unwrap_or(family);

    let mut code = String::new();
    let mut done = 0;
    for Piece { bytes, .. } in pieces {
        push_blanks(&mut code, &text[done..bytes.start]);
        code.push_str(&text[bytes.clone()]);
        done = bytes.end;
    }
    Some((language, code))
}

/// Adds the line ends of `markup`, and a space for each character of its last line.
fn push_blanks(code: &mut String, markup: &str) {
    code.extend(markup.matches('\n'));
    let last_line = markup.rsplit('\n').next().unwrap_or_default();
    code.extend(last_line.chars().map(|_| ' '));
}
