//! The closing line: what was checked, found, skipped and left out.

use std::io::{self, Write};

use super::Report;
use crate::engine::Summary;
use crate::finding::Class;
use crate::wording::count;

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    if report.quiet {
        return Ok(());
    }
    writeln!(out, "{}", sentence(&report.summary))
}

pub fn sentence(summary: &Summary) -> String {
    let tally = |class: Class| match (summary.count(class), class) {
        (0, _) => None,
        (number, Class::Warning) => Some(count(number, "warning")),
        (number, _) => Some(format!("{number} {class}")),
    };
    let tallies: Vec<String> = Class::ALL.into_iter().filter_map(tally).collect();
    let found = if tallies.is_empty() {
        "no findings".to_owned()
    } else {
        tallies.join(", ")
    };
    let mut line = format!("Checked {}: {found}.", count(summary.files, "file"));
    if summary.stopped > 0 {
        line += &format!(" Stopped early in {}.", count(summary.stopped, "file"));
    }
    if summary.skipped > 0 {
        line += &format!(
            " Skipped {} in other formats.",
            count(summary.skipped, "file")
        );
    }
    if summary.excluded > 0 {
        line += &format!(" Excluded {}.", count(summary.excluded, "path"));
    }
    if summary.omitted > 0 {
        line += &format!(
            " Left out {}; `--max-per-rule 0` shows all.",
            count(summary.omitted, "finding")
        );
    }
    line
}
