//! Where cells that share no side meet, searched no further than the wanted rules need.

use super::Survey;
use crate::finding::{Draft, Rule, Sink};
use crate::mesh::Kind;
use crate::mesh::whole::crossings::SurfaceTree;
use crate::mesh::whole::gaps::Gap;
use crate::mesh::whole::overlaps::{self, Overlap};
use crate::mesh::whole::touches::{self, Touch};
use crate::mesh::whole::{Search, screen};
use crate::rules::file::NOT_CHECKED;
use crate::rules::geometry::{INTERSECTING_CELLS, SELF_INTERSECTING_SURFACE};
use crate::rules::topology::{
    DETACHED_PART, HANGING_NODE, HINGED_CELLS, HOLE_IN_SURFACE, MISSING_CELL, UNJOINED_INTERFACE,
};
use crate::wording::count;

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
    pub(super) fn find(survey: &mut Survey<'_>, sink: &mut Sink) -> Self {
        let mut contacts = Self::default();
        if survey.skin.is_surface {
            contacts.search_surface(survey);
        } else {
            contacts.search_space(survey);
        }
        contacts.report_unfinished(survey, sink);
        contacts
    }

    pub(super) fn is_empty(&self) -> bool {
        self.overlaps.is_empty() && self.touches.is_empty() && self.edges_on_cells.is_empty()
    }

    pub fn is_touching(&self, side: usize) -> bool {
        self.is_touching.get(side) == Some(&true)
    }

    /// The pairs of cells that meet in any way, or lie round one lost cell.
    pub(super) fn links(&self, survey: &Survey<'_>, gaps: &[Gap]) -> Vec<[u32; 2]> {
        let cells = &survey.skin.boundary.cells;
        let round_gaps = gaps.iter().flat_map(|gap| gap.sides.windows(2));
        (self.overlaps.iter().map(|overlap| overlap.cells))
            .chain(
                self.touches
                    .iter()
                    .map(|touch| survey.cells_of(touch.sides)),
            )
            .chain((self.edges_on_cells.iter()).map(|&(side, cell)| [cells[side as usize], cell]))
            .chain(round_gaps.map(|sides| [cells[sides[0]], cells[sides[1]]]))
            .collect()
    }

    /// A sound mesh is done with once its free sides have been compared with each other.
    fn search_space(&mut self, survey: &mut Survey<'_>) {
        let needs_overlaps = wants(survey, &[INTERSECTING_CELLS]) || wants_links(survey);
        if !(needs_overlaps || wants(survey, &[HANGING_NODE, MISSING_CELL])) {
            return;
        }
        let near = screen::near_sides(&survey.skin);
        let may_cross = !near.unfinished.is_empty()
            || screen::any_meet(&survey.skin, &near.found)
            || survey.shells.count > 1
                && overlaps::is_any_shell_inside(&survey.skin, &survey.shells);
        if !(may_cross
            || near
                .found
                .iter()
                .any(|&sides| touches::may_touch(&survey.skin, sides)))
        {
            return;
        }
        survey.skin.space.digits = survey.checker.digits();
        if may_cross || touches::any_among(&survey.skin, &near.found) {
            self.find_touches(survey);
        }
        if may_cross && needs_overlaps {
            let Search { found, unfinished } = overlaps::find(&survey.skin);
            self.overlaps = found;
            self.unfinished.extend(unfinished);
        }
    }

    fn search_surface(&mut self, survey: &mut Survey<'_>) {
        let (mesh, standings) = (survey.skin.mesh, survey.skin.standings);
        let wants_links = wants_links(survey);
        let tree = (wants_links || wants(survey, &[SELF_INTERSECTING_SURFACE]))
            .then(|| SurfaceTree::new(mesh, &survey.skin.space, standings));
        let has_rim = !survey.skin.boundary.is_empty();
        if has_rim
            || tree
                .as_ref()
                .is_some_and(|tree| !tree.near.found.is_empty())
        {
            survey.skin.space.digits = survey.checker.digits();
        }
        if has_rim && (wants_links || wants(survey, &[HANGING_NODE, HOLE_IN_SURFACE])) {
            self.find_touches(survey);
        }
        let Some(tree) = tree else { return };
        self.overlaps = tree.crossings(&survey.skin.space);
        self.unfinished.extend(&tree.near.unfinished);
        if has_rim && wants_links {
            let search = tree.edges_on_cells(&survey.skin, |side| !self.is_touching(side));
            self.edges_on_cells = self.finish_sides(survey, search);
            self.edges_on_cells.sort_unstable();
        }
    }

    fn find_touches(&mut self, survey: &Survey<'_>) {
        self.touches = self.finish_sides(survey, touches::find(&survey.skin));
        for side in self.touches.iter().flat_map(|touch| touch.sides) {
            self.is_touching.resize(survey.skin.boundary.len(), false);
            self.is_touching[side as usize] = true;
        }
    }

    fn finish_sides<T>(&mut self, survey: &Survey<'_>, search: Search<T>) -> Vec<T> {
        let cells = &survey.skin.boundary.cells;
        (self.unfinished).extend(search.unfinished.iter().map(|&side| cells[side as usize]));
        search.found
    }

    fn report_unfinished(&mut self, survey: &Survey<'_>, sink: &mut Sink) {
        self.unfinished.sort_unstable();
        self.unfinished.dedup();
        let (checker, Some(&first)) = (survey.checker, self.unfinished.first()) else {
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

fn wants(survey: &Survey<'_>, rules: &[Rule]) -> bool {
    rules.iter().any(|&rule| survey.checker.applies(rule))
}

/// These rules must know every way in which cells meet.
fn wants_links(survey: &Survey<'_>) -> bool {
    wants(survey, &[UNJOINED_INTERFACE, HINGED_CELLS, DETACHED_PART])
}
