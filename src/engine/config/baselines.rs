//! The baselines of a run, each read once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::engine::baseline::{Baseline, Known, Stale};
use crate::engine::{FileOutcome, SetupError};

/// Which baseline applies to a file.
#[derive(Default)]
pub enum BaselineChoice {
    /// The one that its configuration names, if any.
    #[default]
    Configured,
    Read(PathBuf),
    /// This one, which need not exist yet and takes in every finding.
    Write(PathBuf),
    None,
}

#[derive(Default)]
pub struct Baselines {
    choice: BaselineChoice,
    by_path: Mutex<BTreeMap<PathBuf, Arc<Baseline>>>,
}

impl Baselines {
    pub fn new(choice: BaselineChoice) -> Self {
        Self {
            choice,
            ..Self::default()
        }
    }

    /// The baseline that applies where the configuration names this one.
    pub fn get(&self, configured: Option<&Path>) -> Result<Option<Arc<Baseline>>, SetupError> {
        let path = match (&self.choice, configured) {
            (BaselineChoice::Read(path) | BaselineChoice::Write(path), _) => path,
            (BaselineChoice::Configured, Some(path)) => path,
            _ => return Ok(None),
        };
        let mut by_path = self.by_path.lock().unwrap_or_else(PoisonError::into_inner);
        if !by_path.contains_key(path) {
            let is_new = self.is_written() && (!path.is_file() || crate::engine::is_stream(path));
            let baseline = if is_new {
                Baseline::empty(path)
            } else {
                Baseline::read(path)?
            };
            by_path.insert(path.to_owned(), Arc::new(baseline));
        }
        Ok(by_path.get(path).cloned())
    }

    pub fn known(&self, configured: Option<&Path>, path: &Path) -> Result<Known, SetupError> {
        let entries = self.get(configured)?.map(|baseline| baseline.entries(path));
        Ok(Known {
            entries: entries.unwrap_or_default(),
            admits_new: self.is_written(),
        })
    }

    /// The entries that no longer occur: those of the checked files, then those of files that are gone.
    pub fn stale(&self, outcomes: &[FileOutcome]) -> Vec<Stale> {
        if self.is_written() {
            return Vec::new();
        }
        let by_path = self.by_path.lock().unwrap_or_else(PoisonError::into_inner);
        let checked = outcomes
            .iter()
            .flat_map(|outcome| outcome.standing.stale.clone());
        checked
            .chain(
                by_path
                    .values()
                    .flat_map(|baseline| baseline.orphans(outcomes)),
            )
            .collect()
    }

    fn is_written(&self) -> bool {
        matches!(self.choice, BaselineChoice::Write(_))
    }
}
