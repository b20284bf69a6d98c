//! What `check` refuses before it reads a mesh: arguments at odds, and outputs that would cost a file.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::args::CheckArguments;
use crate::engine::precious::{Output, objection};
use crate::engine::{Input, Resolver, is_stream, paths};
use crate::report::{OutputFormat, display_path};

pub fn misuse(arguments: &CheckArguments) -> Result<(), String> {
    use OutputFormat::{Concise, Json, Text};
    let has_other_paths = arguments.paths.iter().any(|path| path.as_os_str() != "-");
    let has_terminal = || io::stdin().is_terminal() && io::stderr().is_terminal();
    let is_list = arguments.statistics || arguments.show_files;
    Err(if arguments.reads_stdin() && has_other_paths {
        "standard input cannot be checked together with other paths"
    } else if arguments.interactive && arguments.reads_stdin() {
        "`--interactive` needs standard input for its answers"
    } else if arguments.interactive && !has_terminal() {
        "`--interactive` needs a terminal; elsewhere, `--write-baseline` accepts findings"
    } else if is_list && !matches!(arguments.output_format, Text | Concise | Json) {
        "`--statistics` and `--show-files` write only text or JSON"
    } else {
        return Ok(());
    }
    .into())
}

/// Refuses to write over a mesh, a configuration, a baseline or another output.
pub fn loss(
    arguments: &CheckArguments,
    inputs: &[Input],
    resolver: &Resolver,
) -> Result<(), String> {
    let mut taken: Vec<PathBuf> = Vec::new();
    for (path, output) in outputs(arguments, resolver) {
        let real = paths::real(&path);
        let repeat = || {
            taken
                .contains(&real)
                .then(|| "is named for two outputs".into())
        };
        if let Some(reason) = objection(&path, output, inputs, resolver).or_else(repeat) {
            return Err(format!(
                "{} {reason} and will not be overwritten",
                display_path(&path)
            ));
        }
        taken.push(real);
    }
    Ok(())
}

fn outputs(arguments: &CheckArguments, resolver: &Resolver) -> Vec<(PathBuf, Output)> {
    let baselines: Vec<PathBuf> = match &arguments.write_baseline {
        None => Vec::new(),
        Some(Some(named)) => vec![named.clone()],
        Some(None) => resolver
            .configs()
            .iter()
            .filter_map(|config| config.baseline.clone())
            .collect(),
    };
    let mut outputs: Vec<_> = baselines
        .into_iter()
        .map(|path| (path, Output::Baseline))
        .collect();
    // Several configurations may name one baseline.
    outputs.sort_by(|(a, _), (b, _)| a.cmp(b));
    outputs.dedup();
    outputs.extend(
        arguments
            .output_file
            .clone()
            .map(|path| (path, Output::Report)),
    );
    outputs.extend(
        arguments
            .export_defects
            .clone()
            .map(|path| (path, Output::Defects)),
    );
    outputs.retain(|(path, _)| !is_stream(path));
    outputs
}
