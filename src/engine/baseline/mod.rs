//! Known findings, which pass the gate so that only new ones fail it.

mod ledger;
mod stored;

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ledger::Entries;
pub use ledger::{Known, Ledger};

use super::{FileOutcome, Settings, SetupError, paths, setup};
use crate::finding::Rule;

/// Entries of a baseline that no longer occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stale {
    pub path: PathBuf,
    pub rule: String,
    pub count: u64,
}

pub struct Baseline {
    /// The absolute folder from which its paths start.
    folder: PathBuf,
    files: BTreeMap<String, Arc<Entries>>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, SetupError> {
        let files = setup::read(path, "baseline", stored::parse)?;
        let files = files
            .into_iter()
            .map(|(path, entries)| (path, Arc::new(entries)));
        Ok(Self {
            files: files.collect(),
            ..Self::empty(path)
        })
    }

    pub fn empty(path: &Path) -> Self {
        Self {
            folder: paths::folder_of(path),
            files: BTreeMap::new(),
        }
    }

    pub fn entries(&self, path: &Path) -> Arc<Entries> {
        self.files
            .get(&self.name(path))
            .cloned()
            .unwrap_or_default()
    }

    /// The entries of files that are gone.
    pub fn orphans(&self, outcomes: &[FileOutcome]) -> Vec<Stale> {
        let gone = self
            .unchecked(outcomes)
            .filter(|(name, _)| self.is_gone(name));
        gone.flat_map(|(name, entries)| stale(&paths::shown(&self.folder.join(name)), entries))
            .collect()
    }

    /// Writes the baseline as it is after a run. What the run has not looked at stays.
    pub fn write(&self, outcomes: &[FileOutcome], out: &mut dyn Write) -> io::Result<()> {
        let kept = self
            .unchecked(outcomes)
            .filter(|(name, _)| !self.is_gone(name));
        let mut files: BTreeMap<_, _> = kept
            .map(|(name, entries)| (name.clone(), entries.clone()))
            .collect();
        for outcome in outcomes {
            files
                .entry(self.name(&outcome.path))
                .or_default()
                .extend(outcome.standing.entries.clone());
        }
        stored::write(&files, out)
    }

    fn unchecked(&self, outcomes: &[FileOutcome]) -> impl Iterator<Item = (&String, &Entries)> {
        let checked: HashSet<String> = outcomes
            .iter()
            .map(|outcome| self.name(&outcome.path))
            .collect();
        let files = self.files.iter().map(|(name, entries)| (name, &**entries));
        files.filter(move |(name, _)| !checked.contains(*name))
    }

    /// A name that was not UTF-8 cannot be looked up again, and is given the benefit of the doubt.
    fn is_gone(&self, name: &str) -> bool {
        !name.contains(char::REPLACEMENT_CHARACTER)
            && matches!(self.folder.join(name).try_exists(), Ok(false))
    }

    fn name(&self, path: &Path) -> String {
        paths::with_slashes(&paths::relative(path, &self.folder))
    }
}

/// How a checked file stands to its baseline.
#[derive(Clone, Debug, Default)]
pub struct Standing {
    /// The number of its findings that passed as known.
    pub known: u64,
    pub stale: Vec<Stale>,
    /// What a baseline that is written now holds for it.
    entries: Entries,
}

impl Standing {
    /// An unmet entry is stale only if its rule had the chance to find it again.
    pub fn of(ledger: Ledger, outcome: &FileOutcome, settings: &Settings) -> Self {
        let has_run = |rule: &str| {
            !outcome.stopped
                && Rule::named(rule).map_or(true, |rule| settings.class_of(rule).is_some())
        };
        let (gone, unknown): (Entries, Entries) = ledger
            .unmet
            .into_iter()
            .partition(|(key, _)| has_run(&key.rule));
        let mut standing = Self {
            known: ledger.met.values().sum(),
            stale: stale(&outcome.path, &gone),
            entries: ledger.met,
        };
        for (key, count) in unknown {
            ledger::add(&mut standing.entries, key, count);
        }
        standing
    }
}

fn stale(path: &Path, entries: &Entries) -> Vec<Stale> {
    let mut by_rule = BTreeMap::<&str, u64>::new();
    for (key, count) in entries {
        *by_rule.entry(&key.rule).or_default() += count;
    }
    let stale = |(rule, count): (&str, u64)| Stale {
        path: path.to_owned(),
        rule: rule.to_owned(),
        count,
    };
    by_rule.into_iter().map(stale).collect()
}
