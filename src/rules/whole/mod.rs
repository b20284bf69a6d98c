//! The rules on the mesh as a whole, in the order in which they win.
//!
//! A later rule is silent on the cells, or on the pair of parts, that an earlier one has reported.

mod contacts;
mod surface;
mod whole_mesh;

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

pub use surface::Surface;
pub(super) use whole_mesh::{WholeMesh, near, report_each, rounded};

use super::MeshChecker;
use super::geometry::{self, intersecting, mid_nodes, overlap, sliver, stray, vertices};
use super::topology::{self, detached, flipped, hanging, hinges, missing, unjoined};
use crate::finding::{Rule, Sink};
use crate::memory;
use crate::mesh::whole::gaps::Gap;
use crate::mesh::whole::{self, Boundary, Sheets, Skin, Space, Standing};
use crate::mesh::{Form, Kind, Lists, Part};
pub(super) use contacts::Contacts;

/// The rules that need the boundary.
static BOUNDARY_RULES: [&Rule; 9] = [
    &geometry::INTERSECTING_CELLS,
    &geometry::SELF_INTERSECTING_SURFACE,
    &topology::HANGING_NODE,
    &topology::UNJOINED_INTERFACE,
    &topology::MISSING_CELL,
    &topology::HOLE_IN_SURFACE,
    &topology::FLIPPED_SURFACE_CELL,
    &topology::HINGED_CELLS,
    &topology::DETACHED_PART,
];

/// For its measures, its ridges and its place in a tree.
const BYTES_FOR_FREE_SIDE: usize = 256;

/// What these rules share with the others.
#[derive(Default)]
pub(super) struct Notes {
    /// The vertices that lie where an earlier one does, as (first, later).
    coincident: OnceLock<Vec<(usize, usize)>>,
    /// The cells of a high order with a fault in their corners. Their health does not tell.
    pub misshapen: FxHashSet<usize>,
    /// Whether each cell is plainly neither a sliver nor a needle; empty where that is not known.
    pub is_stout: Vec<bool>,
    /// The boundary, if the search for conflicts has found it on its way.
    pub boundary: Option<Boundary>,
    /// Whether that search has also shown that no vertex is unused.
    pub uses_all_vertices: bool,
    surface: Option<Surface>,
}

impl MeshChecker<'_> {
    /// How the cells hang together, once the rules have run, if they make a surface in space.
    pub fn surface(&self) -> Option<&Surface> {
        self.whole.surface.as_ref()
    }

    /// Those on a reported interface or overlap are left out once these rules have run.
    pub(super) fn coincident_vertices(&self) -> &[(usize, usize)] {
        (self.whole.coincident).get_or_init(|| vertices::coincident(self.mesh, |point| point))
    }

    pub(super) fn note_misshapen(&mut self, cells: impl Iterator<Item = usize>) {
        let mesh = &*self.mesh;
        let has_further_nodes =
            |&cell: &usize| mesh.cells.get(cell).len() > mesh.shaping_parts(cell).len();
        self.whole.misshapen.extend(cells.filter(has_further_nodes));
    }

    pub(super) fn is_surface(&self) -> bool {
        self.dimension == 2 && self.handedness.is_none()
    }

    pub(super) fn space(&self) -> Space<'_> {
        Space::new(&self.mesh.points, self.options.tolerances.distance)
    }
}

