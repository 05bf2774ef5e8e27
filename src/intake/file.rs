//! A file before and after it is decoded.

use sha2::{Digest, Sha256};

use crate::lang::{Cells, Language};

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

/// The SHA-256 of a file's bytes, in hexadecimal.
pub fn content_hash(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}
