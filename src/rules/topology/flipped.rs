//! Cells of a surface that face the other way than most of their sheet.

use rustc_hash::FxHashMap;

use super::FLIPPED_SURFACE_CELL;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::vector::mean;
use crate::mesh::whole::{Sheets, Standing};
use crate::mesh::{Form, Kind};
use crate::rules::repair;
use crate::rules::whole::{WholeMesh, near, report_each};
use crate::wording::{count, plural};

/// Cells of a sheet's minority that hang together.
struct Patch<'a> {
    cells: &'a [usize],
    /// How many cells of the sheet face as these do, and how many the other way.
    votes: [usize; 2],
}

pub fn check(whole: &WholeMesh<'_>, sheets: &Sheets, sink: &mut Sink) {
    let (checker, mesh, standings) = (whole.checker, whole.skin.mesh, whole.skin.standings);
    if sheets.seams.is_empty()
        || mesh.form == Form::UnsignedBoundary
        || !checker.applies(FLIPPED_SURFACE_CELL)
    {
        return;
    }
    let sheet = |cell: usize| sheets.of_cell[cell].index();
    let sense = |cell: usize| usize::from(sheets.of_cell[cell].is_reversed());
    let mixed = sheets
        .seams
        .iter()
        .map(|(cells, _)| sheet(cells[0] as usize));
    let two_sided = mixed.filter(|&sheet| sheets.one_sided.binary_search(&(sheet as u32)).is_err());
    let mut votes: FxHashMap<usize, [usize; 2]> = two_sided.map(|sheet| (sheet, [0; 2])).collect();
    for cell in 0..standings.len() {
        votes
            .entry(sheet(cell))
            .and_modify(|votes| votes[sense(cell)] += 1);
    }
    let is_odd = |&cell: &usize| {
        (votes.get(&sheet(cell)))
            .is_some_and(|[like, unlike]| sense(cell) == usize::from(unlike <= like))
    };
    let mut odd: Vec<usize> = (0..standings.len()).filter(is_odd).collect();
    odd.sort_by_key(|&cell| sheets.patches[cell]);

    // A cell without area faces no way, and of two cells on the same corners the other may fit.
    let counts = |&cell: &usize| {
        standings[cell] > Standing::LeftOut
            && !mesh
                .corners(Kind::Cell.at(cell))
                .all(|corner| whole.damaged.contains(&corner))
    };
    let patches = odd.chunk_by(|&a, &b| sheets.patches[a] == sheets.patches[b]);
    let patches = patches
        .filter(|cells| cells.iter().any(counts))
        .map(|cells| {
            let (all, own) = (votes[&sheet(cells[0])], sense(cells[0]));
            Patch {
                cells,
                votes: [all[own], all[1 - own]],
            }
        });
    let patches: Vec<Patch<'_>> = patches.collect();
    let habit = || {
        let cells = count(
            patches.iter().map(|patch| patch.cells.len()).sum::<usize>(),
            checker.origin.noun(Kind::Cell),
        );
        Habit::new(
            "place",
            format!("{cells} in {{cases}} face the other way than the rest of their sheet"),
        )
    };
    report_each(sink, FLIPPED_SURFACE_CELL, &patches, habit, |patches| {
        describe(whole, sheets, patches)
    });
}

fn describe(whole: &WholeMesh<'_>, sheets: &Sheets, patches: &[Patch<'_>]) -> Draft {
    let (checker, Patch { cells, votes }) = (whole.checker, &patches[0]);
    let (mesh, cell, noun) = (
        whole.skin.mesh,
        Kind::Cell.at(cells[0]),
        checker.origin.noun(Kind::Cell),
    );
    let middle =
        mean(mesh.vertices(cell).iter().map(|&corner| mesh.point(corner))).unwrap_or_default();
    let what = match cells.len() {
        1 => checker.title(cell),
        size => format!(
            "a patch of {}, starting with {},",
            count(size, noun),
            checker.title(cell)
        ),
    };
    let message = format!(
        "{what} faces the other way than {} of the {} of its sheet, near {}",
        votes[1],
        count(votes[0] + votes[1], noun),
        near(checker, middle, cell),
    );
    let seams = (sheets.seams.iter()).flat_map(|&([a, b], edge)| [(a, b, edge), (b, a, edge)]);
    let seam = seams
        .filter(|seam| sheets.patches[seam.0 as usize] as usize == cells[0])
        .min();
    let label = |(own, other, edge): (u32, u32, [u32; 2])| {
        let [own, other] = [own, other].map(|cell| Kind::Cell.at(cell as usize));
        let ends = checker.titles(Kind::Vertex, edge.map(|end| end as usize));
        let text = format!(
            "{} runs the same way between {ends} as {}",
            checker.title(other),
            checker.title(own)
        );
        (checker.origin.record(other), text)
    };
    // The drawing shows a cell at the patch's rim, where the two senses meet.
    let shown = seam.map_or(cell.index, |seam| seam.0 as usize);
    let further = patches
        .iter()
        .flat_map(|patch| patch.cells)
        .filter(|&&other| other != shown);
    let further = further.map(|&other| Highlight::Further(Kind::Cell.at(other)));

    let turn = |patch: &Patch<'_>| {
        let edits = patch
            .cells
            .iter()
            .map(|&cell| repair::mirror(checker, cell));
        repair::is_clear_minority(patch.votes[0], patch.votes[1])
            .then(|| edits.collect::<Option<Vec<_>>>())?
    };
    let edits: Vec<_> = patches.iter().filter_map(turn).flatten().collect();
    Draft::new(checker.origin.record(cell), message)
        .related_all(seam.map(label))
        .help(format!(
            "normals, pressures and the inside of the surface are reversed there; list the {} the \
             other way round",
            plural(checker.origin.noun(mesh.part_kind(cell)))
        ))
        .fix_all(format!("turn {} over", count(edits.len(), noun)), edits)
        .figure(checker.figure(
            [Kind::Cell.at(shown)],
            [Highlight::Flipped].into_iter().chain(further),
        ))
}
