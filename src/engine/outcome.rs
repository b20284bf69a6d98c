//! What a check returns.

use std::path::PathBuf;

use super::baseline::Standing;
use super::fix::Repair;
use crate::finding::{Class, Finding, Rule};
use crate::formats::Format;
use crate::mesh::statistics::MeshStats;

/// The result of checking one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileOutcome {
    /// The file, as it was named.
    pub path: PathBuf,
    /// Its format, if that came to be known.
    pub format: Option<Format>,
    /// Whether it was passed over: it is in none of the formats, or in one that is switched off.
    pub skipped: bool,
    /// Whether a critical fault ended its check early.
    pub stopped: bool,
    /// The findings that were kept, in the order of the file.
    pub findings: Vec<Finding>,
    /// The number of all findings, rule by rule.
    pub counts: Vec<RuleCount>,
    /// The figures of each of its meshes, from [`stats_path`](crate::stats_path) and its like.
    pub meshes: Vec<MeshStats>,
    /// What went wrong inside meshvet, if the check itself failed.
    pub internal_error: Option<String>,
    /// Whether the rule that ended its check is switched off.
    pub(crate) is_stop_ignored: bool,
    /// Whether it is a dataset that was checked without its grid.
    pub(crate) lacks_grid: bool,
    /// What the machine, and not the file, has done to end its check.
    pub(crate) machine_error: Option<String>,
    /// The real paths of the files that are parts of it.
    pub(crate) included: Vec<PathBuf>,
    pub(crate) standing: Standing,
    pub(crate) repair: Repair,
}

impl FileOutcome {
    /// Whether something other than the file has ended its check.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.internal_error.is_some() || self.machine_error.is_some()
    }
}

/// How often a file breaks one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleCount {
    /// The rule.
    pub rule: Rule,
    /// The class of its findings.
    pub class: Class,
    /// Whether its findings fail the gate.
    pub fails: bool,
    /// All its findings.
    pub total: u64,
    /// Those that were counted but not kept.
    pub omitted: u64,
}

/// The totals of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The files that were not skipped.
    pub files: u64,
    /// The files that are none of the formats.
    pub skipped: u64,
    /// The files whose check ended early.
    pub stopped: u64,
    /// The findings that were counted but not kept.
    pub omitted: u64,
    /// The findings that fail the gate of their file, kept or not.
    pub failing: u64,
    /// The files whose check was ended by a rule that is switched off.
    pub(crate) ignored_stops: u64,
    /// The files and folders that the configuration keeps out.
    pub(crate) excluded: u64,
    /// The untracked files and folders that an ignore file keeps out.
    pub(crate) ignored: u64,
    /// The links to folders that were not followed.
    pub(crate) unfollowed: u64,
    /// The datasets that were checked without their grid.
    pub(crate) without_grid: u64,
    /// The findings that a baseline knows.
    pub(crate) known: u64,
    /// The findings of a baseline that no longer occur.
    pub(crate) stale: u64,
    /// The findings that were mended.
    pub(crate) fixed: u64,
    /// The kept findings that `--fix` mends.
    pub(crate) fixable: u64,
    /// The findings that the user has let pass.
    pub(crate) accepted: u64,
    by_class: [u64; 4],
}

impl Summary {
    /// Adds up the outcomes of a run.
    pub fn of(outcomes: &[FileOutcome]) -> Self {
        let mut summary = Self::default();
        for outcome in outcomes {
            summary.files += u64::from(!outcome.skipped);
            summary.skipped += u64::from(outcome.skipped);
            summary.stopped += u64::from(outcome.stopped);
            summary.ignored_stops += u64::from(outcome.stopped && outcome.is_stop_ignored);
            summary.without_grid += u64::from(outcome.lacks_grid);
            summary.known += outcome.standing.known;
            summary.fixed += outcome.repair.fixed;
            summary.fixable += outcome
                .findings
                .iter()
                .filter(|finding| finding.fix_title.is_some())
                .count() as u64;
            for count in &outcome.counts {
                summary.by_class[count.class as usize] += count.total;
                summary.failing += if count.fails { count.total } else { 0 };
                summary.omitted += count.omitted;
            }
        }
        summary
    }

    /// The number of all findings, kept or not.
    pub fn total(&self) -> u64 {
        self.by_class.iter().sum()
    }

    /// The number of findings of a class, kept or not.
    pub fn count(&self, class: Class) -> u64 {
        self.by_class[class as usize]
    }
}
