//! How the cells of a surface hang together at their edges, and which way they face.

use super::boundary::{Joins, present};
use super::{Boundary, Rings, Standing};
use crate::mesh::{DisjointSets, Lists, Mesh, Part};

/// A sheet is linked through edges of exactly two cells, a patch through those that the two run in
/// opposite directions, as cells do that face the same way.
pub struct Sheets {
    /// The first cell of each cell's sheet, reversed if the two face opposite ways.
    pub of_cell: Vec<Part>,
    /// The first cell of each cell's patch. Empty if every sheet is one patch.
    pub patches: Vec<u32>,
    /// The pairs of cells that run their edge in the same direction, with that edge.
    pub seams: Vec<([u32; 2], [u32; 2])>,
    /// The first cells of the sheets that have only one side, like a Möbius band, in order.
    pub one_sided: Vec<u32>,
    /// The ends of each edge of more than two cells.
    pub branching_edges: Vec<[u32; 2]>,
    /// The cells at each of these, in order.
    pub branching_cells: Lists,
}

/// The greater end of an edge and a cell on it, reversed if that runs from there.
type EdgeUse = (u32, Part);

impl Sheets {
    /// The sheets of the cells of two dimensions, and their free edges.
    pub fn find(mesh: &Mesh, standings: &[Standing]) -> (Self, Boundary) {
        let mut sets = DisjointSets::new(standings.len());
        let (mut free, mut seams, mut links) = (Vec::new(), Vec::new(), Vec::new());
        let (mut branching_edges, mut branching_cells) = (Vec::new(), Lists::default());
        // A polygon that crosses itself faces both ways; a triangle cannot.
        let has_sense = |cell: Part| {
            standings[cell.index()] > Standing::LeftOut || mesh.cells.get(cell.index()).len() == 3
        };
        for_each_edge(mesh, standings, |edge, uses| match *uses {
            [(_, cell)] => free.push((cell.index(), edge, cell.is_reversed())),
            [(_, a), (_, b)] if has_sense(a) && has_sense(b) => {
                if a.is_reversed() == b.is_reversed() {
                    seams.push(([a.index() as u32, b.index() as u32], edge));
                } else {
                    sets.join(a.index(), b.index());
                }
            }
            _ => {
                let cells = uses.iter().map(|(_, cell)| cell.index());
                links.extend(cells.clone().map(|cell| [uses[0].1.index(), cell]));
                if uses.len() > 2 {
                    branching_edges.push(edge);
                    branching_cells.push(cells.map(|cell| Part::new(cell, false)));
                }
            }
        });

        let patched = if seams.is_empty() { 0 } else { standings.len() };
        let patches = (0..patched).map(|cell| sets.root(cell) as u32).collect();
        let mut one_sided: Vec<u32> = (seams.iter())
            .filter(|([a, b], _)| !sets.join_signed(*a as usize, *b as usize, true))
            .map(|(cells, _)| cells[0])
            .collect();
        let of_cell: Vec<Part> = (0..standings.len())
            .map(|cell| sets.signed_root(cell))
            .map(|(first, is_turned)| Part::new(first, is_turned))
            .collect();
        for cell in &mut one_sided {
            *cell = of_cell[*cell as usize].index() as u32;
        }
        one_sided.sort_unstable();
        one_sided.dedup();

        links.into_iter().for_each(|[a, b]| sets.join(a, b));
        let mut boundary = Boundary::new(Joins::Known(sets.into_roots()));
        free.sort_unstable();
        for (cell, [a, b], is_reversed) in free {
            boundary.push(cell, if is_reversed { [b, a] } else { [a, b] }.map(Part));
        }
        let sheets = Self {
            of_cell,
            patches,
            seams,
            one_sided,
            branching_edges,
            branching_cells,
        };
        (sheets, boundary)
    }
}

/// Gives each edge, its smaller end first, with its cells in order.
fn for_each_edge(mesh: &Mesh, standings: &[Standing], mut visit: impl FnMut([u32; 2], &[EdgeUse])) {
    let (mut rings, mut ends) = (Rings::default(), vec![0_u32; mesh.points.len()]);
    for cell in present(standings, 0..standings.len()) {
        rings.for_each_side(mesh, cell, |edge| ends[edge[0].min(edge[1]).index()] += 1);
    }
    let mut total = 0;
    for end in &mut ends {
        total += std::mem::replace(end, total);
    }
    let mut uses: Vec<EdgeUse> = vec![(0, Part(0)); total as usize];
    for cell in present(standings, 0..standings.len()) {
        rings.for_each_side(mesh, cell, |edge| {
            let end = &mut ends[edge[0].min(edge[1]).index()];
            uses[*end as usize] = (edge[0].max(edge[1]).0, Part::new(cell, edge[0] > edge[1]));
            *end += 1;
        });
    }
    let mut start = 0;
    for (vertex, end) in (0..).zip(ends) {
        let bucket = &mut uses[std::mem::replace(&mut start, end as usize)..end as usize];
        bucket.sort_unstable_by_key(|(other, cell)| u64::from(*other) << 32 | cell.index() as u64);
        for uses in bucket.chunk_by(|a, b| a.0 == b.0) {
            visit([vertex, uses[0].0], uses);
        }
    }
}
