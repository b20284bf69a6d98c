//! Imports run one way: between the layers, between formats, and from a format's rules to its parser.

use std::fs;
use std::path::Path;

/// Each row may import from those above it. The modules of one row do not know each other.
const LAYERS: &[&[&str]] = &[
    &["memory"],
    &["parallel"],
    &["source"],
    &["wording"],
    &["finding"],
    &["mesh"],
    &["options"],
    &["figure"],
    &["rules"],
    &["reading"],
    &["formats"],
    &["engine"],
    &["report"],
    &["lsp", "cli"],
];

/// What a layer must not know, although it stands above it.
const UNKNOWN_TO: &[(&str, &str)] = &[("mesh", "finding"), ("report", "reading")];

#[test]
fn no_import_runs_back() {
    let mut faults = Vec::new();
    visit(
        Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")),
        &[],
        &mut faults,
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_import_that_runs_back_is_found_however_it_is_spelt() {
    for (module, code, count) in [
        ("finding::sink", "use crate::rules::Rule;", 1),
        (
            "finding::sink",
            "use crate::{source, rules::{file, names}};",
            2,
        ),
        ("mesh::shape", "fn f() { super::super::engine::run() }", 1),
        ("cli", "crate::lsp::serve()", 1),
        ("source::span", "use crate::Rule;", 1),
        (
            "formats::ucd::model",
            "use crate::formats::dfise::Count;",
            1,
        ),
        (
            "formats::ucd::parser::cells",
            "use crate::formats::ucd::rules::check;",
            1,
        ),
        ("formats::ucd::parser", "use super::{Model, rules};", 1),
        (
            "formats::ucd::parser",
            "use crate::rules::{MeshChecker, syntax};",
            1,
        ),
        (
            "formats::ucd::rules",
            "use super::parser::Line; // crate::cli",
            0,
        ),
    ] {
        let module: Vec<_> = module.split("::").collect();
        assert_eq!(faults_in(&module, code).len(), count, "{code}");
    }
}

fn visit(folder: &Path, parent: &[&str], faults: &mut Vec<String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [parent, &[name][..usize::from(name != "mod")]].concat();
        if path.is_dir() {
            visit(&path, &module, faults);
        } else if path.extension().is_some_and(|extension| extension == "rs")
            && !matches!(module[..], ["lib" | "main"])
        {
            let text = fs::read_to_string(&path).unwrap();
            faults.extend(faults_in(
                &module,
                text.split("#[cfg(test)]\nmod ").next().unwrap(),
            ));
        }
    }
}

fn faults_in(module: &[&str], code: &str) -> Vec<String> {
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let code = lines.collect::<Vec<_>>().join(" ");
    let starts = (code
        .match_indices("crate::")
        .chain(code.match_indices("super::")))
    .filter(|(at, _)| !code[..*at].ends_with("::"));
    let mut paths = Vec::new();
    for (at, _) in starts {
        expand(&code[at..], module.to_vec(), &mut paths);
    }
    let faulty = paths.into_iter().filter(|path| runs_back(module, path));
    faulty
        .map(|path| format!("{} imports {}", module.join("::"), path.join("::")))
        .collect()
}

/// Adds the absolute paths that `code` starts with, and returns the rest of it.
fn expand<'a>(code: &'a str, mut path: Vec<&'a str>, paths: &mut Vec<Vec<&'a str>>) -> &'a str {
    let code = code.trim_start();
    if let Some(mut rest) = code.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = expand(rest, path.clone(), paths);
            rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let (word, rest) = code.split_at(
        code.find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(code.len()),
    );
    match word {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        _ => path.push(word),
    }
    match rest.strip_prefix("::") {
        Some(rest) => expand(rest, path, paths),
        None => {
            paths.push(path);
            rest
        }
    }
}

fn runs_back(module: &[&str], path: &[&str]) -> bool {
    let row = |layer| LAYERS.iter().position(|row| row.contains(layer));
    let own = row(&module[0]).unwrap_or_else(|| panic!("{} is in no layer", module[0]));
    let is_format = |name: &str| {
        meshvet::Format::all().any(|format| format.name() == name) || name == "standard"
    };
    match (module, path) {
        (["formats", one, ..], ["formats", other, ..]) if one != other => is_format(other),
        (
            ["formats", _, "parser" | "model", ..],
            ["formats", _, "rules", ..] | ["rules", "MeshChecker", ..],
        ) => true,
        ([from, ..], [to, ..]) if from != to => {
            row(to).is_none_or(|other| other >= own) || UNKNOWN_TO.contains(&(from, to))
        }
        _ => false,
    }
}
