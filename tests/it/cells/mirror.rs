//! Renumbering the cells that are inside out.

use fastrand::Rng;

use super::{assert_mended, fixed_bytes, mended, permute, rules, ucd, ucd_of};
use crate::solids::Solids;

const INVERTED: &str = "geometry/inverted-cell";

fn mirror(solids: &mut Solids, cells: impl IntoIterator<Item = usize>) {
    let order: &[usize] = match solids.word {
        "hex" => &[0, 3, 2, 1, 4, 7, 6, 5],
        "prism" => &[0, 2, 1, 3, 5, 4],
        _ => &[0, 1, 3, 2],
    };
    (cells.into_iter()).for_each(|cell| permute(&mut solids.cells[cell], order));
}

#[test]
fn a_clear_minority_is_renumbered_in_either_convention() {
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let mut solids = Solids::block([2, 2, 2], seed as usize % 3);
        let cells = solids.cells.len();
        mirror(&mut solids, (0..cells).filter(|_| seed >= 3));
        let sound = ucd_of(&solids);
        mirror(&mut solids, rng.choose_multiple(0..cells, cells / 3));
        assert_mended(&ucd_of(&solids), &sound);
    }
}

#[test]
fn a_tie_or_nearly_one_is_left_alone() {
    for odd in [5, 6] {
        let mut solids = Solids::block([2, 1, 1], 2);
        mirror(&mut solids, 0..odd);
        let text = ucd_of(&solids);
        assert_eq!(rules(&text), vec![INVERTED; odd]);
        assert_eq!(mended(&text), text);
    }
}

#[test]
fn a_cell_that_a_moved_node_has_turned_is_not_renumbered() {
    let mut solids = Solids::block([2, 2, 2], 2);
    solids.points[13] = [2.5, 1.2, 1.1];
    let text = ucd_of(&solids);
    assert!(rules(&text).contains(&"geometry/overlapping-cells"));
    assert_eq!(mended(&text), text);
}

#[test]
fn only_the_tokens_of_the_nodes_move() {
    let file = |last: &str| {
        format!(
            "5 3 0 1 0\r\n1 0 0 0\r\n2 1 0 0\r\n3 1 1 0\r\n4 0 1 0\r\n10 2 0 0\r\n\
             7 1 tri 1 2 3\r\n8 1 tri 1 3 4\r\n  9 5 tri  2 {last} \r\n\
             1 1\r\nheat, K\r\n9 0.3\r\n7 0.1\r\n8 0.2\r\n"
        )
    };
    assert_mended(&file("003\t 10"), &file("10\t 003"));
}

/// Three triangles apart, whose mid-edge nodes are 4 to 6, 10 to 12 and 16 to 18.
fn quadratic(cells: [&str; 3]) -> String {
    let nodes = [[0, 0], [2, 0], [0, 2], [1, 0], [1, 1], [0, 1]];
    let shifted = |by: i32| nodes.map(|[x, y]| [x + by, y, 0].map(f64::from));
    ucd(
        &[0, 5, 10].map(shifted).concat(),
        &cells.map(|nodes| format!("tri2 {nodes}")),
    )
}

#[test]
fn mid_edge_nodes_move_with_their_edges_in_the_order_of_the_file() {
    let round_the_rim = |last| quadratic(["1 2 3 4 5 6", "7 8 9 10 11 12", last]);
    assert_mended(
        &round_the_rim("13 15 14 18 17 16"),
        &round_the_rim("13 14 15 16 17 18"),
    );
    let opposite = |last| quadratic(["1 2 3 5 6 4", "7 8 9 11 12 10", last]);
    assert_mended(
        &opposite("13 15 14 17 16 18"),
        &opposite("13 14 15 17 18 16"),
    );

    let out_of_place = round_the_rim("13 15 14 16 17 18");
    assert_eq!(mended(&out_of_place), out_of_place);
}

#[test]
fn pyramids_are_renumbered_unless_their_apex_may_stand_last() {
    let nodes = [[1, 1, 1], [0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]];
    let shifted = |by: i32| nodes.map(|[x, y, z]| [x + by, y, z].map(f64::from));
    let points = [0, 5, 10].map(shifted).concat();
    let file = |last| ucd(&points, &["pyr 1 2 3 4 5", "pyr 6 7 8 9 10", last]);
    assert_mended(&file("pyr 11 12 15 14 13"), &file("pyr 11 12 13 14 15"));

    let libmesh = file("pyramid 12 15 14 13 11");
    assert!(rules(&libmesh).contains(&INVERTED));
    let respelt = mended(&libmesh);
    assert!(respelt.ends_with(" 12 15 14 13 11\n"), "{respelt}");
}

#[test]
fn a_binary_file_is_renumbered_in_either_byte_order() {
    for order in [u32::to_be_bytes, u32::to_le_bytes] {
        let file = |last: [u32; 3]| -> Vec<u8> {
            let mut words = vec![5, 3, 0, 0, 0, 9];
            words.extend([1, 2, 3].map(|id| [id, 1, 3, 2]).concat());
            words.extend([[1, 2, 3], [1, 3, 4], last].concat());
            let axes = [[0, 1, 1, 0, 2], [0, 0, 1, 1, 0], [0_u8; 5]].concat();
            words.extend(axes.into_iter().map(|value| f32::from(value).to_bits()));
            [7].into_iter()
                .chain(words.into_iter().flat_map(order))
                .collect()
        };
        assert_eq!(rules(file([2, 3, 5])), [INVERTED]);
        assert_eq!(rules(file([2, 5, 3])), [""; 0]);
        assert_eq!(fixed_bytes(&file([2, 3, 5])), file([2, 5, 3]));
    }
}
