//! Many records in a row that have the same wrong width.

use std::ops::Range;

use fastrand::Rng;

use super::properties::{Written, write};
use crate::solids::Solids;
use crate::support::{assert_same_on_any_threads, check, failing, piece_boundaries};

const MALFORMED: &str = "syntax/malformed-record";

type Habit = fn(&mut Vec<String>);

const SHORT: Habit = |fields| drop(fields.pop());
const LONG: Habit = |fields| fields.push("7".into());

fn block(side: usize) -> Written {
    write(&Solids::block([side; 3], 2), &mut Rng::with_seed(2))
}

/// Gives the number of the first line.
fn plant(file: &mut Written, lines: Range<usize>, habit: Habit) -> u64 {
    for line in lines.clone() {
        file.lines.edit(line, habit);
    }
    lines.start as u64 + 1
}

#[test]
fn a_run_is_one_finding_that_counts_its_records() {
    for (section, habit) in (0..4).flat_map(|section| [(section, SHORT), (section, LONG)]) {
        let Range { start, end } = block(4).sections[section];
        for run in [start + 3..start + 6, start + 3..end - 3, end - 20..end] {
            let mut file = block(4);
            let first = plant(&mut file, run.clone(), habit);
            let outcome = check("a.inp", file.lines.text());
            assert_eq!(failing(&outcome), [(MALFORMED, first)], "{run:?}");
            let message = &outcome.findings[0].message;
            let cases = format!("(the first of {} cases)", run.len());
            assert!(message.ends_with(&cases), "{run:?}: {message}");
        }
    }
}

#[test]
fn a_run_hides_no_wrong_count() {
    let mut file = block(4);
    let cells = file.sections[1].clone();
    let first = plant(&mut file, cells.clone(), LONG);
    file.lines.0.remove(cells.start + 10);
    // The lost cell leaves its data row behind, which is reported further down.
    assert_eq!(
        failing(&check("a.inp", file.lines.text()))[..2],
        [("syntax/count-mismatch", 1), (MALFORMED, first)]
    );
}

#[test]
fn a_run_hides_no_fault_between_pieces_on_any_number_of_threads() {
    let mut file = block(20);
    let cells = file.sections[1].clone();
    let mut expected = vec![(MALFORMED, plant(&mut file, cells.clone(), LONG))];
    for line in piece_boundaries(&file.lines, cells) {
        let garble = |fields: &mut Vec<String>| {
            fields.pop();
            fields[1] = "1l".into();
        };
        expected.push((MALFORMED, file.lines.edit(line, garble)));
    }
    assert_same_on_any_threads("a.inp", &file.lines.text(), &expected);
}

#[test]
fn a_cell_with_a_comment_sign_for_its_material_is_not_taken_for_sizes() {
    let text = "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 3\n2 # tri 9 1 3\n1, E\n";
    let found = failing(&check("a.inp", text));
    assert!(found.contains(&("names/undefined", 6)), "{found:?}");
}
