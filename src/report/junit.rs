//! JUnit XML: a suite for each file and a case for each finding. A case fails if the gate does.

use std::io::{self, Write};

use super::service::{
    Fingerprints, NOTHING_CHECKED, Repository, left_out, omissions, unchecked_part,
};
use super::{Report, display_path, internal_error, summary, text};
use crate::engine::FileOutcome;
use crate::finding::Finding;

struct Suite {
    /// From the root of the repository; `None` for the run as a whole.
    path: Option<String>,
    cases: Vec<Case>,
}

struct Case {
    name: String,
    verdict: Verdict,
    message: String,
    detail: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Passed,
    Failed,
    Error,
    Skipped,
}

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let repository = Repository::new("CI_PROJECT_DIR");
    let suite = |outcome: &FileOutcome| {
        Ok(Suite {
            path: Some(display_path(repository.name(&outcome.path).as_ref())),
            cases: cases(outcome)?,
        })
    };
    let mut suites = report
        .outcomes
        .iter()
        .map(suite)
        .collect::<io::Result<Vec<_>>>()?;
    // Jenkins takes a report without a case for a broken one.
    if suites.is_empty() {
        let cases = vec![plain(
            "meshvet".into(),
            Verdict::Skipped,
            NOTHING_CHECKED.into(),
        )];
        suites.push(Suite { path: None, cases });
    }
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="meshvet" {}>"#,
        totals(suites.iter().flat_map(|suite| &suite.cases))
    )?;
    for Suite { path, cases } in &suites {
        let path = path.as_deref().map(escape);
        let name = path.as_deref().unwrap_or("meshvet");
        // Jenkins takes what stands before the last dot for a package.
        let mut owner = format!(r#"classname="meshvet.{}""#, name.replace('.', "_"));
        owner.extend(path.iter().map(|path| format!(r#" file="{path}""#)));
        writeln!(
            out,
            r#"  <testsuite name="{name}" {}>"#,
            totals(cases.iter())
        )?;
        cases
            .iter()
            .try_for_each(|case| write_case(case, &owner, out))?;
        writeln!(out, "  </testsuite>")?;
    }
    // Two hyphens would end the comment.
    writeln!(
        out,
        "  <!-- {} -->",
        summary::sentence(&report.summary).replace("--", "")
    )?;
    writeln!(out, "</testsuites>")
}

fn cases(outcome: &FileOutcome) -> io::Result<Vec<Case>> {
    let mut fingerprints = Fingerprints::default();
    let mut cases = outcome
        .findings
        .iter()
        .map(|finding| case(outcome, finding, &mut fingerprints))
        .collect::<io::Result<Vec<_>>>()?;
    for tally in omissions(outcome) {
        cases.push(plain(
            format!("{}, left out", tally.rule),
            verdict(tally.fails),
            left_out(tally),
        ));
    }
    if let Some(reason) = unchecked_part(outcome) {
        cases.push(plain(
            "rest of the file".into(),
            Verdict::Skipped,
            reason.into(),
        ));
    }
    let bug = outcome.internal_error.as_deref().map(internal_error);
    let (verdict, message) = match bug.or_else(|| outcome.machine_error.clone()) {
        Some(reason) => (Verdict::Error, reason),
        None if !cases.is_empty() => return Ok(cases),
        None if outcome.skipped => (Verdict::Skipped, "the file is in another format".into()),
        None => (Verdict::Passed, String::new()),
    };
    cases.push(plain("meshvet".into(), verdict, message));
    Ok(cases)
}

fn plain(name: String, verdict: Verdict, message: String) -> Case {
    Case {
        name,
        verdict,
        detail: message.clone(),
        message,
    }
}

/// Services follow a case by its name, so that holds no line number.
fn case(
    outcome: &FileOutcome,
    finding: &Finding,
    fingerprints: &mut Fingerprints,
) -> io::Result<Case> {
    let mut detail = Vec::new();
    text::write_finding(finding, false, &mut detail)?;
    let fails = outcome
        .counts
        .iter()
        .any(|tally| tally.rule == finding.rule && tally.fails);
    let fingerprint = fingerprints.next("", finding.rule.name(), &finding.fingerprint);
    Ok(Case {
        name: format!("{} ({fingerprint})", finding.rule),
        verdict: verdict(fails),
        message: finding.message.clone(),
        detail: String::from_utf8_lossy(detail.trim_ascii_end()).into_owned(),
    })
}

fn verdict(fails: bool) -> Verdict {
    if fails {
        Verdict::Failed
    } else {
        Verdict::Passed
    }
}

fn totals<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let count = |verdict| cases.clone().filter(|case| case.verdict == verdict).count();
    let [failures, errors, skipped] =
        [Verdict::Failed, Verdict::Error, Verdict::Skipped].map(count);
    format!(
        r#"tests="{}" failures="{failures}" errors="{errors}" skipped="{skipped}""#,
        cases.count()
    )
}

fn write_case(case: &Case, owner: &str, out: &mut dyn Write) -> io::Result<()> {
    let [name, message, detail] =
        [&case.name, &case.message, &case.detail].map(|text| escape(text));
    let body = match case.verdict {
        Verdict::Passed if detail.is_empty() => String::new(),
        Verdict::Passed => format!("<system-out>{detail}</system-out>"),
        Verdict::Failed => format!(r#"<failure message="{message}">{detail}</failure>"#),
        Verdict::Error => format!(r#"<error message="{message}"/>"#),
        Verdict::Skipped => format!(r#"<skipped message="{message}"/>"#),
    };
    writeln!(
        out,
        r#"    <testcase name="{name}" {owner}>{body}</testcase>"#
    )
}

/// The text is already free of the control characters that XML forbids.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
