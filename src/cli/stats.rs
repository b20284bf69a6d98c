//! `meshvet stats`.

use super::args::{CheckArguments, ListFormat, StatsArguments};
use super::{Failure, Status, complain, inputs, output};
use crate::engine::{self, FileOutcome};
use crate::finding::Class;
use crate::report::{display_path, internal_error, stats};

pub fn run(arguments: StatsArguments) -> Result<Status, Failure> {
    let search = CheckArguments {
        paths: arguments.paths,
        input_format: arguments.input_format,
        config: arguments.config,
        isolated: arguments.isolated,
        no_baseline: true,
        ..CheckArguments::default()
    };
    let resolver = inputs::resolver(&search)?;
    let (mut jobs, mut named) = (Vec::new(), Vec::new());
    for input in inputs::discover(&search, None, &resolver)?.inputs {
        let mut settings = resolver.settings(&input.path)?;
        settings.options.stats = true;
        named.push(input.named);
        jobs.push((input, settings));
    }
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let outcomes = engine::check_all(jobs, threads, None, |_| ());
    output::to_stdout(|out| match arguments.output_format {
        ListFormat::Text => stats::text::write(&outcomes, out),
        ListFormat::Json => stats::json::write(&outcomes, out),
    })?;

    let mut status = Status::Passed;
    for (outcome, is_named) in outcomes.iter().zip(named) {
        if let Some(reason) = obstacle(outcome, is_named) {
            complain(&format!(
                "cannot measure {}: {reason}",
                display_path(&outcome.path)
            ));
            let is_trouble = outcome.internal_error.is_some() || status == Status::Trouble;
            status = if is_trouble {
                Status::Trouble
            } else {
                Status::Failed
            };
        }
    }
    if status == Status::Passed && outcomes.iter().all(|outcome| outcome.meshes.is_empty()) {
        complain("there is no mesh to measure");
        status = Status::Failed;
    }
    Ok(status)
}

/// Why a file has no figures, or not all. In a folder, a file without a mesh needs no reason.
fn obstacle(outcome: &FileOutcome, is_named: bool) -> Option<String> {
    if let Some(error) = &outcome.internal_error {
        return Some(internal_error(error));
    }
    if !outcome.stopped && (!is_named || !outcome.meshes.is_empty()) {
        return None;
    }
    let mut findings = outcome.findings.iter();
    let cause = findings.rfind(|finding| {
        finding.rule.class() == Class::Critical
            || finding.rule.group() == "file" && !outcome.stopped
    });
    Some(cause.map_or("it holds no mesh of cells".into(), |finding| {
        finding.message.clone()
    }))
}
