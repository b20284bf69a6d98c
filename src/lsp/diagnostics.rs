//! Findings as the protocol's diagnostics.

use lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Range, TextEdit,
};

use super::capabilities::Client;
use super::snapshot::{Checked, Snapshot, guarded};
use super::storage::{Storage, stored_ranges};
use super::{pages, uri};
use crate::engine::FileOutcome;
use crate::finding::{Class, Edit, Extent, Finding, Location, Rule};
use crate::report::display_path;
use crate::{source, wording};

/// A finding as the editor shows it.
pub struct Problem {
    pub diagnostic: Diagnostic,
    pub rule: Option<Rule>,
    pub fix: Option<QuickFix>,
}

pub struct QuickFix {
    pub title: String,
    pub edits: Vec<TextEdit>,
    pub is_guess: bool,
}

/// What is wrong with a snapshot. Waits for its check.
pub fn problems(snapshot: &Snapshot, client: Client) -> Vec<Problem> {
    let list = |checked: &Checked| {
        let mut problems: Vec<Problem> = Vec::new();
        for outcome in checked.runs.iter().map(|run| &run.outcome) {
            let view = View {
                snapshot,
                checked,
                outcome,
                client,
            };
            let (is_own, earlier) = (checked.is_at(&outcome.path), problems.len());
            for finding in &outcome.findings {
                if is_own || checked.is_at(&finding.location.path) {
                    let problem = view.problem(finding);
                    // Several files may name this one, and each then finds the same fault in it.
                    if !problems[..earlier]
                        .iter()
                        .any(|other| other.repeats(&problem))
                    {
                        problems.push(problem);
                    }
                }
            }
        }
        problems
    };
    let checked = snapshot.checked().as_ref().map_err(String::clone);
    checked
        .and_then(|checked| guarded(|| list(checked)))
        .unwrap_or_else(|reason| vec![not_checked(snapshot, &reason)])
}

impl Problem {
    fn repeats(&self, other: &Self) -> bool {
        (self.rule, self.diagnostic.range) == (other.rule, other.diagnostic.range)
    }
}

/// A document without diagnostics would look sound.
fn not_checked(snapshot: &Snapshot, reason: &str) -> Problem {
    let message = format!("the file was not checked: {reason}");
    Problem {
        diagnostic: diagnostic(snapshot.text.first_line(), Class::Critical, message),
        rule: None,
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

/// An outcome, seen from the document: its own, or that of a file that names it.
struct View<'a> {
    snapshot: &'a Snapshot,
    checked: &'a Checked,
    outcome: &'a FileOutcome,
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
        let page = self
            .client
            .links_codes
            .then(|| pages::address(finding.rule))
            .flatten();
        let leads_to_page = page.is_some() || self.client.shows_documents;
        let mut diagnostic = diagnostic(range, finding.class, self.message(finding, leads_to_page));
        diagnostic.code_description = page.map(CodeDescription::new);
        diagnostic.code = Some(finding.rule.name().to_owned().into());
        if self.client.shows_related {
            let elsewhere = self.is_elsewhere(&finding.location);
            let itself = elsewhere.then(|| self.related(&finding.location, &finding.message));
            let others = finding.related.iter().map(|to| self.related(to, &to.label));
            diagnostic.related_information = Some(itself.into_iter().chain(others).collect());
        }
        Problem {
            diagnostic,
            rule: Some(finding.rule),
            fix: own_range.and_then(|range| {
                self.quick_fix(finding)
                    .or_else(|| suggestion(finding, range))
            }),
        }
    }

    fn quick_fix(&self, finding: &Finding) -> Option<QuickFix> {
        let fix = finding.fix.as_ref()?;
        let edit = |edit: &Edit| TextEdit::new(self.range(edit.extent), edit.replacement.clone());
        let edits: Vec<TextEdit> = fix.edits.iter().map(edit).collect();
        // No edit reaches a byte-order mark that the editor hides.
        let changes =
            |edit: &TextEdit| edit.range.start != edit.range.end || !edit.new_text.is_empty();
        let title = fix.title.clone();
        edits.iter().any(changes).then_some(QuickFix {
            title,
            edits,
            is_guess: false,
        })
    }

    /// Editors show the first line beside the text, and the others on request.
    fn message(&self, finding: &Finding, leads_to_page: bool) -> String {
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
        lines.extend((!leads_to_page).then(|| format!("rule: `meshvet explain {}`", finding.rule)));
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
            None => {
                let range = location
                    .extent
                    .map(stored_ranges(&location.path, self.client.unit));
                (uri::from_path(&location.path), range.unwrap_or_default())
            }
        };
        DiagnosticRelatedInformation::new(lsp_types::Location::new(uri, range), message.into())
    }

    fn is_elsewhere(&self, location: &Location) -> bool {
        self.checked.storage.is_none() || !self.checked.is_at(&location.path)
    }

    fn range_here(&self, location: &Location) -> Option<Range> {
        let extent = location.extent.filter(|_| !self.is_elsewhere(location))?;
        Some(self.range(extent))
    }

    /// Where the text first names the other file in which a location lies.
    fn mention_of_file(&self, location: &Location) -> Option<Range> {
        let name = location.path.file_name()?.to_str()?;
        let text = &self.snapshot.text;
        let is_other = !self.checked.is_at(&location.path);
        let start = is_other.then(|| text.content().find(name))??;
        Some(text.range(start as u64, (start + name.len()) as u64))
    }

    fn range(&self, extent: Extent) -> Range {
        let text = &self.snapshot.text;
        if self.checked.storage == Some(Storage::AsItIs) {
            return text.range(extent.start.byte, extent.end.byte);
        }
        let position = |at: source::Position| {
            let [line, characters] = [at.line, at.column].map(|number| number.unwrap_or(1) - 1);
            text.after_characters(line as u32, characters as usize)
        };
        Range::new(position(extent.start), position(extent.end))
    }
}

fn suggestion(finding: &Finding, range: Range) -> Option<QuickFix> {
    let replacement = finding.suggestion.clone()?;
    Some(QuickFix {
        title: format!("write `{}`", source::printable(replacement.as_bytes())),
        edits: vec![TextEdit::new(range, replacement)],
        is_guess: true,
    })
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
