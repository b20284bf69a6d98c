//! A file that a run has read more than once: by itself, and as a part of the decks that include it.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::{FileOutcome, paths};
use crate::finding::Finding;
use crate::rules::file::NOT_CHECKED;

/// Leaves one finding for each fault in an included file: the worst, and of equals the file's own,
/// which can offer a fix. What the file alone left unchecked is for the deck to say.
pub fn report_once(outcomes: &mut [&mut FileOutcome]) {
    let included: HashSet<PathBuf> = (outcomes.iter())
        .flat_map(|outcome| outcome.included.clone())
        .collect();
    if included.is_empty() {
        return;
    }
    let mut real_paths = HashMap::new();
    let mut by_place: HashMap<_, Vec<(usize, usize)>> = HashMap::new();
    for (index, outcome) in outcomes.iter().enumerate() {
        for (at, Finding { location, .. }) in outcome.findings.iter().enumerate() {
            let path = real_paths
                .entry(&location.path)
                .or_insert_with(|| paths::real(&location.path));
            if let (Some(path), Some(extent)) = (included.get(path), location.extent) {
                by_place
                    .entry((path, extent.start.byte, extent.end.byte))
                    .or_default()
                    .push((index, at));
            }
        }
    }

    let finding = |(index, at): (usize, usize)| &outcomes[index].findings[at];
    let is_own = |place: (usize, usize)| finding(place).location.path == outcomes[place.0].path;
    let mut repeats = HashSet::new();
    for mut alike in by_place.into_values() {
        alike.sort_by_key(|&place| (Reverse(finding(place).class), !is_own(place)));
        let mut kept: Vec<(usize, usize)> = Vec::new();
        for place in alike {
            let later = finding(place);
            let covers = |&first: &(usize, usize)| match first.0 == place.0 {
                true => finding(first).message == later.message,
                // A whole job makes some faults worse, under another rule.
                false => {
                    finding(first).rule == later.rule
                        || is_own(place) && later.class < finding(first).class
                }
            };
            if is_own(place) && later.rule == NOT_CHECKED || kept.iter().any(covers) {
                repeats.insert(place);
            } else {
                kept.push(place);
            }
        }
    }
    for (index, outcome) in outcomes.iter_mut().enumerate() {
        remove(outcome, |at| repeats.contains(&(index, at)));
    }
}

fn remove(outcome: &mut FileOutcome, is_repeat: impl Fn(usize) -> bool) {
    let (mut at, counts) = (0.., &mut outcome.counts);
    outcome.findings.retain(|finding| {
        let is_repeat = at.next().is_some_and(&is_repeat);
        let count = counts.iter_mut().find(|count| count.rule == finding.rule);
        count
            .into_iter()
            .for_each(|count| count.total -= u64::from(is_repeat));
        !is_repeat
    });
    // Those past the cap stay counted, since any of them may be new.
    counts.retain(|count| count.total > 0);
}
