//! The renderers, one to a file. They know findings, and nothing of formats or rules' insides.

mod concise;
pub mod diff;
pub mod files;
mod github;
mod gitlab;
mod hex;
mod html;
mod json;
mod junit;
mod library;
mod sarif;
mod service;
mod snippet;
pub mod statistics;
pub mod stats;
mod summary;
mod text;
pub mod vtu;

use std::io::{self, Write};
use std::path::Path;

use crate::engine::{FileOutcome, Stale, Summary};
use crate::finding::{Class, Finding, Location};
use crate::rules::file;
use crate::source::{printable, without_log_commands};
pub use library::{write_defects, write_report};
pub use service::left_out;
pub use summary::sentence as summary_sentence;
pub use text::{write_finding, write_setup_error};

/// The forms that a report can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum OutputFormat {
    /// Each finding with its excerpt, labels and help
    #[default]
    Text,
    /// One line for each finding
    Concise,
    /// One JSON object
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// GitLab's Code Quality report
    Gitlab,
    /// JUnit XML
    Junit,
    /// One page with pictures that works offline
    Html,
}

/// Everything that a renderer shows.
pub struct Report<'a> {
    pub outcomes: &'a [FileOutcome],
    pub stale: &'a [Stale],
    pub summary: Summary,
    pub color: bool,
    /// Whether to leave out everything but findings, where the form allows it.
    pub quiet: bool,
}

impl Report<'_> {
    pub fn write(&self, format: OutputFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            OutputFormat::Text => text::write(self, out),
            OutputFormat::Concise => concise::write(self, out),
            OutputFormat::Json => json::write(self, out),
            OutputFormat::Sarif => sarif::write(self, out),
            OutputFormat::Github => github::write(self, out),
            OutputFormat::Gitlab => gitlab::write(self, out),
            OutputFormat::Junit => junit::write(self, out),
            OutputFormat::Html => html::write(self, out),
        }
    }

    /// The findings of files about which nothing is known.
    pub fn unreadable(&self) -> impl Iterator<Item = &Finding> {
        let findings = self.findings().map(|(_, finding)| finding);
        findings.filter(|finding| finding.rule == file::UNREADABLE)
    }

    /// What has kept meshvet from doing its work, file by file.
    pub fn troubles(&self) -> impl Iterator<Item = String> {
        self.outcomes.iter().flat_map(troubles)
    }

    /// The files in which something was fixed.
    fn mended(&self) -> impl Iterator<Item = &FileOutcome> {
        (self.outcomes.iter()).filter(|outcome| outcome.repair.fixed > 0)
    }

    /// Every kept finding, with the outcome that it belongs to.
    fn findings(&self) -> impl Iterator<Item = (&FileOutcome, &Finding)> {
        self.outcomes.iter().flat_map(|outcome| {
            outcome
                .findings
                .iter()
                .map(move |finding| (outcome, finding))
        })
    }
}

fn troubles(outcome: &FileOutcome) -> impl Iterator<Item = String> {
    let path = || display_path(&outcome.path);
    let internal = outcome
        .internal_error
        .iter()
        .map(move |error| format!("cannot check {}: {}", path(), internal_error(error)));
    let unwritten = outcome.repair.error.iter().map(move |error| {
        format!(
            "cannot fix {}, which is left as it was: {}",
            path(),
            printable(error.as_bytes())
        )
    });
    let machine = (outcome.machine_error.iter())
        .map(move |error| format!("cannot check {}: {error}", path()));
    internal.chain(machine).chain(unwritten)
}

/// What the user is told of a panic with this message.
pub fn internal_error(message: &str) -> String {
    format!("internal error (a bug in meshvet; please report it): {message}")
}

/// Writes JSON with escapes for all that a terminal or a CI log would act on. A parser reads the same values.
fn write_json(value: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    let text = without_log_commands(serde_json::to_string_pretty(value)?, "\\u005b");
    for piece in text.split_inclusive(|character| character > '~') {
        match piece
            .char_indices()
            .next_back()
            .filter(|(_, last)| *last > '~')
        {
            Some((at, last)) if printable(&piece.as_bytes()[at..]) != piece[at..] => {
                write!(out, "{}\\u{:04x}", &piece[..at], u32::from(last))?;
            }
            _ => out.write_all(piece.as_bytes())?,
        }
    }
    writeln!(out)
}

/// A path as text that is safe in a terminal or a CI log.
pub fn display_path(path: &Path) -> String {
    let text = printable(path.as_os_str().as_encoded_bytes());
    // A log line that starts with `::` is a workflow command.
    if text.trim_start().starts_with("::") {
        format!("./{text}")
    } else {
        text
    }
}

/// `path:line:column`, or as much of it as is known.
fn display_place(location: &Location) -> String {
    let path = display_path(&location.path);
    match location.extent.map(|extent| {
        (
            extent.start.line.zip(extent.start.column),
            extent.start.byte,
        )
    }) {
        Some((Some((line, column)), _)) => format!("{path}:{line}:{column}"),
        Some((None, byte)) => format!("{path}: byte {byte}"),
        None => path,
    }
}

/// `text` in the bold colour of a class, if colour is on.
fn paint(text: &str, class: Class, color: bool) -> String {
    let code = match class {
        Class::Critical | Class::Severe => 31,
        Class::NonCritical => 33,
        Class::Warning => 36,
    };
    if color {
        format!("\x1b[1;{code}m{text}\x1b[0m")
    } else {
        text.to_owned()
    }
}
