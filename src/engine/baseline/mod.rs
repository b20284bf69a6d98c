//! Known findings, which pass the gate so that only new ones fail it.

mod ledger;
mod stored;

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ledger::{Entries, Key};
pub use ledger::{Known, Ledger};

use super::{FileOutcome, Settings, SetupError, paths, setup};
use crate::finding::{Finding, Fingerprint, Rule};

/// Entries of a baseline that no longer occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stale {
    pub path: PathBuf,
    pub rule: String,
    pub count: u64,
}

pub struct Baseline {
    pub path: PathBuf,
    /// The absolute folder from which its paths start.
    folder: PathBuf,
    files: BTreeMap<String, Arc<Entries>>,
    findings: usize,
    inheritance: OnceLock<Arc<Entries>>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, SetupError> {
        let mut baseline = Self::empty(path);
        for (mut name, entries) in setup::read(path, "baseline", stored::parse)? {
            // The way may lead out of the folder only to come back through a link.
            if name.starts_with("../")
                && let Some(path) = baseline.find(&name)
            {
                name = baseline.name(&path);
            }
            baseline.findings += entries.values().sum::<u64>() as usize;
            Arc::make_mut(baseline.files.entry(name).or_default()).extend(entries);
        }
        Ok(baseline)
    }

    pub fn empty(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            folder: paths::folder_of(path),
            files: BTreeMap::new(),
            findings: 0,
            inheritance: OnceLock::new(),
        }
    }

    /// What the baseline knows of a file. One that it does not list may be one that has moved.
    pub fn known(&self, path: &Path, admits_new: bool) -> Known {
        let own = self.files.get(&self.name(path));
        let inherited = (own.is_none() && !admits_new).then(|| self.inheritance());
        Known {
            baseline: Some(self.path.clone()),
            entries: own.or(inherited).cloned().unwrap_or_default(),
            findings: self.findings,
            is_inherited: inherited.is_some_and(|entries| !entries.is_empty()),
            admits_new,
        }
    }

    /// The entries of files that are gone. One without a line would fit any file, and is left out.
    fn inheritance(&self) -> &Arc<Entries> {
        self.inheritance.get_or_init(|| {
            let (mut all, unplaced) = (Entries::new(), Fingerprint::default().hash(&[]));
            let gone = self.files.iter().filter(|(name, _)| self.is_gone(name));
            for (key, &count) in gone.flat_map(|(_, entries)| &**entries) {
                if key.hash != unplaced {
                    ledger::add(&mut all, key.clone(), count);
                }
            }
            Arc::new(all)
        })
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
        for outcome in self.governed(outcomes) {
            let entries = files.entry(self.name(&outcome.path)).or_default();
            entries.extend(outcome.standing.entries.clone());
            for key in &outcome.standing.outgrown {
                ledger::add(entries, key.clone(), 1);
            }
        }
        stored::write(&files, out)
    }

    /// The outcomes of the files to which this baseline applies.
    pub fn governed<'a>(
        &self,
        outcomes: &'a [FileOutcome],
    ) -> impl Iterator<Item = &'a FileOutcome> {
        (outcomes.iter()).filter(|outcome| outcome.standing.baseline.as_ref() == Some(&self.path))
    }

    fn unchecked(&self, outcomes: &[FileOutcome]) -> impl Iterator<Item = (&String, &Entries)> {
        let checked: HashSet<String> = self
            .governed(outcomes)
            .map(|outcome| self.name(&outcome.path))
            .collect();
        let files = self.files.iter().map(|(name, entries)| (name, &**entries));
        files.filter(move |(name, _)| !checked.contains(*name))
    }

    /// A name that was not UTF-8 cannot be looked up again, and is given the benefit of the doubt.
    fn is_gone(&self, name: &str) -> bool {
        !name.contains(char::REPLACEMENT_CHARACTER) && self.find(name).is_none()
    }

    /// If the folder is behind a link, a way upward may start from either of its names.
    fn find(&self, name: &str) -> Option<PathBuf> {
        let from = |folder: &Path| {
            let path = paths::absolute(&folder.join(name));
            path.try_exists().unwrap_or(true).then_some(path)
        };
        from(&self.folder).or_else(|| from(&self.folder.canonicalize().ok()?))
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
    /// The number of its findings that the user has accepted.
    pub accepted: u64,
    pub stale: Vec<Stale>,
    /// What it has left of the entries of files that are gone.
    pub unclaimed: Arc<Entries>,
    baseline: Option<PathBuf>,
    outgrown: Vec<Key>,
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
        let (unmet, unclaimed) = match settings.known.is_inherited {
            true => (Entries::new(), ledger.unmet),
            false => (Arc::unwrap_or_clone(ledger.unmet), Arc::default()),
        };
        let (gone, unknown): (Entries, Entries) =
            unmet.into_iter().partition(|(key, _)| has_run(&key.rule));
        let mut standing = Self {
            known: ledger.met.values().sum(),
            accepted: 0,
            stale: stale(&outcome.path, &gone),
            unclaimed,
            baseline: settings.known.baseline.clone(),
            outgrown: ledger.outgrown,
            entries: ledger.met,
        };
        for (key, count) in unknown {
            ledger::add(&mut standing.entries, key, count);
        }
        standing
    }

    /// Makes a finding part of a baseline that is written after this run.
    pub fn accept(&mut self, finding: &Finding) {
        let key = Key::new(
            finding.rule,
            &finding.fingerprint,
            finding.cases,
            finding.amount,
        );
        if let Some(at) = self.outgrown.iter().position(|old| old.is_alike(&key)) {
            self.outgrown.swap_remove(at);
        }
        ledger::add(&mut self.entries, key, 1);
        self.accepted += 1;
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
