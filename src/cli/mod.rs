//! The command line: one file for each command.

mod client;
mod input;
mod inspect;
mod output;
mod push;
mod search;
mod serve;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::report::terminal::printable;

#[derive(Parser)]
#[command(version, about, after_help = "Exit status: 0 done, 1 the gate failed, 2 an error.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Serve(serve::Serve),
    Search(search::Search),
    Push(push::Push),
    Inspect(inspect::Inspect),
    /// Tokenize for a parent process
    #[command(hide = true)]
    Worker,
}

pub fn main() -> ExitCode {
    let done = |()| ExitCode::SUCCESS;
    let result = match Cli::parse().command {
        Command::Serve(command) => command.run().map(done),
        Command::Search(command) => command.run().map(done),
        Command::Push(command) => command.run().map(done),
        Command::Inspect(command) => command.run().map(done),
        Command::Worker => crate::lang::serve_parent().map(done).map_err(Into::into),
    };
    result.unwrap_or_else(|error| {
        let lines: Vec<_> = format!("{error:#}").lines().map(printable).collect();
        output::warn(format_args!("error: {}", lines.join("\n")));
        ExitCode::from(2)
    })
}
