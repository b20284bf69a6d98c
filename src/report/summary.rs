//! The closing line: what was checked, found, skipped and left out.

use std::io::{self, Write};

use super::{Report, display_path};
use crate::engine::Summary;
use crate::finding::{Class, Sink};
use crate::wording::{count, list, shorten};

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    if report.quiet {
        return Ok(());
    }
    for outcome in report.mended() {
        let (path, findings) = (
            display_path(&outcome.path),
            count(outcome.repair.fixed, "finding"),
        );
        writeln!(
            out,
            "{path}: fixed {findings} of {}",
            list(&outcome.repair.rules)
        )?;
    }
    for stale in report.stale {
        let (path, rule) = (display_path(&stale.path), shorten(stale.rule.as_bytes()));
        writeln!(
            out,
            "{path}: the baseline holds {} of {rule} that the file no longer has",
            count(stale.count, "finding")
        )?;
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
        let passed = summary.known + summary.fixed + summary.accepted;
        if passed > 0 {
            "no findings left"
        } else {
            "no findings"
        }
        .to_owned()
    } else {
        tallies.join(", ")
    };
    let mut line = format!("Checked {}: {found}.", count(summary.files, "file"));
    let at_least = if summary.omitted > 0 { "at least " } else { "" };
    let can_mend = format!("`--fix` can mend {at_least}");
    let to_see_more = match summary.total() > Sink::ALL as u64 {
        true => "; a higher `--max-per-rule` shows more",
        false => "; `--max-per-rule 0` shows all",
    };
    for (lead, number, noun, rest) in [
        ("Fixed ", summary.fixed, "finding", ""),
        ("Accepted ", summary.accepted, "finding", ""),
        (
            "Passed ",
            summary.known,
            "finding",
            " known from the baseline",
        ),
        ("Stopped early in ", summary.stopped, "file", ""),
        (
            "Ignored the finding that stopped the check in ",
            summary.ignored_stops,
            "file",
            "",
        ),
        ("Skipped ", summary.skipped, "file", " in other formats"),
        ("Excluded ", summary.excluded, "path", ""),
        (
            "Ignored ",
            summary.ignored,
            "untracked path",
            " by `.gitignore` or the like",
        ),
        ("Did not follow ", summary.unfollowed, "folder link", ""),
        ("Had no grid for ", summary.without_grid, "dataset file", ""),
        ("Left out ", summary.omitted, "finding", to_see_more),
        (&can_mend, summary.fixable, "finding", ""),
        (
            "The baseline has ",
            summary.stale,
            "stale entry",
            "; `--write-baseline` renews it",
        ),
    ] {
        if number > 0 {
            line += &format!(" {lead}{}{rest}.", count(number, noun));
        }
    }
    line
}
