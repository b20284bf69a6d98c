//! Vertices, edges and faces that nothing uses.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::UNUSED;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::{Form, Health, Kind, Part};
use crate::parallel;
use crate::rules::MeshChecker;

/// So large that threads seldom mark neighbouring entities at the same time.
const PARTS_PER_PIECE: usize = 1 << 19;

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let mesh = &*checker.mesh;
    if checker.is_incomplete
        || checker.whole.uses_all_vertices
        || !checker.applies(UNUSED)
        || mesh.edges.is_empty() && mesh.faces.len() == 0 && mesh.shapes.is_empty()
    {
        return;
    }
    let ((vertices, faces), edges) = parallel::join(
        mesh.faces.len(),
        || (usage(checker, Kind::Vertex), usage(checker, Kind::Face)),
        || usage(checker, Kind::Edge),
    );
    for (kind, used) in Kind::ALL.into_iter().zip([vertices, edges, faces]) {
        let Some(used) = used else {
            continue;
        };
        // What is not sound has had its finding, and may be the repeat of a name in use.
        let is_unused = |&index: &usize| {
            !used[index]
                && (mesh.health[kind][index] == Health::Sound
                    || kind != Kind::Vertex && mesh.health[kind][index] != Health::Broken)
        };
        let mut unused = (0..used.len())
            .filter(is_unused)
            .map(|index| kind.at(index));
        let Some(first) = unused.next() else { continue };
        sink.report_cases(
            UNUSED,
            checker.origin.noun(kind),
            1 + unused.count() as u64,
            || {
                Draft::new(
                    checker.origin.record(first),
                    format!("nothing uses {}", checker.title(first)),
                )
                .help("remove it, or restore the record that should use it")
                .figure(checker.figure([first], [Highlight::Entity(first)]))
            },
        );
    }
}

/// Whether each entity of a kind is listed; `None` if a broken record might have listed any.
fn usage(checker: &MeshChecker<'_>, kind: Kind) -> Option<Vec<bool>> {
    let mesh = &*checker.mesh;
    let is_broken = |users: Kind| checker.worst_health(users) == Health::Broken;
    let (next, listed) = match kind {
        Kind::Vertex => (Kind::Edge, mesh.edges.as_flattened()),
        Kind::Edge => (Kind::Face, mesh.faces.items.as_slice()),
        _ => (Kind::Cell, &[][..]),
    };
    let cells_list_it = kind == Kind::Face || mesh.form != Form::UnsignedBoundary;
    if mesh.count(kind) == 0 || is_broken(next) || cells_list_it && is_broken(Kind::Cell) {
        return None;
    }
    let used = Vec::from_iter((0..mesh.count(kind)).map(|_| AtomicBool::new(false)));
    let mark_few = |parts: &[Part]| {
        parts
            .iter()
            .for_each(|part| used[part.index()].store(true, Relaxed))
    };
    let mark =
        |parts: &[Part]| _ = parallel::map(parts.chunks(PARTS_PER_PIECE).collect(), mark_few);
    mark(listed);
    if mesh.form == Form::Corners || !checker.has_boundary_cells() {
        mark(if mesh.form.part_kind(checker.dimension) == kind {
            &mesh.cells.items
        } else {
            &[]
        });
    } else {
        (0..mesh.shapes.len())
            .filter(|&cell| mesh.part_kind(Kind::Cell.at(cell)) == kind)
            .for_each(|cell| mark_few(mesh.cells.get(cell)));
    }
    Some(used.into_iter().map(AtomicBool::into_inner).collect())
}
