//! Groups and lines that are longer than what is read or examined at a time.

use super::writer::{Encoding, Field, Machine, PC, group, plane, reals, text, write};
use super::{messages, rules};
use crate::support::{check, findings, folder_with, json_report};

/// The values on the 4096 lines of one piece.
const PIECE: usize = 5 * 4096;

fn long_group(spoilt: &[usize]) -> Vec<Vec<Field>> {
    let values =
        reals((0..2 * PIECE + 7).map(|n| if spoilt.contains(&n) { f64::NAN } else { 0.5 }));
    group(9, "LONG", [values.len() as i64, 0, 1], [values])
}

#[test]
fn faults_at_the_seams_of_pieces_are_found_on_any_number_of_threads() {
    let seams = [0, PIECE - 1, PIECE, 2 * PIECE - 1, 2 * PIECE, 2 * PIECE + 6];
    let file = text(&plane("1.30", [long_group(&seams)])).replace("NaN", "***");
    let folder = folder_with([("run.visart", file)]);
    let [one, eight] =
        ["1", "8"].map(|threads| json_report(folder.path(), &["--threads", threads]));
    assert_eq!(one, eight);
    let found = one["diagnostics"].as_array().unwrap();
    assert_eq!(found.len(), seams.len());
    for (finding, seam) in found.iter().zip(seams) {
        assert!(
            finding["message"]
                .as_str()
                .unwrap()
                .starts_with(&format!("value {} of", seam + 1))
        );
    }
}

#[test]
fn a_value_that_is_split_between_sub_records_is_read() {
    for spoilt in [10_000, 2 * PIECE + 6] {
        let machine = Machine {
            longest_subrecord: 40_002,
            ..PC
        };
        let outcome = check(
            "run",
            write(
                &plane("1.30", [long_group(&[spoilt])]),
                Encoding::Unformatted(machine),
            )
            .bytes,
        );
        assert_eq!(
            messages(&outcome),
            [format!(
                "value {} of group 9 `LONG` (head packet) is NaN",
                spoilt + 1
            )]
        );
    }
}

#[test]
fn a_very_long_line_is_one_finding() {
    let file = text(&plane("1.30", [])).replace("A TEST", &"TITLE ".repeat(50_000));
    assert_eq!(findings(&check("run", file)), [("visart/long-line", 5)]);
}

#[test]
fn a_conflict_far_into_the_file_is_found() {
    let file = text(&plane("1.30", [long_group(&[])])) + "<<<<<<< HEAD\n";
    assert_eq!(rules(&check("run", file)), ["file/merge-conflict"]);
}
