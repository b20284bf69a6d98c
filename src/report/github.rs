//! Workflow commands, which GitHub Actions turns into annotations.

use std::io::{self, Write};

use super::service::{Repository, lines_and_columns};
use super::{Report, display_place, summary};
use crate::finding::{Class, Finding};
use crate::source::printable;

/// GitHub shows ten annotations of each level, so the worst come first and the totals last.
pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let repository = Repository::new("GITHUB_WORKSPACE");
    for trouble in report.troubles() {
        writeln!(out, "::error title=meshvet::{}", escape_message(&trouble))?;
    }
    for finding in report.worst_first() {
        let level = match finding.class {
            Class::Critical | Class::Severe => "error",
            Class::NonCritical => "warning",
            Class::Warning => "notice",
        };
        writeln!(
            out,
            "::{level} title={},file={}{}::{}",
            escape_property(&format!("meshvet ({})", finding.rule)),
            escape_property(&repository.name(&finding.location.path)),
            position(finding),
            escape_message(&message(finding)),
        )?;
    }
    summary::write(report, out)
}

/// The runner drops the columns of a span that covers several lines.
fn position(finding: &Finding) -> String {
    match lines_and_columns(&finding.location) {
        Some([(line, column), (last, end)]) if line == last => {
            format!(",line={line},endLine={last},col={column},endColumn={end}")
        }
        Some([(line, _), (last, _)]) => format!(",line={line},endLine={last}"),
        None => String::new(),
    }
}

/// The place is repeated because the plain log shows nothing but the message.
fn message(finding: &Finding) -> String {
    let mut message = super::concise::line(finding, false);
    for related in &finding.related {
        message += &format!("\n  {}: {}", display_place(related), related.label);
    }
    message.extend(finding.help.iter().map(|help| format!("\n  help: {help}")));
    message
}

fn escape_message(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    printable(escape_message(text).as_bytes())
        .replace(':', "%3A")
        .replace(',', "%2C")
}
