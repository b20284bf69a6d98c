//! Reading the files that set a run up, and saying what is wrong with them.

use std::fmt;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::Path;

use crate::finding::{Extent, Location};
use crate::source::damage::{self, Damage};
use crate::source::{Excerpt, Source, Span, decode_lossless, locate, printable};

/// A fault in a configuration or baseline, which ends the run.
#[derive(Clone, Debug)]
pub struct SetupError {
    pub message: String,
    pub location: Box<Location>,
    pub help: Option<String>,
}

/// A fault in a text, before its line and column are known.
pub struct Mistake {
    range: Range<usize>,
    message: String,
    help: Option<String>,
}

impl Mistake {
    pub fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            range,
            message: message.into(),
            help: None,
        }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// Hands `parse` the text of a file, whatever its encoding and line ends.
pub fn read<T>(
    path: &Path,
    noun: &str,
    parse: impl FnOnce(&str) -> Result<T, Mistake>,
) -> Result<T, SetupError> {
    let text = read_text(path).map_err(|error| {
        let message = match error.kind() {
            ErrorKind::NotFound => format!("the {noun} does not exist"),
            _ => format!("the {noun} cannot be read: {error}"),
        };
        SetupError {
            message,
            location: Box::new(whole_file(path)),
            help: None,
        }
    })?;
    let parsed = match damage::find(text.as_bytes(), 0..text.len()) {
        Some(Damage::Conflict(range)) => Err(Mistake::new(
            range,
            format!("the {noun} holds an unresolved Git conflict"),
        )),
        Some(Damage::Zeros(range)) => {
            Err(Mistake::new(range, format!("the {noun} holds NUL bytes")))
        }
        None => parse(&text),
    };
    parsed.map_err(|mistake| SetupError {
        message: printable(mistake.message.as_bytes()),
        location: Box::new(place(path, text, mistake.range.into())),
        help: mistake.help.map(|help| printable(help.as_bytes())),
    })
}

fn read_text(path: &Path) -> io::Result<String> {
    let text = decode_lossless(Source::open(path)?.decoded()?.text()?);
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn whole_file(path: &Path) -> Location {
    Location {
        path: path.to_owned(),
        extent: None,
        label: String::new(),
        excerpt: None,
    }
}

fn place(path: &Path, text: String, span: Span) -> Location {
    let source = Source::from_bytes(path, text.into_bytes());
    let extent = match locate(&source, &[span.start, span.end]).as_deref() {
        Ok(&[start, end]) => Some(Extent { start, end }),
        _ => None,
    };
    Location {
        extent,
        excerpt: Excerpt::cut(&source, span).ok(),
        ..whole_file(path)
    }
}

/// One line, for where there is no room for an excerpt.
impl fmt::Display for SetupError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&printable(
            self.location.path.as_os_str().as_encoded_bytes(),
        ))?;
        if let Some(line) = self.location.extent.and_then(|extent| extent.start.line) {
            write!(formatter, ":{line}")?;
        }
        write!(formatter, ": {}", self.message)?;
        self.help
            .iter()
            .try_for_each(|help| write!(formatter, "; {help}"))
    }
}
