//! What the shared rules say of input meshes, of results, and of polyhedra.

use super::{BEAM, MALFORMED, assert_edits, rules};

const CELLS: &str = "CELLS 2 18\n8 0 1 4 3 6 7 10 9\n8 1 2 5 4 7 8 11 10\nCELL_TYPES 2\n12\n12\n";

fn input_mesh() -> &'static str {
    BEAM.split_once("POINT_DATA").unwrap().0
}

#[test]
fn a_result_may_be_deformed_but_not_misnumbered() {
    let (old, new) = ("2 0 0\n", "0.5 0 0\n");
    assert_edits(
        "a.vtk",
        input_mesh(),
        &[(old, new, "geometry/tangled-cell")],
    );
    let edits = [
        (old, new, "vtk/distorted-cell"),
        ("12\n12\n", "11\n11\n", "vtk/node-order"),
        (
            "1 2 5 4 7 8 11 10",
            "0 1 4 3 6 7 10 9",
            "topology/duplicate-cell",
        ),
    ];
    assert_edits("a.vtk", BEAM, &edits);
}

#[test]
fn a_polyhedron_is_closed_whichever_way_its_faces_run() {
    let cells = "CELLS 2 27\n8 0 1 4 3 6 7 10 9\n17 4 3 1 2 5 3 1 2 8 3 2 5 8 3 1 5 8\nCELL_TYPES 2\n12\n42\n";
    let text = input_mesh().replace(CELLS, cells);
    assert_eq!(rules("a.vtk", &text), [""; 0]);
    let edits = [
        ("3 1 5 8", "3 1 5 4", "topology/open-polyhedron"),
        ("3 1 5 8", "3 1 5 40", "names/undefined"),
        ("17 4", "17 5", MALFORMED),
    ];
    assert_edits("a.vtk", &text, &edits);
}

#[test]
fn mid_edge_points_in_another_order_are_one_finding() {
    let text = "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 10 float\n\
        0 0 0 2 0 0 0 2 0 0 0 2 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 0 1 1\n\
        CELLS 1 11\n10 0 1 2 3 4 5 6 7 8 9\nCELL_TYPES 1\n24\n";
    assert_edits(
        "a.vtk",
        text,
        &[("8 9", "8 9", ""), ("8 9", "9 8", "vtk/node-order")],
    );
}
