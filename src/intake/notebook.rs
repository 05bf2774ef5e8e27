//! The code cells of a Jupyter notebook. Outputs and prose are ignored.

use std::sync::LazyLock;

use regex::Regex;
use serde::Deserialize;

use super::{Refusal, Source};
use crate::lang::{Cells, Container, Language, unify_newlines};

/// Under any other cell magic, the cell is in another language.
const TRANSPARENT_MAGICS: &[&str] = &[
    "%%time",
    "%%timeit",
    "%%capture",
    "%%prun",
    "%%writefile",
    "%%memit",
    "%%local",
    "%%pyspark",
    "%%spark",
];

/// Words in the names of kernels that do not spell their language.
const KERNEL_WORDS: &[(&str, &str)] = &[
    ("ipython", "python"),
    ("micropython", "python"),
    ("py", "python"),
    ("pypy", "python"),
    ("pyodide", "python"),
    ("pyspark", "python"),
    ("sage", "python"),
    ("sagemath", "python"),
    ("xpython", "python"),
    ("ir", "r"),
    ("octave", "matlab"),
    ("sparkr", "r"),
    ("xcpp", "cpp"),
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
    /// Only in format 3.
    #[serde(default)]
    language: serde_json::Value,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Text {
    Whole(String),
    Lines(Vec<String>),
}

impl Notebook {
    /// The first declared language that is known. Where none is declared, the kernel's name may
    /// show it, but that is often just the name of a Python environment.
    fn language(&self) -> Result<Language, Refusal> {
        let sheets = self.worksheets.iter();
        let cells = sheets.flat_map(|sheet| sheet.cells.iter().flatten());
        let fields = [
            &self.metadata["language_info"]["name"],
            &self.metadata["kernelspec"]["language"],
            &self.metadata["language"],
        ];
        let fields = fields.into_iter().chain(cells.map(|cell| &cell.language));
        let declared: Vec<&str> = fields
            .filter_map(|field| Some(field.as_str()?.trim()))
            .filter(|name| !name.is_empty())
            .collect();
        let extension = self.metadata["language_info"]["file_extension"].as_str();
        let known = declared.iter().find_map(|name| kernel_language(name));
        if let Some(language) = known.or_else(|| Language::from_path(extension?)) {
            return Ok(language);
        }
        if let Some(&name) = declared.first() {
            return Err(Refusal::Kernel(name.into()));
        }
        let kernel = self.metadata["kernelspec"]["name"].as_str();
        kernel
            .and_then(kernel_language)
            .or_else(|| Language::from_kernel("python"))
            .ok_or(Refusal::UnknownLanguage)
    }

    fn into_cells(self) -> Option<Vec<Cell>> {
        if self.cells.is_some() || self.worksheets.is_empty() {
            return self.cells;
        }
        let sheets = self.worksheets.into_iter();
        Some(sheets.filter_map(|sheet| sheet.cells).flatten().collect())
    }
}

/// By the first word of a name such as `Python 3 (ipykernel)`, `pyspark` or `c++17`.
fn kernel_language(name: &str) -> Option<Language> {
    let name = name.to_lowercase();
    let word = name.split([' ', '-', '_', '.']).next()?;
    let word = word.trim_end_matches("kernel");
    let word = word.trim_end_matches(|character: char| character.is_ascii_digit());
    let listed = KERNEL_WORDS.iter().find(|(listed, _)| *listed == word);
    Language::from_kernel(listed.map_or(word, |(_, language)| language))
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
    Container::from_path(path) == Some(Container::Notebook)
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
