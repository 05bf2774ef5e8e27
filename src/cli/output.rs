//! Results go to standard output or a file; progress and warnings go to standard error.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anstream::{AutoStream, ColorChoice};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum PlainFormat {
    Text,
    Json,
}

#[derive(Default, clap::Args)]
pub struct Output {
    /// Write the result to a file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// Writes bytes as they are.
    pub fn write(&self, render: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.write_with(ColorChoice::AlwaysAnsi, render)
    }

    /// Writes text whose colours are kept only for a terminal that wants them.
    pub fn write_styled(
        &self,
        render: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let extension = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str());
        if let Some(format @ ("html" | "json" | "csv" | "sarif")) = extension {
            warn(format_args!(
                "warning: this writes text to a .{format} file; did you mean --format {format}?"
            ));
        }
        self.write_with(ColorChoice::Auto, render)
    }

    pub fn is_file(&self) -> bool {
        self.output.is_some()
    }

    fn write_with(
        &self,
        colours: ColorChoice,
        render: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let Some(path) = &self.output else {
            let stdout = AutoStream::new(io::stdout().lock(), colours);
            return quiet_if_closed(flushed(stdout, render));
        };
        let written =
            File::create(path).and_then(|file| flushed(AutoStream::new(file, colours), render));
        written.with_context(|| format!("cannot write {}", path.display()))
    }
}

fn flushed(
    out: impl Write,
    render: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    render(&mut out)?;
    out.flush()
}

/// In `clonehound scan | head`, the reader closes the pipe once it has enough. That is no error:
/// the command goes on to its own exit status.
fn quiet_if_closed(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write the result"),
    }
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
pub fn warn(message: std::fmt::Arguments) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A bar that shows on a terminal only, and vanishes when it is dropped.
pub fn progress(action: &'static str, files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} files")
        .expect("the template is valid");
    ProgressBar::new(files as u64)
        .with_style(style)
        .with_message(action)
        .with_finish(ProgressFinish::AndClear)
}
