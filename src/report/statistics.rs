//! `--statistics`: the number of findings of each rule, the most frequent first.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::{OutputFormat, Report, summary, write_json};

#[derive(Serialize)]
struct Row {
    rule: &'static str,
    class: &'static str,
    count: u64,
    files: u64,
    /// Whether `--fix` mends any of the findings that were kept.
    fixable: bool,
}

#[derive(Serialize)]
struct Document {
    version: u32,
    statistics: Vec<Row>,
    summary: super::json::Summary,
}

pub fn write(report: &Report<'_>, format: OutputFormat, out: &mut dyn Write) -> io::Result<()> {
    let statistics = rows(report);
    if format == OutputFormat::Json {
        let summary = (&report.summary).into();
        return write_json(
            &Document {
                version: 1,
                statistics,
                summary,
            },
            out,
        );
    }
    let digits = statistics
        .first()
        .map_or(0, |row| row.count.to_string().len());
    for Row {
        rule,
        class,
        count,
        files,
        fixable,
    } in statistics
    {
        let files = crate::wording::count(files, "file");
        let fixable = if fixable { ", fixable" } else { "" };
        writeln!(
            out,
            "{count:digits$}  {class:12}  {rule} ({files}{fixable})"
        )?;
    }
    summary::write(report, out)
}

fn rows(report: &Report<'_>) -> Vec<Row> {
    let mut rows = BTreeMap::new();
    for outcome in report.outcomes {
        for tally in outcome.counts.iter().filter(|tally| tally.total > 0) {
            let (rule, class) = (tally.rule.name(), tally.class.name());
            let empty = Row {
                rule,
                class,
                count: 0,
                files: 0,
                fixable: false,
            };
            let row = rows.entry((Reverse(tally.class), rule)).or_insert(empty);
            row.count += tally.total;
            row.files += 1;
            row.fixable |= (outcome.findings.iter())
                .any(|finding| finding.rule == tally.rule && finding.fix_title.is_some());
        }
    }
    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by_key(|row| Reverse(row.count));
    rows
}
