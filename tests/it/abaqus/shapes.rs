//! The solver's test of each element, overlays, and the mesh as a whole.

use std::fs;

use super::{MESH, assert_cases, job};
use crate::support::repository;

const TANGLED: &str = "geometry/tangled-cell";
const SECOND: &str = "2, 2, 11, 12, 3, 6, 13, 14, 7";
const MIRRORED: &str = "2, 6, 13, 14, 7, 2, 11, 12, 3";

#[test]
#[rustfmt::skip]
fn the_jacobian_counts_at_the_integration_points() {
    const DENT: (&str, &str) = ("14, 2., 1., 1.", "14, 1.3, 0.3, 0.3");
    assert_cases(&job(), &[
        (&[("14, 2., 1., 1.", "14, 1.6, 0.6, 0.6")], &[("abaqus/distorted-element", 16)]),
        (&[DENT], &[(TANGLED, 16)]),
        (&[DENT, ("C3D8", "C3D8R")], &[("abaqus/distorted-element", 16)]),
        (&[DENT, ("*END STEP", "*REFINE MESH")], &[("abaqus/distorted-element", 16)]),
        (&[DENT, ("C3D8", "COH3D8")], &[]),
        (&[(SECOND, MIRRORED)], &[("abaqus/negative-jacobian", 16)]),
        (&[(SECOND, MIRRORED), ("1, 1, 2, 3, 4, 5, 6, 7, 8", "1, 5, 6, 7, 8, 1, 2, 3, 4")], &[("abaqus/negative-jacobian", 15)]),
        (&[(SECOND, "2, 2, 11, 11, 3, 6, 13, 13, 7")], &[]),
        (&[(SECOND, "2, 2, 2, 3, 3, 6, 6, 7, 7")], &[("geometry/zero-size", 16)]),
        (&[("7, 1., 1., 1.", "7, 1., -1., -1.")], &[(TANGLED, 8)]),
    ]);
    assert_cases(MESH, &[(&[(SECOND, MIRRORED)], &[("geometry/inverted-cell", 16)])]);
}

#[test]
#[rustfmt::skip]
fn mid_side_nodes_count() {
    let text = fs::read_to_string(repository("corpus/abaqus/sound/cantilever.inp")).unwrap();
    assert_cases(&text, &[
        (&[("14, 50., 0., 5.", "14, 50., -1., 5.")], &[]),
        (&[("14, 50., 0., 5.", "14, 50., 30., 5.")], &[(TANGLED, 17)]),
        (&[("2, 14, 19, 7", "14, 2, 19, 7")], &[(TANGLED, 37)]),
    ]);
}

#[test]
#[rustfmt::skip]
fn only_plane_elements_in_their_plane_have_a_sign() {
    let text = fs::read_to_string(repository("corpus/abaqus/sound/parts/plate-mesh.inp")).unwrap();
    const CLOCKWISE: (&str, &str) = ("1, 1, 2, 6, 5", "1, 1, 5, 6, 2");
    assert_cases(&text, &[
        (&[CLOCKWISE], &[("geometry/inverted-cell", 15)]),
        (&[CLOCKWISE, ("CPS4", "S4")], &[]),
        (&[("1, 1, 2, 6, 5", "1, 1, 2, 5, 6")], &[("geometry/self-intersecting-polygon", 15)]),
        (&[("1, 1, 2, 6, 5", "1, 1, 2, 6, 6")], &[]),
    ]);
    assert_cases(MESH, &[
        (&[("*ELEMENT", "*ELEMENT, TYPE=CPS4\n3, 1, 4, 3, 2\n4, 1, 4, 3, 2\n*ELEMENT")], &[]),
        (&[("*ELEMENT", "*ELEMENT, TYPE=B31\n3, 1, 1, 5\n*ELEMENT")], &[("geometry/zero-size", 15)]),
    ]);
}

#[test]
#[rustfmt::skip]
fn elements_are_compared_within_one_type_and_section() {
    const NEXT: &str = "*NSET";
    const COPY: (&str, &str) = (NEXT, "*ELEMENT, TYPE=C3D8, ELSET=BAR\n3, 1, 2, 3, 4, 5, 6, 7, 8\n*NSET");
    const OVERLAY: (&str, &str) = ("C3D8, ELSET=BAR\n3", "C3D8R, ELSET=BAR\n3");
    assert_cases(&job(), &[
        (&[COPY], &[("topology/duplicate-cell", 18)]),
        (&[COPY, OVERLAY], &[]),
        (&[COPY, OVERLAY, (NEXT, "4, 1, 2, 3, 4, 5, 6, 7, 8\n*NSET")], &[("topology/duplicate-cell", 19)]),
        (&[COPY, ("BAR\n3", "FIBRE\n3"), ("*STEP", "*SOLID SECTION, ELSET=FIBRE, MATERIAL=STEEL\n*STEP")], &[]),
        (&[COPY, ("*STEP\n", "")], &[]),
        (&[COPY, ("\n3, 1, 2", "\n1, 1, 2")], &[("abaqus/redefined", 18)]),
    ]);
}

#[test]
#[rustfmt::skip]
fn bodies_may_touch_where_the_deck_joins_them() {
    const APART: [(&str, &str); 2] = [
        ("*ELEMENT", "22, 1., .3\n23, 1., 1.3\n26, 1., .3, 1.\n27, 1., 1.3, 1.\n*ELEMENT"),
        (SECOND, "2, 22, 11, 12, 23, 26, 13, 14, 27"),
    ];
    assert_cases(&job(), &[
        (&APART, &[("topology/unjoined-interface", 20)]),
        (&[APART[0], APART[1], ("*STEP", "*TIE, NAME=GLUE\n*STEP")], &[]),
    ]);
}

#[test]
fn a_node_that_has_strayed_within_the_plane_of_its_shells_is_found() {
    let mut deck = "*NODE\n".to_owned();
    for node in 0..25 {
        deck += &format!("{}, {}., {}., 0.\n", node + 1, node % 5, node / 5);
    }
    deck += "*ELEMENT, TYPE=S3\n";
    for a in (1..20).filter(|node| node % 5 != 0) {
        let (b, c, d) = (a + 1, a + 6, a + 5);
        deck += &format!("{a}, {a}, {b}, {c}\n{}, {a}, {c}, {d}\n", a + 100);
    }
    assert_cases(&deck, &[(&[], &[])]);
    // From the rim, the node folds every element that it belongs to.
    assert_cases(
        &deck,
        &[
            (
                &[("13, 2., 2.", "13, 200., 130.")],
                &[("geometry/stray-vertex", 14)],
            ),
            (
                &[("\n3, 2., 0.", "\n3, 2., 300.")],
                &[("geometry/stray-vertex", 4)],
            ),
        ],
    );
}
