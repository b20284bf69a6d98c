//! Every rule has a page, every page a rule, and the examples behave as the page says.
//!
//! An example is one or more fenced blocks marked `file=NAME`, of which the first is checked.
//! The language `hex` holds bytes; `with-bom` adds a byte-order mark; `absent` writes no file.

use meshvet::{Class, Format, Rule};
use serde_json::Value;

use crate::support::{files_below, folder_with, json_report, repository};

const HEADINGS: [&str; 4] = [
    "## Why it matters",
    "## Failing example",
    "## Sound example",
    "## Remedy",
];

#[test]
fn pages_and_rules_match() {
    let folder = repository("rules");
    let name = |page: &std::path::PathBuf| {
        page.strip_prefix(&folder)
            .unwrap()
            .with_extension("")
            .to_str()
            .unwrap()
            .replace('\\', "/")
    };
    let mut pages: Vec<String> = files_below(&folder).iter().map(name).collect();
    let mut rules: Vec<&str> = Rule::all().map(Rule::name).collect();
    pages.sort();
    rules.sort();
    assert_eq!(pages, rules);
}

#[test]
fn pages_are_complete() {
    for rule in Rule::all() {
        let page = rule.page();
        assert!(
            page.starts_with(&format!(
                "# {rule}\n\n{}\n\n- Class: {}\n",
                rule.summary(),
                rule.class()
            )),
            "{rule}"
        );
        assert!(rule.summary().ends_with('.'), "{rule}");
        assert!(
            rule.formats()
                .all(|format| format.parse::<Format>().is_ok()),
            "{rule}"
        );
        assert_eq!(
            page.lines()
                .filter(|line| line.starts_with("## "))
                .collect::<Vec<_>>(),
            HEADINGS,
            "{rule}"
        );
    }
}

#[test]
fn failing_examples_break_their_rule_and_no_other_that_fails_the_gate() {
    let misses = Rule::all().filter_map(|rule| {
        let found = findings(rule, "## Failing example");
        let is_own = |finding: &Value| finding["rule"] == rule.name();
        let is_mild = |finding: &Value| {
            finding["class"].as_str().unwrap().parse::<Class>().unwrap() < Class::Severe
        };
        let behaves = found.iter().any(is_own)
            && found
                .iter()
                .all(|finding| is_own(finding) || is_mild(finding));
        (!behaves).then(|| describe(rule, &found))
    });
    assert_eq!(misses.collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn sound_examples_give_no_finding() {
    let misses = Rule::all().filter_map(|rule| {
        let found = findings(rule, "## Sound example");
        (!found.is_empty()).then(|| describe(rule, &found))
    });
    assert_eq!(misses.collect::<Vec<_>>().join("\n"), "");
}

fn describe(rule: Rule, found: &[Value]) -> String {
    let each = found
        .iter()
        .map(|finding| format!("{} {}", finding["rule"], finding["message"]).replace('"', ""));
    format!("{rule}: [{}]", each.collect::<Vec<_>>().join("; "))
}

/// The name and content of each file of the example under a heading.
pub fn example(rule: Rule, heading: &str) -> Vec<(&'static str, Option<Vec<u8>>)> {
    let section = rule
        .page()
        .split_once(heading)
        .unwrap()
        .1
        .split("\n## ")
        .next()
        .unwrap();
    let blocks = section.split("```").skip(1).step_by(2);
    blocks.map(example_file).collect()
}

fn findings(rule: Rule, heading: &str) -> Vec<Value> {
    let files = example(rule, heading);
    let folder = folder_with(
        files
            .iter()
            .filter_map(|(name, content)| Some((name, content.as_ref()?))),
    );
    let selection = ["--select", rule.name(), files[0].0];
    json_report(
        folder.path(),
        &selection[if rule.is_default() { 2 } else { 0 }..],
    )["diagnostics"]
        .as_array()
        .unwrap()
        .clone()
}

fn example_file(block: &str) -> (&str, Option<Vec<u8>>) {
    let (info, body) = block.split_once('\n').unwrap();
    let name = info
        .split(' ')
        .find_map(|word| word.strip_prefix("file="))
        .unwrap();
    let content = match info.split(' ').collect::<Vec<_>>()[..] {
        ["hex", ..] => Some(
            body.split_whitespace()
                .map(|byte| u8::from_str_radix(byte, 16).unwrap())
                .collect(),
        ),
        [.., "absent"] => None,
        [.., "with-bom"] => Some(format!("\u{feff}{body}").into_bytes()),
        _ => Some(body.into()),
    };
    (name, content)
}
