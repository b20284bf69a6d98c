//! Where cells that share no side meet, searched no further than the wanted rules need.

use super::WholeMesh;
use crate::finding::{Draft, Rule, Sink};
use crate::mesh::whole::crossings::SurfaceTree;
use crate::mesh::whole::gaps::Gap;
use crate::mesh::whole::overlaps::{self, Overlap};
use crate::mesh::whole::touches::{self, Touch};
use crate::mesh::whole::{Boundary, Search, Standing, screen};
use crate::mesh::{Health, Kind};
use crate::rules::MeshChecker;
use crate::rules::file::NOT_CHECKED;
use crate::rules::geometry::{INTERSECTING_CELLS, SELF_INTERSECTING_SURFACE};
use crate::rules::topology::{
    DETACHED_PART, HANGING_NODE, HINGED_CELLS, HOLE_IN_SURFACE, MISSING_CELL, UNJOINED_INTERFACE,
};
use crate::wording::count;

/// Up to so many cells, the search is made whatever is left of them.
const LARGEST_WRECK_SEARCHED: usize = 10_000;

#[derive(Default)]
pub struct Contacts {
    pub overlaps: Vec<Overlap>,
    pub touches: Vec<Touch>,
    /// On a surface, each free edge that touches no other but lies on a cell, with that cell.
    pub edges_on_cells: Vec<(u32, u32)>,
    /// Whether each free side touches another; empty if none does.
    is_touching: Vec<bool>,
    /// The cells for which a search was cut short.
    unfinished: Vec<u32>,
}

impl Contacts {
    pub(super) fn find(whole: &mut WholeMesh<'_>, sink: &mut Sink) -> Self {
        let mut contacts = Self::default();
        if whole.skin.is_surface {
            contacts.search_surface(whole);
        } else {
            contacts.search_space(whole);
        }
        contacts.report_unfinished(whole, sink);
        contacts
    }

    pub(super) fn is_empty(&self) -> bool {
        self.overlaps.is_empty() && self.touches.is_empty() && self.edges_on_cells.is_empty()
    }

    pub fn is_touching(&self, side: usize) -> bool {
        self.is_touching.get(side) == Some(&true)
    }

    /// The pairs of cells that meet in any way, or lie round one lost cell.
    pub(super) fn links(&self, whole: &WholeMesh<'_>, gaps: &[Gap]) -> Vec<[u32; 2]> {
        let cells = &whole.skin.boundary.cells;
        let round_gaps = gaps.iter().flat_map(|gap| gap.sides.windows(2));
        (self.overlaps.iter().map(|overlap| overlap.cells))
            .chain(self.touches.iter().map(|touch| whole.cells_of(touch.sides)))
            .chain((self.edges_on_cells.iter()).map(|&(side, cell)| [cells[side as usize], cell]))
            .chain(round_gaps.map(|sides| [cells[sides[0]], cells[sides[1]]]))
            .collect()
    }

    /// A sound mesh is done with once its free sides have been compared with each other.
    fn search_space(&mut self, whole: &mut WholeMesh<'_>) {
        let needs_overlaps = wants(whole, &[INTERSECTING_CELLS]) || wants_links(whole);
        if !(needs_overlaps || wants(whole, &[HANGING_NODE, MISSING_CELL])) {
            return;
        }
        let near = screen::near_sides(&whole.skin);
        let may_cross = !near.unfinished.is_empty()
            || screen::any_meet(&whole.skin, &near.found)
            || whole.shells.count > 1 && overlaps::is_any_shell_inside(&whole.skin, &whole.shells);
        if !(may_cross
            || near
                .found
                .iter()
                .any(|&sides| touches::may_touch(&whole.skin, sides)))
        {
            return;
        }
        whole.skin.space.digits = whole.checker.digits();
        if may_cross || touches::any_among(&whole.skin, &near.found) {
            self.find_touches(whole);
        }
        if may_cross && needs_overlaps {
            let Search { found, unfinished } = overlaps::find(&whole.skin);
            self.overlaps = found;
            self.unfinished.extend(unfinished);
        }
    }

