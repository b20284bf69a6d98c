//! Where a surface is open, and what its closed sheets enclose.

use super::body::area;
use super::boundary::present;
use super::box_tree::BoxTree;
use super::rings::edges;
use super::{Boundary, Rings, Sheets, Space, Standing};
use crate::mesh::vector::{add, dot, scale, sub};
use crate::mesh::{DisjointSets, Mesh, Part, Point};

/// Free edges that hang together.
pub struct Rim {
    /// Its first free edge, as a side of the [`Boundary`].
    pub side: usize,
    pub edges: usize,
}

/// A sheet that has two sides and no rim.
pub struct ClosedSheet {
    /// The first of its cells that face as most do.
    pub cell: usize,
    pub cells: usize,
    /// What it encloses, in the file's units; negative if most of its cells face inward.
    pub volume: f64,
    /// Whether it faces inward and lies in another sheet, as the wall of a cavity does.
    pub is_cavity: bool,
}

/// The rims that the free edges make which are `due`, in order.
pub fn rims(mesh: &Mesh, boundary: &Boundary, is_due: impl Fn(usize) -> bool) -> Vec<Rim> {
    let sides = || (0..boundary.len()).filter(|&side| is_due(side));
    let mut sets = DisjointSets::new(if boundary.is_empty() {
        0
    } else {
        mesh.points.len()
    });
    for side in sides() {
        sets.join_all(boundary.corners.get(side).iter().map(|end| end.0));
    }
    let root = |side: usize| (sets.root(boundary.corners.get(side)[0].index()), side);
    let mut rooted: Vec<_> = sides().map(root).collect();
    rooted.sort_unstable();
    let rim = |sides: &[(usize, usize)]| Rim {
        side: sides[0].1,
        edges: sides.len(),
    };
    let mut rims: Vec<Rim> = rooted.chunk_by(|a, b| a.0 == b.0).map(rim).collect();
    rims.sort_unstable_by_key(|rim| rim.side);
    rims
}

/// The closed sheets, in order.
pub fn sheets(
    mesh: &Mesh,
    standings: &[Standing],
    sheets: &Sheets,
    boundary: &Boundary,
) -> Vec<ClosedSheet> {
    /// The cells that face as the sheet's first does and the others: how many, and the first.
    struct Tally {
        senses: [(usize, usize); 2],
        origin: Point,
        volume: f64,
    }
    let (space, mut rings) = (Space::new(&mesh.points, 0.0), Rings::default());
    let is_open = open_sheets(standings, sheets, boundary);
    let (mut places, mut tallies) = (vec![u32::MAX; standings.len()], Vec::<Tally>::new());
    for cell in present(standings, 0..standings.len()) {
        let (sheet, ring) = (sheets.of_cell[cell], rings.polygon(mesh, cell));
        if is_open[sheet.index()] {
            continue;
        }
        let corner = space.point(ring[0].0);
        if sheet.index() == cell {
            places[cell] = tallies.len() as u32;
            tallies.push(Tally {
                senses: [(0, usize::MAX); 2],
                origin: corner,
                volume: 0.0,
            });
        }
        let tally = &mut tallies[places[sheet.index()] as usize];
        let sense = &mut tally.senses[usize::from(sheet.is_reversed())];
        *sense = (sense.0 + 1, sense.1.min(cell));
        let cone = dot(sub(corner, tally.origin), area(&space, ring)) / 3.0;
        tally.volume += if sheet.is_reversed() { -cone } else { cone };
    }
    let close = |Tally {
                     senses: [like, unlike],
                     volume,
                     ..
                 }: Tally| {
        let (cell, volume) = if unlike.0 > like.0 {
            (unlike.1, -volume)
        } else {
            (like.1, volume)
        };
        let volume = (0..3).fold(volume, |volume, _| space.unscaled(volume));
        ClosedSheet {
            cell,
            cells: like.0 + unlike.0,
            volume,
            is_cavity: false,
        }
    };
    let closed = tallies
        .into_iter()
        .map(close)
        .filter(|sheet| sheet.cells > 1);
    let mut closed: Vec<ClosedSheet> = closed.collect();
    mark_cavities(mesh, &space, standings, sheets, &mut closed);
    closed
}

