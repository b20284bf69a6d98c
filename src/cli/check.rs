//! `meshvet check`.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use super::args::CheckArguments;
use super::output::{to_file, uses_color};
use super::{Failure, Status, complain};
use crate::engine::{self, ConfigChoice, Discovery, Input, Overrides, Resolver, Summary};
use crate::report::{OutputFormat, Report, display_path, vtu};
use crate::source::{Source, printable};

pub fn run(arguments: &CheckArguments) -> Result<Status, Failure> {
    let threads = start_threads(arguments.threads)?;
    let resolver = Arc::new(Resolver::new(overrides(arguments)));
    let discovery = discover(arguments, &resolver)?;
    let mut jobs = Vec::new();
    for input in discovery.inputs {
        let settings = resolver.settings(&input.path)?;
        jobs.push((input, settings));
    }
    let outcomes = engine::check_all(jobs, threads);

    let mut summary = Summary::of(&outcomes);
    summary.excluded = discovery.excluded;
    let is_terminal = arguments.output_file.is_none() && io::stdout().is_terminal();
    let report = Report {
        outcomes: &outcomes,
        summary,
        color: uses_color(arguments.color, is_terminal),
        quiet: arguments.quiet,
    };
    let destination = arguments.output_file.as_deref().unwrap_or(Path::new("-"));
    to_file(destination, |out| {
        report.write(arguments.output_format, out)
    })?;
    if let Some(path) = &arguments.export_defects {
        to_file(path, |out| vtu::write(&report, out))?;
    }

    let mut status = if report.summary.failing > 0 && !arguments.exit_zero {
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
        .map_err(|error| format!("cannot start {threads} threads: {error}").into())
}

fn overrides(arguments: &CheckArguments) -> Overrides {
    Overrides {
        config: match &arguments.config {
            Some(path) => ConfigChoice::File(path.clone()),
            None if arguments.isolated => ConfigChoice::Isolated,
            None => ConfigChoice::Nearest,
        },
        select: (!arguments.select.is_empty()).then(|| arguments.select.clone()),
        ignore: arguments.ignore.clone(),
        fail_on: arguments.fail_on,
        max_per_rule: arguments.max_per_rule,
        format: arguments.input_format,
        force_exclude: arguments.force_exclude,
        figures: arguments.export_defects.is_some()
            || arguments.output_format == OutputFormat::Html,
    }
}

fn discover(arguments: &CheckArguments, resolver: &Arc<Resolver>) -> Result<Discovery, Failure> {
    let is_stdin = |path: &PathBuf| path.as_os_str() == "-";
    if arguments.stdin_filename.is_none() && !arguments.paths.iter().any(is_stdin) {
        let here = [PathBuf::from(".")];
        let paths = if arguments.paths.is_empty() {
            &here[..]
        } else {
            &arguments.paths
        };
        return Ok(Discovery::of_paths(paths, resolver)?);
    }
    if !arguments.paths.iter().all(is_stdin) {
        return Err("standard input cannot be checked together with other paths"
            .to_owned()
            .into());
    }
    let name = arguments
        .stdin_filename
        .as_deref()
        .unwrap_or(Path::new("-"));
    let input = Input::with_content(name, Source::from_reader(name, io::stdin().lock()));
    let mut discovery = Discovery::default();
    discovery.add_named(input, resolver)?;
    Ok(discovery)
}
