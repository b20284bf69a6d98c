//! A file that a run has met twice: under its own name and through a link.

use std::collections::HashMap;

use super::{FileOutcome, paths};

/// Drops the outcome of a link that only repeats another. Both are checked, since the settings
/// and the neighbours of a file go by its name.
pub fn drop_repeats(outcomes: &mut Vec<FileOutcome>) {
    let (links, files): (Vec<_>, Vec<_>) =
        (0..outcomes.len()).partition(|&index| outcomes[index].path.is_symlink());
    if links.is_empty() {
        return;
    }
    let mut firsts = HashMap::new();
    let mut is_repeat = vec![false; outcomes.len()];
    for index in files.into_iter().chain(links) {
        let first = *firsts
            .entry(paths::real(&outcomes[index].path))
            .or_insert(index);
        is_repeat[index] = first != index && agree(&outcomes[first], &outcomes[index]);
        if is_repeat[index] && outcomes[first].repair.fixed == 0 {
            outcomes[first].repair = outcomes[index].repair.clone();
        }
    }
    let mut is_repeat = is_repeat.into_iter();
    outcomes.retain(|_| is_repeat.next() != Some(true));
}

fn agree(a: &FileOutcome, b: &FileOutcome) -> bool {
    let is_plain =
        |outcome: &FileOutcome| !outcome.is_cut_short() && outcome.repair.error.is_none();
    let mut pairs = a.findings.iter().zip(&b.findings);
    [a, b].into_iter().all(is_plain)
        && (a.skipped, a.lacks_grid, &a.counts) == (b.skipped, b.lacks_grid, &b.counts)
        && pairs.all(|(a, b)| (&a.message, a.location.extent) == (&b.message, b.location.extent))
}
