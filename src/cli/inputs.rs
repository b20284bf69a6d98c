//! From the arguments of `check` to the files and their settings.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::args::CheckArguments;
use crate::engine::{BaselineChoice, ConfigChoice, Discovery, Input, Overrides, Resolver};
use crate::report::OutputFormat;
use crate::source::Source;

pub fn resolver(arguments: &CheckArguments) -> Resolver {
    let config = match &arguments.config {
        Some(path) => ConfigChoice::File(path.clone()),
        None if arguments.isolated => ConfigChoice::Isolated,
        None => ConfigChoice::Nearest,
    };
    let baseline = match (&arguments.write_baseline, &arguments.baseline) {
        (Some(path), _) => BaselineChoice::Write(path.clone()),
        (_, Some(path)) => BaselineChoice::Read(path.clone()),
        _ if arguments.no_baseline => BaselineChoice::None,
        _ => BaselineChoice::Configured,
    };
    let overrides = Overrides {
        config,
        select: (!arguments.select.is_empty()).then(|| arguments.select.clone()),
        ignore: arguments.ignore.clone(),
        fail_on: arguments.fail_on,
        max_per_rule: arguments.max_per_rule,
        format: arguments.input_format,
        force_exclude: arguments.force_exclude,
        skip_unknown: arguments.skip_unknown,
        figures: arguments.export_defects.is_some()
            || arguments.output_format == OutputFormat::Html,
    };
    Resolver::new(overrides, baseline)
}

/// All of standard input, if `--fix` is to hand it on.
pub fn text_to_filter(arguments: &CheckArguments) -> Result<Option<Vec<u8>>, Failure> {
    if !(arguments.fix && !arguments.diff && arguments.reads_stdin()) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| format!("cannot read standard input: {error}"))?;
    Ok(Some(bytes))
}

pub fn discover(
    arguments: &CheckArguments,
    filtered: Option<&[u8]>,
    resolver: &Arc<Resolver>,
) -> Result<Discovery, Failure> {
    if !arguments.reads_stdin() {
        let here = [PathBuf::from(".")];
        let paths = if arguments.paths.is_empty() {
            &here[..]
        } else {
            &arguments.paths
        };
        return Ok(Discovery::of_paths(paths, resolver)?);
    }
    let name = arguments
        .stdin_filename
        .as_deref()
        .unwrap_or(Path::new("-"));
    let content = match filtered {
        Some(bytes) => Source::from_reader(name, bytes),
        None => Source::from_reader(name, io::stdin().lock()),
    };
    Ok(Discovery::of_input(
        Input::with_content(name, content),
        resolver,
    )?)
}
