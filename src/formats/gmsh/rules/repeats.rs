//! Cells that lie in two physical groups, which versions 1 and 2 list once for each.

use rustc_hash::FxHashSet;

use crate::finding::{Draft, Sink};
use crate::formats::gmsh::CELL_IN_TWO_GROUPS;
use crate::formats::gmsh::model::Model;
use crate::formats::gmsh::origin::Places;
use crate::mesh::repeats::{self, mix};
use crate::mesh::{Health, Kind, Lists, Mesh, Origin};

pub const HELP: &str = "solvers count such cells twice or refuse them; let the groups of the highest dimension not overlap";

/// The cells of the highest dimension that stand again for another group.
#[derive(Default)]
pub struct Copies {
    /// In ascending order.
    pub cells: Vec<usize>,
    /// For each, the cell that it repeats and its own group.
    pub originals: Vec<(usize, u32)>,
}

pub fn find(places: &Places<'_>, mesh: &Mesh, sink: &mut Sink) -> Copies {
    let (model, dimension) = (places.model, places.model.dimension());
    let runs = model.elements.payload.runs.iter().map(|(_, run)| run);
    let mut groups = runs
        .filter(|run| run.kind.shape.dimension() == dimension)
        .map(|run| run.group);
    if groups
        .next()
        .is_none_or(|first| groups.all(|group| group == first))
    {
        return Copies::default();
    }
    let hash = |cell: usize| {
        let is_due = mesh.shapes[cell].dimension() == dimension
            && mesh.health[Kind::Cell][cell] != Health::Broken;
        let nodes = mesh.cells.get(cell).iter();
        is_due.then(|| nodes.fold(0_u64, |sum, node| sum.wrapping_add(mix(mix(node.0.into())))))
    };
    let key = |cell: usize| {
        let mut nodes = mesh.cells.get(cell).to_vec();
        nodes.sort_unstable();
        nodes
    };
    let group = |cell: usize| model.run_of(cell).group.unsigned_abs();
    let (mut seen, mut copies) = (FxHashSet::default(), Copies::default());
    for (first, later) in repeats::find(mesh.shapes.len(), hash, key) {
        if group(first) == group(later) || !seen.insert((first, group(later))) {
            continue;
        }
        copies.cells.push(later);
        copies.originals.push((first, group(later)));
        sink.report_once(CELL_IN_TWO_GROUPS, "cell", || {
            let [first, later] = [first, later].map(|cell| Kind::Cell.at(cell));
            let message = format!(
                "{} repeats {} of group {} for group {}",
                places.title(later),
                places.title(first),
                group(first.index),
                group(later.index)
            );
            Draft::new(places.record(later), message)
                .related(places.record(first), "first listed here")
                .help(HELP)
        });
    }
    copies
}

/// Takes the ascending `copies` out of the mesh, so that they are no fault of its topology.
pub fn remove(model: &mut Model, mesh: &mut Mesh, copies: &[usize]) {
    fn without<T>(items: impl IntoIterator<Item = T>, copies: &[usize]) -> impl Iterator<Item = T> {
        let mut copies = copies.iter().peekable();
        let kept = move |(index, item)| {
            copies
                .next_if(|&&copy| copy == index)
                .is_none()
                .then_some(item)
        };
        items.into_iter().enumerate().filter_map(kept)
    }
    fn thin<T>(items: &mut Vec<T>, copies: &[usize]) {
        *items = without(std::mem::take(items), copies).collect();
    }
    if copies.is_empty() {
        return;
    }
    let mut cells = Lists::default();
    without(mesh.cells.iter(), copies).for_each(|nodes| cells.push(nodes.iter().copied()));
    mesh.cells = cells;
    thin(&mut mesh.shapes, copies);
    thin(&mut mesh.health[Kind::Cell], copies);
    thin(&mut model.elements.names, copies);
    thin(&mut model.elements.offsets, copies);
}
