//! Each finding with its excerpt, labels and help, for people.

use std::io::{self, Write};

use super::service::{left_out, omissions};
use super::{Report, display_path, display_place, hex, paint, snippet, summary};
use crate::engine::SetupError;
use crate::finding::{Class, Finding, Location};
use crate::source::Excerpt;

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    for outcome in report.outcomes {
        for finding in &outcome.findings {
            write_finding(finding, report.color, out)?;
        }
        for tally in omissions(outcome) {
            writeln!(
                out,
                "{}: {}\n",
                display_path(&outcome.path),
                left_out(tally)
            )?;
        }
    }
    summary::write(report, out)
}

pub fn write_finding(finding: &Finding, color: bool, out: &mut dyn Write) -> io::Result<()> {
    let heading = paint(
        &format!("{}[{}]", finding.class, finding.rule),
        finding.class,
        color,
    );
    writeln!(out, "{heading}: {}", finding.message)?;
    let indent = write_places(
        finding.class,
        &finding.location,
        &finding.related,
        color,
        out,
    )?;
    if let Some(help) = &finding.help {
        writeln!(out, "{indent}= help: {help}")?;
    }
    if let Some(title) = &finding.fix_title {
        writeln!(out, "{indent}= `--fix` will {title}")?;
    }
    writeln!(out)
}

pub fn write_setup_error(error: &SetupError, color: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{}: {}",
        paint("error", Class::Critical, color),
        error.message
    )?;
    let indent = write_places(Class::Critical, &error.location, &[], color, out)?;
    error
        .help
        .iter()
        .try_for_each(|help| writeln!(out, "{indent}= help: {help}"))
}

/// Returns the indentation of the notes that follow.
fn write_places(
    class: Class,
    main: &Location,
    related: &[Location],
    color: bool,
    out: &mut dyn Write,
) -> io::Result<String> {
    let is_text = |location: &Location| matches!(location.excerpt, Some(Excerpt::Text { .. }));
    if !is_text(main) {
        write_without_lines(main, out)?;
    }
    let margin = snippet::write(class, main, related, color, out)?;
    for location in related.iter().filter(|location| !is_text(location)) {
        write_without_lines(location, out)?;
    }
    Ok(" ".repeat(margin))
}

fn write_without_lines(location: &Location, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  ┌─ {}", display_place(location))?;
    if let Some(Excerpt::Bytes {
        offset,
        bytes,
        marked,
    }) = &location.excerpt
    {
        for line in hex::lines(*offset, bytes, marked, &location.label) {
            writeln!(out, "  │ {line}")?;
        }
    }
    Ok(())
}
