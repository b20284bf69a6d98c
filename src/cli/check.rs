//! `meshvet check`.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use super::args::CheckArguments;
use super::dialogue::Dialogue;
use super::output::{is_capable, uses_color};
use super::progress::Progress;
use super::{Failure, Status, complain, deliver, inputs, refusals};
use crate::engine::{self, FileOutcome, FixMode, Input, LeftOut, Resolver, Settings, Summary};
use crate::report::Report;
use crate::report::files::Files;

/// Starting thousands of threads takes longer than any check.
const MOST_THREADS: usize = 256;

/// What a run is to check, and what it leaves out.
struct Plan {
    jobs: Vec<(Input, Settings)>,
    left_out: Vec<(PathBuf, LeftOut)>,
}

pub fn run(arguments: &CheckArguments) -> Result<Status, Failure> {
    refusals::misuse(arguments)?;
    let resolver = inputs::resolver(arguments)?;
    let filtered = inputs::text_to_filter(arguments)?;
    let threads = start_threads(arguments.threads)?;
    let plan = || plan(arguments, filtered.as_deref(), &resolver);
    if arguments.show_files {
        return deliver::files(arguments, &sort_files(plan()?)).map(|()| Status::Passed);
    }
    let fix_mode = if arguments.diff || filtered.is_some() {
        Some(FixMode::Return)
    } else {
        arguments.fix.then_some(FixMode::Write)
    };
    let (mut outcomes, left_out) = Progress::during(shows_progress(arguments), |progress| {
        let Plan { jobs, left_out } = plan()?;
        progress.expect(jobs.len());
        let outcomes = engine::check_all(jobs, threads, fix_mode, |path| progress.start(path));
        Ok::<_, Failure>((outcomes, left_out))
    })?;

    let mut dialogue = Dialogue::new(uses_color(arguments.color, true));
    let is_aborted = arguments.interactive
        && outcomes
            .iter_mut()
            .any(|outcome| dialogue.review(outcome).is_err());
    let is_whole = !is_aborted && !outcomes.iter().any(FileOutcome::is_cut_short);
    let receipts = match arguments.write_baseline.is_some() && is_whole {
        true => deliver::baselines(&resolver.baselines.all(), &outcomes)?,
        false => Vec::new(),
    };
    let stale = resolver.baselines.stale(&outcomes);
    engine::drop_repeats(&mut outcomes);
    engine::report_once(&mut Vec::from_iter(&mut outcomes));

    let count = |reason| {
        left_out
            .iter()
            .filter(|(_, other)| *other == reason)
            .count() as u64
    };
    let mut summary = Summary::of(&outcomes);
    summary.excluded = count(LeftOut::Excluded);
    summary.ignored = count(LeftOut::Ignored);
    summary.unfollowed = count(LeftOut::Unfollowed);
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
    if is_aborted {
        deliver::after_abort(arguments, report)?;
    } else {
        deliver::all(arguments, report, filtered.as_deref())?;
    }
    (receipts.iter()).for_each(|receipt| deliver::remark(arguments, receipt));
    troubles.iter().for_each(|trouble| complain(trouble));
    Ok(status)
}

fn plan(
    arguments: &CheckArguments,
    filtered: Option<&[u8]>,
    resolver: &Resolver,
) -> Result<Plan, Failure> {
    let discovery = inputs::discover(arguments, filtered, resolver)?;
    refusals::loss(arguments, &discovery.inputs, resolver)?;
    // A baseline that is named must be sound even if no file needs it.
    resolver.baselines.get(None)?;
    let mut jobs = Vec::new();
    for input in discovery.inputs {
        let settings = resolver.settings(&input.path)?;
        jobs.push((input, settings));
    }
    if arguments.write_baseline.is_some()
        && resolver.baselines.all().is_empty()
        && resolver.baseline_in(Path::new("."))?.is_none()
    {
        let message = "`--write-baseline` needs a file, since no configuration names a `baseline`";
        return Err(message.to_owned().into());
    }
    let left_out = discovery.left_out;
    Ok(Plan { jobs, left_out })
}

fn sort_files(Plan { jobs, left_out }: Plan) -> Files {
    let mut files = Files {
        left_out,
        ..Files::default()
    };
    for (input, settings) in jobs {
        let path = input.path.clone();
        match engine::is_skipped(input, &settings) {
            true => files.skipped.push(path),
            false => files.checked.push(path),
        }
    }
    files
}

fn shows_progress(arguments: &CheckArguments) -> bool {
    let is_typed = arguments.reads_stdin() && io::stdin().is_terminal();
    !arguments.quiet && !is_typed && is_capable(io::stderr().is_terminal())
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
