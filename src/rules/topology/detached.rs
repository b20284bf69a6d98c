//! A few cells that have no connection to the rest.

use super::DETACHED_PART;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::whole::Standing;
use crate::mesh::{DisjointSets, Form, Health, Kind};
use crate::rules::whole::{WholeMesh, report_each};
use crate::wording::count;

/// `links` are the pairs of cells that touch or intersect.
pub fn check(whole: &WholeMesh<'_>, links: &[[u32; 2]], sink: &mut Sink) {
    let (checker, mesh, standings) = (whole.checker, whole.skin.mesh, whole.skin.standings);
    if whole.lacks_cells || !checker.applies(DETACHED_PART) || !whole.may_have_parts() {
        return;
    }
    let mut sets = DisjointSets::new(mesh.points.len());
    for cell in 0..standings.len() {
        if mesh.form == Form::Corners {
            sets.join_all(mesh.cells.get(cell).iter().map(|node| node.0));
        } else if mesh.health[Kind::Cell][cell] != Health::Broken {
            sets.join_all(mesh.corners(Kind::Cell.at(cell)));
        }
    }
    let corner = |cell: usize| match (mesh.form, mesh.cells.get(cell)) {
        (Form::Corners, [first, ..]) => first.0 as usize,
        _ => mesh.corners(Kind::Cell.at(cell)).next().unwrap_or_default() as usize,
    };
    for &[a, b] in links {
        sets.join(corner(a as usize), corner(b as usize));
    }
    for &(first, later) in checker.coincident_vertices() {
        sets.join(first, later);
    }
    let groups = sets.into_roots();
    let cells = || (0..standings.len()).filter(|&cell| standings[cell] != Standing::Absent);
    let group = |cell: usize| groups[corner(cell)] as usize;
    let (mut sizes, mut is_doubtful) = (vec![0_u32; groups.len()], vec![false; groups.len()]);
    for cell in cells() {
        sizes[group(cell)] += 1;
        // What such a cell touches is not known.
        is_doubtful[group(cell)] |= standings[cell] == Standing::LeftOut;
    }
    let largest = sizes.iter().copied().max().unwrap_or_default();
    let limit = checker.options.tolerances.detached_share * f64::from(largest);
    if !sizes
        .iter()
        .any(|&size| size > 0 && f64::from(size) <= limit)
    {
        return;
    }
    let main = cells().map(group).find(|&group| sizes[group] == largest);
    let is_detached = |group: usize| {
        f64::from(sizes[group]) <= limit && Some(group) != main && !is_doubtful[group]
    };
    let mut detached: Vec<u32> = cells()
        .filter(|&cell| is_detached(group(cell)))
        .map(|cell| cell as u32)
        .collect();
    detached.sort_by_key(|&cell| group(cell as usize));
    let mut parts: Vec<&[u32]> = detached
        .chunk_by(|&a, &b| group(a as usize) == group(b as usize))
        .collect();
    parts.sort_unstable_by_key(|cells| cells[0]);
    let habit = || Habit::new("small part", "{cases} have no connection to the rest");
    report_each(sink, DETACHED_PART, &parts, habit, |parts| {
        describe(whole, parts, largest)
    });
}

fn describe(whole: &WholeMesh<'_>, parts: &[&[u32]], largest: u32) -> Draft {
    const MOST_DRAWN: usize = 12;
    let (checker, cells) = (whole.checker, parts[0]);
    let (first, noun) = (
        Kind::Cell.at(cells[0] as usize),
        checker.origin.noun(Kind::Cell),
    );
    let what = match cells.len() {
        1 => checker.title(first),
        size => format!(
            "a part of {}, starting with {},",
            count(size, noun),
            checker.title(first)
        ),
    };
    let message = format!(
        "{what} has no connection to the rest; it lies {}, and the largest part has {}",
        whole.region(cells),
        count(largest, noun),
    );
    let all = || {
        parts
            .iter()
            .copied()
            .flatten()
            .map(|&cell| Kind::Cell.at(cell as usize))
    };
    let drawn = cells.len().min(MOST_DRAWN);
    Draft::new(checker.origin.record(first), message)
        .help(
            "nothing holds it, so a solver meets a singular matrix; remove it if it is left over \
             from cutting or meshing, or else join it to the rest",
        )
        .figure(checker.figure(all().take(drawn), all().skip(drawn).map(Highlight::Further)))
}
