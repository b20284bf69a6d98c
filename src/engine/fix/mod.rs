//! Applying the fixes that findings offer.

mod edit;
pub mod offer;
mod rounds;
mod trial;

use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

use super::file::Examined;
use super::{FileOutcome, Input, Settings, Staged};
use crate::finding::Rule;
use crate::reading::RunCache;
use crate::source::Source;
use rounds::Verdict;

/// What becomes of mended content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FixMode {
    /// It replaces the file.
    Write,
    /// It is returned as a [`Change`].
    Return,
}

/// What fixing has done to a file.
#[derive(Clone, Debug, Default)]
pub struct Repair {
    /// The number of findings that were mended.
    pub fixed: u64,
    /// Their rules, each once, by name.
    pub rules: Vec<Rule>,
    pub change: Option<Arc<Change>>,
    /// Why the file was left as it was, although it could be mended.
    pub error: Option<String>,
}

/// The stored bytes of a file, before and after its fixes.
#[derive(Debug)]
pub struct Change {
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

/// Checks a file, and offers those of its fixes that have stood a trial.
pub fn check_and_offer(input: Input, settings: &Settings, cache: &RunCache) -> FileOutcome {
    let blank = input.holding(None);
    let mut examined = Examined::new(input, settings, cache);
    let cache = &cache.for_trial();
    let judge = |content| Examined::new(blank.holding(Some(content)), settings, cache).cases();
    match trial::drop_unproven(&mut examined, settings.most_kept(), judge) {
        Ok(()) => examined.settle(settings),
        Err(error) => Examined::unreadable(&blank.path, &error, settings).settle(settings),
    }
}

/// Mends a file, and returns the findings that are left.
pub fn check(
    mut input: Input,
    settings: &Settings,
    cache: &RunCache,
    mode: FixMode,
) -> FileOutcome {
    let given = input
        .content
        .take()
        .map(|content| Ok(content?.bytes()?.to_vec()));
    let given = match given.transpose() {
        Ok(given) => given,
        Err(error) => return Examined::unreadable(&input.path, &error, settings).settle(settings),
    };
    let cache = &cache.for_trial();
    let uncapped = Settings {
        max_per_rule: 0,
        ..settings.clone()
    };
    let examined = Examined::new(input.holding(given.clone()), &uncapped, cache);
    let has_edits = edit::offered(&examined).is_ok_and(|edits| !edits.is_empty());
    let mut outcome = examined.settle(settings);
    if !has_edits {
        return outcome;
    }
    match repair(&input, given.clone(), &uncapped, cache, mode) {
        Ok((after, mut repair)) => {
            let before = total(&outcome);
            let mended = input.holding(Some(after));
            outcome = Examined::new(mended, settings, cache).settle(settings);
            // A finding that stands for many cases may have taken many edits.
            let gone = before.saturating_sub(total(&outcome));
            repair.fixed = repair.fixed.min(gone.max(1));
            outcome.repair = repair;
            // Each of these was tried and dropped.
            for finding in &mut outcome.findings {
                (finding.fix, finding.fix_title) = (None, None);
            }
        }
        Err(error) => {
            outcome = check_and_offer(input.holding(given), settings, cache);
            outcome.repair.error = Some(error.to_string());
        }
    }
    outcome
}

fn total(outcome: &FileOutcome) -> u64 {
    outcome.counts.iter().map(|count| count.total).sum()
}

fn repair(
    input: &Input,
    given: Option<Vec<u8>>,
    settings: &Settings,
    cache: &RunCache,
    mode: FixMode,
) -> io::Result<(Vec<u8>, Repair)> {
    let before = given.map_or_else(
        || Ok::<_, io::Error>(Source::open(&input.path)?.bytes()?.to_vec()),
        Ok,
    )?;
    let (after, mut rules) = rounds::mend(&before, |content| {
        judge(input.holding(Some(content)), settings, cache)
    })?;
    let fixed = rules.len() as u64;
    rules.sort_by_key(|rule| rule.name());
    rules.dedup();
    let mut repair = Repair {
        fixed,
        rules,
        ..Repair::default()
    };
    match mode {
        _ if fixed == 0 => {}
        FixMode::Write => replace(&input.path, &before, &after)?,
        FixMode::Return => {
            repair.change = Some(Arc::new(Change {
                before,
                after: after.clone(),
            }))
        }
    }
    Ok((after, repair))
}

/// Rules that are switched off count too: a fix must not break them either.
fn judge(input: Input, settings: &Settings, cache: &RunCache) -> io::Result<Verdict> {
    let examined = Examined::new(input, settings, cache);
    Ok(Verdict {
        cases: examined.cases(),
        edits: edit::offered(&examined)?,
    })
}

fn replace(path: &Path, before: &[u8], after: &[u8]) -> io::Result<()> {
    let staged = Staged::write(path, |out| out.write_all(after))?;
    match fs::read(path)? {
        now if now == before => staged.commit(),
        // The same file was just mended under another of its names.
        now if now == after => Ok(()),
        _ => Err(io::Error::other("it changed while it was checked")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_has_changed_meanwhile_is_left_alone() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "saved just now").unwrap();
        assert!(replace(file.path(), b"checked", b"mended").is_err());
        assert_eq!(fs::read_to_string(&file).unwrap(), "saved just now");
    }
}
