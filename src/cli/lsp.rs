//! `clonehound lsp`: the language server.

use anyhow::Result;

use super::live_project::LiveProject;
use crate::editor;

/// Show new copies in an editor while they are typed
///
/// An editor starts this, and speaks the Language Server Protocol on standard input and output.
/// It marks what `check` would report. Outside git, it marks every clone in the open files.
#[derive(clap::Args)]
#[command(after_help = "Example, as the command in an editor's settings:
  clonehound lsp --since origin/main")]
pub struct Lsp {
    /// What is new since the merge base with this commit is marked
    #[arg(long, value_name = "GIT_REF", default_value = "HEAD")]
    since: String,
    /// Mark old clones too
    #[arg(long, conflicts_with = "since")]
    all: bool,
    /// Does nothing, but some editors add it
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    project: LiveProject,
}

impl Lsp {
    pub fn run(self) -> Result<()> {
        let since = (!self.all).then_some(self.since);
        Ok(editor::lsp::serve(self.project, since)?)
    }
}
