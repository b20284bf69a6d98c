//! The findings on shapes that only the solver's own test shows, and on plane elements off their plane.

use std::collections::HashSet;

use super::cells::Cells;
use super::shapes::{Exception, STRAIGHT, most_displaced};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::formats::abaqus::DISTORTED_ELEMENT;
use crate::formats::abaqus::element_type::Family;
use crate::mesh::{Frame, Health, Kind, Mesh, Origin, Part, Tolerances, repeats};
use crate::rules::MeshChecker;
use crate::rules::geometry::{OFF_SURFACE, TANGLED_CELL, ZERO_SIZE};
use crate::wording::real;

/// Reports the exceptions that are faults, and keeps all from the shared rules on shapes.
pub fn report(
    checker: &mut MeshChecker<'_>,
    cells: &Cells<'_, '_>,
    exceptions: &[(usize, Exception)],
    is_refined: bool,
    sink: &mut Sink,
) {
    let is_tangled = |(_, exception): &&(usize, Exception)| *exception == Exception::Tangled;
    let records = checker.mesh.shapes.len();
    let is_habit = 2 * exceptions.iter().filter(is_tangled).count() > records;
    let mut blamed = HashSet::new();
    for &(cell, exception) in exceptions {
        let suspect = (exception == Exception::Tangled)
            .then(|| suspect(checker.mesh, cells, cell, STRAIGHT))
            .flatten();
        match exception {
            Exception::Shared => continue,
            Exception::Unmeasurable => {}
            Exception::Distorted(corner) => sink.report_once(DISTORTED_ELEMENT, "element", || distorted(checker, cells, cell, corner)),
            Exception::Tangled if is_refined => sink.report_once(DISTORTED_ELEMENT, "element", || {
                tangled(checker, cell, suspect).help("`*REFINE MESH` makes a new mesh from this one; look at that before you rely on it")
            }),
            // One node that is out of place tangles each element that has it.
            Exception::Tangled if !is_habit && suspect.is_some_and(|(_, node)| !blamed.insert(node)) => {}
            Exception::Tangled => sink.report_habit_among(TANGLED_CELL, "jacobian", records, || {
                let habit = Habit::new("element", "the Jacobian changes sign in {cases}").help("so many have one cause: look at the order in which the writer lists the nodes");
                tangled(checker, cell, suspect).habit(habit)
            }),
            Exception::Flat => sink.report_habit_among(ZERO_SIZE, "jacobian", records, || flat(checker, cell).habit(Habit::new("element", "{cases} have no size"))),
        }
        let is_fault = matches!(exception, Exception::Tangled | Exception::Flat);
        checker.mesh.mark(
            Kind::Cell.at(cell),
            if is_fault {
                Health::Broken
            } else {
                Health::Unmeasurable
            },
        );
    }
}

/// The position and the index of the mid-side node that is most out of place, if that is by more than
/// the part `allowed` of its edge.
pub fn suspect(
    mesh: &Mesh,
    cells: &Cells<'_, '_>,
    cell: usize,
    allowed: f64,
) -> Option<(usize, usize)> {
    let (element_type, listed) = (cells.element_type(cell), mesh.cells.get(cell));
    let point = |position: usize| mesh.point(listed[element_type.position_in_file(position)].0);
    let position = most_displaced(
        element_type,
        &Vec::from_iter((0..listed.len()).map(point)),
        allowed,
    )?;
    Some((position, listed[position].index()))
}

/// A finding on a cell, which labels a node that it lists twice.
fn draft(checker: &MeshChecker<'_>, cell: usize, problem: &str, node: Option<usize>) -> Draft {
    let (cell, origin) = (Kind::Cell.at(cell), checker.origin);
    let repeat = repeats::first_in(checker.mesh.parts(cell).iter().map(|node| node.index()));
    let label = |(_, later)| {
        (
            origin.part(cell, later),
            format!(
                "{} is listed twice",
                checker.title(checker.mesh.part(cell, later))
            ),
        )
    };
    Draft::new(
        origin.record(cell),
        format!("{} {problem}", checker.title(cell)),
    )
    .related_all(repeat.map(label))
    .related_all(node.map(|node| checker.vertex_label(node)))
    .figure(checker.figure(
        [cell],
        node.map(|node| Highlight::Entity(Kind::Vertex.at(node))),
    ))
}

