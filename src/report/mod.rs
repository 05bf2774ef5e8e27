//! Results as text, JSON and the other formats.

mod clones;
pub mod html;
pub mod inspect;
mod listing;
pub mod plagiarism;
mod sources;
mod spans;
pub mod terminal;

use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

pub use clones::{CloneFormat, CloneWriter};
pub use listing::{Highlight, Line, Listing};
pub use sources::Sources;

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// A path as it stands in a URL.
pub fn url_path(path: &str) -> impl std::fmt::Display {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    utf8_percent_encode(path, ESCAPED)
}

/// `1 file`, `2 files`.
pub fn counted<T: std::fmt::Display>(count: T, noun: &str) -> String {
    let count = count.to_string();
    let plural = match noun.strip_suffix('y') {
        _ if count == "1" => noun.into(),
        Some(stem) => format!("{stem}ies"),
        None if noun.ends_with("ch") => format!("{noun}es"),
        None => format!("{noun}s"),
    };
    format!("{} {plural}", grouped(count))
}

/// `1,234`.
pub fn grouped(count: impl std::fmt::Display) -> String {
    count
        .to_string()
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect::<Vec<_>>()
        .join(",")
}

/// Gets a file from the disk or the catalogue, if it is still there.
type ReadByPath<'a, T> = Box<dyn Fn(&str) -> Option<T> + 'a>;