/// By the first cell of each sheet: whether it has a free edge, only one side, or ends at another.
fn open_sheets(standings: &[Standing], sheets: &Sheets, boundary: &Boundary) -> Vec<bool> {
    let sheet = |cell: usize| sheets.of_cell[cell].index();
    let (mut is_open, mut meeting) = (vec![false; standings.len()], Vec::new());
    for &cell in boundary.cells.iter().chain(&sheets.one_sided) {
        is_open[sheet(cell as usize)] = true;
    }
    for cells in sheets.branching_cells.iter() {
        meeting.clear();
        meeting.extend(cells.iter().map(|cell| sheet(cell.index())));
        meeting.sort_unstable();
        for same in meeting.chunk_by(usize::eq) {
            is_open[same[0]] |= same.len() % 2 == 1;
        }
    }
    is_open
}

/// Sends a ray along x from each sheet that faces inward, and counts how often it passes each other.
fn mark_cavities(
    mesh: &Mesh,
    space: &Space<'_>,
    standings: &[Standing],
    sheets: &Sheets,
    closed: &mut [ClosedSheet],
) {
    let mut rings = Rings::default();
    let start = |sheet: &ClosedSheet| {
        let ring = rings.polygon(mesh, sheet.cell);
        let sum = ring
            .iter()
            .map(|corner| space.point(corner.0))
            .fold([0.0; 3], add);
        scale(sum, (ring.len() as f64).recip())
    };
    let starts: Vec<Point> = closed.iter().map(start).collect();
    let inward = (0..closed.len()).filter(|&at| closed[at].volume < 0.0);
    let ray = |at: usize| {
        (
            space.bounds([starts[at], [f64::MAX, starts[at][1], starts[at][2]]], 0.0),
            at as u32,
        )
    };
    let rays: Vec<_> = inward.map(ray).collect();
    if rays.is_empty() {
        return;
    }
    let sheet = |cell: usize| sheets.of_cell[cell].index();
    let bounds = |cell: usize| {
        let corners = || {
            mesh.corners(crate::mesh::Kind::Cell.at(cell))
                .map(|corner| space.point(corner))
        };
        (standings[cell] > Standing::LeftOut).then(|| space.bounds(corners(), 0.0))
    };
    let search = BoxTree::new(rays).query(
        standings.len(),
        bounds,
        Rings::default,
        |rings, _, [cell, ray]| {
            let is_hit = sheet(cell) != sheet(closed[ray].cell)
                && is_hit(space, rings.polygon(mesh, cell), starts[ray]);
            is_hit.then_some((ray, sheet(cell)))
        },
    );
    let mut hits = search.found;
    hits.sort_unstable();
    // A wall that branches is several sheets, of which one is passed an odd number of times too.
    for same in hits.chunk_by(PartialEq::eq) {
        closed[same[0].0].is_cavity |= same.len() % 2 == 1;
    }
    if !search.unfinished.is_empty() {
        closed
            .iter_mut()
            .for_each(|sheet| sheet.is_cavity = sheet.volume < 0.0);
    }
}

/// Both cells of an edge take the same view of it, so no ray slips between them or hits both.
fn is_hit(space: &Space<'_>, ring: &[Part], start: Point) -> bool {
    let passes = |ends: &[Part; 2]| {
        let [a, b] =
            [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|end| sub(space.point(end.0), start));
        (a[2] < 0.0) != (b[2] < 0.0) && (a[1] * b[2] > a[2] * b[1]) == (a[2] < 0.0)
    };
    let normal = area(space, ring);
    edges(ring).filter(passes).count() % 2 == 1
        && dot(sub(space.point(ring[0].0), start), normal) * normal[0] > 0.0
}
