//! The findings as CI services want them: each on a line of a file in the repository, with an identity.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use super::Report;
use crate::engine::{FileOutcome, RuleCount, paths};
use crate::finding::{Class, Finding, Fingerprint, Location};
use crate::wording::count;

/// Where the paths of a report start.
pub struct Repository {
    /// Where a service says that it has put the checkout.
    workspace: Option<PathBuf>,
    /// The folders that may be the root for a file outside it, the likeliest first.
    others: Vec<PathBuf>,
}

impl Repository {
    /// `variable` names the service's workspace.
    pub fn new(variable: &str) -> Self {
        let here = paths::absolute(Path::new("."));
        Self {
            workspace: env::var_os(variable).and_then(|root| Path::new(&root).canonicalize().ok()),
            others: paths::git_root(&here).into_iter().chain([here]).collect(),
        }
    }

    /// A path from the root, through links where they stay inside; otherwise the absolute path.
    pub fn path(&self, path: &Path) -> PathBuf {
        let absolute = paths::absolute(path);
        let resolved = path.canonicalize().ok();
        let spellings = || resolved.iter().chain([&absolute]);
        let from = |root: &Path| {
            spellings().find_map(|path| Some(path.strip_prefix(root).ok()?.to_owned()))
        };
        // A checkout may lie below the workspace. The outermost counts, since others are submodules.
        let checkout = self.workspace.as_deref().map(|workspace| {
            let outermost = spellings().find_map(|path| {
                let above = path
                    .ancestors()
                    .skip(1)
                    .take_while(|folder| folder.starts_with(workspace));
                above.filter(|folder| folder.join(".git").exists()).last()
            });
            outermost.unwrap_or(workspace)
        });
        let mut roots = checkout
            .into_iter()
            .chain(self.others.iter().map(PathBuf::as_path));
        roots.find_map(from).unwrap_or(absolute.clone())
    }

    pub fn name(&self, path: &Path) -> String {
        paths::with_slashes(&self.path(path))
    }
}

/// Gives findings identities that outlast the moving of lines and the rewording of messages.
#[derive(Default)]
pub struct Fingerprints(HashMap<u64, u64>);

impl Fingerprints {
    /// Findings that are alike are numbered, since a service would show them as one.
    pub fn next(&mut self, path: &str, rule: &str, fingerprint: &Fingerprint) -> String {
        let hash = fingerprint.hash(&[path, rule]);
        let seen = self.0.entry(hash).or_default();
        *seen += 1;
        format!("{hash:016x}:{seen}")
    }
}

impl Report<'_> {
    /// The kept findings, for a service that shows only the first few.
    pub(super) fn worst_first(&self) -> Vec<&Finding> {
        let mut findings: Vec<_> = self.findings().map(|(_, finding)| finding).collect();
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.class));
        findings
    }

    /// Each rule of which a file has more findings than were kept.
    pub(super) fn omissions(&self) -> impl Iterator<Item = (&FileOutcome, &RuleCount)> {
        self.outcomes
            .iter()
            .flat_map(|outcome| omissions(outcome).map(move |tally| (outcome, tally)))
    }
}

pub fn omissions(outcome: &FileOutcome) -> impl Iterator<Item = &RuleCount> {
    outcome.counts.iter().filter(|tally| tally.omitted > 0)
}

pub const NOTHING_CHECKED: &str = "no file was checked";

/// Why a part of a file was not checked, if no finding in the report shows that.
pub fn unchecked_part(outcome: &FileOutcome) -> Option<&'static str> {
    let is_shown = |tally: &RuleCount| tally.rule.class() == Class::Critical;
    if outcome.stopped && !outcome.is_cut_short() && !outcome.counts.iter().any(is_shown) {
        return Some(
            "the check stopped early, at a finding that is known from the baseline or ignored",
        );
    }
    outcome
        .lacks_grid
        .then_some("the dataset was checked without its grid")
}

/// "5 more findings of names/undefined left out".
pub fn left_out(tally: &RuleCount) -> String {
    format!(
        "{} of {} left out",
        count(tally.omitted, "more finding"),
        tally.rule
    )
}

/// The line and column at which a place starts and ends, unless it has no lines.
pub fn lines_and_columns(location: &Location) -> Option<[(u64, u64); 2]> {
    let extent = location.extent?;
    Some([
        extent.start.line.zip(extent.start.column)?,
        extent.end.line.zip(extent.end.column)?,
    ])
}

/// A finding's message, with the offset if it lies in binary data.
pub fn placed_message(finding: &Finding) -> String {
    match finding
        .location
        .extent
        .filter(|extent| extent.start.line.is_none())
    {
        Some(extent) => format!("{} (at byte {})", finding.message, extent.start.byte),
        None => finding.message.clone(),
    }
}
