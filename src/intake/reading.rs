//! Decides whether a file is code, and gets its text and language.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::{Limits, ReadAs, Refusal, Source, embedded, notebook, text};
use crate::lang::{Cells, Container, Language, unify_newlines};

/// Enough for a byte-order mark and `#!`, also in UTF-16.
pub(super) const SCRIPT_MARK_BYTES: usize = 8;

/// How files are read. Every front goes through here.
#[derive(Clone, Debug, Default)]
pub struct Intake {
    /// Also read text files in other languages, with a generic lexer
    pub generic: bool,
    /// The code page of files that are not Unicode, such as windows-1251. Else it is guessed.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// Of two rules that match, the later decides.
    pub read_as: Vec<ReadAs>,
    /// Read only [the first kinds](is_of_first_kinds) of file, as older baselines expect.
    pub only_first_kinds: bool,
    pub limits: Limits,
}

/// Whether release 0.1 read such a file: a notebook or a plain source file, in a language with a
/// grammar. A gate that was set up then must not fail over what was in the other kinds all along.
pub fn is_of_first_kinds(path: &str, language: Language) -> bool {
    language.has_grammar()
        && Container::from_path(path).is_none_or(|kind| kind == Container::Notebook)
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
    let is_code = Language::from_path(name).is_some() || Container::from_path(name).is_some();
    if notebook::is_notebook(name) || (is_code && !is_json) {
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
        let is_known = || {
            let language = Language::from_path(path).filter(|&language| self.reads(language));
            self.generic || language.is_some() || self.container(path).is_some()
        };
        match extension(path).as_deref() {
            _ if self.chosen_language(path).is_some() => Ok(()),
            Some("rar" | "7z" | "gz" | "bz2" | "xz" | "zst" | "zipx") => Err(Refusal::OtherArchive),
            Some("doc" | "docx" | "odt" | "pdf" | "rtf" | "pages") => Err(Refusal::Document),
            _ if is_known() => Ok(()),
            None if is_script() => Ok(()),
            _ => Err(Refusal::UnknownLanguage),
        }
    }

    /// The code in a file, if its name, size and content allow it to be code.
    pub fn source(&self, path: &str, bytes: &[u8]) -> Result<Source, Refusal> {
        let chosen = self.chosen_language(path);
        let name = if chosen.is_some() {
            path
        } else {
            code_name(path)
        };
        self.admit(name, || true)?;
        self.limits.check_size(path, bytes.len() as u64)?;
        let text = self.decode(bytes)?;
        let source = if chosen.is_none() && notebook::is_notebook(name) {
            let source = notebook::read(path, &text)?;
            if !self.reads(source.language) {
                return Err(Refusal::Kernel(source.language.title().into()));
            }
            source
        } else {
            let (language, text) = self.code_in(name, unify_newlines(&text).into_owned())?;
            Source {
                path: path.into(),
                language,
                text,
                cells: Cells::default(),
            }
        };
        self.limits.check_text(&source.text)?;
        Ok(source)
    }

    /// The language and the code of any file but a notebook.
    fn code_in(&self, name: &str, text: String) -> Result<(Language, String), Refusal> {
        if let Some(language) = self.chosen_language(name) {
            return Ok((language, text));
        }
        let (embedded, refusal) = match self.container(name) {
            Some(Container::Page) => (embedded::in_page(name, &text), Refusal::NoCode),
            Some(Container::Markdown) => (embedded::in_markdown(&text), Refusal::NoCode),
            _ => match Language::detect_among(|language| self.reads(language), name, &text) {
                Some(language) => return Ok((language, text)),
                None => (None, Refusal::UnknownLanguage),
            },
        };
        let as_text = self.generic.then_some((Language::GENERIC, text));
        embedded.or(as_text).ok_or(refusal)
    }

    fn chosen_language(&self, path: &str) -> Option<Language> {
        let rule = self.read_as.iter().rfind(|rule| rule.matches(path))?;
        Some(rule.language)
    }

    fn reads(&self, language: Language) -> bool {
        language.has_grammar() || !self.only_first_kinds
    }

    fn container(&self, path: &str) -> Option<Container> {
        let is_read = |&kind: &Container| kind == Container::Notebook || !self.only_first_kinds;
        Container::from_path(path).filter(is_read)
    }

    /// This intake, for the first kinds of file alone.
    pub fn of_first_kinds(&self) -> Self {
        Self {
            only_first_kinds: true,
            ..self.clone()
        }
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
