//! The renderers for users of the library, who have outcomes but no run around them.

use std::io::{self, Write};

use super::{OutputFormat, Report, vtu};
use crate::engine::{FileOutcome, Summary};

/// Writes the report that `meshvet check --output-format` gives, without colour.
pub fn write_report(
    outcomes: &[FileOutcome],
    format: OutputFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    report(outcomes).write(format, out)
}

/// Writes the VTK file that `meshvet check --export-defects` gives. Its cells come from the
/// figures of findings, which [`Options::figures`](crate::Options::figures) asks for.
pub fn write_defects(outcomes: &[FileOutcome], out: &mut dyn Write) -> io::Result<()> {
    vtu::write(&report(outcomes), out)
}

impl OutputFormat {
    /// Every form of report.
    pub fn all() -> impl Iterator<Item = Self> {
        <Self as clap::ValueEnum>::value_variants().iter().copied()
    }
}

fn report(outcomes: &[FileOutcome]) -> Report<'_> {
    Report {
        outcomes,
        stale: &[],
        summary: Summary::of(outcomes),
        color: false,
        quiet: false,
    }
}
