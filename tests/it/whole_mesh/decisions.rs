//! What the findings say, where they stand, and which of them wins.

use std::fs;

use meshvet::Settings;

use super::rules;
use super::sample::{HEXAHEDRA, Sample, TETRAHEDRA};
use crate::support::{assert_one_finding_says, check, findings, folder_with, json_report, run};

#[test]
fn a_moved_vertex_gets_the_one_finding_of_its_cells_at_its_own_line() {
    for (cutting, rule) in [
        (TETRAHEDRA, "geometry/overlapping-cells"),
        (HEXAHEDRA, "geometry/tangled-cell"),
    ] {
        for place in [[3.3, 2.2, 2.1], [2.0, 2.0, 2000.0]] {
            let sample = Sample::block([4; 3], cutting).with_vertex_moved([2.0; 3], place);
            let outcome = check("a.inp", sample.ucd());
            assert_eq!(findings(&outcome), [(rule, 64)], "{place:?}");
            assert_one_finding_says(&outcome, "node 63 at (");
            assert!(
                outcome.findings[0]
                    .help
                    .as_ref()
                    .unwrap()
                    .ends_with("near (2, 2, 2)")
            );
        }
    }
}

#[test]
fn a_cell_with_swapped_corners_blames_no_vertex() {
    let mut sample = Sample::block([3; 3], HEXAHEDRA);
    sample.cells[13].1.swap(0, 1);
    assert_eq!(
        findings(&check("a.inp", sample.ucd())),
        [("geometry/tangled-cell", 79)]
    );
}

#[test]
fn a_lost_cell_is_named_by_its_corners_unless_a_record_could_not_be_read() {
    let text = Sample::plate([4, 4], "quad").without([1.5, 1.5, 0.0]).ucd();
    assert_one_finding_says(&check("a.inp", &text), "on nodes 7, 8, 13, 12");
    let damaged = text.replace("quad 19 20 25 24", "quad 19 20 25 99");
    assert_eq!(rules(&check("a.inp", damaged)), ["names/undefined"]);
}

#[test]
fn an_o_grid_round_a_wire_has_lost_no_cell() {
    let mut sample = Sample::default();
    for radius in [1.0, 2.0, 4.0] {
        let directions = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
        sample
            .points
            .extend(directions.map(|[x, y]| [radius * x, radius * y, 0.0]));
    }
    for at in 0..8 {
        let next = at / 4 * 4 + (at + 1) % 4;
        sample
            .cells
            .push(("quad", vec![at, at + 4, next + 4, next]));
    }
    assert_eq!(rules(&check("a.inp", sample.ucd())), [""; 0]);
}

#[test]
fn more_than_five_pairs_of_parts_are_one_finding() {
    let row = |plates: u8| {
        let plate = |at: u8| {
            Sample::plate([2, 2], "quad")
                .placed(1.0, [2.0, 0.3, 0.0].map(|step| step * f64::from(at)))
        };
        check(
            "a.inp",
            (0..plates).map(plate).reduce(Sample::beside).unwrap().ucd(),
        )
    };
    assert_eq!(rules(&row(6)), ["topology/unjoined-interface"; 5]);
    assert_one_finding_says(&row(7), "6 pairs of bodies touch");
}

#[test]
fn coincident_vertices_away_from_an_interface_are_still_counted() {
    let plate = |x: f64| Sample::plate([2, 2], "quad").placed(1.0, [x, 0.0, 0.0]);
    let kissing = Sample::plate([2, 2], "quad").placed(1.0, [-2.0, 2.0, 0.0]);
    let outcome = check("a.inp", plate(0.0).beside(plate(2.0)).beside(kissing).ucd());
    assert_eq!(
        rules(&outcome),
        [
            "geometry/coincident-vertices",
            "topology/unjoined-interface"
        ]
    );
    assert!(
        outcome
            .findings
            .iter()
            .all(|found| !found.message.contains("cases"))
    );
}

#[test]
fn a_detached_share_of_one_reports_every_further_body() {
    let plate = |x: f64| Sample::plate([2, 2], "quad").placed(1.0, [x, 0.0, 0.0]);
    let text = plate(0.0).beside(plate(3.0)).beside(plate(6.0)).ucd();
    assert_eq!(
        rules(&meshvet::check_bytes(
            "a.inp",
            text.as_bytes(),
            &Settings::default()
        )),
        [""; 0]
    );
    let folder = folder_with([
        ("a.inp", &*text),
        ("meshvet.toml", "[tolerances]\ndetached-share = 1\n"),
    ]);
    assert_eq!(json_report(folder.path(), &[])["summary"]["warning"], 2);
}

