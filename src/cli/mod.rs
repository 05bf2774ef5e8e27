//! The command line: one file for each command.

mod admin;
mod check;
mod client;
mod clone_flags;
mod compare;
mod config;
mod corpus_root;
mod flags;
mod git;
mod input;
mod inspect;
mod languages;
mod output;
mod push;
mod remote_check;
mod scan;
mod search;
mod serve;

use std::process::ExitCode;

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
    Inspect(inspect::Inspect),
    Languages(languages::Languages),
    Token(admin::Token),
    Backup(admin::Backup),
    Restore(admin::Restore),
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

enum Verdict {
    Done,
    /// The gate failed.
    Failed,
}

pub fn main() -> ExitCode {
    let done = |()| Verdict::Done;
    let result = match Cli::parse().command {
        Command::Serve(command) => command.run().map(done),
        Command::Search(command) => command.run().map(done),
        Command::Scan(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Compare(command) => command.run().map(done),
        Command::Push(command) => command.run().map(done),
        Command::Inspect(command) => command.run().map(done),
        Command::Languages(command) => command.run().map(done),
        Command::Token(command) => command.run().map(done),
        Command::Backup(command) => command.run().map(done),
        Command::Restore(command) => command.run().map(done),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "clonehound", &mut script);
            output::Output::default()
                .write(|out| out.write_all(&script))
                .map(done)
        }
        Command::Worker => crate::parse::serve_parent().map(done).map_err(Into::into),
    };
    match result {
        Ok(Verdict::Done) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Err(error) => {
            let lines: Vec<_> = format!("{error:#}").lines().map(printable).collect();
            output::warn(format_args!("error: {}", lines.join("\n")));
            ExitCode::from(2)
        }
    }
}
