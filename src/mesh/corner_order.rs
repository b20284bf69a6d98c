//! The order of corners that a writer meant, where its cells are tangled in the order of [`Shape`].

use std::cmp::Ordering;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::outline::{self, Outline};
use super::vector::{cross, dot, length, mean};
use super::{Frame, Handedness, Health, Kind, Mesh, Point, Shape, Tolerances, solid};

/// The corner at position `order[at]` belongs at position `at`.
pub type Order = Vec<usize>;

/// Every order is tried on this many cells, and only the best on all.
const CELLS_TRIED: usize = 8;

/// A prism or hexahedron with its lid turned by one corner has positive Jacobians too, but two
/// thirds of the volume at most. An order with more than this of the best one's is a true rival.
const RIVAL_SIZE: f64 = 0.8;

/// The one order that mends some cells.
pub struct Mending {
    /// Of its turned and mirrored forms, the one that moves the fewest corners.
    pub order: Order,
    /// Whether the cells have a corner in common and gain no shared side, so that one vertex out
    /// of place would look the same.
    pub may_be_a_vertex: bool,
}

/// Looks for just one order that mends all of some measurable cells of one shape, which are in
/// ascending order.
pub fn find(
    mesh: &Mesh,
    cells: &[usize],
    must_be_right_handed: bool,
    tolerances: &Tolerances,
) -> Option<Mending> {
    let shape = mesh.shapes[*cells.first()?];
    let symmetries = symmetries(shape)?;
    let size = |order: &[usize], cell: usize| size(mesh, cell, order, tolerances);
    let tried = cells.iter().step_by(cells.len().div_ceil(CELLS_TRIED));
    let total = |order: &Order| -> Option<f64> {
        tried
            .clone()
            .map(|&cell| Some(size(order, cell)?.abs()))
            .sum()
    };
    let distinct = orders(shape.corners()?, &|start| is_least(start, &symmetries));
    let mut mending: Vec<_> = (distinct.iter())
        .filter_map(|order| Some((total(order)?, order)))
        .collect();
    mending.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (&(largest, best), others) = mending.split_first()?;
    if others.iter().any(|other| other.0 > RIVAL_SIZE * largest)
        || cells.iter().any(|&cell| size(best, cell).is_none())
    {
        return None;
    }
    // Cells that would lose a shared side are joined rightly as they are.
    let sharing =
        Some(compare_sharing(mesh, cells, tried, best)).filter(|sharing| sharing.is_ge())?;
    let corners = |cell: usize| mesh.corners(Kind::Cell.at(cell));
    let is_common = |corner| (cells.iter()).all(|&cell| corners(cell).any(|own| own == corner));
    let forms = (symmetries.iter()).map(|turn| Order::from_iter(turn.iter().map(|&at| best[at])));
    let moved = |order: &Order| (0..order.len()).filter(|&at| order[at] != at).count();
    let order = forms
        .filter(|order| !must_be_right_handed || size(order, cells[0]) > Some(0.0))
        .min_by_key(|order| (moved(order), order.clone()))?;
    Some(Mending {
        order,
        may_be_a_vertex: sharing.is_eq() && corners(cells[0]).any(is_common),
    })
}

/// Whether more or fewer sides would be shared around the `tried` cells if all `cells` had this order.
fn compare_sharing<'a>(
    mesh: &Mesh,
    cells: &[usize],
    tried: impl Iterator<Item = &'a usize>,
    order: &[usize],
) -> Ordering {
    let corners = |cell: usize| mesh.corners(Kind::Cell.at(cell));
    let near: FxHashSet<u32> = tried.flat_map(|&cell| corners(cell)).collect();
    let (mut before, mut after) = (FxHashSet::default(), FxHashSet::default());
    let neighbours = (0..mesh.shapes.len()).filter(|&cell| {
        mesh.health[Kind::Cell][cell] != Health::Broken
            && corners(cell).any(|corner| near.contains(&corner))
    });
    for cell in neighbours {
        let (listed, is_reordered) = (mesh.cells.get(cell), cells.binary_search(&cell).is_ok());
        for side in mesh.shapes[cell].sides() {
            let corner = |at: usize, reorder: bool| listed[if reorder { order[at] } else { at }].0;
            let set = |reorder| BTreeSet::from_iter(side.iter().map(|&at| corner(at, reorder)));
            before.insert(set(false));
            after.insert(set(is_reordered));
        }
    }
    before.len().cmp(&after.len())
}

