//! The JSON report. These types are its contract: fields may be added, never changed.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{Report, write_json};
use crate::engine::{self, FileOutcome};
use crate::finding::{self, Class, Extent, Finding};
use crate::source;

const VERSION: u32 = 1;

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let stale = report.stale.iter().map(|stale| Stale {
        path: stale.path.to_string_lossy(),
        rule: &stale.rule,
        count: stale.count,
    });
    let document = Document {
        version: VERSION,
        diagnostics: report
            .findings()
            .map(|(outcome, finding)| Diagnostic::of(outcome, finding))
            .collect(),
        stale: stale.collect(),
        fixed: report.mended().map(Fixed::of).collect(),
        errors: report.troubles().collect(),
        summary: Summary::from(&report.summary),
    };
    write_json(&document, out)
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    diagnostics: Vec<Diagnostic<'a>>,
    stale: Vec<Stale<'a>>,
    fixed: Vec<Fixed<'a>>,
    errors: Vec<String>,
    summary: Summary,
}

#[derive(Serialize)]
struct Stale<'a> {
    path: Cow<'a, str>,
    rule: &'a str,
    count: u64,
}

#[derive(Serialize)]
struct Fixed<'a> {
    path: Cow<'a, str>,
    rules: Vec<&'static str>,
    count: u64,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Summary {
    files: u64,
    skipped: u64,
    critical: u64,
    severe: u64,
    non_critical: u64,
    warning: u64,
    omitted: u64,
    stopped: u64,
    excluded: u64,
    failing: u64,
    known: u64,
    stale: u64,
    fixed: u64,
    accepted: u64,
    ignored: u64,
    unfollowed: u64,
    without_grid: u64,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    path: Cow<'a, str>,
    format: Option<&'static str>,
    rule: &'static str,
    class: &'static str,
    message: &'a str,
    span: Option<Span>,
    related: Vec<Related<'a>>,
    help: Option<&'a str>,
    fix: Option<Fix<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    path: Cow<'a, str>,
    message: &'a str,
    span: Option<Span>,
}

#[derive(Serialize)]
struct Fix<'a> {
    message: &'a str,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    span: Span,
    content: &'a str,
}

#[derive(Serialize)]
struct Span {
    start: Position,
    end: Position,
}

#[derive(Serialize)]
struct Position {
    byte: u64,
    line: Option<u64>,
    column: Option<u64>,
}

impl From<&engine::Summary> for Summary {
    fn from(totals: &engine::Summary) -> Self {
        Self {
            files: totals.files,
            skipped: totals.skipped,
            critical: totals.count(Class::Critical),
            severe: totals.count(Class::Severe),
            non_critical: totals.count(Class::NonCritical),
            warning: totals.count(Class::Warning),
            omitted: totals.omitted,
            stopped: totals.stopped,
            excluded: totals.excluded,
            failing: totals.failing,
            known: totals.known,
            stale: totals.stale,
            fixed: totals.fixed,
            accepted: totals.accepted,
            ignored: totals.ignored,
            unfollowed: totals.unfollowed,
            without_grid: totals.without_grid,
        }
    }
}

impl<'a> Fixed<'a> {
    fn of(outcome: &'a FileOutcome) -> Self {
        Self {
            path: outcome.path.to_string_lossy(),
            rules: outcome
                .repair
                .rules
                .iter()
                .map(|rule| rule.name())
                .collect(),
            count: outcome.repair.fixed,
        }
    }
}

impl<'a> Diagnostic<'a> {
    fn of(outcome: &FileOutcome, finding: &'a Finding) -> Self {
        let related = |location: &'a finding::Location| Related {
            path: location.path.to_string_lossy(),
            message: &location.label,
            span: location.extent.map(Span::from),
        };
        let edit = |edit: &'a finding::Edit| Edit {
            span: edit.extent.into(),
            content: &edit.replacement,
        };
        let fix = |fix: &'a finding::Fix| Fix {
            message: &fix.title,
            edits: fix.edits.iter().map(edit).collect(),
        };
        Self {
            path: finding.location.path.to_string_lossy(),
            format: outcome.format.map(|format| format.name()),
            rule: finding.rule.name(),
            class: finding.class.name(),
            message: &finding.message,
            span: finding.location.extent.map(Span::from),
            related: finding.related.iter().map(related).collect(),
            help: finding.help.as_deref(),
            fix: finding.fix.as_ref().map(fix),
        }
    }
}

impl From<Extent> for Span {
    fn from(extent: Extent) -> Self {
        let position = |source::Position { byte, line, column }| Position { byte, line, column };
        Self {
            start: position(extent.start),
            end: position(extent.end),
        }
    }
}
