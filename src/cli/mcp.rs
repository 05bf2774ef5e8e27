//! `clonehound mcp`: the server for agents.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::client::ServerFlags;
use super::flags::is_among_arguments;
use super::live_project::LiveProject;
use super::project;
use super::remote_codebase::RemoteCodebase;
use crate::editor::mcp;

/// Let a coding agent ask about duplication
///
/// An agent starts this, and speaks the Model Context Protocol on standard input and output. Its
/// tools are find_similar_code, check_change and worst_clones.
#[derive(clap::Args)]
#[command(after_help = "Examples, as the command in an agent's settings:
  clonehound mcp /path/to/project
  clonehound mcp --server http://127.0.0.1:7878 --corpus app")]
pub struct Mcp {
    /// The folders to read. Answers name files from the first.
    #[arg(value_name = "FOLDER", default_value = ".")]
    folders: Vec<PathBuf>,
    /// Ask a server, on which this corpus holds the project
    #[arg(long, value_name = "NAME")]
    corpus: Option<String>,
    /// Compare a change with these corpora too, separated by commas
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "corpus")]
    foreign_corpus: Vec<String>,
    #[command(flatten)]
    project: LiveProject,
    #[command(flatten)]
    server: ServerFlags,
}

impl Mcp {
    pub fn run(mut self) -> Result<()> {
        let mut folders = Vec::new();
        for folder in &self.folders {
            folders.push(project::real(folder)?);
            ensure!(folder.is_dir(), "{} is no folder", folder.display());
        }
        self.project.enter(&folders[0])?;
        let Some(corpus) = self.corpus else {
            ensure!(
                !is_among_arguments("--server"),
                "--server needs the project's corpus: give --corpus NAME"
            );
            return Ok(mcp::serve(mcp::Folder::read(self.project, folders)?)?);
        };
        Ok(mcp::serve(RemoteCodebase {
            client: self.server.connect()?,
            project: self.project,
            folders,
            corpus,
            foreign: self.foreign_corpus,
        })?)
    }
}
