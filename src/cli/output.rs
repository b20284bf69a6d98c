//! Where output goes, and whether it has colour.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use clap::ColorChoice;

use super::Failure;
use crate::engine::{Staged, is_stream};
use crate::report::display_path;

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    to_stream(io::stdout().lock(), write)
        .map_err(|error| format!("cannot write to standard output: {error}").into())
}

/// Replaces a file at one stroke, so that a full disk leaves the old one as it was.
pub fn to_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    if is_stdout(path) {
        return to_stdout(write);
    }
    let written = if path == Path::new("/dev/stderr") {
        to_stream(io::stderr().lock(), write)
    } else if is_stream(path) {
        File::options()
            .append(true)
            .open(path)
            .and_then(|file| to_stream(file, write))
    } else {
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| Staged::write(path, write)?.commit())
    };
    written.map_err(|error| format!("cannot write {}: {error}", display_path(path)).into())
}

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

/// A reader that has left, as `head` does, is no error.
fn to_stream(
    stream: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(stream);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

pub fn uses_color(choice: ColorChoice, is_terminal: bool) -> bool {
    let is_set = |name: &str| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_on = |name: &str| is_set(name) && env::var_os(name).is_some_and(|value| value != "0");
    match choice {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        ColorChoice::Auto if is_set("NO_COLOR") => false,
        ColorChoice::Auto if is_on("FORCE_COLOR") || is_on("CLICOLOR_FORCE") => true,
        ColorChoice::Auto => is_capable(is_terminal),
    }
}

/// Whether a stream leads to a terminal that understands escape codes.
pub fn is_capable(is_terminal: bool) -> bool {
    is_terminal && env::var_os("TERM").is_none_or(|term| term != "dumb")
}
