//! The command line.

mod args;
mod check;
mod output;
mod rules;

use std::io::{self, Write};
use std::process::ExitCode;

use args::{Arguments, Command};
use clap::Parser;

/// How a command ended, as its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Passed = 0,
    Failed = 1,
    /// Wrong usage, bad configuration or an internal error.
    Trouble = 2,
}

/// Why a command could not do its work; already fit to print.
type Failure = String;

/// Runs the `meshvet` command with the arguments of the process.
pub fn run() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Explain { rule } => rules::explain(rule),
        Command::Lsp => crate::lsp::serve().map(|()| Status::Passed),
        Command::Rules { output_format } => rules::list(output_format),
    };
    let status = result.unwrap_or_else(|failure| {
        complain(&failure);
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

/// Writes to standard error, where a failure to write leaves nothing more to do.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "error: {message}");
}
