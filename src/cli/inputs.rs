//! From the arguments of `check` to the files and their settings.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Failure;
use super::args::CheckArguments;
use crate::engine::{
    BaselineChoice, Baselines, ConfigChoice, Discovery, Input, Overrides, Pattern, Recording,
    Resolver, paths,
};
use crate::report::OutputFormat;
use crate::source::Source;
use crate::wording::quote;

pub fn resolver(arguments: &CheckArguments) -> Result<Resolver, Failure> {
    let config = match &arguments.config {
        Some(path) => ConfigChoice::File(path.clone()),
        None if arguments.isolated => ConfigChoice::Isolated,
        None => ConfigChoice::Nearest,
    };
    let baseline = match arguments
        .baseline_to_write()
        .or(arguments.baseline.as_ref())
    {
        Some(path) => BaselineChoice::File(path.clone()),
        None if arguments.no_baseline => BaselineChoice::None,
        None => BaselineChoice::Configured,
    };
    let recording = match arguments.write_baseline {
        None => Recording::Nothing,
        Some(_) if arguments.interactive => Recording::Accepted,
        Some(_) => Recording::Everything,
    };
    let max_per_rule = match arguments.max_per_rule {
        // Only a finding that was kept can be recorded.
        _ if recording == Recording::Accepted => Some(0),
        // Code scanning takes a result that is left out for one that is mended.
        None if arguments.output_format == OutputFormat::Sarif => Some(0),
        given => given,
    };
    let overrides = Overrides {
        config,
        select: (!arguments.select.is_empty()).then(|| arguments.select.clone()),
        ignore: arguments.ignore.clone(),
        fail_on: arguments.fail_on,
        max_per_rule,
        format: arguments.input_format,
        skip_formats: arguments.skip_formats.clone(),
        exclude: patterns(&arguments.exclude)?,
        takes_ignored: arguments.no_respect_gitignore,
        force_exclude: arguments.force_exclude,
        skip_unknown: arguments.skip_unknown,
        figures: arguments.export_defects.is_some()
            || arguments.output_format == OutputFormat::Html,
    };
    Ok(Resolver::new(
        overrides,
        Baselines::new(baseline, recording),
    ))
}

/// The globs of `--exclude`, which start from the working folder. A comma in braces parts nothing.
fn patterns(lists: &[String]) -> Result<Vec<Pattern>, String> {
    let here = paths::absolute(Path::new("."));
    let globs = lists.iter().flat_map(|list| {
        let mut depth = 0;
        list.split(move |sign| {
            depth += i32::from(sign == '{') - i32::from(sign == '}');
            sign == ',' && depth == 0
        })
    });
    let pattern = |glob| {
        Pattern::new(glob, &here)
            .map_err(|reason| format!("{} is not a glob: {reason}", quote(glob)))
    };
    globs.map(pattern).collect()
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
    resolver: &Resolver,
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
