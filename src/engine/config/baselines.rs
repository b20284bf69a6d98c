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
    File(PathBuf),
    None,
}

/// What a run adds to its baselines. One that is written need not exist yet.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Recording {
    #[default]
    Nothing,
    /// The findings that the user accepts.
    Accepted,
    Everything,
}

#[derive(Default)]
pub struct Baselines {
    choice: BaselineChoice,
    recording: Recording,
    by_path: Mutex<BTreeMap<PathBuf, Arc<Baseline>>>,
}

impl Baselines {
    pub fn new(choice: BaselineChoice, recording: Recording) -> Self {
        Self {
            choice,
            recording,
            ..Self::default()
        }
    }

    /// The baseline that applies where the configuration names this one.
    pub fn get(&self, configured: Option<&Path>) -> Result<Option<Arc<Baseline>>, SetupError> {
        let path = match (&self.choice, configured) {
            (BaselineChoice::File(path), _) => path,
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

    /// Those that have been asked for so far.
    pub fn all(&self) -> Vec<Arc<Baseline>> {
        let by_path = self.by_path.lock().unwrap_or_else(PoisonError::into_inner);
        by_path.values().cloned().collect()
    }

    pub fn known(&self, configured: Option<&Path>, path: &Path) -> Result<Known, SetupError> {
        let admits_new = self.recording == Recording::Everything;
        let known = self
            .get(configured)?
            .map(|baseline| baseline.known(path, admits_new));
        Ok(known.unwrap_or_default())
    }

    /// The entries that no longer occur: those of the checked files, then those of files that are gone.
    pub fn stale(&self, outcomes: &[FileOutcome]) -> Vec<Stale> {
        if self.is_written() {
            return Vec::new();
        }
        let checked = (outcomes.iter()).flat_map(|outcome| outcome.standing.stale.clone());
        let gone = (self.all().into_iter()).flat_map(|baseline| baseline.orphans(outcomes));
        checked.chain(gone).collect()
    }

    fn is_written(&self) -> bool {
        self.recording != Recording::Nothing
    }
}