#[test]
fn only_a_clear_minority_of_flipped_cells_is_turned() {
    let sound = Sample::block([1; 3], HEXAHEDRA).hull();
    let few = sound
        .clone()
        .flipped([0.5, 0.5, 0.0])
        .flipped([0.5, 0.5, 1.0]);
    let half = few.clone().flipped([0.0, 0.5, 0.5]);
    let folder = folder_with([("few.inp", few.ucd()), ("half.inp", half.ucd())]);
    run(folder.path(), &["check", "--fix"]);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("few.inp"), sound.ucd());
    assert_eq!(read("half.inp"), half.ucd());
}

#[test]
fn regions_that_are_not_convex_may_nest_but_not_cut_each_other() {
    // A U, and a bar in its notch that reaches down to `bottom`.
    let layout = |bottom: f64| {
        let u = [
            [0, 0],
            [6, 0],
            [6, 6],
            [4, 6],
            [4, 2],
            [2, 2],
            [2, 6],
            [0, 6],
        ]
        .map(|at| at.map(f64::from));
        let corners = u
            .into_iter()
            .chain([[2.5, bottom], [3.5, bottom], [3.5, 9.0], [2.5, 9.0]]);
        let vertices: String = corners.map(|[x, y]| format!("{x} {y}\n")).collect();
        let text = format!(
            "DF-ISE text\nInfo {{\nversion = 1.0\ntype = boundary\ndimension = 2\nnb_vertices = 12\n\
             nb_edges = 12\nnb_faces = 0\nnb_elements = 2\nnb_regions = 1\nregions = [ \"a\" ]\n\
             materials = [ Oxide ]\n}}\nData {{\nCoordSystem {{\ntranslate = [ 0 0 0 ]\n\
             transform = [ 1 0 0 0 1 0 0 0 1 ]\n}}\nVertices (12) {{\n{vertices}}}\n\
             Edges (12) {{\n0 1\n1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 0\n8 9\n9 10\n10 11\n11 8\n}}\n\
             Locations (12) {{\neeeeeeeeeeee\n}}\nElements (2) {{\n4 8 0 1 2 3 4 5 6 7\n4 4 8 9 10 11\n}}\n\
             Region (\"a\") {{\nmaterial = Oxide\nElements (2) {{\n0 1\n}}\n}}\n}}\n"
        );
        rules(&check("a.bnd", text))
    };
    assert_eq!(layout(2.1), [""; 0]);
    assert_eq!(layout(2.0), ["topology/unjoined-interface"]);
    assert_eq!(layout(1.9), ["geometry/intersecting-cells"]);
}

#[test]
fn a_side_of_four_cells_is_found_though_all_cells_close_round_its_corners() {
    let block = Sample::block([4; 3], TETRAHEDRA);
    let is_inner = |&corner: &usize| block.points[corner].iter().all(|x| (1.0..=3.0).contains(x));
    let mut cells = block.cells.iter().map(|(_, corners)| corners);
    let side = &cells.find(|corners| corners.iter().all(is_inner)).unwrap()[..3];
    let mut other = block.clone().placed(1.0, [0.01, 0.02, 0.03]);
    for &corner in side {
        other.points[corner] = block.points[corner];
    }
    let outcome = check("a.inp", block.clone().beside(other).merged().ucd());
    assert!(rules(&outcome).contains(&"topology/overshared-face"));
}

#[test]
fn the_shreds_of_a_large_mesh_are_not_searched_but_a_mesh_written_twice_is() {
    let block = Sample::block([12; 3], TETRAHEDRA);
    let mut scattered = block.clone();
    fastrand::Rng::with_seed(1).shuffle(&mut scattered.points);
    assert!(rules(&check("a.inp", scattered.ucd())).contains(&"file/not-checked"));

    let mut twice = block.without([6.3, 6.2, 6.1]);
    twice.cells.extend(twice.cells.clone());
    assert!(!rules(&check("a.inp", twice.ucd())).contains(&"file/not-checked"));
}
