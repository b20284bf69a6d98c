//! The nodes of a second-order cell that lie on its edges. `point` gives the node at a position.

use super::Point;
use super::vector::{between, length, sub};

/// The positions of an edge's ends among the corners of its cell.
pub type Edge = [usize; 2];

/// How far the node at a position lies from the middle of an edge.
pub fn offset(point: impl Fn(usize) -> Point, position: usize, [from, to]: Edge) -> f64 {
    length(sub(point(position), between(point(from), point(to), 0.5)))
}

/// The first of the `edges` whose middle lies nearest the node at a position.
pub fn nearest(point: impl Fn(usize) -> Point, position: usize, edges: &[Edge]) -> Edge {
    let offsets = (edges.iter()).map(|&edge| (offset(&point, position, edge), edge));
    let least = offsets.min_by(|a, b| a.0.total_cmp(&b.0));
    least.unwrap_or_default().1
}

/// The edge of each node from position `first` on, if that gives each of the `edges` one.
pub fn order_shown(
    point: impl Fn(usize) -> Point,
    first: usize,
    edges: &[Edge],
) -> Option<Vec<Edge>> {
    let order = Vec::from_iter((first..first + edges.len()).map(|at| nearest(&point, at, edges)));
    edges
        .iter()
        .all(|edge| order.contains(edge))
        .then_some(order)
}

/// An order of all nodes in which those of the `edges` follow a new order of the `corners`.
pub fn following(corners: &[usize], edges: &[Edge]) -> Option<Vec<usize>> {
    let node = |ends: &Edge| {
        let [from, to] = ends.map(|end| corners[end]);
        let is_moved = |&edge: &Edge| edge == [from, to] || edge == [to, from];
        Some(corners.len() + edges.iter().position(is_moved)?)
    };
    (corners
        .iter()
        .copied()
        .map(Some)
        .chain(edges.iter().map(node)))
    .collect()
}
