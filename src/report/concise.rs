//! One line for each finding, as editors and problem matchers read it.

use std::io::{self, Write};

use super::{Report, display_place, paint, summary};
use crate::finding::Finding;

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    for (_, finding) in report.findings() {
        writeln!(out, "{}", line(finding, report.color))?;
    }
    summary::write(report, out)
}

pub fn line(finding: &Finding, color: bool) -> String {
    let class = paint(finding.class.name(), finding.class, color);
    format!(
        "{}: {class} [{}] {}",
        display_place(&finding.location),
        finding.rule,
        finding.message
    )
}
