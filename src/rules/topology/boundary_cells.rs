//! A cell of a lower dimension should be a side, an edge or a corner of one of the highest.

use rustc_hash::FxHashMap;

use super::DETACHED_BOUNDARY_CELL;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::{Entity, Form, Health, Kind, Mesh, Part};
use crate::parallel;
use crate::rules::MeshChecker;

pub fn check_attached(checker: &MeshChecker<'_>, sink: &mut Sink) {
    // Any boundary cell could belong to a cell that is broken.
    if !checker.has_boundary_cells()
        || !checker.applies(DETACHED_BOUNDARY_CELL)
        || checker.is_incomplete
        || checker.worst_health(Kind::Cell) == Health::Broken
    {
        return;
    }
    let mesh = &*checker.mesh;
    let dimension = |cell: usize| mesh.shapes[cell].dimension();
    let mut wanted = Wanted {
        on_boundary: vec![false; mesh.points.len()],
        corner_sets: FxHashMap::default(),
    };
    let boundary_cells = (0..mesh.shapes.len()).filter(|&cell| dimension(cell) < checker.dimension);
    let sets: Vec<(usize, usize)> = boundary_cells
        .map(|cell| (cell, wanted.add(mesh.vertices(Kind::Cell.at(cell)))))
        .collect();

    let is_inner = |cell: usize| {
        let is_on_boundary = |node: &Part| wanted.on_boundary.get(node.index()) == Some(&true);
        mesh.form == Form::Corners && !mesh.cells.get(cell).iter().any(is_on_boundary)
    };
    let found = parallel::map_ranges(mesh.shapes.len(), |cells| {
        let (mut found, mut scratch) = (Vec::new(), Vec::new());
        for cell in cells.filter(|&cell| dimension(cell) == checker.dimension && !is_inner(cell)) {
            for_each_piece(mesh, Kind::Cell.at(cell), &mut |corners| {
                found.extend(wanted.find(corners, &mut scratch))
            });
        }
        found
    });
    let mut attached = vec![false; wanted.corner_sets.len()];
    found
        .into_iter()
        .flatten()
        .for_each(|set| attached[set] = true);
    for (cell, _) in sets.into_iter().filter(|&(_, set)| !attached[set]) {
        sink.report_once(DETACHED_BOUNDARY_CELL, "cell", || {
            describe(checker, Kind::Cell.at(cell))
        });
    }
}

/// The corners of the boundary cells, with a number for each distinct set.
struct Wanted {
    on_boundary: Vec<bool>,
    corner_sets: FxHashMap<Vec<u32>, usize>,
}

impl Wanted {
    fn add(&mut self, corners: Vec<u32>) -> usize {
        corners
            .iter()
            .for_each(|&corner| self.on_boundary[corner as usize] = true);
        let next = self.corner_sets.len();
        *self.corner_sets.entry(corners).or_insert(next)
    }

    fn find(
        &self,
        corners: &mut dyn Iterator<Item = u32>,
        scratch: &mut Vec<u32>,
    ) -> Option<usize> {
        scratch.clear();
        for corner in corners {
            scratch.push(Some(corner).filter(|&corner| self.on_boundary[corner as usize])?);
        }
        scratch.sort_unstable();
        scratch.dedup();
        self.corner_sets.get(scratch).copied()
    }
}

/// Gives the corners of each side, edge and corner of an entity, some more than once.
fn for_each_piece(
    mesh: &Mesh,
    entity: Entity,
    visit: &mut dyn FnMut(&mut dyn Iterator<Item = u32>),
) {
    let (parts, kind) = (mesh.parts(entity), mesh.part_kind(entity));
    let ends = |edge: &Part| mesh.ends(*edge);
    for part in parts {
        match kind {
            Kind::Face => visit(&mut mesh.faces.get(part.index()).iter().flat_map(ends)),
            Kind::Edge => visit(&mut ends(part).into_iter()),
            _ => visit(&mut std::iter::once(part.0)),
        }
        if kind != Kind::Vertex {
            for_each_piece(mesh, kind.at(part.index()), visit);
        }
    }
    if entity.kind == Kind::Cell && kind == Kind::Vertex {
        let shape = mesh.shapes[entity.index];
        shape
            .sides()
            .iter()
            .for_each(|side| visit(&mut side.iter().map(|&corner| parts[corner].0)));
        shape
            .edges()
            .for_each(|edge| visit(&mut edge.into_iter().map(|corner| parts[corner].0)));
    }
}

fn describe(checker: &MeshChecker<'_>, cell: Entity) -> Draft {
    let shape = checker.mesh.shapes[cell.index];
    let piece = ["a corner", "an edge", "a side"][usize::from(shape.dimension())];
    let noun = checker.origin.noun(Kind::Cell);
    let message = format!(
        "{}, a {}, is {piece} of no {}D {noun}",
        checker.title(cell),
        shape.name(),
        checker.dimension
    );
    Draft::new(checker.origin.record(cell), message)
        .help(match checker.mesh.form {
            Form::Corners => {
                "if it is meant to mark a boundary, correct its corners; a free shell or beam is \
                 harmless"
            }
            _ => {
                "a contact or interface acts only on the sides of elements; correct its parts, or \
                 remove it"
            }
        })
        .figure(checker.figure([cell], [Highlight::Entity(cell)]))
}