/// A cell's area or signed volume in its frame, or `None` if it is faulty in this order.
fn size(mesh: &Mesh, cell: usize, order: &[usize], tolerances: &Tolerances) -> Option<f64> {
    let (shape, listed) = (mesh.shapes[cell], mesh.cells.get(cell));
    let corners: [u32; 8] = std::array::from_fn(|at| listed[*order.get(at).unwrap_or(&0)].0);
    if shape.dimension() == 2 {
        let outline = Outline::through(mesh, &corners[..order.len()]);
        return match outline.measure(tolerances) {
            outline::Verdict::Sound(normal) if outline.folded_corner(1, tolerances).is_none() => {
                Some(length(normal))
            }
            _ => None,
        };
    }
    let solid::Verdict::Sound(handedness) = solid::by_corners(mesh, cell, corners, tolerances)
    else {
        return None;
    };
    let points = corners.map(|corner| mesh.point(corner));
    let frame = Frame::around(points);
    let volume = volume(shape, &points.map(|point| frame.local(point))).abs();
    Some(if handedness == Handedness::Right {
        volume
    } else {
        -volume
    })
}

/// With each side cut into triangles round its centre.
fn volume(shape: Shape, points: &[Point; 8]) -> f64 {
    let under = |side: &&[usize]| -> f64 {
        let corner = |at: usize| points[side[at % side.len()]];
        let centre = mean((0..side.len()).map(corner)).unwrap_or_default();
        let piece = |at: usize| dot(centre, cross(corner(at), corner(at + 1)));
        (0..side.len()).map(piece).sum()
    };
    shape.sides().iter().map(under).sum::<f64>() / 6.0
}

/// The orders that keep a shape's edges: its turns and their mirror images.
fn symmetries(shape: Shape) -> Option<Vec<Order>> {
    let mut is_edge = [[false; 8]; 8];
    for [from, to] in shape.edges() {
        (is_edge[from][to], is_edge[to][from]) = (true, true);
    }
    Some(orders(shape.corners()?, &|start| {
        let last = start.len() - 1;
        (0..last).all(|at| is_edge[at][last] == is_edge[start[at]][start[last]])
    }))
}

/// Whether an order with this start can be the least among its turned and mirrored forms.
fn is_least(start: &[usize], symmetries: &[Order]) -> bool {
    symmetries.iter().all(|turn| {
        let pairs = (turn.iter().map_while(|&at| start.get(at))).zip(start);
        let mut comparisons = pairs.map(|(turned, own)| turned.cmp(own));
        comparisons.find(|comparison| comparison.is_ne()) != Some(Ordering::Less)
    })
}

/// The orders of `count` corners whose every start `fits`.
fn orders(count: usize, fits: &dyn Fn(&[usize]) -> bool) -> Vec<Order> {
    (0..count).fold(vec![Order::new()], |starts, _| {
        let longer = starts.iter().flat_map(|start| {
            let unused = (0..count).filter(|corner| !start.contains(corner));
            unused.map(|corner| [start, &[corner][..]].concat())
        });
        longer.filter(|start| fits(start)).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_to_join_the_corners_is_tried_once() {
        let counts = [
            (Shape::Quadrilateral, 8, 3),
            (Shape::Pyramid, 8, 15),
            (Shape::Prism, 12, 60),
            (Shape::Hexahedron, 48, 840),
        ];
        for (shape, forms, distinct) in counts {
            let (all, corners) = (symmetries(shape).unwrap(), shape.corners().unwrap());
            assert_eq!(all.len(), forms);
            assert!(all.contains(&shape.mirrored(corners).unwrap()));
            assert_eq!(
                orders(corners, &|start| is_least(start, &all)).len(),
                distinct
            );
        }
    }
}
