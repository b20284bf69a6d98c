//! Cells whose writer lists corners in another order.

use fastrand::Rng;

use super::{assert_mended, cell_lines, mended, permute, rules, ucd, ucd_of};
use crate::solids::Solids;
use crate::support::{assert_one_finding_says, check};

const TANGLED: &str = "geometry/tangled-cell";
const ROW_BY_ROW: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

fn reordered(solids: &Solids, cells: usize, order: &[usize]) -> Solids {
    let mut solids = solids.clone();
    (solids.cells.iter_mut().take(cells)).for_each(|nodes| permute(nodes, order));
    solids
}

#[test]
fn solids_and_their_boundary_cells_row_by_row_are_one_finding_with_one_fix() {
    let solids = Solids::block([2, 1, 1], 0);
    let file = |solids: &Solids, sides: [&str; 2]| {
        let cells = [cell_lines(solids), sides.map(String::from).into()].concat();
        ucd(&solids.points, &cells)
    };
    let faulty = file(
        &reordered(&solids, 2, &ROW_BY_ROW),
        ["quad 1 2 4 5", "quad 2 3 5 6"],
    );
    let outcome = check("a.inp", &faulty);
    assert_one_finding_says(&outcome, "all 4 cells list their corners row by row");
    let help = outcome.findings[0].help.as_deref().unwrap();
    assert!(
        help.contains("1 2 4 3 5 6 8 7 for 2 hexahedra and 1 2 4 3 for 2"),
        "{help}"
    );
    assert_mended(&faulty, &file(&solids, ["quad 1 2 5 4", "quad 2 3 6 5"]));
}

#[test]
fn any_order_that_tangles_all_solids_is_mended_to_the_same_sides() {
    let sides = |solids: &Solids, nodes: &[usize]| {
        let side = |side: &&[usize]| {
            std::collections::BTreeSet::from_iter(side.iter().map(|&at| nodes[at]))
        };
        std::collections::BTreeSet::from_iter(solids.sides.iter().map(side))
    };
    let mut tried = 0;
    for seed in 0..24 {
        let mut rng = Rng::with_seed(seed);
        let solids = Solids::random(&mut rng);
        let mut order = Vec::from_iter(0..solids.cells[0].len());
        rng.shuffle(&mut order);
        let text = ucd_of(&reordered(&solids, usize::MAX, &order));
        if !rules(&text).contains(&TANGLED) {
            continue;
        }
        tried += 1;
        assert_eq!(rules(&text), [TANGLED], "{seed}");
        let text = mended(&text);
        assert_eq!(rules(&text), [""; 0], "{seed}");
        for (line, due) in text
            .lines()
            .skip(1 + solids.points.len())
            .zip(&solids.cells)
        {
            let nodes = line
                .split(' ')
                .skip(3)
                .map(|id| id.parse::<usize>().unwrap() - 1);
            assert_eq!(
                sides(&solids, &Vec::from_iter(nodes)),
                sides(&solids, due),
                "{seed}"
            );
        }
    }
    assert!(tried >= 8, "{tried}");
}

#[test]
fn pyramids_with_their_base_row_by_row_are_mended() {
    let nodes = [[1, 1, 1], [0, 0, 0], [2, 0, 0], [0, 2, 0], [2, 2, 0]];
    let shifted = |by: i32| nodes.map(|[x, y, z]| [x + by, y, z].map(f64::from));
    let text = ucd(
        &[0, 5].map(shifted).concat(),
        &["pyr 1 2 3 4 5", "pyr 6 7 8 9 10"],
    );
    assert_one_finding_says(&check("a.inp", &text), "both pyramids list their corners");
    assert_eq!(rules(mended(&text)), [""; 0]);
}

#[test]
fn slips_stay_apart_and_only_a_clear_majority_is_reordered() {
    let solids = Solids::block([3, 2, 1], 0);
    for (cells, findings) in [(1, 1), (2, 2), (3, 1)] {
        let text = ucd_of(&reordered(&solids, cells, &ROW_BY_ROW));
        assert_eq!(rules(&text), vec![TANGLED; findings]);
        assert_eq!(mended(&text), text);
    }
    assert_mended(
        &ucd_of(&reordered(&solids, 4, &ROW_BY_ROW)),
        &ucd_of(&solids),
    );
    let lone = ucd_of(&reordered(&Solids::block([1; 3], 0), 1, &ROW_BY_ROW));
    assert_eq!(mended(&lone), lone);
}

#[test]
fn cells_that_need_different_orders_get_no_fix() {
    let mut solids = reordered(&Solids::block([4, 1, 1], 0), 3, &ROW_BY_ROW);
    solids.cells[3].swap(0, 4);
    let text = ucd_of(&solids);
    assert_one_finding_says(&check("a.inp", &text), "all 4 cells are tangled");
    assert_eq!(mended(&text), text);
}

#[test]
fn cells_that_a_moved_node_has_crossed_are_not_reordered() {
    let nodes = [[0, 0], [4, 0], [4, 4], [0, 4], [8, 0], [8, 4]];
    let mut points = nodes.map(|[x, y]| [x, y, 0].map(f64::from));
    let mut crossed = 0;
    for (x, y) in (-3..6).flat_map(|x| (-3..4).map(move |y| (x, y))) {
        points[2] = [f64::from(3 * x) + 0.5, f64::from(3 * y) + 0.5, 0.0];
        for second in ["quad 2 5 6 3", "quad 5 6 3 2"] {
            let text = ucd(&points, &["quad 1 2 3 4", second]);
            let is_crossed = |rule: &&str| *rule == "geometry/self-intersecting-polygon";
            if rules(&text).iter().any(is_crossed) {
                crossed += 1;
                assert_eq!(mended(&text), text);
            }
        }
    }
    assert!(crossed > 20, "{crossed}");
}
