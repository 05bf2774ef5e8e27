//! The command line: one file for each command.
//!
//! A command is a struct of its flags with a `run` method. The doc comments on that struct and on
//! its fields are the text of `--help`.

mod backup;
mod catalogue;
mod changed_files;
mod check;
mod client;
mod clone_flags;
mod compare;
mod config;
mod corpus_root;
mod flags;
mod input;
mod inspect;
mod languages;
mod live_project;
mod lsp;
mod mcp;
mod network;
mod newer_kinds;
mod output;
mod project;
mod project_flags;
mod push;
mod remote_check;
mod remote_codebase;
mod scan;
mod search;
mod serve;
mod token;
mod unread;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::report::terminal::printable;

#[derive(Parser)]
#[command(
    version,
    about,
    after_help = "Exit status: 0 done, 1 the gate failed, 2 an error."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Serve(serve::Serve),
    Search(search::Search),
    Scan(scan::Scan),
    Check(check::Check),
    Compare(compare::Compare),
    Push(push::Push),
    Lsp(lsp::Lsp),
    Mcp(mcp::Mcp),
    Inspect(inspect::Inspect),
    Languages(languages::Languages),
    Token(token::Token),
    Backup(backup::Backup),
    Restore(backup::Restore),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(clonehound completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Tokenize for a parent process
    #[command(hide = true)]
    Worker,
}

/// How a command that met no error ends.
enum Outcome {
    Done,
    /// The gate failed.
    Failed,
}

pub fn main() -> ExitCode {
    match run(Cli::parse().command) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::Failed) => ExitCode::from(1),
        Err(error) => {
            let lines: Vec<_> = format!("{error:#}").lines().map(printable).collect();
            output::warn(format_args!("error: {}", lines.join("\n")));
            ExitCode::from(2)
        }
    }
}

fn run(command: Command) -> Result<Outcome> {
    match command {
        // Only these two are gates.
        Command::Scan(command) => return command.run(),
        Command::Check(command) => return command.run(),

        Command::Serve(command) => command.run()?,
        Command::Search(command) => command.run()?,
        Command::Compare(command) => command.run()?,
        Command::Push(command) => command.run()?,
        Command::Lsp(command) => command.run()?,
        Command::Mcp(command) => command.run()?,
        Command::Inspect(command) => command.run()?,
        Command::Languages(command) => command.run()?,
        Command::Token(command) => command.run()?,
        Command::Backup(command) => command.run()?,
        Command::Restore(command) => command.run()?,
        Command::Completions { shell } => write_completions(shell)?,
        Command::Worker => crate::parse::serve_parent()?,
    }
    Ok(Outcome::Done)
}

fn write_completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "clonehound", &mut script);
    output::Output::default().write(|out| out.write_all(&script))
}
