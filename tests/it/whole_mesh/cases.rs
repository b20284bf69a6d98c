//! Planted faults and their near misses, each with the rules that are due.

use super::sample::{HEXAHEDRA, PRISMS, Sample, TETRAHEDRA};

pub type Case = (&'static str, Sample, &'static [&'static str]);

const COINCIDENT: &str = "geometry/coincident-vertices";
const CROSSING: &[&str] = &["geometry/self-intersecting-surface"];
const INTERSECTING: &[&str] = &["geometry/intersecting-cells"];
const STRAY: &[&str] = &["geometry/stray-vertex"];
const HANGING_NODE: &str = "topology/hanging-node";
const HANGING: &[&str] = &[HANGING_NODE];
const HINGED: &[&str] = &["topology/hinged-cells"];
const MISSING: &[&str] = &["topology/missing-cell"];
const UNJOINED: &[&str] = &["topology/unjoined-interface"];

pub fn solids() -> Vec<Case> {
    let cube = |size, cutting| Sample::block([size; 3], cutting);
    let pair =
        |cutting, scale, shift| cube(2, cutting).beside(cube(2, cutting).placed(scale, shift));
    let cavity = || Sample::block([4, 3, 3], HEXAHEDRA).without([1.5; 3]);
    let layers =
        Sample::block([3, 3, 2], HEXAHEDRA).bent(|[x, y, z]| [x, y, 1e-3 * z + 0.2 * x * y]);
    let fine = Sample::block([1, 2, 2], HEXAHEDRA).placed(0.5, [1.0, 0.0, 0.0]);
    let moved = |cutting, from, to| cube(3, cutting).with_vertex_moved(from, to);
    vec![
        (
            "bodies overlap",
            pair(TETRAHEDRA, 1.0, [1.3, 0.4, 0.2]),
            INTERSECTING,
        ),
        (
            "bodies overlap by whole cells",
            pair(HEXAHEDRA, 1.0, [1.0; 3]),
            INTERSECTING,
        ),
        ("a body twice", pair(PRISMS, 1.0, [0.0; 3]), INTERSECTING),
        (
            "a body in another",
            pair(TETRAHEDRA, 0.2, [0.7, 0.8, 0.9]),
            INTERSECTING,
        ),
        ("a narrow gap", pair(TETRAHEDRA, 1.0, [2.01, 0.3, 0.0]), &[]),
        (
            "bodies meshed apart",
            pair(TETRAHEDRA, 0.7, [2.0, 0.2, 0.3]),
            UNJOINED,
        ),
        (
            "bodies pressed together",
            pair(HEXAHEDRA, 0.7, [1.98, 0.2, 0.3]),
            UNJOINED,
        ),
        (
            "bodies not merged",
            pair(HEXAHEDRA, 1.0, [2.0, 0.0, 0.0]),
            UNJOINED,
        ),
        (
            "bodies merged",
            pair(HEXAHEDRA, 1.0, [2.0, 0.0, 0.0]).merged(),
            &[],
        ),
        (
            "a hinge at an edge",
            pair(PRISMS, 1.0, [2.0, 2.0, 0.0]).merged(),
            HINGED,
        ),
        (
            "a hinge at a vertex",
            pair(TETRAHEDRA, 1.0, [2.0; 3]).merged(),
            HINGED,
        ),
        (
            "hanging nodes",
            cube(1, HEXAHEDRA).beside(fine).merged(),
            HANGING,
        ),
        ("a lost hexahedron", cavity(), MISSING),
        (
            "a lost tetrahedron at the boundary",
            cube(2, TETRAHEDRA).without([0.75, 1.25, 0.5]),
            MISSING,
        ),
        ("a dent", cube(3, HEXAHEDRA).without([1.5, 1.5, 0.5]), &[]),
        (
            "a cell in a larger cavity",
            cavity()
                .without([2.5, 1.5, 1.5])
                .beside(cube(1, HEXAHEDRA).placed(0.5, [1.2; 3])),
            &[],
        ),
        (
            "a cell afloat",
            Sample::block([5, 5, 4], HEXAHEDRA).beside(cube(1, HEXAHEDRA).placed(1.0, [7.0; 3])),
            &["topology/detached-part"],
        ),
        ("cell by cell", cube(2, PRISMS).exploded(), &[COINCIDENT]),
        (
            "a stray corner",
            moved(TETRAHEDRA, [3.0; 3], [90.0, 80.0, 70.0]),
            STRAY,
        ),
        (
            "a stray inner vertex",
            moved(TETRAHEDRA, [1.0; 3], [90.0, 81.0, 70.0]),
            &["geometry/overlapping-cells"],
        ),
        ("thin warped layers", layers, &[]),
    ]
}

pub fn planes() -> Vec<Case> {
    let plate = |size, word| Sample::plate([size; 2], word);
    let pair = |scale, shift| plate(2, "quad").beside(plate(2, "tri").placed(scale, shift));
    let sheared = plate(2, "tri").bent(|[x, y, _]| [x + y, 1e-9 * y, 0.0]);
    vec![
        ("plates overlap", pair(1.0, [1.3, 0.4, 0.0]), INTERSECTING),
        (
            "a plate in another",
            pair(0.2, [0.7, 0.8, 0.0]),
            INTERSECTING,
        ),
        ("plates meshed apart", pair(0.7, [2.0, 0.2, 0.0]), UNJOINED),
        (
            "a refined plate",
            pair(0.5, [2.0, 0.0, 0.0]).merged(),
            HANGING,
        ),
        (
            "plates on a hinge",
            pair(1.0, [2.0, 2.0, 0.0]).merged(),
            HINGED,
        ),
        (
            "a lost triangle",
            plate(3, "tri").without([1.6, 1.3, 0.0]),
            MISSING,
        ),
        (
            "a hanging node among cells apart",
            pair(0.5, [2.0, 0.0, 0.0]).exploded(),
            &[COINCIDENT, HANGING_NODE],
        ),
        (
            "a moved vertex",
            plate(4, "tri").with_vertex_moved([2.0, 2.0, 0.0], [3.4, 2.1, 0.0]),
            &["geometry/overlapping-cells"],
        ),
        ("slivers", sheared, &["geometry/sliver"]),
    ]
}

pub fn surfaces() -> Vec<Case> {
    let hull = |cutting| Sample::block([3; 3], cutting).hull();
    let pair = |cutting, scale, shift| hull(cutting).beside(hull(cutting).placed(scale, shift));
    let rib = |z: f64| {
        let upright = Sample::plate([1, 2], "quad").bent(|[x, y, _]| [x + 0.3, 0.4, y + z]);
        Sample::plate([2, 1], "quad").beside(upright)
    };
    vec![
        (
            "boxes cross",
            pair(TETRAHEDRA, 1.0, [1.3, 1.4, 1.7]),
            CROSSING,
        ),
        (
            "boxes lie on each other",
            pair(HEXAHEDRA, 0.7, [3.0, 0.2, 0.3]),
            CROSSING,
        ),
        ("nested boxes", pair(TETRAHEDRA, 0.9, [0.1; 3]), &[]),
        (
            "boxes on a hinge",
            pair(HEXAHEDRA, 1.0, [3.0; 3]).merged(),
            HINGED,
        ),
        ("a rib passes at its own edge", rib(-1.0), CROSSING),
        ("a rib stands loose", rib(0.0), UNJOINED),
        ("a rib hovers", rib(0.01), &[]),
        (
            "a lost facet",
            hull(TETRAHEDRA).without([1.6, 1.3, 0.0]),
            &["topology/hole-in-surface"],
        ),
        (
            "a box without a lid",
            Sample::block([1; 3], HEXAHEDRA)
                .hull()
                .without([0.5, 0.5, 1.0]),
            &[],
        ),
        (
            "a flipped facet",
            hull(HEXAHEDRA).flipped([1.5, 1.5, 0.0]),
            &["topology/flipped-surface-cell"],
        ),
        (
            "a spike",
            hull(TETRAHEDRA).with_vertex_moved([1.0, 1.0, 3.0], [1.0, 1.0, -70.0]),
            STRAY,
        ),
    ]
}
