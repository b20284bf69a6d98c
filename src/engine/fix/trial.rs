//! Tries the fixes of a check before they are offered, by the test that `--fix` applies.

use std::collections::VecDeque;
use std::io;

use super::edit::{self, Edit};
use super::offer;
use super::rounds::{Cases, helps};
use crate::engine::file::Examined;
use crate::source::Source;

/// A trial holds a second copy of the file, which a mere check of a huge one must not cost.
const LARGEST_FILE: u64 = 128 << 20;

/// What the trials of one file may take. The first is nearly always the only one.
const MOST_TRIALS: u64 = 24;
const MOST_BYTES: u64 = 4 * LARGEST_FILE;

/// A fix as one edit of the decoded content.
struct Candidate {
    edit: Edit,
    /// The indices of its rule and of its draft.
    origin: (usize, usize),
}

/// Whether the fixes of a file are tried, and so may be offered.
pub fn is_affordable(source: &Source) -> bool {
    source.len() <= LARGEST_FILE
}

/// Takes every fix that has not proved itself from the first `most_kept` drafts of each rule.
/// `judge` checks other content in the file's place.
pub fn drop_unproven(
    examined: &mut Examined,
    most_kept: usize,
    judge: impl Fn(Vec<u8>) -> Cases,
) -> io::Result<()> {
    let Some(source) = (examined.sources.first()).filter(|source| is_affordable(source)) else {
        return Ok(());
    };
    let mut candidates = Vec::new();
    for (rule, reported) in examined.reported.iter().enumerate() {
        for (index, (draft, _)) in reported.drafts.iter().take(most_kept).enumerate() {
            if let Some(fix) = &draft.fix
                && let Some(span) =
                    edit::whole(fix).filter(|&span| offer::is_editable(source, span))
            {
                let edit = Edit {
                    rule: reported.rule,
                    range: span.start as usize..span.end as usize,
                    replacement: edit::joined(source, fix)?,
                };
                let origin = (rule, index);
                candidates.push(Candidate { edit, origin });
            }
        }
    }
    if candidates.is_empty() {
        return Ok(());
    }
    let trials = MOST_TRIALS.min(MOST_BYTES / source.len().max(1));
    let failed = unproven(
        source.bytes()?,
        candidates,
        &examined.cases(),
        trials,
        judge,
    );
    for (rule, index) in failed.iter().map(|candidate| candidate.origin) {
        examined.reported[rule].drafts[index].0.fix = None;
    }
    Ok(())
}

/// Tries all candidates at once. A batch that fails is halved, while trials are left.
fn unproven(
    content: &[u8],
    mut candidates: Vec<Candidate>,
    before: &Cases,
    trials: u64,
    judge: impl Fn(Vec<u8>) -> Cases,
) -> Vec<Candidate> {
    candidates.sort_by_key(|candidate| (candidate.edit.range.start, candidate.edit.range.end));
    let (mut batches, mut failed) = (VecDeque::from([candidates]), Vec::new());
    for _ in 0..trials {
        let Some(batch) = batches.pop_front() else {
            break;
        };
        let (mut batch, touching) = set_apart(batch);
        if !touching.is_empty() {
            batches.push_back(touching);
        }
        let edits = || batch.iter().map(|candidate| &candidate.edit);
        if helps(edits(), before, &judge(edit::apply(content, edits()))) {
            continue;
        }
        if batch.len() == 1 {
            failed.extend(batch);
        } else {
            let second = batch.split_off(batch.len() / 2);
            batches.extend([batch, second]);
        }
    }
    failed.extend(batches.into_iter().flatten());
    failed
}

/// The candidates that can be applied together, and those that touch one of them.
fn set_apart(sorted: Vec<Candidate>) -> (Vec<Candidate>, Vec<Candidate>) {
    let mut end = None;
    sorted.into_iter().partition(|Candidate { edit, .. }| {
        let is_apart = end < Some(edit.range.start);
        if is_apart {
            end = Some(edit.range.end);
        }
        is_apart
    })
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::rules::syntax::{COUNT_MISMATCH, UNKNOWN_KEYWORD};

    /// Each `a` is a finding, and `!` one of another rule. Returns the failed edits and the trials.
    fn try_edits(edits: &[(usize, &str)], trials: u64) -> (Vec<usize>, u64) {
        let cases = |content: &[u8]| {
            let count = |sign| content.iter().filter(|&&byte| byte == sign).count() as u64;
            Cases::from([
                (UNKNOWN_KEYWORD, count(b'a')),
                (COUNT_MISMATCH, count(b'!')),
            ])
        };
        let candidate = |(index, &(at, text)): (usize, &(usize, &str))| Candidate {
            edit: Edit {
                rule: UNKNOWN_KEYWORD,
                range: at..at + 1,
                replacement: text.into(),
            },
            origin: (0, index),
        };
        let (content, used) = (b"a a a a", Cell::new(0));
        let candidates = edits.iter().enumerate().map(candidate).collect();
        let failed = unproven(content, candidates, &cases(content), trials, |content| {
            used.set(used.get() + 1);
            cases(&content)
        });
        let failed = failed.iter().map(|candidate| candidate.origin.1);
        (failed.collect(), used.get())
    }

    #[test]
    fn sound_edits_take_one_trial_and_a_harmful_one_fails_alone() {
        assert_eq!(try_edits(&[(0, "A"), (2, "A"), (4, "A")], 9), (vec![], 1));
        assert_eq!(try_edits(&[(0, "A"), (2, "!"), (4, "A")], 9).0, [1]);
        assert_eq!(try_edits(&[(0, "A"), (0, "!"), (0, "B")], 9).0, [1]);
    }

    #[test]
    fn what_is_left_untried_is_not_offered() {
        let edits = [(0, "A"), (2, "A"), (4, "!"), (6, "A")];
        assert_eq!(try_edits(&edits, 2), (vec![2, 3], 2));
    }
}
