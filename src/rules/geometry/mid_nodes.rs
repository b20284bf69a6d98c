//! A mid-edge node that lies on another edge of its cell than the one that it is listed for.

use super::MISPLACED_MID_NODE;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::adjacency::Side;
use crate::mesh::mid_edges::{Edge, nearest, offset, order_shown};
use crate::mesh::sides::canonical;
use crate::mesh::vector::between;
use crate::mesh::whole::Space;
use crate::mesh::{Form, Health, Kind, Mesh, Part, Point, Shape};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::wording::{count, measure};

/// Each shape with its numbers of nodes in the second order: without, then with those on its sides.
const SECOND_ORDER: [(Shape, [usize; 3]); 6] = [
    (Shape::Triangle, [6, 7, 7]),
    (Shape::Quadrilateral, [8, 9, 9]),
    (Shape::Tetrahedron, [10, 10, 10]),
    (Shape::Pyramid, [13, 14, 14]),
    (Shape::Prism, [15, 18, 18]),
    (Shape::Hexahedron, [20, 27, 27]),
];

/// How many cells of a shape are asked for the order of their nodes, where the format fixes none.
const MOST_POLLED: usize = 1000;

/// A curved edge may bulge by this part of its length, past the middles of a thin cell's other edges.
const BULGE: f64 = 0.25;

struct Case {
    cell: usize,
    /// The position of the node in the cell.
    position: usize,
    due: Edge,
    actual: Edge,
}

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let (mesh, space) = (&*checker.mesh, checker.space());
    let corners = |shape: &Shape| shape.corners().unwrap_or_default();
    if mesh.form != Form::Corners
        || !checker.applies(MISPLACED_MID_NODE)
        || mesh.cells.items.len() == mesh.shapes.iter().map(corners).sum::<usize>()
    {
        return;
    }
    let mut cases = Vec::new();
    for (shape, counts) in SECOND_ORDER {
        let cells = parallel::filter(mesh.shapes.len(), |&cell| {
            mesh.shapes[cell] == shape
                && counts.contains(&mesh.cells.get(cell).len())
                && is_judged(checker, cell)
        });
        let edges = shape.distinct_edges();
        let fixed = checker
            .narrowing
            .mid_edges
            .map(|order| order(shape).to_vec());
        let Some(order) = fixed.or_else(|| usual_order(mesh, &space, &cells, &edges)) else {
            continue;
        };
        let pieces = parallel::map_ranges(cells.len(), |range| {
            let misplaced = |&cell: &usize| misplaced(mesh, &space, cell, &order, &edges);
            cells[range]
                .iter()
                .filter_map(misplaced)
                .collect::<Vec<_>>()
        });
        cases.extend(pieces.into_iter().flatten());
    }
    cases.sort_by_key(|case| case.cell);
    sink.report_cases(MISPLACED_MID_NODE, "cell", cases.len() as u64, || {
        describe(checker, &space, &cases)
    });
}

/// Not a cell with a finding about its corners, nor one that is collapsed.
fn is_judged(checker: &MeshChecker<'_>, cell: usize) -> bool {
    let (mesh, nodes) = (&*checker.mesh, checker.mesh.cells.get(cell));
    let corners = mesh.shaping_parts(cell);
    mesh.health[Kind::Cell][cell] != Health::Broken
        && (1..corners.len()).all(|later| !corners[..later].contains(&corners[later]))
        && nodes
            .iter()
            .all(|node| mesh.health[Kind::Vertex][node.index()] == Health::Sound)
        && !checker.whole.misshapen.contains(&cell)
}

fn points<'a>(space: &'a Space<'_>, nodes: &'a [Part]) -> impl Fn(usize) -> Point + Copy {
    |position| space.point(nodes[position].0)
}

/// The order that most cells show, and on a tie the earliest of them.
fn usual_order(
    mesh: &Mesh,
    space: &Space<'_>,
    cells: &[usize],
    edges: &[Edge],
) -> Option<Vec<Edge>> {
    let order = |&cell: &usize| {
        let (nodes, first) = (mesh.cells.get(cell), mesh.shaping_parts(cell).len());
        Some((order_shown(points(space, nodes), first, edges)?, cell))
    };
    let polled = cells
        .iter()
        .step_by(cells.len().div_ceil(MOST_POLLED).max(1));
    let mut orders: Vec<_> = polled.clone().filter_map(order).collect();
    orders.sort_unstable();
    let votes = orders.chunk_by(|a, b| a.0 == b.0);
    let usual = votes.max_by_key(|alike| (alike.len(), std::cmp::Reverse(alike[0].1)))?;
    // Where few cells show any order, the further nodes mean something else.
    (2 * orders.len() >= polled.count()).then(|| usual[0].0.clone())
}

fn misplaced(
    mesh: &Mesh,
    space: &Space<'_>,
    cell: usize,
    order: &[Edge],
    edges: &[Edge],
) -> Option<Case> {
    let (nodes, first) = (mesh.cells.get(cell), mesh.shaping_parts(cell).len());
    (first..nodes.len())
        .zip(order)
        .find_map(|(position, &due)| {
            let own = offset(points(space, nodes), position, due);
            let edge_length = 2.0 * offset(points(space, nodes), due[0], due);
            if own <= space.distance * edge_length {
                return None;
            }
            let actual = nearest(points(space, nodes), position, edges);
            let other = offset(points(space, nodes), position, actual);
            let is_misplaced =
                other < 0.01 * own || other < 0.99 * own && own > BULGE * edge_length;
            is_misplaced.then_some(Case {
                cell,
                position,
                due,
                actual,
            })
        })
}

fn describe(checker: &MeshChecker<'_>, space: &Space<'_>, cases: &[Case]) -> Draft {
    let Case {
        cell,
        position,
        due,
        actual,
    } = cases[0];
    let (nodes, cell) = (checker.mesh.cells.get(cell), Kind::Cell.at(cell));
    let node = Kind::Vertex.at(nodes[position].index());
    let ends = |edge: Edge| checker.titles(Kind::Vertex, edge.map(|end| nodes[end].index()));
    let message = format!(
        "{} lists {} for the edge between {}, but it lies {} from the middle of that, and nearer to the edge between {}",
        checker.title(cell),
        checker.title(node),
        ends(due),
        measure(space.unscaled(offset(points(space, nodes), position, due))),
        ends(actual),
    );
    let order = match checker.narrowing.mid_edges {
        Some(_) => "the order that the format fixes",
        None => "the order that most cells of this type have",
    };
    let edge = Highlight::Side(Side::Corners(canonical(&due.map(|end| nodes[end].0)).0));
    let [from, to] = due.map(|end| checker.mesh.point(nodes[end].0));
    let marks = [
        Highlight::Entity(node),
        edge,
        Highlight::Home(between(from, to, 0.5)),
    ];
    let others = cases[1..]
        .iter()
        .map(|case| Highlight::Further(Kind::Cell.at(case.cell)));
    Draft::new(checker.origin.part(cell, position), message)
        .label(format!(
            "out of order in {}",
            count(cases.len(), checker.origin.noun(Kind::Cell))
        ))
        .related_all([checker.vertex_label(node.index)])
        .help(format!(
            "programs differ in the order of mid-edge nodes; list them in {order}"
        ))
        .figure(checker.figure([cell], marks.into_iter().chain(others)))
}