fn tangled(checker: &MeshChecker<'_>, cell: usize, suspect: Option<(usize, usize)>) -> Draft {
    let problem = "is tangled: its Jacobian changes sign between its integration points";
    draft(checker, cell, problem, suspect.map(|(_, node)| node)).help(match suspect {
        Some((position, node)) => format!(
            "{}, listed at place {}, lies furthest from the middle of its edge; look at it, at the ends of that edge, and at the order of the mid-side nodes",
            checker.title(Kind::Vertex.at(node)),
            position + 1
        ),
        None => "look for a wrong node, for two in the wrong order, or for one that lies too far in".into(),
    })
}

fn flat(checker: &MeshChecker<'_>, cell: usize) -> Draft {
    let quantity =
        ["length", "area", "volume"][usize::from(checker.mesh.shapes[cell].dimension()) - 1];
    draft(checker, cell, &format!("has no {quantity}"), None)
        .help("look for a wrong node or a wrong coordinate; otherwise remove it")
}

fn distorted(
    checker: &MeshChecker<'_>,
    cells: &Cells<'_, '_>,
    cell: usize,
    corner: usize,
) -> Draft {
    let node = checker.mesh.part(
        Kind::Cell.at(cell),
        cells.element_type(cell).position_in_file(corner),
    );
    let problem = format!(
        "is inside out at {}, though not at its integration points",
        checker.title(node)
    );
    draft(checker, cell, &problem, Some(node.index))
        .help("solvers take it, but its results are poor; move that node outward")
}

/// The lines from a node to itself, which the shared rules would not call of zero size.
pub fn loops(mesh: &Mesh, cells: &Cells<'_, '_>) -> Vec<(usize, Exception)> {
    let lines = cells
        .blocks()
        .filter(|(block, _)| block.element_type.shape.dimension() == 1)
        .flat_map(|(_, range)| range);
    let is_loop = |&cell: &usize| {
        mesh.health[Kind::Cell][cell] != Health::Broken
            && matches!(mesh.cells.get(cell), [from, to, ..] if from == to)
    };
    lines
        .filter(is_loop)
        .map(|cell| (cell, Exception::Flat))
        .collect()
}

/// Each plane element that lies off z = 0, with its first node that does.
pub fn off_plane(
    mesh: &Mesh,
    cells: &Cells<'_, '_>,
    tolerances: &Tolerances,
) -> Vec<(usize, Part)> {
    let planes = cells
        .blocks()
        .filter(|(block, _)| block.element_type.family == Family::Plane)
        .flat_map(|(_, range)| range);
    let off = |cell: usize| {
        let (nodes, height) = (mesh.cells.get(cell), |node: &Part| {
            mesh.point(node.0)[2].abs()
        });
        nodes.iter().find(|node| height(node) > 0.0)?;
        let allowed =
            tolerances.distance * Frame::around(nodes.iter().map(|node| mesh.point(node.0))).extent;
        Some((cell, *nodes.iter().find(|node| height(node) > allowed)?))
    };
    planes
        .filter(|&cell| mesh.health[Kind::Cell][cell] == Health::Sound)
        .filter_map(off)
        .collect()
}

pub fn report_off_plane(
    checker: &MeshChecker<'_>,
    cells: &Cells<'_, '_>,
    off: &[(usize, Part)],
    sink: &mut Sink,
) {
    sink.report_cases(OFF_SURFACE, "element", off.len() as u64, || {
        let (cell, node) = (Kind::Cell.at(off[0].0), Kind::Vertex.at(off[0].1.index()));
        let height = real(checker.mesh.points[node.index][2]);
        let message = format!(
            "{} has z = {height}, but {} is a plane element and must lie in z = 0",
            checker.title(node),
            checker.title(cell)
        );
        Draft::new(cells.part(node, 2), message)
            .related(cells.record(cell), "the element")
            .help("move the mesh into the xy plane, or use a shell or membrane type")
            .figure(checker.figure([cell], [Highlight::Entity(node)]))
    });
}
