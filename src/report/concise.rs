//! One line for each finding, as editors and problem matchers read it.

use std::io::{self, Write};

use super::{Report, display_place, paint, summary};

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    for (_, finding) in report.findings() {
        let class = paint(finding.class.name(), finding.class, report.color);
        writeln!(
            out,
            "{}: {class} [{}] {}",
            display_place(&finding.location),
            finding.rule,
            finding.message
        )?;
    }
    summary::write(report, out)
}
