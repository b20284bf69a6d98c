//! Sends the results of `check` where the arguments want them.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::ColorChoice;

use super::Failure;
use super::args::CheckArguments;
use super::output::{is_stdout, to_file, to_stdout, uses_color};
use crate::engine::{Baseline, Change, FileOutcome, is_stream, paths};
use crate::report::files::Files;
use crate::report::{
    OutputFormat, Report, diff, display_path, statistics, summary_sentence, vtu, write_finding,
};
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
    // A hook is handed commits without a mesh all the time.
    if report.summary.files == 0 && !arguments.skip_unknown && !arguments.force_exclude {
        remark(
            arguments,
            "warning: no file was checked; `--show-files` lists what was passed over",
        );
    }
    if arguments.diff {
        return write_diff(arguments, &report);
    }
    let others = [
        arguments.baseline_to_write(),
        arguments.export_defects.as_ref(),
    ];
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
    Ok(())
}

/// Writes each baseline, and returns what to tell the user of it.
pub fn baselines(
    baselines: &[Arc<Baseline>],
    outcomes: &[FileOutcome],
) -> Result<Vec<String>, Failure> {
    let write = |baseline: &Arc<Baseline>| {
        to_file(&baseline.path, |out| baseline.write(outcomes, out))?;
        let standings = baseline.governed(outcomes).map(|outcome| &outcome.standing);
        let recorded: u64 = standings
            .map(|standing| standing.known + standing.accepted)
            .sum();
        let (findings, path) = (count(recorded, "finding"), display_path(&baseline.path));
        Ok(format!("Recorded {findings} in {path}."))
    };
    baselines.iter().map(write).collect()
}

pub fn files(arguments: &CheckArguments, files: &Files) -> Result<(), Failure> {
    let path = arguments.output_file.as_deref().unwrap_or(Path::new("-"));
    if arguments.output_format == OutputFormat::Json {
        return to_file(path, |out| files.write_json(out));
    }
    to_file(path, |out| files.write_checked(out))?;
    files.remarks().for_each(|line| remark(arguments, &line));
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
    let is_file = path.is_some_and(|path| !is_stream(path));
    // `FORCE_COLOR` is meant for a log, and not for every file that a job writes.
    report.color = match is_file {
        true => arguments.color == ColorChoice::Always,
        false => uses_color(
            arguments.color,
            path.is_none() && io::stdout().is_terminal(),
        ),
    };
    to_file(path.unwrap_or(Path::new("-")), |out| {
        match arguments.statistics {
            true => statistics::write(&report, arguments.output_format, out),
            false => report.write(arguments.output_format, out),
        }
    })?;
    if is_file {
        remark(arguments, &summary_sentence(&report.summary));
    }
    Ok(report)
}

fn write_diff(arguments: &CheckArguments, report: &Report<'_>) -> Result<(), Failure> {
    let path = arguments.output_file.as_deref().unwrap_or(Path::new("-"));
    let reader = match is_stream(path) {
        false => diff::Reader::File,
        true if io::stdout().is_terminal() => diff::Reader::Terminal,
        true => diff::Reader::Pipe,
    };
    let color = reader != diff::Reader::File
        && uses_color(arguments.color, reader == diff::Reader::Terminal);
    let (base, changes) = changes(report.outcomes);
    to_file(path, |out| {
        (changes.iter())
            .try_for_each(|(path, change)| diff::write(path, change, reader, color, out))
    })?;
    if !matches!(
        arguments.output_format,
        OutputFormat::Text | OutputFormat::Concise
    ) {
        remark(
            arguments,
            "warning: `--diff` prints a diff in any `--output-format`; without it, JSON and SARIF hold the edits",
        );
    }
    if base != Path::new(".") {
        let base = display_path(&base);
        remark(
            arguments,
            &format!("The paths start from {base}; apply the diff there."),
        );
    }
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

/// Each changed file once, named from a folder that holds them all, and the way to that folder.
/// `patch` takes no link, and no name that is absolute or leads upward.
fn changes(outcomes: &[FileOutcome]) -> (PathBuf, Vec<(PathBuf, &Change)>) {
    let mut seen = HashSet::new();
    let mut changes: Vec<_> = (outcomes.iter())
        .filter_map(|outcome| Some((outcome.repair.change.as_deref()?, &outcome.path)))
        .map(|(change, path)| (paths::real(path), change))
        .filter(|(path, _)| seen.insert(path.clone()))
        .collect();
    let mut base = paths::real(Path::new("."));
    while !changes.iter().all(|(path, _)| path.starts_with(&base)) && base.pop() {}
    for (path, _) in &mut changes {
        *path = paths::relative(path, &base);
    }
    (paths::shown(&base), changes)
}

/// Tells the user something that is no part of the output.
pub fn remark(arguments: &CheckArguments, text: &str) {
    if !arguments.quiet {
        let _ = writeln!(io::stderr(), "{text}");
    }
}
