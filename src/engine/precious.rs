//! The files that no report may replace. `check -o *.inp` is a slip that would cost a mesh.

use std::path::Path;
use std::sync::Arc;

use super::atomic::follow_links;
use super::config::FILE_NAMES;
use super::headers::Headers;
use super::open::recognise;
use super::{Input, Resolver, paths};
use crate::formats::{Format, extension};
use crate::source::{Source, damage, printable};

/// What a run writes to a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Report,
    Defects,
    Baseline,
}

/// Why `path` must not be written to, as the rest of a sentence that starts with it.
pub fn objection(
    path: &Path,
    output: Output,
    inputs: &[Input],
    resolver: &Resolver,
) -> Option<String> {
    // Writing to a loop of links fails by itself.
    let real = paths::real(&follow_links(path).ok()?);
    let stored = Source::open(path).ok();
    let is_vtu = extension(&real).is_some_and(|extension| extension == "vtu");
    let content = stored.as_ref().filter(|stored| stored.len() > 0);
    if output == Output::Defects && content.map_or(is_vtu, is_export) {
        return None;
    }
    let by_content = stored.and_then(|stored| describe(path, &stored, output));
    let title = by_content
        .or_else(|| data_file(path, resolver))
        .or_else(|| role_in_run(&real, inputs, resolver).map(String::from));
    if let Some(title) = title {
        return Some(format!("is {title}"));
    }
    let is_claimed = |path: &Path| {
        let configured = resolver
            .config(path)
            .ok()
            .and_then(|config| config.format(path));
        configured.or_else(|| Format::using(path).next()).is_some()
    };
    (is_vtu || is_claimed(path) || is_claimed(&real))
        .then(|| "has the name of a mesh or measurement file".into())
}

fn describe(path: &Path, stored: &Source, output: Output) -> Option<String> {
    let head = stored.head(256).ok()?;
    let signs: Vec<u8> = head.iter().copied().filter(u8::is_ascii_graphic).collect();
    if damage::is_lfs_pointer(&head) {
        Some("a Git LFS pointer".into())
    } else if output != Output::Baseline && signs.starts_with(br#"{"version":1,"findings":"#) {
        Some("a baseline".into())
    } else {
        recognise(path).map(|format| format.title().into())
    }
}

/// Whether `--export-defects` has written a file, which only it gives this pair of arrays.
fn is_export(stored: &Source) -> bool {
    let holds = |bytes: &[u8], name: &str| memchr::memmem::find(bytes, name.as_bytes()).is_some();
    stored
        .head(1024)
        .is_ok_and(|head| holds(&head, r#"Name="points""#))
        && stored
            .bytes()
            .is_ok_and(|bytes| holds(bytes, r#"Name="rule"#))
}

fn data_file(path: &Path, resolver: &Resolver) -> Option<String> {
    if !path.is_file() {
        return None;
    }
    // `data-paths` may lead out of a project, so every configuration of the run counts.
    let own = resolver.config(path).into_iter().chain([Arc::default()]);
    let (mut configs, mut headers) = (own.chain(resolver.configs()), Headers::default());
    let header = configs.find_map(|config| {
        let mut names = [path.to_owned(), paths::real(path)].into_iter();
        names.find_map(|name| headers.naming(&name, &config).into_iter().next())
    })?;
    let header = printable(header.as_os_str().as_encoded_bytes());
    Some(format!("a data file of {header}"))
}

fn role_in_run(real: &Path, inputs: &[Input], resolver: &Resolver) -> Option<&'static str> {
    let configs = resolver.configs();
    let mut config_files = configs.iter().flat_map(|config| &config.files);
    let is_same = |path: &Path| real.exists() && paths::real(path) == real;
    if FILE_NAMES.iter().any(|name| real.ends_with(name)) || config_files.any(|file| is_same(file))
    {
        return Some("a configuration");
    }
    (inputs.iter().any(|input| is_same(&input.path))).then_some("among the files to check")
}
