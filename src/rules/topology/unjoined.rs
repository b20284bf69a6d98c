//! Cells that lie against each other without sharing a side.

use super::UNJOINED_INTERFACE;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::vector::mean;
use crate::mesh::whole::touches::Touch;
use crate::mesh::{Kind, Point};
use crate::rules::whole::{Contacts, WholeMesh, near, report_each};
use crate::wording::{count, plural};

/// A free side on a cell.
struct Contact {
    /// The side, and the free side of the other cell unless it lies on the face of a surface.
    sides: (u32, Option<u32>),
    cells: [u32; 2],
    place: Point,
    are_twins: bool,
}

/// Where a mesh is written cell by cell and could not be merged, twins are no finding.
pub fn check(
    whole: &mut WholeMesh<'_>,
    contacts: &Contacts,
    is_cell_by_cell: bool,
    sink: &mut Sink,
) {
    if !whole.checker.applies(UNJOINED_INTERFACE) {
        return;
    }
    let (mesh, boundary) = (whole.skin.mesh, whole.skin.boundary);
    let of_touch = |touch: &Touch| Contact {
        sides: (touch.sides[1], Some(touch.sides[0])),
        cells: whole.cells_of([touch.sides[1], touch.sides[0]]),
        place: touch.place,
        are_twins: touch.are_twins,
    };
    let of_edge = |&(side, cell): &(u32, u32)| Contact {
        sides: (side, None),
        cells: [boundary.cells[side as usize], cell],
        place: mean(
            boundary
                .corners
                .get(side as usize)
                .iter()
                .map(|end| mesh.point(end.0)),
        )
        .unwrap_or_default(),
        are_twins: false,
    };
    // Twins within a part are a slit, and on a surface the double nodes of a crease.
    let counts = |contact: &Contact| {
        let [a, b] = whole.parts_of(contact.cells);
        !contact.are_twins || a != b && !whole.skin.is_surface && !is_cell_by_cell
    };
    let all =
        (contacts.touches.iter().map(of_touch)).chain(contacts.edges_on_cells.iter().map(of_edge));
    let groups = whole.by_parts(all.filter(counts), |contact| contact.cells);
    let habit = || Habit::new("pair", "{cases} of bodies touch without being joined");
    report_each(sink, UNJOINED_INTERFACE, &groups, habit, |groups| {
        describe(whole, groups)
    });
    for contact in groups.iter().flatten() {
        whole.settle_parts(contact.cells);
        whole.settle_cells(contact.cells);
    }
}

fn distinct(items: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut items: Vec<u32> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

fn describe(whole: &WholeMesh<'_>, groups: &[Vec<Contact>]) -> Draft {
    let (checker, boundary, group) = (whole.checker, whole.skin.boundary, &groups[0]);
    let first = &group[0];
    let [cell, other] = first.cells.map(|cell| Kind::Cell.at(cell as usize));
    let sides = distinct(
        group
            .iter()
            .flat_map(|contact| contact.sides.1.into_iter().chain([contact.sides.0])),
    );
    let [a, b] = whole.parts_of(first.cells);
    let corners = |side: u32| boundary.corners.get(side as usize);
    let is_cut_differently = |contact: &Contact| {
        let (own, Some(other)) = (corners(contact.sides.0), contact.sides.1.map(corners)) else {
            return false;
        };
        own.len() > 2 && own.iter().filter(|corner| other.contains(corner)).count() >= 2
    };
    let vertices = plural(checker.origin.noun(Kind::Vertex));
    let (how, help) = if group.iter().all(|contact| contact.are_twins) {
        (
            format!("match, but have {vertices} of their own"),
            format!(
                "merge the {vertices} that lie in one place, unless the bodies are meant to be in contact"
            ),
        )
    } else if group.iter().all(is_cut_differently) {
        (
            format!("share {vertices}, but are cut differently"),
            "cut both along the same diagonals, and put pyramids between quadrilateral and triangular faces".into(),
        )
    } else {
        (
            "do not match".into(),
            "they were meshed apart, so nothing passes between them; join the geometry before meshing, \
             unless the solver ties them or they are meant to be in contact"
                .into(),
        )
    };
    let message = format!(
        "{} touches {} near {} without being joined to it; {} along {}, which {how}",
        checker.title(cell),
        checker.title(other),
        near(checker, first.place, cell),
        if a == b {
            "the body meets itself"
        } else {
            "two bodies meet"
        },
        count(sides.len(), "side"),
    );
    let cells = distinct(groups.iter().flatten().flat_map(|contact| contact.cells));
    let further = cells
        .iter()
        .filter(|further| !first.cells.contains(further));
    let further = further.map(|&further| Highlight::Further(Kind::Cell.at(further as usize)));
    let own_sides = [first.sides.0].into_iter().chain(first.sides.1);
    let highlights = own_sides.map(|side| Highlight::Side(boundary.side(side as usize)));
    let region = whole.region(&distinct(group.iter().flat_map(|contact| contact.cells)));
    Draft::new(checker.origin.record(cell), message)
        .label(format!("the cells at the interface lie {region}"))
        .related(
            checker.origin.record(other),
            format!("{} lies against it", checker.title(other)),
        )
        .help(help)
        .figure(checker.figure([cell, other], highlights.chain(further)))
}
