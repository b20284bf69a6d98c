//! Sends the results of `check` where the arguments want them.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::Failure;
use super::args::CheckArguments;
use super::output::{is_stdout, to_file, to_stdout, uses_color};
use crate::report::{Report, diff, display_path, summary_sentence, vtu, write_finding};
use crate::wording::count;

/// `filtered` is standard input, if `--fix` is to hand it on.
pub fn all(
    arguments: &CheckArguments,
    report: Report<'_>,
    filtered: Option<&[u8]>,
) -> Result<(), Failure> {
    if let Some(unchanged) = filtered {
        let change = report
            .outcomes
            .first()
            .and_then(|outcome| outcome.repair.change.as_ref());
        to_stdout(|out| out.write_all(change.map_or(unchanged, |change| &change.after)))?;
    }
    if arguments.diff {
        return write_diff(arguments, &report);
    }
    let others = [&arguments.write_baseline, &arguments.export_defects];
    let is_taken = filtered.is_some() || others.into_iter().flatten().any(|path| is_stdout(path));
    let taken_stdout = is_taken.then_some(Path::new("/dev/stderr"));
    let report = write_report(
        arguments,
        report,
        arguments.output_file.as_deref().or(taken_stdout),
    )?;
    if let Some(path) = &arguments.export_defects {
        to_file(path, |out| vtu::write(&report, out))?;
        remark(arguments, &vtu::receipt(&report, path));
    }
    if let Some(path) = &arguments.write_baseline {
        let findings = count(report.summary.known, "finding");
        remark(
            arguments,
            &format!("Recorded {findings} in {}.", display_path(path)),
        );
    }
    Ok(())
}

/// The user has seen enough on the terminal, but a file must not keep the report of an earlier run.
pub fn after_abort(arguments: &CheckArguments, report: Report<'_>) -> Result<(), Failure> {
    if let Some(path) = &arguments.output_file {
        return write_report(arguments, report, Some(path)).map(drop);
    }
    remark(
        arguments,
        &format!("Aborted. {}", summary_sentence(&report.summary)),
    );
    Ok(())
}

fn write_report<'a>(
    arguments: &CheckArguments,
    mut report: Report<'a>,
    path: Option<&Path>,
) -> Result<Report<'a>, Failure> {
    report.color = uses_color(
        arguments.color,
        path.is_none() && io::stdout().is_terminal(),
    );
    to_file(path.unwrap_or(Path::new("-")), |out| {
        report.write(arguments.output_format, out)
    })?;
    if path.is_some_and(|path| !crate::engine::is_stream(path)) {
        remark(arguments, &summary_sentence(&report.summary));
    }
    Ok(report)
}

fn write_diff(arguments: &CheckArguments, report: &Report<'_>) -> Result<(), Failure> {
    let path = arguments.output_file.as_deref().unwrap_or(Path::new("-"));
    let reader = match crate::engine::is_stream(path) {
        false => diff::Reader::File,
        true if io::stdout().is_terminal() => diff::Reader::Terminal,
        true => diff::Reader::Pipe,
    };
    let color = reader != diff::Reader::File
        && uses_color(arguments.color, reader == diff::Reader::Terminal);
    let mut changes = report
        .outcomes
        .iter()
        .filter_map(|outcome| Some((&outcome.path, outcome.repair.change.as_ref()?)));
    to_file(path, |out| {
        changes.try_for_each(|(path, change)| diff::write(path, change, reader, color, out))
    })?;
    for finding in report.unreadable() {
        let _ = write_finding(finding, false, &mut io::stderr());
    }
    let (fixed, left) = (
        count(report.summary.fixed, "finding"),
        report.summary.total(),
    );
    remark(arguments, &format!("Would fix {fixed} and leave {left}."));
    Ok(())
}

/// Tells the user something that is no part of the output.
fn remark(arguments: &CheckArguments, text: &str) {
    if !arguments.quiet {
        let _ = writeln!(io::stderr(), "{text}");
    }
}
