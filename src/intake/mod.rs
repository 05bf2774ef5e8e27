//! Folders, archives and encodings to named texts, with a reason for each file that is left out.

mod archive;
mod class;
mod delivery;
mod filter;
mod folder;
mod limits;
mod litter;
mod loader;
mod notebook;
mod path;
mod text;
mod walk;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub use archive::{ArchiveError, Unpacked, Unpacker};
pub use class::{Delivered, Layout, Roster, Unwrap};
pub use delivery::unpack_path;
pub use filter::Filter;
pub use folder::{Inventory, list, with_slashes};
pub use limits::{DEFAULT_LIMITS, Limits};
pub use loader::{Document, LoadError, Loader, Snippet};
pub use path::relative_path;
pub use text::decode;

use crate::lang::{Cells, Language, unify_newlines};

/// A file as it was handed in.
#[derive(Clone, Debug)]
pub struct RawFile {
    pub path: String,
    pub bytes: Vec<u8>,
}

/// The code in a file, with LF line ends. For a notebook, its code cells one after another.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: String,
    pub language: Language,
    pub text: String,
    pub cells: Cells,
}

const EMPTY_FOLDER: &str = "it is empty";
const REPEATED: &str = "the same as another file of its submission";
const NOT_INCLUDED: &str = "it matches no --include";

/// A file or folder that was left out.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct Skipped {
    pub path: String,
    pub reason: String,
}

impl Skipped {
    pub fn new(path: impl Into<String>, reason: impl ToString) -> Self {
        Self {
            path: path.into(),
            reason: reason.to_string(),
        }
    }

    fn is_litter(&self) -> bool {
        litter::REASONS.contains(&&*self.reason)
    }

    fn is_empty_folder(&self) -> bool {
        self.reason == EMPTY_FOLDER
    }

    /// Whether code may have been lost with it, unlike with a picture or a README.
    pub fn may_hide_code(&self) -> bool {
        !self.is_litter()
            && ![EMPTY_FOLDER, NOT_INCLUDED, REPEATED].contains(&&*self.reason)
            && self.reason != Refusal::UnknownLanguage.to_string()
    }
}

/// Why a file is not read as code.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("not in a supported language")]
    UnknownLanguage,
    #[error("binary, not text")]
    Binary,
    #[error("larger than the limit of {0} bytes for a file (--max-file-bytes)")]
    TooLarge(u64),
    #[error("line {line} is longer than the limit of {limit} bytes (--max-line-bytes)")]
    LongLine { line: usize, limit: usize },
    #[error("more than {0} brackets are open at once (--max-nesting)")]
    TooDeep(usize),
    #[error("an archive of a kind that is not read: unpack it, or pack it as a zip")]
    OtherArchive,
    #[error("a document: if it holds code, save that as source files")]
    Document,
    #[error("not a valid notebook ({0}): save it again from Jupyter")]
    Notebook(String),
    #[error("a notebook in {0}, which is not a supported language")]
    Kernel(String),
}

/// The SHA-256 of a file's bytes, in hexadecimal.
pub fn content_hash(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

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

impl Intake {
    /// Whether a file of this name is worth opening.
    pub fn may_be_code(&self, path: &str) -> bool {
        self.admit(path, || true).is_ok()
    }

    /// Judges a file by its name, and one without an extension by whether it starts with `#!`.
    fn admit(&self, path: &str, is_script: impl FnOnce() -> bool) -> Result<(), Refusal> {
        match extension(path).as_deref() {
            Some("rar" | "7z" | "gz" | "bz2" | "xz" | "zst" | "zipx") => Err(Refusal::OtherArchive),
            Some("doc" | "docx" | "odt" | "pdf" | "rtf" | "pages") => Err(Refusal::Document),
            _ if self.generic
                || notebook::is_notebook(path)
                || Language::from_path(path).is_some() =>
            {
                Ok(())
            }
            None if is_script() => Ok(()),
            _ => Err(Refusal::UnknownLanguage),
        }
    }

    pub fn source(&self, path: &str, bytes: &[u8]) -> Result<Source, Refusal> {
        self.admit(path, || true)?;
        self.limits.check_size(path, bytes.len() as u64)?;
        let text = self.decode(bytes)?;
        let source = if notebook::is_notebook(path) {
            notebook::read(path, &text)?
        } else {
            let text = unify_newlines(&text).into_owned();
            let language =
                Language::detect(path, &text).or(self.generic.then_some(Language::GENERIC));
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

    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Result<std::borrow::Cow<'a, str>, Refusal> {
        text::decode_with(bytes, self.encoding)
    }
}

/// Whether the first bytes of a file are a `#!` line, after any byte-order mark.
fn is_script(start: &[u8]) -> bool {
    decode(&start[..start.len().min(8)]).is_ok_and(|start| start.starts_with("#!"))
}
