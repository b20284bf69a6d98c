//! `meshvet check`.

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use super::args::{CheckArguments, RuleSet};
use super::output::{to_stdout, uses_color};
use super::{Failure, Status, complain};
use crate::engine::{self, Input, Settings, Summary};
use crate::finding::Class;
use crate::report::{Report, display_path};
use crate::source::{Source, printable};

pub fn run(arguments: &CheckArguments) -> Result<Status, Failure> {
    let threads = start_threads(arguments.threads)?;
    let settings = settings(arguments);
    let inputs = inputs(arguments)?
        .into_iter()
        .map(|input| (input, &settings))
        .collect();
    let outcomes = engine::check_all(inputs, threads);

    let report = Report {
        outcomes: &outcomes,
        summary: Summary::of(&outcomes),
        gate: arguments.fail_on.unwrap_or(Class::Severe),
        color: uses_color(arguments.color),
        quiet: arguments.quiet,
    };
    to_stdout(|out| report.write(arguments.output_format, out))?;

    let mut status = if report.summary.fails(report.gate) && !arguments.exit_zero {
        Status::Failed
    } else {
        Status::Passed
    };
    for outcome in &outcomes {
        if let Some(error) = &outcome.internal_error {
            let (path, error) = (display_path(&outcome.path), printable(error.as_bytes()));
            complain(&format!(
                "internal error while checking {path}: {error}. This is a bug in meshvet; please report it."
            ));
            status = Status::Trouble;
        }
    }
    Ok(status)
}

/// Without a wish, rayon's pool starts only when a large file needs it.
fn start_threads(wanted: Option<NonZeroUsize>) -> Result<usize, Failure> {
    let Some(threads) = wanted.map(NonZeroUsize::get) else {
        return Ok(thread::available_parallelism().map_or(1, NonZeroUsize::get));
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global();
    pool.map(|()| threads)
        .map_err(|error| format!("cannot start {threads} threads: {error}"))
}

fn settings(arguments: &CheckArguments) -> Settings {
    let rules = |sets: &[RuleSet]| {
        sets.iter()
            .flat_map(|set| set.0.iter().copied())
            .collect::<Vec<_>>()
    };
    let defaults = Settings::default();
    Settings {
        select: (!arguments.select.is_empty()).then(|| rules(&arguments.select)),
        ignore: rules(&arguments.ignore),
        max_per_rule: arguments.max_per_rule.unwrap_or(defaults.max_per_rule),
        format: arguments.input_format,
        ..defaults
    }
}

fn inputs(arguments: &CheckArguments) -> Result<Vec<Input>, Failure> {
    let is_stdin = |path: &PathBuf| path.as_os_str() == "-";
    if arguments.stdin_filename.is_none() && !arguments.paths.iter().any(is_stdin) {
        let here = [PathBuf::from(".")];
        return Ok(engine::discover(if arguments.paths.is_empty() {
            &here
        } else {
            &arguments.paths
        }));
    }
    if !arguments.paths.iter().all(is_stdin) {
        return Err("standard input cannot be checked together with other paths".into());
    }
    let name = arguments
        .stdin_filename
        .as_deref()
        .unwrap_or(Path::new("-"));
    Ok(vec![Input::with_content(
        name,
        Source::from_reader(name, io::stdin().lock()),
    )])
}
