//! Where the lack of size is not one cell's fault: in a mesh that is flat as a whole, and in a joint.

use super::shape_faults::Fault;
use super::{COINCIDENT_VERTICES, ZERO_SIZE};
use crate::finding::{Habit, Sink};
use crate::mesh::outline::Outline;
use crate::mesh::{Entity, Health, Kind, Mesh, Shape};
use crate::rules::MeshChecker;
use crate::wording::{coordinates, list, real};

/// Reports a mesh that has lost so many coordinates that no cell can have size.
pub fn check_mesh(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let (mesh, dimension) = (&*checker.mesh, checker.dimension);
    let placed = (mesh.points.iter().zip(&mesh.health[Kind::Vertex]))
        .filter_map(|(point, health)| health.is_measurable().then_some(point));
    let Some(&first) = placed.clone().next() else {
        return;
    };
    let is_constant = |&axis: &usize| placed.clone().all(|point| point[axis] == first[axis]);
    let constant: Vec<usize> = (0..3).filter(is_constant).collect();
    if 3 - constant.len() >= usize::from(dimension) {
        return;
    }
    let mut cells = (0..mesh.shapes.len()).filter(|&cell| {
        mesh.shapes[cell].dimension() == dimension && mesh.health[Kind::Cell][cell].is_measurable()
    });
    let Some(cell) = cells.next() else { return };
    let cases = 1 + cells.count();
    sink.report_cases(ZERO_SIZE, "mesh", cases as u64, || {
        let value = |&axis: &usize| format!("{} = {}", ["x", "y", "z"][axis], real(first[axis]));
        let place = match constant.len() {
            3 => format!("lies at {}", coordinates(first)),
            _ => format!("has {}", list(constant.iter().map(value))),
        };
        let [vertex, cell_noun] = [Kind::Vertex, Kind::Cell].map(|kind| checker.origin.noun(kind));
        let quantity = Fault::quantity(dimension);
        let message = format!("{{cases}} have no {quantity}: every {vertex} {place}");
        let help = "the coordinates were lost or never set; write the mesh again with them";
        (Fault::ZeroSize(0.0).describe(checker, Kind::Cell.at(cell)))
            .habit(Habit::new(cell_noun, message).among(cases).help(help))
    });
    for kind in Kind::ALL {
        for health in &mut checker.mesh.health[kind] {
            *health = Health::Unmeasurable.max(*health);
        }
    }
}

/// Takes the springs, joints and pinched-out layers out of the `faults` of one kind, if a cell of
/// the highest dimension has size. What tells of them is `geometry/coincident-vertices`.
pub fn excuse_joints(checker: &mut MeshChecker<'_>, kind: Kind, faults: &mut Vec<(usize, Fault)>) {
    if faults.is_empty() || checker.is_structured || !checker.applies(COINCIDENT_VERTICES) {
        return;
    }
    let mesh = &*checker.mesh;
    let is_faulty = |index: usize| faults.binary_search_by_key(&index, |each| each.0).is_ok();
    let has_size = |cell: usize| match kind {
        Kind::Face => !(mesh.cells.get(cell).iter()).any(|face| is_faulty(face.index())),
        _ => !is_faulty(cell),
    };
    // A cell that is curved or broken is given the benefit of the doubt.
    if !(0..mesh.shapes.len())
        .any(|cell| mesh.shapes[cell].dimension() == checker.dimension && has_size(cell))
    {
        return;
    }
    faults.retain(|&(index, fault)| {
        let entity = kind.at(index);
        let is_joint = matches!(fault, Fault::ZeroSize(_)) && is_joint(checker, entity);
        if is_joint {
            checker.mesh.mark(entity, Health::Unmeasurable);
        }
        !is_joint
    });
}

/// Whether two opposite ends, which have size, lie on each other under distinct vertices.
fn is_joint(checker: &MeshChecker<'_>, entity: Entity) -> bool {
    let mesh = &*checker.mesh;
    let vertices = mesh.vertices(entity);
    let shape = (entity.kind == Kind::Cell).then(|| mesh.shapes[entity.index]);
    match shape {
        Some(Shape::Segment) => vertices.len() == 2,
        Some(shape @ (Shape::Prism | Shape::Hexahedron)) => {
            let corners = mesh.solid_corners(entity.index).unwrap_or_default();
            let edges = shape.edges().filter(|[from, to]| from < to);
            let edges: Vec<_> = edges.map(|ends| ends.map(|at| corners[at])).collect();
            let is_end = |side: &&[usize]| {
                let end: Vec<u32> = side.iter().map(|&at| corners[at]).collect();
                lies_on_its_opposite(mesh, &end, &edges, vertices.len())
                    && Outline::through(mesh, &end).has_area(&checker.options.tolerances)
            };
            Some(vertices.len()) == shape.corners() && shape.sides().iter().any(is_end)
        }
        None | Some(Shape::Quadrilateral | Shape::Polygon) => {
            let edges = Outline::new(mesh).load(mesh, entity).edges.clone();
            let is_end = |end: &[u32; 2]| {
                lies_on_its_opposite(mesh, end, &edges, vertices.len())
                    && mesh.point(end[0]) != mesh.point(end[1])
            };
            edges.len() == 4 && edges.iter().any(is_end)
        }
        _ => false,
    }
}

/// Whether `end` has half of the vertices, and no edge that leads away from it has length.
fn lies_on_its_opposite(mesh: &Mesh, end: &[u32], edges: &[[u32; 2]], vertices: usize) -> bool {
    let mut across = (edges.iter()).filter(|[from, to]| end.contains(from) != end.contains(to));
    2 * end.len() == vertices && across.all(|&[from, to]| mesh.point(from) == mesh.point(to))
}
