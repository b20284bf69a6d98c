//! `meshvet check`.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::thread;

use super::args::CheckArguments;
use super::dialogue::Dialogue;
use super::output::{is_capable, to_file, uses_color};
use super::progress::Progress;
use super::{Failure, Status, complain, deliver, inputs};
use crate::engine::{self, Discovery, FileOutcome, FixMode, Resolver, Summary};
use crate::report::{Report, display_path};

/// Starting thousands of threads takes longer than any check.
const MOST_THREADS: usize = 256;

pub fn run(arguments: &CheckArguments) -> Result<Status, Failure> {
    refuse_misuse(arguments)?;
    let resolver = Arc::new(inputs::resolver(arguments));
    let filtered = inputs::text_to_filter(arguments)?;
    let (mut outcomes, excluded) = Progress::during(shows_progress(arguments), |progress| {
        check_all(arguments, filtered.as_deref(), &resolver, progress)
    })?;
    // A baseline that is named must be sound even if no file needs it.
    let named_baseline = resolver.baselines.get(None)?;

    let mut dialogue = Dialogue::new(uses_color(arguments.color, true));
    let is_aborted = arguments.interactive
        && outcomes
            .iter_mut()
            .any(|outcome| dialogue.review(outcome).is_err());
    let stale = resolver.baselines.stale(&outcomes);
    let mut summary = Summary::of(&outcomes);
    summary.excluded = excluded;
    summary.accepted = dialogue.accepted;
    summary.stale = stale.iter().map(|stale| stale.count).sum();
    let report = Report {
        outcomes: &outcomes,
        stale: &stale,
        summary,
        color: false,
        quiet: arguments.quiet,
    };
    let status = status(arguments, &report, is_aborted);
    let troubles: Vec<String> = report.troubles().collect();

    if let Some((path, baseline)) = arguments.write_baseline.as_ref().zip(named_baseline)
        && status != Status::Trouble
    {
        to_file(path, |out| baseline.write(&outcomes, out))?;
    }
    if is_aborted {
        deliver::after_abort(arguments, report)?;
    } else {
        deliver::all(arguments, report, filtered.as_deref())?;
    }
    troubles.iter().for_each(|trouble| complain(trouble));
    Ok(status)
}

fn refuse_misuse(arguments: &CheckArguments) -> Result<(), String> {
    if arguments.reads_stdin() && arguments.paths.iter().any(|path| path.as_os_str() != "-") {
        return Err("standard input cannot be checked together with other paths".into());
    }
    if arguments.interactive && arguments.reads_stdin() {
        return Err("`--interactive` needs standard input for its answers".into());
    }
    if arguments.interactive && !(io::stdin().is_terminal() && io::stderr().is_terminal()) {
        return Err(
            "`--interactive` needs a terminal; elsewhere, `--write-baseline` accepts findings"
                .into(),
        );
    }
    Ok(())
}

/// `check -o wing.inp` is a slip that would cost the mesh.
fn refuse_loss(
    arguments: &CheckArguments,
    discovery: &mut Discovery,
    resolver: &Resolver,
) -> Result<(), String> {
    let mut outputs = [
        &arguments.output_file,
        &arguments.export_defects,
        &arguments.write_baseline,
    ]
    .into_iter()
    .flatten();
    match outputs.find_map(|path| Some((path, discovery.precious(path, resolver)?))) {
        Some((path, title)) => Err(format!(
            "{} is {title} and will not be overwritten",
            display_path(path),
        )),
        None => Ok(()),
    }
}

fn shows_progress(arguments: &CheckArguments) -> bool {
    let is_typed = arguments.reads_stdin() && io::stdin().is_terminal();
    !arguments.quiet && !is_typed && is_capable(io::stderr().is_terminal())
}

/// Returns the outcomes and the number of excluded paths.
fn check_all(
    arguments: &CheckArguments,
    filtered: Option<&[u8]>,
    resolver: &Arc<Resolver>,
    progress: &Progress,
) -> Result<(Vec<FileOutcome>, u64), Failure> {
    let threads = start_threads(arguments.threads)?;
    let mut discovery = inputs::discover(arguments, filtered, resolver)?;
    refuse_loss(arguments, &mut discovery, resolver)?;
    let mut jobs = Vec::new();
    for input in discovery.inputs {
        let settings = resolver.settings(&input.path)?;
        jobs.push((input, settings));
    }
    let fix_mode = if arguments.diff || filtered.is_some() {
        Some(FixMode::Return)
    } else {
        arguments.fix.then_some(FixMode::Write)
    };
    progress.expect(jobs.len());
    let outcomes = engine::check_all(jobs, threads, fix_mode, |path| progress.start(path));
    Ok((outcomes, discovery.excluded))
}

/// Without a wish, rayon's pool starts only when a large file needs it.
fn start_threads(wanted: Option<NonZeroUsize>) -> Result<usize, String> {
    let Some(threads) = wanted.map(|threads| threads.get().min(MOST_THREADS)) else {
        return Ok(thread::available_parallelism().map_or(1, NonZeroUsize::get));
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global();
    pool.map(|()| threads)
        .map_err(|error| format!("cannot start {threads} threads: {error}"))
}

fn status(arguments: &CheckArguments, report: &Report<'_>, is_aborted: bool) -> Status {
    let Summary { fixed, failing, .. } = report.summary;
    let fails = if arguments.diff {
        fixed > 0 || report.unreadable().next().is_some()
    } else {
        failing > 0 || fixed > 0 && arguments.exit_non_zero_on_fix
    };
    if report.troubles().next().is_some() {
        Status::Trouble
    } else if is_aborted || fails && !arguments.exit_zero {
        Status::Failed
    } else {
        Status::Passed
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::args::{Arguments, Command};
    use crate::report::OutputFormat;

    #[test]
    fn an_internal_error_is_status_2_and_stands_in_the_report() {
        let Command::Check(arguments) =
            Arguments::parse_from(["meshvet", "check", "--exit-zero"]).command
        else {
            panic!("another command");
        };
        let outcomes = [FileOutcome {
            path: "wing.std".into(),
            internal_error: Some("slipped through".into()),
            ..FileOutcome::default()
        }];
        let report = Report {
            outcomes: &outcomes,
            stale: &[],
            summary: Summary::of(&outcomes),
            color: false,
            quiet: false,
        };
        assert_eq!(status(&arguments, &report, false), Status::Trouble);
        use OutputFormat::{Github, Json, Junit, Sarif};
        for format in [Github, Json, Junit, Sarif] {
            let mut written = Vec::new();
            report.write(format, &mut written).unwrap();
            let text = String::from_utf8(written).unwrap();
            assert!(text.contains("wing.std") && text.contains("slipped through"));
        }
    }
}
