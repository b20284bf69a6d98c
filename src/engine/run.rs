//! Checking files side by side, each behind a guard against panics.

use std::collections::{HashMap, HashSet};
use std::io;
use std::panic;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::{FileOutcome, FixMode, Settings, fix, guarded, paths};
use crate::formats::is_dependent;
use crate::reading::RunCache;
use crate::source::Source;

/// A file that is waiting to be checked.
pub struct Input {
    pub path: PathBuf,
    /// Whether the user asked for this very file, rather than for its folder.
    pub named: bool,
    /// What stands for the file on disk.
    pub content: Option<io::Result<Source>>,
}

impl Input {
    pub fn named(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            named: true,
            content: None,
        }
    }

    pub fn found(path: &Path) -> Self {
        Self {
            named: false,
            ..Self::named(path)
        }
    }

    pub fn with_content(path: &Path, content: io::Result<Source>) -> Self {
        Self {
            content: Some(content),
            ..Self::named(path)
        }
    }

    /// The same file with other content, or with what is on disk.
    pub(super) fn holding(&self, bytes: Option<Vec<u8>>) -> Self {
        Self {
            path: self.path.clone(),
            named: self.named,
            content: bytes.map(|bytes| Ok(Source::from_bytes(&self.path, bytes))),
        }
    }
}

/// Checks the file at `path`. A file that cannot be read gets a critical finding.
pub fn check_path(path: impl AsRef<Path>, settings: &Settings) -> FileOutcome {
    check_guarded(Input::named(path.as_ref()), settings, &RunCache::default())
}

/// Checks `bytes` as if they were stored at `path`, beside which related files are looked for.
pub fn check_bytes(
    path: impl AsRef<Path>,
    bytes: impl Into<Vec<u8>>,
    settings: &Settings,
) -> FileOutcome {
    let path = path.as_ref();
    let input = Input::with_content(path, Ok(Source::from_bytes(path, bytes.into())));
    check_guarded(input, settings, &RunCache::default())
}

/// Checks each input with its settings, `threads` at a time, and returns the outcomes in order.
pub fn check_all(
    inputs: Vec<(Input, Settings)>,
    threads: usize,
    fix_mode: Option<FixMode>,
    on_start: impl Fn(&Path) + Sync,
) -> Vec<FileOutcome> {
    // Datasets wait for the grids, which then leave in the cache what the datasets need of them.
    let is_dataset = |input: &Input| is_dependent(&input.path);
    let mut cache = RunCache::default();
    cache.expects_datasets = inputs.iter().any(|(input, _)| is_dataset(input));
    let check = |input: Input, settings: &Settings| {
        on_start(&input.path);
        let Some(mode) = fix_mode else {
            return check_guarded(input, settings, &cache);
        };
        guard(input.path.clone(), || {
            fix::check(input, settings, &cache, mode)
        })
    };
    let heirs: Vec<_> = (inputs.iter().enumerate())
        .filter(|(_, (_, settings))| settings.known.is_inherited)
        .map(|(index, (input, settings))| (index, input.holding(None), settings.clone()))
        .collect();
    let is_written = fix_mode == Some(FixMode::Write);
    let all: Vec<_> = (inputs.iter().filter(|_| is_written))
        .map(|(input, settings)| (input.holding(None), settings.clone()))
        .collect();
    let (datasets, others): (Vec<_>, Vec<_>) = inputs
        .into_iter()
        .enumerate()
        .partition(|(_, (input, _))| is_dataset(input));
    let mut outcomes = Vec::new();
    for batch in [others, datasets] {
        outcomes.extend(share_out(batch, threads, |(index, (input, settings))| {
            (index, check(input, &settings))
        }));
    }
    outcomes.sort_by_key(|(index, _)| *index);
    let mut outcomes: Vec<_> = outcomes.into_iter().map(|(_, outcome)| outcome).collect();
    check_again_where_parts_were_mended(all, &mut outcomes);
    inherit_once(heirs, &mut outcomes);
    outcomes
}

/// A deck may have been read before a file that it includes was mended.
fn check_again_where_parts_were_mended(
    inputs: Vec<(Input, Settings)>,
    outcomes: &mut [FileOutcome],
) {
    let mended = outcomes.iter().filter(|outcome| outcome.repair.fixed > 0);
    let mended: HashSet<_> = mended.map(|outcome| paths::real(&outcome.path)).collect();
    for ((input, settings), outcome) in inputs.into_iter().zip(outcomes) {
        if outcome.included.iter().any(|path| mended.contains(path)) {
            *outcome = FileOutcome {
                repair: outcome.repair.clone(),
                ..check_guarded(input, &settings, &RunCache::default())
            };
        }
    }
}

/// Every new file was let draw on the baseline's entries of files that are gone. Lest two copies
/// pass on one entry, each after the first is checked again with what the earlier ones have left.
fn inherit_once(heirs: Vec<(usize, Input, Settings)>, outcomes: &mut [FileOutcome]) {
    let mut left_by_baseline = HashMap::new();
    for (index, input, mut settings) in heirs {
        let outcome = &mut outcomes[index];
        if outcome.standing.known == 0 {
            continue;
        }
        if let Some(left) = left_by_baseline.remove(&settings.known.baseline) {
            settings.known.entries = left;
            let mended = outcome
                .repair
                .change
                .as_ref()
                .map(|change| change.after.clone());
            *outcome = FileOutcome {
                repair: outcome.repair.clone(),
                ..check_guarded(input.holding(mended), &settings, &RunCache::default())
            };
        }
        left_by_baseline.insert(settings.known.baseline, outcome.standing.unclaimed.clone());
    }
}

/// Files get plain threads and leave rayon's to the work within a file. A rayon thread that waits
/// takes on other tasks, which would hold many files in memory and could wait on its own cache entry.
fn share_out<J: Send, T: Send>(
    jobs: Vec<J>,
    threads: usize,
    work: impl Fn(J) -> T + Sync,
) -> Vec<T> {
    let helpers = threads.min(jobs.len()).saturating_sub(1);
    let queue = Mutex::new(jobs.into_iter());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).map(&work).collect::<Vec<T>>();
    thread::scope(|scope| {
        let helpers: Vec<_> = (0..helpers)
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, drain).ok())
            .collect();
        let mut results = drain();
        for helper in helpers {
            results.extend(
                helper
                    .join()
                    .unwrap_or_else(|payload| panic::resume_unwind(payload)),
            );
        }
        results
    })
}

fn check_guarded(input: Input, settings: &Settings, cache: &RunCache) -> FileOutcome {
    guard(input.path.clone(), || {
        fix::check_and_offer(input, settings, cache)
    })
}

fn guard(path: PathBuf, check: impl FnOnce() -> FileOutcome) -> FileOutcome {
    guarded(check).unwrap_or_else(|message| FileOutcome {
        path,
        stopped: true,
        internal_error: Some(message),
        ..FileOutcome::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_only_its_own_file() {
        let outcomes = share_out(vec!["a", "b", "c"], 1, |name| {
            guard(name.into(), || {
                if name == "b" {
                    panic!("slipped through")
                } else {
                    FileOutcome::default()
                }
            })
        });
        let errors: Vec<_> = outcomes
            .iter()
            .map(|outcome| outcome.internal_error.as_deref())
            .collect();
        assert_eq!(errors, [None, Some("slipped through"), None]);
    }
}
