//! Cells that are crossed or tangled only because their writer lists corners in another order.

use super::shape_faults::Fault;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::corner_order::{self, Mending, Order};
use crate::mesh::{Form, Health, Kind, Shape};
use crate::rules::{MeshChecker, Orientation, repair};
use crate::wording::{count, list, plural};

/// The shapes whose corners can be joined in a wrong way, with their order row by row if any.
const SHAPES: [(Shape, &[usize]); 4] = [
    (Shape::Hexahedron, &[0, 1, 3, 2, 4, 5, 7, 6]),
    (Shape::Prism, &[]),
    (Shape::Pyramid, &[]),
    (Shape::Quadrilateral, &[0, 1, 3, 2]),
];

/// The faulty cells of one shape, and the order that mends them.
struct Misordered {
    shape: Shape,
    cells: Vec<usize>,
    /// The number of the shape's cells that were measured.
    measured: usize,
    first_fault: Fault,
    order: Order,
    is_row_by_row: bool,
    /// Whether a vertex may be out of place instead.
    is_in_doubt: bool,
}

/// Reports the `faults` that one order mends, and takes them out.
pub fn check(checker: &mut MeshChecker<'_>, faults: &mut Vec<(usize, Fault)>, sink: &mut Sink) {
    if checker.mesh.form != Form::Corners || checker.is_structured || faults.is_empty() {
        return;
    }
    let found: Vec<Misordered> = (SHAPES.iter())
        .filter_map(|&(shape, row_by_row)| find(checker, faults, shape, row_by_row))
        .collect();
    // Solids and their boundary cells come from one writer.
    let own_rule = checker.narrowing.corner_order_rule;
    for shapes in found.chunks(own_rule.map_or(SHAPES.len(), |_| 1)) {
        let rule = own_rule.unwrap_or(shapes[0].first_fault.rule());
        let cases = shapes.iter().map(|each| each.cells.len() as u64).sum();
        sink.report_cases(rule, shapes[0].shape.name(), cases, || {
            describe(checker, shapes)
        });
    }
    // Their sides are not those that were meant.
    for &cell in found.iter().flat_map(|each| &each.cells) {
        checker.mesh.mark(Kind::Cell.at(cell), Health::Broken);
    }
    faults.retain(|&(cell, _)| checker.mesh.health[Kind::Cell][cell] != Health::Broken);
}

fn find(
    checker: &MeshChecker<'_>,
    faults: &[(usize, Fault)],
    shape: Shape,
    row_by_row: &[usize],
) -> Option<Misordered> {
    let (mesh, narrowing) = (&*checker.mesh, &checker.narrowing);
    let twisted = (faults.iter()).filter(|(cell, fault)| {
        mesh.shapes[*cell] == shape && !matches!(fault, Fault::ZeroSize(_))
    });
    let first_fault = twisted.clone().next()?.1;
    let cells: Vec<usize> = twisted.map(|(cell, _)| *cell).collect();
    let measured = (mesh.shapes.iter().zip(&mesh.health[Kind::Cell]))
        .filter(|(own, health)| **own == shape && health.is_measurable())
        .count();
    let has_own_rule = narrowing.corner_order_rule.is_some();
    if cells.len() < measured && (has_own_rule || cells.len() <= Habit::MOST_SLIPS) {
        return None;
    }
    let is_fixed = narrowing.orientation == Orientation::Fixed;
    let Mending {
        order,
        may_be_a_vertex,
    } = corner_order::find(mesh, &cells, is_fixed, &checker.options.tolerances)?;
    let is_row_by_row = order == row_by_row;
    // No one vertex crosses both lids of a hexahedron.
    let is_in_doubt = may_be_a_vertex && !(is_row_by_row && shape == Shape::Hexahedron);
    // Some order mends nearly any single cell.
    let is_plausible = match cells.len() {
        1 => has_own_rule && is_row_by_row,
        faulty => !is_in_doubt || faulty == measured,
    };
    is_plausible.then_some(Misordered {
        shape,
        cells,
        measured,
        first_fault,
        order,
        is_row_by_row,
        is_in_doubt,
    })
}

fn describe(checker: &MeshChecker<'_>, shapes: &[Misordered]) -> Draft {
    let (first, cell) = (&shapes[0], Kind::Cell.at(shapes[0].cells[0]));
    let noun = match shapes {
        [only] => only.shape.name(),
        _ => checker.origin.noun(Kind::Cell),
    };
    let how = if shapes.iter().all(|each| each.is_row_by_row) {
        "row by row, not round the rim"
    } else {
        "in another order than the format's"
    };
    let message = format!("{{cases}} list their corners {how}; one order mends them all");
    let measured = shapes.iter().map(|each| each.measured).sum();
    let orders = shapes.iter().map(|each| {
        let cells = count(each.cells.len(), each.shape.name());
        format!("{} for {cells}", positions_in_file(checker, each))
    });
    let mut help = format!("take the corners in the order {}", list(orders));
    if shapes.iter().all(|each| each.is_in_doubt) {
        let vertex = checker.origin.noun(Kind::Vertex);
        help += &format!(", unless a {vertex} that they share is out of place");
    }

    // In a lone cell or a few, the coordinates may be what is wrong.
    let is_sure = shapes
        .iter()
        .any(|each| !each.is_in_doubt && each.cells.len() > 1);
    let is_most = |each: &Misordered| {
        repair::is_clear_minority(each.measured - each.cells.len(), each.cells.len())
    };
    let edits = |each: &Misordered| {
        let edit = |&cell: &usize| repair::reorder(checker, Kind::Cell.at(cell), &each.order);
        Some(repair::each(&each.cells, edit)).filter(|edits| edits.len() == each.cells.len())
    };
    let edits: Option<Vec<_>> = (shapes.iter())
        .map(|each| edits(Some(each).filter(|each| is_sure && is_most(each))?))
        .collect();
    (first.first_fault.describe(checker, cell))
        .help(help)
        .habit(Habit::new(noun, message).among(measured))
        .fix_all(
            format!("reorder the corners of these {}", plural(noun)),
            edits.into_iter().flatten().flatten(),
        )
}

/// "1 2 4 3": the order by positions in the file, which may differ from those of the shape.
fn positions_in_file(checker: &MeshChecker<'_>, misordered: &Misordered) -> String {
    let (cell, order) = (Kind::Cell.at(misordered.cells[0]), &misordered.order);
    let mut listed = Vec::from_iter(0..order.len());
    listed.sort_by_key(|&position| checker.origin.part(cell, position));
    let in_file = |position: usize| 1 + listed.iter().take_while(|&&at| at != position).count();
    let positions = listed.iter().map(|&at| in_file(order[at]).to_string());
    positions.collect::<Vec<_>>().join(" ")
}
