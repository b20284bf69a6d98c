//! `meshvet explain` and `meshvet rules`.

use std::io::{self, Write};

use serde_json::json;

use super::args::ListFormat;
use super::output::to_stdout;
use super::{Failure, Status};
use crate::finding::Rule;

pub fn explain(rules: &[Rule]) -> Result<Status, Failure> {
    to_stdout(|out| match rules {
        [rule] => out.write_all(rule.page().as_bytes()),
        group => write_table(group, out),
    })?;
    Ok(Status::Passed)
}

pub fn list(format: ListFormat) -> Result<Status, Failure> {
    to_stdout(|out| match format {
        ListFormat::Text => write_table(&Rule::all().collect::<Vec<_>>(), out),
        ListFormat::Json => {
            let describe = |rule: Rule| {
                json!({
                    "name": rule.name(),
                    "class": rule.class().name(),
                    "default": rule.is_default(),
                "formats": rule.formats().collect::<Vec<_>>(),
                    "summary": rule.summary(),
                    "explanation": rule.page(),
                })
            };
            serde_json::to_writer_pretty(
                &mut *out,
                &Rule::all().map(describe).collect::<Vec<_>>(),
            )?;
            writeln!(out)
        }
    })?;
    Ok(Status::Passed)
}

fn write_table(rules: &[Rule], out: &mut dyn Write) -> io::Result<()> {
    let names = rules.iter().map(|rule| rule.name().len());
    let width = names.max().unwrap_or_default();
    rules.iter().try_for_each(|rule| {
        let (class, summary) = (rule.class(), rule.summary());
        let off = if rule.is_default() {
            ""
        } else {
            " Off unless selected."
        };
        writeln!(out, "{rule:width$}  {class:12}  {summary}{off}")
    })
}
