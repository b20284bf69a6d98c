//! Findings as the protocol's diagnostics.

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Position, Range, TextEdit,
};

use super::capabilities::Client;
use super::snapshot::{Snapshot, Verdict, guarded};
use super::uri;
use crate::engine::FileOutcome;
use crate::finding::{Class, Edit, Extent, Finding, Location};
use crate::report::display_path;
use crate::wording;

/// A finding as the editor shows it.
pub struct Problem {
    pub diagnostic: Diagnostic,
    /// The title and the edits of its quick fix.
    pub fix: Option<(String, Vec<TextEdit>)>,
}

/// What is wrong with a snapshot. Waits for its check.
pub fn problems(snapshot: &Snapshot, client: Client) -> Vec<Problem> {
    let (outcome, is_of_text) = match snapshot.verdict() {
        Verdict::Text(outcome) => (outcome, true),
        Verdict::Stored(outcome) => (outcome, false),
        Verdict::PassedOver => return Vec::new(),
        Verdict::Failed(reason) => return vec![not_checked(snapshot, reason)],
    };
    let view = View {
        snapshot,
        outcome,
        is_of_text,
        client,
    };
    let problem = |finding| view.problem(finding);
    guarded(|| outcome.findings.iter().map(problem).collect())
        .unwrap_or_else(|reason| vec![not_checked(snapshot, &reason)])
}

/// A document without diagnostics would look sound.
fn not_checked(snapshot: &Snapshot, reason: &str) -> Problem {
    let message = format!("the file was not checked: {reason}");
    Problem {
        diagnostic: diagnostic(snapshot.text.first_line(), Class::Critical, message),
        fix: None,
    }
}

fn diagnostic(range: Range, class: Class, message: String) -> Diagnostic {
    let severity = match class {
        Class::Critical | Class::Severe => DiagnosticSeverity::Error,
        Class::NonCritical => DiagnosticSeverity::Warning,
        Class::Warning => DiagnosticSeverity::Information,
    };
    Diagnostic {
        range,
        severity: Some(severity),
        source: Some("meshvet".into()),
        message: message.into(),
        code: None,
        code_description: None,
        tags: None,
        related_information: None,
        data: None,
    }
}

/// An outcome, seen from the document that was checked.
struct View<'a> {
    snapshot: &'a Snapshot,
    outcome: &'a FileOutcome,
    is_of_text: bool,
    client: Client,
}

impl View<'_> {
    /// A fault in another file is shown at the line that refers to that file.
    fn problem(&self, finding: &Finding) -> Problem {
        let own_range = self.range_here(&finding.location);
        let range = own_range
            .or_else(|| finding.related.iter().find_map(|to| self.range_here(to)))
            .or_else(|| self.mention_of_file(&finding.location))
            .unwrap_or_else(|| self.snapshot.text.first_line());
        let mut diagnostic = diagnostic(range, finding.class, self.message(finding));
        diagnostic.code = Some(finding.rule.name().to_owned().into());
        if self.client.shows_related {
            let elsewhere = self.is_elsewhere(&finding.location);
            let itself = elsewhere.then(|| self.related(&finding.location, &finding.message));
            let others = finding.related.iter().map(|to| self.related(to, &to.label));
            diagnostic.related_information = Some(itself.into_iter().chain(others).collect());
        }
        let fix = own_range.and(finding.fix.as_ref()).map(|fix| {
            let edit =
                |edit: &Edit| TextEdit::new(self.range(edit.extent), edit.replacement.clone());
            (fix.title.clone(), fix.edits.iter().map(edit).collect())
        });
        Problem { diagnostic, fix }
    }

    /// Editors show the first line beside the text, and the others on request.
    fn message(&self, finding: &Finding) -> String {
        let mut lines = vec![if self.is_elsewhere(&finding.location) {
            format!("{}: {}", place(&finding.location), finding.message)
        } else {
            finding.message.clone()
        }];
        lines.extend(Some(finding.location.label.clone()).filter(|label| !label.is_empty()));
        if !self.client.shows_related {
            let describe = |to: &Location| format!("{}: {}", place(to), to.label);
            lines.extend(finding.related.iter().map(describe));
        }
        lines.extend(finding.help.iter().map(|help| format!("help: {help}")));
        lines.extend(self.omitted_after(finding));
        lines.join("\n")
    }

    /// The last finding that is shown of a rule says how many follow.
    fn omitted_after(&self, finding: &Finding) -> Option<String> {
        let FileOutcome {
            findings, counts, ..
        } = self.outcome;
        let count = counts.iter().find(|count| count.rule == finding.rule);
        let omitted = count.map(|count| count.omitted).filter(|&n| n > 0)?;
        let last = findings.iter().rfind(|other| other.rule == finding.rule)?;
        let more = wording::count(omitted, "more finding");
        std::ptr::eq(last, finding).then(|| format!("note: {more} of this rule not shown"))
    }

    fn related(&self, location: &Location, message: &str) -> DiagnosticRelatedInformation {
        let (uri, range) = match self.range_here(location) {
            Some(range) => (self.snapshot.uri.clone(), range),
            None => (uri::from_path(&location.path), stored_range(location)),
        };
        DiagnosticRelatedInformation::new(lsp_types::Location::new(uri, range), message.into())
    }

    fn is_elsewhere(&self, location: &Location) -> bool {
        location.path != self.outcome.path || !self.is_of_text
    }

    fn range_here(&self, location: &Location) -> Option<Range> {
        let extent = location.extent.filter(|_| !self.is_elsewhere(location))?;
        Some(self.range(extent))
    }

    /// Where the text first names the other file in which a location lies.
    fn mention_of_file(&self, location: &Location) -> Option<Range> {
        let name = location.path.file_name()?.to_str()?;
        let text = &self.snapshot.text;
        let is_other = location.path != self.outcome.path;
        let start = is_other.then(|| text.as_str().find(name))??;
        Some(text.range(start as u64, (start + name.len()) as u64))
    }

    fn range(&self, extent: Extent) -> Range {
        self.snapshot.text.range(extent.start.byte, extent.end.byte)
    }
}

/// The text of another file is not at hand, so its columns stay counted in characters.
fn stored_range(location: &Location) -> Range {
    let index = |number: Option<u64>| number.map_or(0, |number| number.saturating_sub(1) as u32);
    let position = |at: crate::source::Position| Position::new(index(at.line), index(at.column));
    let range = |extent: Extent| Range::new(position(extent.start), position(extent.end));
    location.extent.map(range).unwrap_or_default()
}

/// "run.asc, line 3": short, since the editor knows the folder.
fn place(location: &Location) -> String {
    let name = display_path(location.path.file_name().unwrap_or_default().as_ref());
    match location.extent.map(|at| (at.start.line, at.start.byte)) {
        Some((Some(line), _)) => format!("{name}, line {line}"),
        Some((None, byte)) => format!("{name}, byte {byte}"),
        None => name,
    }
}
