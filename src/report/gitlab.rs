//! GitLab's Code Quality report.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::service::{Fingerprints, Repository, left_out, lines_and_columns, placed_message};
use super::{Report, write_json};
use crate::finding::Class;

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let repository = Repository::new("CI_PROJECT_DIR");
    let mut fingerprints = Fingerprints::default();
    let mut issues: Vec<Value> = Vec::new();
    for (_, finding) in report.findings() {
        let (path, rule) = (repository.name(&finding.location.path), finding.rule.name());
        let [first, last] = lines_and_columns(&finding.location)
            .unwrap_or([(1, 1); 2])
            .map(|(line, _)| line);
        issues.push(json!({
            "check_name": rule,
            // GitLab does not show `check_name`.
            "description": format!("{rule}: {}", placed_message(finding)),
            "severity": severity(finding.class),
            "fingerprint": fingerprints.next(&path, rule, &finding.fingerprint),
            "location": {"path": path, "lines": {"begin": first, "end": last}},
        }));
    }
    // The format has no place for totals, so what was left out becomes an entry of its own.
    for (outcome, tally) in report.omissions() {
        let (path, rule) = (repository.name(&outcome.path), tally.rule.name());
        issues.push(json!({
            "check_name": rule,
            "description": left_out(tally),
            "severity": severity(tally.class),
            "fingerprint": fingerprints.next(&path, rule, &Default::default()),
            "location": {"path": path, "lines": {"begin": 1, "end": 1}},
        }));
    }
    write_json(&issues, out)
}

fn severity(class: Class) -> &'static str {
    match class {
        Class::Critical => "critical",
        Class::Severe => "major",
        Class::NonCritical => "minor",
        Class::Warning => "info",
    }
}
