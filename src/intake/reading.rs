//! Decides whether a file is code, and gets its text and language.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::{Limits, Refusal, Source, notebook, text};
use crate::lang::{Cells, Language, unify_newlines};

/// Enough for a byte-order mark and `#!`, also in UTF-16.
pub(super) const SCRIPT_MARK_BYTES: usize = 8;

/// How files are read. Every front goes through here.
#[derive(Clone, Debug, Default)]
pub struct Intake {
    /// Also read text files in other languages, with a generic lexer
    pub generic: bool,
    /// The code page of files that are not Unicode, such as windows-1251. Else it is guessed.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub limits: Limits,
}

fn extension(path: &str) -> Option<String> {
    let name = path.rsplit('/').next()?;
    name.rsplit_once('.')
        .map(|(_, extension)| extension.to_ascii_lowercase())
}

/// `main.py`, for `main.py.txt`: editors, browsers and upload forms make such names.
///
/// This holds for what is handed in. The walk of a project goes by the whole name, since there the
/// ending is added on purpose, to hide a sample from tools.
pub(super) fn code_name(path: &str) -> &str {
    static ADDED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?i)(?: ?\([0-9]+\)|-[0-9]+)?\.(?:txt|text|json)$")
            .expect("the pattern is valid")
    });
    let Some(added) = ADDED.find(path) else {
        return path;
    };
    let name = &path[..added.start()];
    let is_json = extension(path).is_some_and(|extension| extension == "json");
    if notebook::is_notebook(name) || (!is_json && Language::from_path(name).is_some()) {
        name
    } else {
        path
    }
}

impl Intake {
    /// Whether a file of this name is worth opening.
    pub fn may_be_code(&self, path: &str) -> bool {
        self.admit(path, || true).is_ok()
    }

    /// Judges a file by its name, and one without an extension by whether it starts with `#!`.
    pub(super) fn admit(
        &self,
        path: &str,
        is_script: impl FnOnce() -> bool,
    ) -> Result<(), Refusal> {
        let is_known =
            || self.generic || notebook::is_notebook(path) || Language::from_path(path).is_some();
        match extension(path).as_deref() {
            Some("rar" | "7z" | "gz" | "bz2" | "xz" | "zst" | "zipx") => Err(Refusal::OtherArchive),
            Some("doc" | "docx" | "odt" | "pdf" | "rtf" | "pages") => Err(Refusal::Document),
            _ if is_known() => Ok(()),
            None if is_script() => Ok(()),
            _ => Err(Refusal::UnknownLanguage),
        }
    }

    /// The code in a file, if its name, size and content allow it to be code.
    pub fn source(&self, path: &str, bytes: &[u8]) -> Result<Source, Refusal> {
        let name = code_name(path);
        self.admit(name, || true)?;
        self.limits.check_size(path, bytes.len() as u64)?;
        let text = self.decode(bytes)?;
        let source = if notebook::is_notebook(name) {
            notebook::read(path, &text)?
        } else {
            let text = unify_newlines(&text).into_owned();
            let language =
                Language::detect(name, &text).or(self.generic.then_some(Language::GENERIC));
            Source {
                path: path.into(),
                language: language.ok_or(Refusal::UnknownLanguage)?,
                text,
                cells: Cells::default(),
            }
        };
        self.limits.check_text(&source.text)?;
        Ok(source)
    }

    /// Empty if code pages are guessed.
    pub fn encoding_name(&self) -> &'static str {
        self.encoding.map_or("", |encoding| encoding.name())
    }

    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Result<Cow<'a, str>, Refusal> {
        text::decode_with(bytes, self.encoding)
    }
}

/// Whether the first bytes of a file are a `#!` line, after any byte-order mark.
pub(super) fn is_script(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(SCRIPT_MARK_BYTES)];
    text::decode(start).is_ok_and(|start| start.starts_with("#!"))
}
