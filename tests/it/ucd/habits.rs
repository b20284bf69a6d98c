//! What a writer does in every record is one finding, which names it.

use super::{PLATE, edited, found};
use crate::support::{assert_one_finding_says, check};

/// A strip of three quadrilaterals with one row of data for each node, as the closures write it.
fn strip(
    node: impl Fn(usize) -> String,
    cell: impl Fn(usize) -> String,
    row: impl Fn(usize) -> String,
) -> String {
    let lines = ((1..=8).map(node).chain((1..=3).map(cell)))
        .chain(["1 2\nflow, m/s".into()])
        .chain((1..=8).map(row));
    lines.fold("8 3 2 0 0\n".into(), |text, line| text + &line + "\n")
}

fn place(node: usize) -> String {
    format!("{}.5 {}.5 0.0", (node - 1) % 4, (node - 1) / 4)
}

fn node(id: usize) -> String {
    format!("{id} {}", place(id))
}

fn corners(cell: usize) -> String {
    format!("{cell} {} {} {}", cell + 1, cell + 5, cell + 4)
}

fn cell(id: usize) -> String {
    format!("{id} 1 quad {}", corners(id))
}

fn row(id: usize) -> String {
    format!("{id} 0.5 -1.5")
}

#[test]
fn each_habit_is_named_with_its_number_of_cases() {
    assert_eq!(found(strip(node, cell, row)), []);
    let restarting = |id| format!("{} {}", (id - 1) % 4 + 1, place(id));
    let cases = [
        (
            strip(|id| format!("{id}.0 {}", place(id)), cell, row),
            "as reals in 8 places",
        ),
        (
            strip(node, |id| format!("{id}.0 1 quad {}", corners(id)), row),
            "as reals in 3 places",
        ),
        (
            strip(node, cell, |id| format!("{id}.0 0.5 1.5")),
            "as reals in 8 places",
        ),
        (
            strip(node, |id| format!("{id} B quad {}", corners(id)), row),
            "of 3 cells are names",
        ),
        (
            strip(node, cell, |id| format!("{id} 1.0E+00-1.5E-03")),
            "run together in 8 places",
        ),
        (
            strip(|id| format!("{id} 1.0E+00-1.5E-03-2.0E+00"), cell, row),
            "run together in 8 places",
        ),
        (
            strip(|id| format!("{id}-1.0E+00-1.5E-03-2.0E+00"), cell, row),
            "run together in 8 places",
        ),
        (strip(restarting, cell, row), "starts again: 4 nodes"),
        (
            strip(restarting, cell, |id| row((id - 1) % 4 + 1)),
            "starts again: 4 nodes",
        ),
        (
            strip(node, cell, |id| row((id - 1) % 4 + 1)),
            "4 data rows repeat",
        ),
        (
            strip(node, cell, |id| row(id + 100)),
            "all 8 data rows have ids that no node has",
        ),
        (
            strip(
                |id| format!("{} {}", id - 1, place(id)),
                cell,
                |id| row(id - 1),
            ),
            "all 3 cells seem to count the nodes from 1",
        ),
    ];
    for (text, cause) in cases {
        assert_one_finding_says(&check("a.inp", text), cause);
    }
}

#[test]
fn a_named_material_hides_no_other_fault_of_its_cell() {
    let text = edited(PLATE, "2 1 tri 1 3 4", "2 steel tri 1 3 9");
    assert_eq!(
        found(text),
        [("syntax/malformed-record", 7), ("names/undefined", 7)]
    );
}

#[test]
fn wrapped_records_are_read_and_get_one_finding() {
    let wrap = |line: String, fields: usize| {
        let (at, _) = line.match_indices(' ').nth(fields - 1).unwrap();
        format!("{}\n{}", &line[..at], &line[at..])
    };
    for (in_node, in_cell) in [(1, 2), (2, 3), (3, 5)] {
        let text = strip(
            |id| wrap(node(id), in_node),
            |id| wrap(cell(id), in_cell),
            row,
        );
        assert_eq!(found(text), [("ucd/wrapped-record", 2)], "{in_node}");
    }
}

#[test]
fn wrapped_sizes_may_look_like_the_records_above_them() {
    let nodes = "2 0 4 0 0\n1 0 0 0\n2 1 0 0\n";
    let text = format!("{nodes}4 1 1 1\n1\na, m\nb, m\nc, m\nd, m\n1 1 2 3 4\n2 1 2 3 4\n");
    assert_eq!(found(text), [("ucd/wrapped-record", 4)]);
}

#[test]
fn a_short_last_cell_takes_no_nodes_from_the_line_below() {
    let text = edited(&strip(node, cell, row), "3 4 8 7", "3 4");
    assert_eq!(found(text), [("syntax/malformed-record", 12)]);
}
