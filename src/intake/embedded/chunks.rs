//! Finds the chunks of R Markdown and Quarto: the fenced blocks that run, such as `{r plot}`.

use super::Piece;
use crate::lang::Language;

/// The names of engines that do not spell their language.
const ENGINES: &[(&str, &str)] = &[
    ("js", "javascript"),
    ("ojs", "javascript"),
    ("node", "javascript"),
    ("sh", "bash"),
    ("rcpp", "cpp"),
    ("octave", "matlab"),
    ("webr", "r"),
];

/// A fenced block that has not ended yet.
struct Open {
    ticks: usize,
    /// Where its first line starts.
    start: usize,
    /// `None` for a block that is only shown.
    language: Option<Language>,
}

pub fn find(text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut open: Option<Open> = None;
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        let Some((ticks, info)) = fence(line) else {
            continue;
        };
        let language = engine(info);
        let mut is_opening = open.is_none();
        // As in knitr, a new chunk ends one that was left open.
        let ends =
            |block: &mut Open| ticks >= block.ticks && (info.is_empty() || language.is_some());
        if let Some(block) = open.take_if(ends) {
            pieces.extend(block.until(start));
            is_opening = language.is_some();
        }
        if is_opening {
            open = Some(Open {
                ticks,
                start: end,
                language,
            });
        }
    }
    pieces.extend(open.and_then(|block| block.until(text.len())));
    pieces
}

impl Open {
    fn until(self, end: usize) -> Option<Piece> {
        Some(Piece {
            bytes: self.start..end,
            language: self.language?,
        })
    }
}

/// The number of backticks that start the line, if it is a fence, and what follows them.
fn fence(line: &str) -> Option<(usize, &str)> {
    let line = line.trim();
    let info = line.trim_start_matches('`');
    let ticks = line.len() - info.len();
    (ticks >= 3 && !info.ends_with('`')).then_some((ticks, info.trim()))
}

fn engine(info: &str) -> Option<Language> {
    let inside = info.strip_prefix('{')?.trim_start().to_ascii_lowercase();
    let name = inside.split([' ', ',', '}', '-']).next()?;
    let listed = ENGINES.iter().find(|(listed, _)| *listed == name);
    Language::from_kernel(listed.map_or(name, |(_, language)| language))
}
