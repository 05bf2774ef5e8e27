//! The code cells of a Jupyter notebook. Outputs and prose are ignored.

use std::sync::LazyLock;

use regex::Regex;
use serde::Deserialize;

use super::{Refusal, Source};
use crate::lang::{Cells, Language, unify_newlines};

/// Under any other cell magic, the cell is in another language.
const TRANSPARENT_MAGICS: &[&str] = &[
    "%%time",
    "%%timeit",
    "%%capture",
    "%%prun",
    "%%writefile",
    "%%memit",
];

#[derive(Deserialize)]
struct Notebook {
    cells: Option<Vec<Cell>>,
    /// Where format 3 keeps the cells.
    #[serde(default)]
    worksheets: Vec<Notebook>,
    #[serde(default)]
    metadata: serde_json::Value,
}

#[derive(Deserialize)]
struct Cell {
    cell_type: String,
    #[serde(alias = "input")]
    source: Option<Text>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Text {
    Whole(String),
    Lines(Vec<String>),
}

impl Notebook {
    fn language(&self) -> Result<Language, Refusal> {
        let declared = self.metadata["language_info"]["name"].as_str();
        let of_kernel = self.metadata["kernelspec"]["language"].as_str();
        let name = declared.or(of_kernel).unwrap_or("python");
        Language::from_kernel(name).ok_or_else(|| Refusal::Kernel(name.into()))
    }

    fn into_cells(self) -> Option<Vec<Cell>> {
        self.cells
            .or_else(|| self.worksheets.into_iter().next()?.cells)
    }
}

impl Cell {
    fn into_code(self) -> Option<String> {
        if self.cell_type != "code" {
            return None;
        }
        match self.source? {
            Text::Whole(code) => Some(code),
            Text::Lines(lines) => Some(lines.concat()),
        }
    }
}

pub fn is_notebook(path: &str) -> bool {
    path.rsplit_once('.')
        .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("ipynb"))
}

pub fn read(path: &str, json: &str) -> Result<Source, Refusal> {
    let notebook: Notebook =
        serde_json::from_str(json).map_err(|error| Refusal::Notebook(error.to_string()))?;
    let language = notebook.language()?;
    let cells = notebook.into_cells();
    let cells = cells.ok_or_else(|| Refusal::Notebook("it has no cells".into()))?;

    let mut source = Source {
        path: path.into(),
        language,
        text: String::new(),
        cells: Cells::default(),
    };
    let mut next_line = 1;
    for (cell, number) in cells.into_iter().zip(1..) {
        let Some(code) = cell.into_code() else {
            continue;
        };
        let code = unify_newlines(&code);
        let magic = code
            .split_whitespace()
            .next()
            .filter(|word| word.starts_with("%%"));
        let is_foreign = magic.is_some_and(|magic| !TRANSPARENT_MAGICS.contains(&magic));
        source.cells.0.push((number, next_line));
        for line in code.split('\n') {
            source.text += &without_magic(line, is_foreign, language.line_comment());
            source.text.push('\n');
            next_line += 1;
        }
    }
    Ok(source)
}

/// A magic, a shell escape or a request for help becomes a comment, so that it stays readable.
///
/// Examples are `%time f()`, `files = !ls` and `len?`. All lines of a foreign cell are comments.
fn without_magic(line: &str, is_foreign: bool, comment: &str) -> String {
    static MAGIC: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^\s*(?:[\w, ]+=\s*)?(?:%%?[A-Za-z]|![^=]|\?)|^\s*[\w.]+\?\??\s*$")
            .expect("the pattern is valid")
    });
    // Where `!` negates, a line may well start with it.
    let is_magic =
        MAGIC.is_match(line) && (comment == "#" && !line.contains("<-") || line.starts_with('%'));
    if is_foreign || is_magic {
        format!("{comment} {line}")
    } else {
        line.into()
    }
}
