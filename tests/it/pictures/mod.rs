//! The HTML report and the export of defects. A browser and VTK try them in `tests/e2e`.

mod page;
mod scenes;

use std::fs;

use meshvet::Rule;

use crate::rule_pages::example;
use crate::support::{files_below, repository};

fn is_about_shape(rule: Rule) -> bool {
    matches!(
        rule.name().split_once('/'),
        Some(("topology" | "geometry", _))
    )
}

/// The name and content of the failing example of a rule.
fn failing_example(rule: Rule) -> (String, Vec<u8>) {
    let (name, content) = example(rule, "## Failing example").remove(0);
    (name.into(), content.unwrap())
}

/// The failing examples of the topology and geometry rules, and the meshes of the corpus.
fn faulty_meshes() -> Vec<(String, Vec<u8>)> {
    let corpus = files_below(&repository("corpus"))
        .into_iter()
        .filter(|path| {
            let extension = path.extension().and_then(|extension| extension.to_str());
            matches!(extension, Some("std" | "inp" | "grd" | "bnd"))
        });
    let corpus = corpus.map(|path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        (name.to_owned(), fs::read(&path).unwrap())
    });
    let rules = Rule::all().filter(|&rule| is_about_shape(rule));
    rules.map(failing_example).chain(corpus).collect()
}
