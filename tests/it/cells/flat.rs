//! Cells without size: on purpose, by a slip, or all of them.

use super::{cell_lines, rules, ucd, ucd_of};
use crate::solids::Solids;
use crate::support::{assert_one_finding_says, check};

const ZERO_SIZE: &str = "geometry/zero-size";
const COINCIDENT: &str = "geometry/coincident-vertices";

/// Three layers of solids, whose nodes are moved by `place`.
fn layers(cutting: usize, place: impl Fn([f64; 3]) -> [f64; 3]) -> Solids {
    let mut solids = Solids::block([2, 1, 3], cutting);
    solids.points = solids.points.into_iter().map(place).collect();
    solids
}

fn pinch([x, y, z]: [f64; 3]) -> [f64; 3] {
    [x, y, if z == 2.0 { 1.0 } else { z }]
}

fn row(xs: [f64; 4]) -> Vec<[f64; 3]> {
    [0.0, 1.0].map(|y| xs.map(|x| [x, y, 0.0])).concat()
}

const QUADS: [&str; 3] = ["quad 1 2 6 5", "quad 2 3 7 6", "quad 3 4 8 7"];

#[test]
fn a_joint_between_cells_with_size_is_only_coincident_vertices() {
    for cutting in [0, 1] {
        assert_eq!(rules(ucd_of(&layers(cutting, pinch))), [COINCIDENT]);
    }
    let points = row([0.0, 1.0, 1.0, 2.0]);
    assert_eq!(rules(ucd(&points, &QUADS)), [COINCIDENT]);
    let lines = ["line 1 2", "line 2 3", "line 3 4"];
    assert_eq!(rules(ucd(&points[..4], &lines)), [COINCIDENT]);
}

#[test]
fn a_cell_that_is_really_flat_stays_severe() {
    // The lid lies in the plane of the base, but beside it.
    let slide = |[x, y, z]: [f64; 3]| pinch([x + 0.5 * f64::from(z >= 2.0), y, z]);
    let to_a_line = |[x, y, z]: [f64; 3]| pinch([x, y * f64::from(z == 0.0 || z == 3.0), z]);
    let meshes = [
        layers(0, slide),
        layers(1, slide),
        layers(0, to_a_line),
        layers(2, pinch),
    ];
    for solids in meshes {
        assert!(
            rules(ucd_of(&solids)).contains(&ZERO_SIZE),
            "{}",
            solids.word
        );
    }
    let points = row([0.0, 1.0, 1.0, 2.0]);
    assert!(rules(ucd(&points, &["quad 1 2 6 5", "tri 2 3 7"])).contains(&ZERO_SIZE));
    // Nothing else has size.
    assert!(rules(ucd(&points, &["line 2 3", "line 6 7"])).contains(&ZERO_SIZE));
}

#[test]
fn lost_coordinates_are_one_finding_that_names_them() {
    for cutting in 0..3 {
        let solids = layers(cutting, |[x, y, _]| [x, y, 0.0]);
        let mut cells = cell_lines(&solids);
        let words = format!(
            "all {} cells have no volume: every node has z = 0",
            cells.len()
        );
        cells.extend((cutting == 0).then(|| "quad 1 2 5 4".into()));
        assert_one_finding_says(&check("a.inp", ucd(&solids.points, &cells)), &words);
    }
    let outcome = check("a.inp", ucd(&[[0.0; 3]; 8], &QUADS));
    assert_one_finding_says(
        &outcome,
        "all 3 cells have no area: every node lies at (0, 0, 0)",
    );
    assert!(
        outcome.findings[0]
            .location
            .label
            .ends_with("lie in one place")
    );
    assert!(!outcome.findings[0].message.contains("the first of"));
}

#[test]
fn a_mesh_in_a_slanted_plane_is_one_severe_finding_too() {
    for cutting in 0..3 {
        let text = ucd_of(&layers(cutting, |[x, y, _]| [x, y, x + y]));
        assert_eq!(rules(text), [COINCIDENT, ZERO_SIZE]);
    }
}

#[test]
fn a_quadrilateral_may_collapse_along_an_edge_if_it_keeps_its_area() {
    let points = row([0.0, 1.0, 2.0, 3.0]);
    let with = |last: &str| rules(ucd(&points, &[QUADS[0], QUADS[1], "tri 4 8 7", last]));
    for collapsed in ["quad 3 4 7 7", "quad 3 3 4 7", "quad 3 4 7 3"] {
        assert_eq!(with(collapsed), ["topology/collapsed-cell"]);
    }
    for broken in ["quad 3 4 3 7", "quad 3 3 4 4", "quad 2 3 4 4"] {
        assert_eq!(with(broken), ["topology/repeated-part"]);
    }
}

#[test]
fn cells_that_are_all_listed_twice_are_one_finding() {
    let text = ucd(&row([0.0, 1.0, 2.0, 3.0]), &[QUADS, QUADS].concat());
    assert_one_finding_says(&check("a.inp", text), "all 3 cells are listed again");
}