pub fn check(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    mid_nodes::check(checker, sink);
    if checker.dimension < 2 {
        return;
    }
    let mut standings = whole::standings(checker.mesh, checker.dimension);
    let folded = leave_out_folds(checker, &mut standings);
    if !BOUNDARY_RULES.iter().any(|rule| checker.applies(**rule)) {
        stray::check(checker, &mut standings, sink);
        return sliver::check(checker, &standings, sink);
    }

    let (mut sheets, mut boundary) = match checker.whole.boundary.take() {
        Some(boundary) => (None, boundary),
        None => find_boundary(checker, &standings),
    };
    memory::require(boundary.len(), BYTES_FOR_FREE_SIDE);
    let is_cell_by_cell = is_cell_by_cell(checker, &standings, &boundary);
    let unmerged = (is_cell_by_cell && checker.mesh.form == Form::Corners).then(|| merge(checker));
    if unmerged.is_some() {
        (sheets, boundary) = find_boundary(checker, &standings);
    }
    stray::check(checker, &mut standings, sink);
    sliver::check(checker, &standings, sink);

    let is_hopeless = contacts::is_hopeless(checker, &standings, &boundary, &folded, sink);
    let mut gaps = Vec::new();
    if !is_hopeless || sheets.is_some() {
        let mut whole = WholeMesh::new(checker, &standings, &boundary);
        if !is_hopeless {
            let is_still_apart = is_cell_by_cell && unmerged.is_none();
            gaps = check_contacts(&mut whole, &folded, is_still_apart, sink);
        }
        if let Some(sheets) = &sheets {
            flipped::check(&whole, sheets, sink);
        }
        if let Some(left) = whole.unexplained_coincident().filter(|_| !is_cell_by_cell) {
            checker.whole.coincident = left.into();
        }
    }
    if let Some(cells) = unmerged {
        checker.mesh.cells = cells;
    }
    checker.whole.surface = sheets.map(|sheets| Surface::new(standings, boundary, sheets, &gaps));
}

/// Runs the rules on cells that meet without a common side, and gives the gaps that they report.
fn check_contacts(
    whole: &mut WholeMesh<'_>,
    folded: &[u32],
    is_cell_by_cell: bool,
    sink: &mut Sink,
) -> Vec<Gap> {
    let contacts = Contacts::find(whole, sink);
    // Beyond the cells at a fold, its layers still lie in each other.
    for &cell in folded.iter().filter(|_| !contacts.is_empty()) {
        whole.settle_parts([cell; 2]);
    }
    intersecting::check(whole, &contacts, sink);
    hanging::check(whole, &contacts, sink);
    unjoined::check(whole, &contacts, is_cell_by_cell, sink);
    let gaps = missing::check(whole, &contacts, sink);
    let links = contacts.links(whole, &gaps);
    hinges::check(whole, &links, sink);
    detached::check(whole, &links, sink);
    gaps
}

fn find_boundary(checker: &MeshChecker<'_>, standings: &[Standing]) -> (Option<Sheets>, Boundary) {
    if checker.is_surface() {
        let (sheets, boundary) = Sheets::find(checker.mesh, standings);
        (Some(sheets), boundary)
    } else {
        (
            None,
            Boundary::find(checker.mesh, checker.dimension, standings),
        )
    }
}

/// Leaves out the cells that overlap at a side or are misshapen, and gives the former.
fn leave_out_folds(checker: &MeshChecker<'_>, standings: &mut [Standing]) -> Vec<u32> {
    let pairs = overlap::pairs(checker.mesh, &checker.conflicts);
    let folded: Vec<u32> = pairs.flat_map(|(_, cells)| cells).collect();
    let misshapen = checker.whole.misshapen.iter().copied();
    for cell in folded.iter().map(|&cell| cell as usize).chain(misshapen) {
        standings[cell] = standings[cell].min(Standing::LeftOut);
    }
    folded
}

fn is_cell_by_cell(checker: &MeshChecker<'_>, standings: &[Standing], boundary: &Boundary) -> bool {
    if checker.narrowing.cells_are_bodies
        || boundary.is_empty()
        || checker.coincident_vertices().is_empty()
    {
        return false;
    }
    let skin = Skin::new(
        checker.mesh,
        checker.space(),
        standings,
        boundary,
        checker.is_surface(),
    );
    skin.is_cell_by_cell(&first_at_each_place(checker))
}

fn first_at_each_place(checker: &MeshChecker<'_>) -> Vec<u32> {
    let mut firsts: Vec<u32> = (0..checker.mesh.count(Kind::Vertex) as u32).collect();
    for &(first, later) in checker.coincident_vertices() {
        firsts[later] = first as u32;
    }
    firsts
}

/// Makes the cells list the first vertex at each place, and gives their lists as they were.
fn merge(checker: &mut MeshChecker<'_>) -> Lists {
    let (firsts, unmerged) = (first_at_each_place(checker), checker.mesh.cells.clone());
    for vertex in &mut checker.mesh.cells.items {
        *vertex = firsts
            .get(vertex.index())
            .map_or(*vertex, |&first| Part(first));
    }
    unmerged
}
