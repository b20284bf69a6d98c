//! SARIF 2.1.0, with every field that GitHub's code scanning asks for.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::service::{
    Fingerprints, NOTHING_CHECKED, Repository, left_out, placed_message, unchecked_part,
};
use super::{Report, display_path, json, write_json};
use crate::engine::paths;
use crate::finding::{Class, Edit, Extent, Finding, Fix, Location, Rule};
use crate::wording::count;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

/// GitHub refuses a run with more.
const MOST_RESULTS: usize = 25_000;

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut findings = report.worst_first();
    let past_limit = findings.len().saturating_sub(MOST_RESULTS);
    findings.truncate(MOST_RESULTS);
    let mut run = Run {
        repository: Repository::new("GITHUB_WORKSPACE"),
        fingerprints: Fingerprints::default(),
        rules: Rule::all()
            .filter(|rule| findings.iter().any(|finding| finding.rule == *rule))
            .collect(),
    };
    let results: Vec<Value> = findings.iter().map(|finding| run.result(finding)).collect();
    let mut totals = report.summary.clone();
    totals.omitted += past_limit as u64;
    let mut log = json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "meshvet",
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": run.rules.iter().copied().map(descriptor).collect::<Vec<_>>(),
            }},
            "invocations": [invocation(report, past_limit)],
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "properties": {"summary": json::Summary::from(&totals)},
        }],
    });
    log["runs"][0]["results"] = Value::Array(results);
    write_json(&log, out)
}

struct Run {
    repository: Repository,
    fingerprints: Fingerprints,
    rules: Vec<Rule>,
}

impl Run {
    fn result(&mut self, finding: &Finding) -> Value {
        let uri = self.uri(&finding.location.path);
        let fingerprint = self
            .fingerprints
            .next(&uri, finding.rule.name(), &finding.fingerprint);
        let related = |(location, id): (&Location, u32)| {
            let (message, place) = (message(&location.label), self.place(location));
            json!({"id": id, "message": message, "physicalLocation": place})
        };
        let mut result = json!({
            "ruleId": finding.rule.name(),
            "ruleIndex": self.rules.iter().position(|rule| *rule == finding.rule),
            "level": level(finding.class),
            "message": {"text": full_message(finding)},
            "locations": [{"physicalLocation": self.place(&finding.location)}],
            "relatedLocations": finding.related.iter().zip(1..).map(related).collect::<Vec<_>>(),
            // GitHub's upload adds `primaryLocationLineHash`, and warns of any value but its own.
            "partialFingerprints": {"meshvetLineHash/v1": fingerprint},
            "properties": {"class": finding.class.name()},
        });
        if let Some(fix) = &finding.fix {
            result["fixes"] = json!([change(&uri, fix)]);
        }
        result
    }

    /// GitHub needs a line even in a file that has none, where the address tells the true place.
    fn place(&self, location: &Location) -> Value {
        let start = || json!({"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1});
        let mut place = json!({
            "artifactLocation": artifact(&self.uri(&location.path)),
            "region": location.extent.and_then(text_region).unwrap_or_else(start),
        });
        if let Some(extent) = location.extent.filter(|extent| extent.start.line.is_none()) {
            place["address"] =
                json!({"absoluteAddress": extent.start.byte, "length": length(extent)});
        }
        place
    }

    fn uri(&self, path: &Path) -> String {
        let path = self.repository.path(path);
        let encoded = paths::percent_encoded(&path);
        if path.is_absolute() {
            format!("file:///{}", encoded.trim_start_matches('/'))
        } else {
            encoded
        }
    }
}

/// A relative URI says where it starts, in the name that code scanning gives the repository's root.
fn artifact(uri: &str) -> Value {
    if uri.starts_with("file:") {
        json!({"uri": uri})
    } else {
        json!({"uri": uri, "uriBaseId": "%SRCROOT%"})
    }
}

fn descriptor(rule: Rule) -> Value {
    json!({
        "id": rule.name(),
        "shortDescription": message(rule.summary()),
        "fullDescription": message(rule.summary()),
        "help": {"text": double_braces(rule.page()), "markdown": double_braces(rule.page())},
        "defaultConfiguration": {"level": level(rule.class())},
        "properties": {"tags": [rule.group()]},
    })
}

fn invocation(report: &Report<'_>, past_limit: usize) -> Value {
    let note = |level: &str, text: String| json!({"level": level, "message": message(&text)});
    let mut notes: Vec<Value> = report.troubles().map(|text| note("error", text)).collect();
    let is_successful = notes.is_empty();
    if report.summary.files == 0 {
        notes.push(note("warning", NOTHING_CHECKED.into()));
    }
    notes.extend(report.outcomes.iter().filter_map(|outcome| {
        let text = format!(
            "{}: {}",
            display_path(&outcome.path),
            unchecked_part(outcome)?
        );
        Some(note("warning", text))
    }));
    for (outcome, tally) in report.omissions() {
        notes.push(note(
            "note",
            format!("{}: {}", display_path(&outcome.path), left_out(tally)),
        ));
    }
    if past_limit > 0 {
        let more = count(past_limit, "more finding");
        notes.push(note(
            "note",
            format!("{more} left out, since a run may hold {MOST_RESULTS}"),
        ));
    }
    json!({"executionSuccessful": is_successful, "toolExecutionNotifications": notes})
}

/// GitHub shows a related place only if the message links to it.
fn full_message(finding: &Finding) -> String {
    let mut text = literal(&placed_message(finding));
    for (location, id) in finding.related.iter().zip(1..) {
        let label = location
            .label
            .replace('\\', "\\\\")
            .replace('[', "\\[")
            .replace(']', "\\]");
        text += &format!("\n[{}]({id})", literal(&label));
    }
    text.extend(
        finding
            .help
            .iter()
            .map(|help| format!("\nhelp: {}", literal(help))),
    );
    text
}

fn change(uri: &str, fix: &Fix) -> Value {
    let replacement = |edit: &Edit| {
        let Extent { start, end } = edit.extent;
        // A byte-order mark has bytes but no columns.
        let is_hidden =
            start.byte != end.byte && (start.line, start.column) == (end.line, end.column);
        let region = text_region(edit.extent).filter(|_| !is_hidden);
        let bytes = || json!({"byteOffset": start.byte, "byteLength": length(edit.extent)});
        json!({
            "deletedRegion": region.unwrap_or_else(bytes),
            "insertedContent": {"text": edit.replacement},
        })
    };
    json!({
        "description": message(&fix.title),
        "artifactChanges": [{
            "artifactLocation": artifact(uri),
            "replacements": fix.edits.iter().map(replacement).collect::<Value>(),
        }],
    })
}

fn text_region(Extent { start, end }: Extent) -> Option<Value> {
    Some(
        json!({"startLine": start.line?, "startColumn": start.column?, "endLine": end.line?, "endColumn": end.column?}),
    )
}

fn length(extent: Extent) -> u64 {
    extent.end.byte.saturating_sub(extent.start.byte)
}

fn level(class: Class) -> &'static str {
    match class {
        Class::Critical | Class::Severe => "error",
        Class::NonCritical => "warning",
        Class::Warning => "note",
    }
}

fn message(text: &str) -> Value {
    json!({"text": literal(text)})
}

/// Text in which nothing reads as a placeholder or a link.
fn literal(text: &str) -> String {
    double_braces(text).replace("](", "] (")
}

fn double_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}
