//! The command line.

mod args;
mod check;
mod deliver;
mod dialogue;
mod inputs;
mod output;
mod progress;
mod refusals;
mod rules;
mod stats;

use std::backtrace::{Backtrace, BacktraceStatus};
use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::panic::{self, PanicHookInfo};
use std::process::ExitCode;

use args::{Arguments, Command};
use clap::{ColorChoice, CommandFactory, Parser};

use crate::engine::{SetupError, guarded};
use crate::report::{internal_error, write_setup_error};
use crate::source::printable;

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

/// Runs the `meshvet` command with the arguments of the process. `server` is the language server.
pub fn run(server: fn() -> Result<(), String>) -> ExitCode {
    let mut color = ColorChoice::Auto;
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return explain_usage(&error),
    };
    panic::set_hook(Box::new(locate_panic));
    let result = guarded(|| match arguments.command {
        Command::Check(arguments) => {
            color = arguments.color;
            check::run(&arguments)
        }
        Command::Completions { shell } => completions(shell),
        Command::Explain { rule } => rules::explain(&rule.0),
        Command::Lsp { .. } => Ok(status_of_server(server())),
        Command::Rules { output_format } => rules::list(output_format),
        Command::Stats(arguments) => stats::run(arguments),
    });
    let result = result.unwrap_or_else(|message| Err(internal_error(&message).into()));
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

/// The standard hook would print the message, which may quote a file; its guard reports that.
fn locate_panic(panic: &PanicHookInfo<'_>) {
    if let Some(location) = panic.location() {
        complain(&format!("meshvet panicked at {location}"));
    }
    let backtrace = Backtrace::capture();
    if backtrace.status() == BacktraceStatus::Captured {
        let _ = write!(io::stderr(), "{backtrace}");
    }
}

/// clap repeats an argument that it does not know, and that may be a stranger's file name.
fn explain_usage(error: &clap::Error) -> ExitCode {
    let is_harmless =
        |argument: OsString| argument.to_str() == Some(&printable(argument.as_encoded_bytes()));
    if error.use_stderr() && !env::args_os().all(is_harmless) {
        let message = error.render().to_string();
        let reason = message
            .trim_start_matches("error: ")
            .split("\n\n")
            .next()
            .unwrap_or_default();
        complain(&printable(reason.as_bytes()));
    } else {
        let _ = error.print();
    }
    ExitCode::from(if error.use_stderr() {
        Status::Trouble
    } else {
        Status::Passed
    } as u8)
}

/// The protocol wants status 1 from a server that ends without having been shut down.
fn status_of_server(ending: Result<(), String>) -> Status {
    ending
        .inspect_err(|error| complain(error))
        .map_or(Status::Failed, |()| Status::Passed)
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
