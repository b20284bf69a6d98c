//! Faults with one right answer, and those that only look so.

use std::fs;

use super::writer::{Square, layouts};
use super::{edited, sample};
use crate::support::{check, findings, folder_with, run};

/// The files after one run of `--fix`.
fn fixed<T: AsRef<[u8]>>(files: &[T]) -> Vec<Vec<u8>> {
    let name = |at: usize| format!("{at}.msh");
    let folder = folder_with((0..).map(name).zip(files));
    run(folder.path(), &["check", "--isolated", "--fix"]);
    Vec::from_iter((0..files.len()).map(|at| fs::read(folder.path().join(name(at))).unwrap()))
}

#[test]
fn stale_counts_and_mistyped_markers_are_put_right() {
    let faults = [
        ("channel", "$Nodes\n15", "$Nodes\n14"),
        ("channel", "$Nodes\n15", "$Nodes\n16"),
        ("channel", "$Elements\n28", "$Elements\n20"),
        ("channel", "\n15\n1 0\n", "\n16\n1 0\n"),
        ("channel", "$EndNodes", "$EndNode"),
        ("channel", "$Elements", "  $Elements"),
        ("channel", "\"water\"", "water"),
        ("wedge", "14 12 1 12", "15 12 1 12"),
        ("wedge", "14 12 1 12", "14 11 1 12"),
        ("wedge", "14 12 1 12", "14 12 1 99"),
        ("wedge", "3 1 4 17", "3 1 4 18"),
    ];
    let faulty = faults.map(|(name, old, new)| edited(name, &[(old, new)]));
    for ((name, _, new), text) in faults.iter().zip(fixed(&faulty)) {
        assert!(text == sample(name).as_bytes(), "{new}");
    }
}

#[test]
fn a_count_or_marker_is_never_fitted_to_lost_records() {
    let faulty = [
        edited("channel", &[("28 2 2 4 1 11 8 3\n", "")]),
        edited("channel", &[("15 3 1 0\n", "")]),
        edited("channel", &[("$EndMeshFormat", "$EndEntities")]),
        edited("channel", &[("\n15 1\n", "\n")]),
        edited("channel", &[("2 4 \"water\"\n", "")]),
        edited("wedge", &[("21 4 1 12 9 \n", "")]),
        edited("wedge", &[("21 4 1 12 9 \n", ""), ("3 1 4 17", "3 1 4 16")]),
    ];
    assert_eq!(fixed(&faulty), faulty.map(String::into_bytes));
}

#[test]
fn a_turned_cell_is_renumbered_in_every_layout() {
    let (mut plane, mut bent) = (Square::new(2), Square::new(2));
    bent.points[4][2] = 0.3;
    for (square, rule) in [
        (&mut plane, "geometry/inverted-cell"),
        (&mut bent, "topology/flipped-surface-cell"),
    ] {
        square.triangles[3].swap(1, 2);
        let faulty = Vec::from_iter(layouts().into_iter().map(|layout| square.write(layout)));
        for (before, after) in faulty.iter().zip(fixed(&faulty)) {
            assert_eq!(findings(&check("a.msh", before))[0].0, rule);
            assert_eq!(
                (findings(&check("a.msh", &after)), after.len()),
                (vec![], before.len())
            );
        }
    }
}

#[test]
fn an_inside_out_solid_keeps_its_numbering_where_data_follow_it() {
    let inverted = edited("wedge", &[("21 4 1 12 9", "21 1 4 12 9")]);
    let with_data = inverted.clone()
        + "$ElementNodeData\n0\n0\n3\n0\n1\n1\n21 4 1 2 3 4\n$EndElementNodeData\n";
    let after = fixed(&[&inverted, &with_data]);
    assert_eq!(
        findings(&check("a.msh", &inverted)),
        [("geometry/inverted-cell", 100)]
    );
    assert_eq!(findings(&check("a.msh", &after[0])), []);
    assert_eq!(after[1], with_data.as_bytes());
}
