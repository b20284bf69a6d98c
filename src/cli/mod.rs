//! The command line.

mod args;
mod check;
mod output;
mod rules;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use args::{Arguments, Command};
use clap::{ColorChoice, CommandFactory, Parser};

use crate::engine::SetupError;
use crate::report::write_setup_error;

/// How a command ended, as its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Passed = 0,
    Failed = 1,
    /// Wrong usage, bad configuration or an internal error.
    Trouble = 2,
}

/// Why a command could not do its work.
enum Failure {
    /// Already fit to print.
    Message(String),
    Setup(SetupError),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<SetupError> for Failure {
    fn from(error: SetupError) -> Self {
        Self::Setup(error)
    }
}

/// Runs the `meshvet` command with the arguments of the process.
pub fn run() -> ExitCode {
    let mut color = ColorChoice::Auto;
    let result = match Arguments::parse().command {
        Command::Check(arguments) => {
            color = arguments.color;
            check::run(&arguments)
        }
        Command::Completions { shell } => completions(shell),
        Command::Explain { rule } => rules::explain(rule),
        Command::Lsp => crate::lsp::serve()
            .map(|()| Status::Passed)
            .map_err(Failure::from),
        Command::Rules { output_format } => rules::list(output_format),
    };
    let status = result.unwrap_or_else(|failure| {
        match failure {
            Failure::Message(message) => complain(&message),
            Failure::Setup(error) => {
                let color = output::uses_color(color, io::stderr().is_terminal());
                let _ = write_setup_error(&error, color, &mut io::stderr());
            }
        }
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "meshvet", &mut script);
    output::to_stdout(|out| out.write_all(&script))?;
    Ok(Status::Passed)
}

/// Writes to standard error, where a failure to write leaves nothing more to do.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "error: {message}");
}
