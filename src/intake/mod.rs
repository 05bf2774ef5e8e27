//! Folders, archives and encodings to named texts, with a reason for each file that is left out.

mod archive;
mod folder;
mod limits;
mod litter;
mod path;
mod text;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

pub use archive::{ArchiveError, Unpacker};
pub use folder::{Filter, Listing, list, with_slashes};
pub use limits::Limits;
pub use path::relative_path;
pub use text::decode;

use crate::lang::{Language, unify_newlines};

/// A file as it was handed in.
#[derive(Clone, Debug)]
pub struct RawFile {
    pub path: String,
    pub bytes: Vec<u8>,
}

/// The code in a file, with LF line ends.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: String,
    pub language: Language,
    pub text: String,
}

/// A file or folder that was left out.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
pub struct Skipped {
    pub path: String,
    pub reason: String,
}

impl Skipped {
    pub fn new(path: impl Into<String>, reason: impl ToString) -> Self {
        Self { path: path.into(), reason: reason.to_string() }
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
}

/// The SHA-256 of a file's bytes, in hexadecimal.
pub fn content_hash(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

/// How files are read. Every front goes through here.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Intake {
    #[command(flatten)]
    pub limits: Limits,
}

impl Intake {
    /// Whether a file of this name is worth opening.
    pub fn may_be_code(&self, path: &str) -> bool {
        Language::from_path(path).is_some()
    }

    pub fn source(&self, path: &str, bytes: &[u8]) -> Result<Source, Refusal> {
        let language = Language::from_path(path).ok_or(Refusal::UnknownLanguage)?;
        self.limits.check_size(bytes.len() as u64)?;
        let text = unify_newlines(&decode(bytes)?).into_owned();
        Ok(Source { path: path.into(), language, text })
    }
}