    fn search_surface(&mut self, whole: &mut WholeMesh<'_>) {
        let (mesh, standings) = (whole.skin.mesh, whole.skin.standings);
        let wants_links = wants_links(whole);
        let tree = (wants_links || wants(whole, &[SELF_INTERSECTING_SURFACE]))
            .then(|| SurfaceTree::new(mesh, &whole.skin.space, standings));
        let has_rim = !whole.skin.boundary.is_empty();
        if has_rim
            || tree
                .as_ref()
                .is_some_and(|tree| !tree.near.found.is_empty())
        {
            whole.skin.space.digits = whole.checker.digits();
        }
        if has_rim && (wants_links || wants(whole, &[HANGING_NODE, HOLE_IN_SURFACE])) {
            self.find_touches(whole);
        }
        let Some(tree) = tree else { return };
        self.overlaps = tree.crossings(&whole.skin.space);
        self.unfinished.extend(&tree.near.unfinished);
        if has_rim && wants_links {
            let search = tree.edges_on_cells(&whole.skin, |side| !self.is_touching(side));
            self.edges_on_cells = self.finish_sides(whole, search);
            self.edges_on_cells.sort_unstable();
        }
    }

    fn find_touches(&mut self, whole: &WholeMesh<'_>) {
        self.touches = self.finish_sides(whole, touches::find(&whole.skin));
        for side in self.touches.iter().flat_map(|touch| touch.sides) {
            self.is_touching.resize(whole.skin.boundary.len(), false);
            self.is_touching[side as usize] = true;
        }
    }

    fn finish_sides<T>(&mut self, whole: &WholeMesh<'_>, search: Search<T>) -> Vec<T> {
        let cells = &whole.skin.boundary.cells;
        (self.unfinished).extend(search.unfinished.iter().map(|&side| cells[side as usize]));
        search.found
    }

    fn report_unfinished(&mut self, whole: &WholeMesh<'_>, sink: &mut Sink) {
        self.unfinished.sort_unstable();
        self.unfinished.dedup();
        let (checker, Some(&first)) = (whole.checker, self.unfinished.first()) else {
            return;
        };
        sink.report(NOT_CHECKED, || {
            let first = Kind::Cell.at(first as usize);
            let message = format!(
                "the search for overlaps and contacts was cut short at {}, starting with {}: too \
                 many others come near them",
                count(self.unfinished.len(), checker.origin.noun(Kind::Cell)),
                checker.title(first),
            );
            Draft::new(checker.origin.record(first), message).help(
                "long slanted cells, large fans and heaps of copies do this; all other checks were \
                 made in full",
            )
        });
    }
}

/// Whether faults have left only shreds of a large mesh, and says so. The search would take many
/// times as long as all other checks, and find only what follows from these faults.
pub(super) fn is_hopeless(
    checker: &MeshChecker<'_>,
    standings: &[Standing],
    boundary: &Boundary,
    folded: &[u32],
    sink: &mut Sink,
) -> bool {
    let cells = standings.len();
    if cells <= LARGEST_WRECK_SEARCHED || folded.is_empty() && !checker.has_unsound(Kind::Cell) {
        return false;
    }
    let is_judged = |standing: &&Standing| **standing > Standing::LeftOut;
    let judged = standings.iter().filter(is_judged).count();
    let is_broken = |health: &&Health| **health == Health::Broken;
    let broken = checker.mesh.health[Kind::Cell]
        .iter()
        .filter(is_broken)
        .count();
    let is_hopeless =
        judged > 0 && (folded.len() > 2 * judged || broken.min(boundary.len()) >= judged);
    if is_hopeless {
        sink.report(NOT_CHECKED, || {
            let message = format!(
                "overlaps, contacts and gaps were not searched for: only {judged} of the {} are \
                 free of other faults",
                count(cells, checker.origin.noun(Kind::Cell)),
            );
            let first = checker.origin.record(Kind::Cell.at(0));
            Draft::new(first, message).help("mend those faults, and check the mesh again")
        });
    }
    is_hopeless
}

fn wants(whole: &WholeMesh<'_>, rules: &[Rule]) -> bool {
    rules.iter().any(|&rule| whole.checker.applies(rule))
}

/// These rules must know every way in which cells meet.
fn wants_links(whole: &WholeMesh<'_>) -> bool {
    wants(whole, &[UNJOINED_INTERFACE, HINGED_CELLS, DETACHED_PART])
}
