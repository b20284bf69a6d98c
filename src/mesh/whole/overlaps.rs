//! Cells that share no side but take up the same space.

use super::box_tree::BoxTree;
use super::intersection::Pair;
use super::{Search, Shells, Skin};
use crate::mesh::{Form, Kind, Point};

/// Two cells that pass through each other, or lie in or on each other.
#[derive(Clone, Copy)]
pub struct Overlap {
    /// In ascending order.
    pub cells: [u32; 2],
    /// In the file's units, like `amount`.
    pub place: Point,
    /// How deep, or on a surface along what length. Zero for cells of a surface on each other.
    pub amount: f64,
}

/// Whether one cell at each shell of the boundary finds a cell to overlap, or may have missed one.
pub fn is_any_shell_inside(skin: &Skin<'_>, shells: &Shells) -> bool {
    let mut is_taken = vec![false; skin.boundary.len()];
    let sides = (0..skin.boundary.len()).filter(|&side| {
        skin.is_straight(skin.boundary.cell(side))
            && !std::mem::replace(&mut is_taken[shells.of_side[side] as usize], true)
    });
    let search = among(skin, sides.map(|side| skin.boundary.cells[side]).collect());
    !search.found.is_empty() || !search.unfinished.is_empty()
}

/// The overlaps of the cells with a free side, in order. Every overlap reaches one.
pub fn find(skin: &Skin<'_>) -> Search<Overlap> {
    let cells = skin.boundary.cells.iter().copied();
    among(
        skin,
        cells
            .filter(|&cell| skin.is_straight(cell as usize))
            .collect(),
    )
}

/// The overlaps of some cells, in ascending order, with any other.
fn among(skin: &Skin<'_>, mut cells: Vec<u32>) -> Search<Overlap> {
    let (mesh, space) = (skin.mesh, &skin.space);
    cells.dedup();
    let bounds = |cell: usize| {
        if mesh.form == Form::Corners {
            let corners = mesh.shaping_parts(cell).iter();
            space.bounds(corners.map(|corner| space.point(corner.0)), 0.0)
        } else {
            let corners = mesh.corners(Kind::Cell.at(cell));
            space.bounds(corners.map(|corner| space.point(corner)), 0.0)
        }
    };
    let mut is_in_tree = vec![false; mesh.shapes.len()];
    cells
        .iter()
        .for_each(|&cell| is_in_tree[cell as usize] = true);
    let tree = BoxTree::new(
        cells
            .iter()
            .map(|&cell| (bounds(cell as usize), cell))
            .collect(),
    );
    let mut search = tree.query(
        mesh.shapes.len(),
        |cell| skin.is_straight(cell).then(|| bounds(cell)),
        Pair::default,
        |pair, effort, [cell, other]| {
            if is_in_tree[cell] && other >= cell {
                return None;
            }
            let (place, depth) = pair.intersection(mesh, space, effort, [cell, other])?;
            Some(Overlap {
                cells: [cell.min(other) as u32, cell.max(other) as u32],
                place: space.place(place),
                amount: space.unscaled(depth),
            })
        },
    );
    search.found.sort_unstable_by_key(|overlap| overlap.cells);
    search
}
