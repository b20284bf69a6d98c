//! The cells of irregular meshes under the shared geometry rules.

use super::writer::{Group, cycle, description, geometry, group, integers, reals, whole};
use super::{assert_rules, messages};

/// A unit grid of 3 × 2 cells in which grid point (3, 2) lies at `corner`.
fn corners(number: i64, order: i64, corner: [f64; 2]) -> Group {
    let index = |place: i32| {
        if order == 12 {
            [place % 4, place / 4]
        } else {
            [place / 3, place % 3]
        }
    };
    let point = |place| {
        if index(place) == [3, 2] {
            corner
        } else {
            index(place).map(f64::from)
        }
    };
    let component = |axis: usize| reals((0..12).map(|place| point(place)[axis]));
    group(
        number,
        "COORDN",
        [12, 2, 1],
        [whole(order, 99), component(0), component(1)],
    )
}

fn file(system: i64, groups: impl IntoIterator<Item = Group>) -> Vec<Group> {
    description("1.30")
        .into_iter()
        .chain([geometry([2, 3, system], [3, 2, 0, 0])])
        .chain(groups)
        .collect()
}

const SOUND: [f64; 2] = [3.5, 2.25];
const CROSSING: [f64; 2] = [1.5, 1.25];
const CROSSED: &str = "geometry/self-intersecting-polygon";

#[test]
fn a_crossed_cell_is_named_by_its_indices_in_either_order() {
    for order in [12, 21] {
        assert_rules(&file(200, [corners(5, order, SOUND)]), &[]);
        let outcome = assert_rules(&file(200, [corners(5, order, CROSSING)]), &[CROSSED]);
        assert!(
            messages(&outcome)[0].contains("cell (3, 2) of group 5 `COORDN`"),
            "{:?}",
            messages(&outcome)
        );
    }
}

#[test]
fn a_moving_mesh_is_judged_in_each_packet() {
    let packets = (1..)
        .zip([SOUND, CROSSING, SOUND])
        .flat_map(|(n, corner)| [cycle("C", n, n as f64), corners(15, 12, corner)]);
    let outcome = assert_rules(&file(200, packets), &[CROSSED]);
    assert!(messages(&outcome)[0].contains("(cycle 2)"));
}

#[test]
fn holes_are_left_out_wherever_they_are_declared() {
    let holes = |number, flags| group(number, "DEFCTC", [6, 0, 0], [whole(12, 0), integers(flags)]);
    let last = [0, 0, 0, 0, 0, 1];
    for corner in [CROSSING, [f64::NAN, 0.0]] {
        assert_rules(&file(200, [holes(5, last), corners(5, 21, corner)]), &[]);
        assert_rules(
            &file(
                200,
                [corners(5, 12, corner), cycle("C", 1, 1.0), holes(15, last)],
            ),
            &[],
        );
    }
    assert_rules(
        &file(
            200,
            [corners(5, 12, CROSSING), holes(5, [1, 0, 0, 0, 0, 0])],
        ),
        &[CROSSED],
    );
}

#[test]
fn only_cartesian_cells_are_measured() {
    assert_rules(&file(202, [corners(5, 12, CROSSING)]), &[]);
}

#[test]
fn a_coordinate_that_is_nan_is_one_severe_finding() {
    assert_rules(
        &file(200, [corners(5, 12, [3.0, f64::NAN])]),
        &["geometry/non-finite-coordinate"],
    );
}

#[test]
fn solids_of_either_hand_are_sound_and_a_tangled_one_is_not() {
    let solid = |mirror: f64, last_height: f64| {
        let x = reals((0..12).map(|place| mirror * f64::from(place % 3)));
        let y = reals((0..12).map(|place| f64::from(place / 3 % 2)));
        let z = reals((0..12).map(|place| {
            if place == 11 {
                last_height
            } else {
                f64::from(place / 6)
            }
        }));
        let mesh = [
            geometry([3, 3, 300], [2, 1, 1, 0]),
            group(5, "COORDN", [12, 3, 1], [whole(123, 99), x, y, z]),
        ];
        [description("1.30"), mesh.to_vec()].concat()
    };
    assert_rules(&solid(1.0, 1.5), &[]);
    assert_rules(&solid(-1.0, 1.5), &[]);
    assert_rules(&solid(1.0, -0.5), &["geometry/tangled-cell"]);
}

#[test]
fn a_defective_mesh_has_the_cells_that_it_lists() {
    let list = |number, name, places: &[i64], width: i64, first: i64| {
        let i = integers(places.iter().map(|place| first + place % width));
        let j = integers(places.iter().map(|place| first + place / width));
        group(number, name, [places.len() as i64, 0, 0], [i, j])
    };
    // Without grid point (0, 0), and backwards.
    let places: Vec<i64> = (1..12).rev().collect();
    let points = || list(6, "INDEXN", &places, 4, 0);
    let coordinates = |number, corner| {
        let components = corners(5, 12, corner).split_off(2).into_iter();
        let listed = components.map(|all| all[1..].iter().rev().copied().collect());
        group(number, "COORDN", [99, 2, 1], listed)
    };
    assert_rules(&file(200, [points(), coordinates(7, SOUND)]), &[]);
    for (cells, expected) in [(&[1, 5], &[CROSSED][..]), (&[1, 4], &[])] {
        let groups = [
            points(),
            coordinates(7, CROSSING),
            list(6, "INDEXC", cells, 3, 1),
        ];
        assert_rules(&file(200, groups), expected);
    }
    let borrowed = group(16, "INDEXN", [11, 0, -1], []);
    let moving = [
        points(),
        cycle("C", 1, 1.0),
        borrowed,
        coordinates(17, CROSSING),
    ];
    let outcome = assert_rules(&file(200, moving), &[CROSSED]);
    assert!(messages(&outcome)[0].contains("cell (3, 2) of group 17 `COORDN`"));
}
