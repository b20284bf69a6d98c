//! Edits that renumber a cell or turn signs, and leave every other byte as it is.
//!
//! Each is one edit for a whole record, since an offer may end after any edit. Hand them to
//! `Draft::fix_all`. There is none where the `Origin` has no token for each part, or no `bytes`.

use std::ops::Range;

use super::MeshChecker;
use crate::mesh::{Entity, Form, Health, Kind, Mesh, Part, Shape, mid_edges};
use crate::parallel;
use crate::source::Span;

/// A stretch of the file, and what takes its place.
pub type Edit = (Span, Vec<u8>);

/// For each node after a cell's corners, the positions of the ends of its edge, the lesser first.
pub(super) type MidEdges = Vec<[usize; 2]>;

/// How many cells are asked in which order a file lists its mid-edge nodes.
const CELLS_POLLED: usize = 15;

/// A record that needs more tokens changed gets no edit, since each is looked up from its start.
const MOST_TOKENS: usize = 256;

/// The edits for those of many records that have one.
pub fn each<T: Sync>(records: &[T], edit: impl Fn(&T) -> Option<Edit> + Sync) -> Vec<Edit> {
    let edits =
        |range: Range<usize>| -> Vec<Edit> { records[range].iter().filter_map(&edit).collect() };
    let pieces = parallel::map_ranges(records.len(), edits);
    pieces.into_iter().flatten().collect()
}

/// Whether so few cells differ from so many that the few are surely the wrong ones.
pub fn is_clear_minority(few: usize, many: usize) -> bool {
    many >= 2 * few
}

/// Turns a cell that is not broken inside out, or a surface cell over. Mid-edge nodes move with
/// their edges; a cell with other further nodes, or with these out of place, gets no edit.
pub fn mirror(checker: &MeshChecker<'_>, cell: usize) -> Option<Edit> {
    if let Some(edit) = checker.origin.mirrored(cell) {
        return Some(edit);
    }
    let (mesh, entity) = (&*checker.mesh, Kind::Cell.at(cell));
    match mesh.form {
        Form::Corners => {}
        Form::SignedBoundary => return reverse(checker, entity),
        Form::UnsignedBoundary => return None,
    }
    let (shape, corners) = (mesh.shapes[cell], mesh.shaping_parts(cell).len());
    let mut order = shape.mirrored(corners)?;
    if mesh.parts(entity).len() > corners {
        let usual = checker.mid_edges[shape as usize].get_or_init(|| usual_mid_edges(mesh, shape));
        let edges = own_mid_edges(mesh, cell).filter(|own| Some(own) == usual.as_ref())?;
        order = mid_edges::following(&order, &edges)?;
    }
    reorder(checker, entity, &order)
}

/// Puts the part at position `order[at]` at position `at`, for all of an entity's parts.
pub fn reorder(checker: &MeshChecker<'_>, entity: Entity, order: &[usize]) -> Option<Edit> {
    let origin = checker.origin;
    let moved = (order.iter().enumerate()).filter(|(to, from)| to != *from);
    let token = |from: usize| Some(origin.bytes(origin.part(entity, from))?.to_vec());
    if checker.narrowing.keeps_numbering || order.len() != checker.mesh.parts(entity).len() {
        return None;
    }
    rewrite(
        checker,
        entity,
        moved.map(|(to, &from)| Some((to, token(from)?))),
    )
}

/// Turns the signs at some positions of an entity.
pub fn turn_signs(checker: &MeshChecker<'_>, entity: Entity, positions: &[usize]) -> Option<Edit> {
    let parts = checker.mesh.parts(entity);
    let change = |&at: &usize| Some((at, turned(checker, parts[at])?));
    rewrite(checker, entity, positions.iter().map(change))
}

/// Makes an edge, or a polygon or solid of signed parts, run the other way.
pub fn reverse(checker: &MeshChecker<'_>, entity: Entity) -> Option<Edit> {
    let parts = checker.mesh.parts(entity);
    match checker.mesh.part_kind(entity) {
        Kind::Vertex => reorder(checker, entity, &[1, 0]),
        Kind::Edge => {
            let change = |(at, &edge): (usize, &Part)| Some((at, turned(checker, edge)?));
            rewrite(checker, entity, parts.iter().rev().enumerate().map(change))
        }
        _ => turn_signs(checker, entity, &Vec::from_iter(0..parts.len())),
    }
}

fn turned(checker: &MeshChecker<'_>, part: Part) -> Option<Vec<u8>> {
    Some(checker.origin.spell(part.turned_if(true))?.into_bytes())
}

/// One edit from the first changed token to the last, given the new token for each position.
fn rewrite(
    checker: &MeshChecker<'_>,
    entity: Entity,
    changes: impl Iterator<Item = Option<(usize, Vec<u8>)>>,
) -> Option<Edit> {
    let (origin, record) = (checker.origin, checker.origin.record(entity));
    let placed = changes.map(|change| change.map(|(at, token)| (origin.part(entity, at), token)));
    let mut tokens: Vec<Edit> = placed.take(MOST_TOKENS + 1).collect::<Option<_>>()?;
    if tokens.len() > MOST_TOKENS {
        return None;
    }
    tokens.sort_unstable();
    let (first, last) = (tokens.first()?.0, tokens.last()?.0);
    let (mut replacement, mut done) = (Vec::new(), first.start);
    for (span, token) in tokens {
        if span == record || span.file != first.file || span.start < done {
            return None;
        }
        if done < span.start {
            replacement.extend(origin.bytes(Span::new(done, span.start).in_file(span.file))?);
        }
        replacement.extend(token);
        done = span.end;
    }
    Some((first.to(last), replacement))
}

/// The order of mid-edge nodes that most of the first cells of a shape show, and two at least.
/// Formats differ in it, and UCD fixes none.
fn usual_mid_edges(mesh: &Mesh, shape: Shape) -> Option<MidEdges> {
    let is_alike = |&cell: &usize| {
        mesh.shapes[cell] == shape
            && mesh.health[Kind::Cell][cell] != Health::Broken
            && mesh.cells.get(cell).len() > mesh.shaping_parts(cell).len()
    };
    let polled = (0..mesh.shapes.len()).filter(is_alike).take(CELLS_POLLED);
    let orders: Vec<_> = polled.map(|cell| own_mid_edges(mesh, cell)).collect();
    let votes = |order| orders.iter().filter(|&other| other == order).count();
    let usual = (orders.iter()).find(|order| votes(*order) > (orders.len() / 2).max(1));
    usual?.clone()
}

/// `None` unless a cell has one further node for each edge, which lies nearest its middle.
fn own_mid_edges(mesh: &Mesh, cell: usize) -> Option<MidEdges> {
    let (nodes, corners) = (mesh.cells.get(cell), mesh.shaping_parts(cell).len());
    let edges = mesh.shapes[cell].distinct_edges();
    (nodes.len() == corners + edges.len()).then_some(())?;
    mid_edges::order_shown(|at| mesh.point(nodes[at].0), corners, &edges)
}
