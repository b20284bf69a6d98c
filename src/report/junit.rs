//! JUnit XML: a suite for each file and a case for each finding. A case fails if the gate does.

use std::io::{self, Write};

use super::service::{left_out, omissions};
use super::{Report, display_path, display_place, internal_error, summary, text};
use crate::engine::FileOutcome;
use crate::finding::Finding;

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
    let suites = report
        .outcomes
        .iter()
        .map(cases)
        .collect::<io::Result<Vec<_>>>()?;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="meshvet" {}>"#,
        totals(suites.iter().flatten())
    )?;
    for (outcome, cases) in report.outcomes.iter().zip(&suites) {
        let path = escape(&display_path(&outcome.path));
        writeln!(
            out,
            r#"  <testsuite name="{path}" {}>"#,
            totals(cases.iter())
        )?;
        cases
            .iter()
            .try_for_each(|case| write_case(case, &path, out))?;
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
    let mut cases = outcome
        .findings
        .iter()
        .map(|finding| case(outcome, finding))
        .collect::<io::Result<Vec<_>>>()?;
    let plain = |name: String, verdict, message: String| Case {
        name,
        verdict,
        detail: message.clone(),
        message,
    };
    for tally in omissions(outcome) {
        cases.push(plain(
            format!("{}, left out", tally.rule),
            verdict(tally.fails),
            left_out(tally),
        ));
    }
    let (verdict, message) = match &outcome.internal_error {
        Some(error) => (Verdict::Error, internal_error(error)),
        None if !cases.is_empty() => return Ok(cases),
        None if outcome.skipped => (Verdict::Skipped, "the file is in another format".into()),
        None => (Verdict::Passed, String::new()),
    };
    cases.push(plain("meshvet".into(), verdict, message));
    Ok(cases)
}

fn case(outcome: &FileOutcome, finding: &Finding) -> io::Result<Case> {
    let mut detail = Vec::new();
    text::write_finding(finding, false, &mut detail)?;
    let fails = outcome
        .counts
        .iter()
        .any(|tally| tally.rule == finding.rule && tally.fails);
    Ok(Case {
        name: format!("{} at {}", finding.rule, display_place(&finding.location)),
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

fn write_case(case: &Case, path: &str, out: &mut dyn Write) -> io::Result<()> {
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
        r#"    <testcase name="{name}" classname="{path}" file="{path}">{body}</testcase>"#
    )
}

/// The text is already free of the control characters that XML forbids.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
