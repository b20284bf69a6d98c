//! Cells that share no side but pass through each other, in space or on a surface.

use super::{INTERSECTING_CELLS, SELF_INTERSECTING_SURFACE};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::Kind;
use crate::mesh::whole::overlaps::Overlap;
use crate::rules::whole::{Contacts, WholeMesh, near, report_each};
use crate::wording::{count, measure};

pub fn check(whole: &mut WholeMesh<'_>, contacts: &Contacts, sink: &mut Sink) {
    let (rule, habit) = if whole.skin.is_surface {
        (
            SELF_INTERSECTING_SURFACE,
            "the surface meets itself in {cases} of sheets",
        )
    } else {
        (INTERSECTING_CELLS, "{cases} of bodies overlap")
    };
    let groups = whole.by_parts(contacts.overlaps.iter(), |overlap| overlap.cells);
    let habit = || Habit::new("pair", habit);
    report_each(sink, rule, &groups, habit, |groups| describe(whole, groups));
    for overlap in &contacts.overlaps {
        whole.settle_parts(overlap.cells);
        if whole.checker.applies(rule) {
            whole.settle_cells(overlap.cells);
        }
    }
}

fn describe(whole: &WholeMesh<'_>, groups: &[Vec<&Overlap>]) -> Draft {
    let checker = whole.checker;
    let cells_of = |groups: &[Vec<&Overlap>]| {
        let mut cells: Vec<u32> = groups
            .iter()
            .flatten()
            .flat_map(|overlap| overlap.cells)
            .collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    };
    // The first of the deepest, which rounding must not choose.
    let deepest = groups[0]
        .iter()
        .map(|overlap| overlap.amount)
        .fold(0.0, f64::max);
    let worst = groups[0]
        .iter()
        .find(|overlap| overlap.amount >= 0.999 * deepest);
    let worst = worst.unwrap_or(&groups[0][0]);
    let [other, cell] = worst.cells.map(|cell| Kind::Cell.at(cell as usize));
    let [first_part, second_part] = whole.parts_of(worst.cells);
    let (title, partner, amount) = (
        checker.title(cell),
        checker.title(other),
        measure(worst.amount),
    );

    let is_surface = whole.skin.is_surface;
    let what = match (is_surface, worst.amount > 0.0) {
        (false, _) => format!("{title} reaches {amount} into {partner}"),
        (true, true) => format!("{title} passes through {partner} along a line of length {amount}"),
        (true, false) => format!("{title} lies on {partner}"),
    };
    let (extent, help) = match (is_surface, first_part == second_part) {
        (false, false) => (
            "two bodies overlap",
            "look for a body that is misplaced or written twice; if they are meant as one, fuse or \
             cut the geometry before meshing",
        ),
        (false, true) => (
            "the body overlaps itself",
            "look for a wrong vertex in one of these records, or for a geometry that runs into itself",
        ),
        (true, false) => (
            "two sheets meet",
            "look for a sheet that is misplaced or written twice; if they are meant to meet, cut \
             both along that line so that they share its edges",
        ),
        (true, true) => (
            "the sheet meets itself",
            "look for a misplaced vertex, or for an offset or a coarse mesh that has folded the surface",
        ),
    };
    let cells = cells_of(&groups[..1]);
    let message = format!(
        "{what} near {}; {extent} in {}{}",
        near(checker, worst.place, cell),
        if is_surface || cells.len() == 2 {
            ""
        } else {
            "at least "
        },
        count(cells.len(), checker.origin.noun(Kind::Cell)),
    );
    let further = cells_of(groups)
        .into_iter()
        .filter(|further| !worst.cells.contains(further));
    let further = further.map(|further| Highlight::Further(Kind::Cell.at(further as usize)));
    Draft::new(checker.origin.record(cell), message)
        .label(format!("they lie {}", whole.region(&cells)))
        .related(
            checker.origin.record(other),
            format!("{partner} is in the same place"),
        )
        .help(help)
        .figure(checker.figure(
            [cell, other],
            [Highlight::Place(worst.place)].into_iter().chain(further),
        ))
}
