//! `meshvet explain` and `meshvet rules`.

use serde_json::json;

use super::args::ListFormat;
use super::output::to_stdout;
use super::{Failure, Status};
use crate::rules::Rule;

pub fn explain(rule: Rule) -> Result<Status, Failure> {
    to_stdout(|out| out.write_all(rule.page().as_bytes()))?;
    Ok(Status::Passed)
}

pub fn list(format: ListFormat) -> Result<Status, Failure> {
    to_stdout(|out| match format {
        ListFormat::Text => {
            let width = Rule::all()
                .map(|rule| rule.name().len())
                .max()
                .unwrap_or_default();
            Rule::all().try_for_each(|rule| {
                writeln!(
                    out,
                    "{rule:width$}  {:12}  {}",
                    rule.class(),
                    rule.summary()
                )
            })
        }
        ListFormat::Json => {
            let describe = |rule: Rule| {
                json!({
                    "name": rule.name(),
                    "class": rule.class().name(),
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
