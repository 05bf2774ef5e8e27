//! Turns findings into output. It knows nothing of how they were found or where they are kept.
//!
//! # Which file writes what
//!
//! | Result | Format | File |
//! |---|---|---|
//! | Any | JSON | [`write_json`], straight from the result's `Serialize` |
//! | Clones | Text, Markdown | `clones/text.rs`, `clones/markdown.rs` |
//! | Clones | SARIF, CPD's XML | `clones/sarif.rs`, `clones/cpd.rs` |
//! | Clones | GitHub annotations, GitLab Code Quality | `clones/github.rs`, `clones/gitlab.rs` |
//! | Clones | HTML | `html/clones/` |
//! | Comparison | Text, CSV | `plagiarism/text.rs`, `plagiarism/table.rs` |
//! | Comparison | HTML | `html/class/` |
//! | Search | Text | `terminal.rs` |
//! | Clones, search | A few lines for an agent | `brief.rs` |
//! | Inspection | Text, Graphviz | `inspect/` |
//!
//! A finding holds locations, not code. The formats that quote code get it as plain lines from
//! [`Sources`], or coloured from a [`Listing`]. Those that point at lines of a file pass each
//! location through [`Notebooks`].
//!
//! # Adding a format for clones
//!
//! 1. Add a variant to the enum [`CloneFormat`] in `clones/mod.rs`.
//! 2. Put its writer in a new file in `clones/`, and call it from [`CloneWriter::write`].
//!    `clones/gitlab.rs` is a short one to start from.
//! 3. Give it its spelling for `--format`, and its help, in `src/cli/flags/choices.rs`.
//! 4. If it has colours, or wants paths from the root of a checkout, say so in `CloneFlags::write`.
//! 5. Test it in `tests/app/formats.rs`, and list it in `docs/clones.md`.
//!
//! Paths, names and code come from strangers, so the writer must escape them for whatever reads
//! its output.

pub mod brief;
mod clones;
mod copies;
pub mod html;
pub mod inspect;
mod levels;
mod listing;
mod notebooks;
mod numbers;
pub mod plagiarism;
mod sources;
mod spans;
pub mod terminal;

use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

pub use clones::{CloneFormat, CloneWriter, Purpose, marks};
pub use listing::{Highlight, Line, Listing};
pub use notebooks::Notebooks;
pub use numbers::{counted, grouped};
pub use sources::Sources;
pub use spans::Mark;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Gets a file from the disk or the catalogue, if it is still there.
type ReadByPath<'a, T> = Box<dyn Fn(&str) -> Option<T> + 'a>;

pub fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// A path as it stands in a URL: `src/a b.py` becomes `src/a%20b.py`.
pub fn url_path(path: &str) -> impl std::fmt::Display {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    utf8_percent_encode(path, ESCAPED)
}
