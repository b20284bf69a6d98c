//! How much can be seen through a solid, which is what shows a tunnel.

use super::camera::{Camera, View};
use super::stage::Piece;
use crate::mesh::Point;

/// The rows and columns of the places that are tried.
const GRID: usize = 24;

/// The part of a solid's picture that is empty, but has the solid above, below and on both sides.
pub fn through(solid: &Piece, direction: Point) -> f64 {
    let half = GRID as f64 / 2.0;
    let camera = Camera::fitted(View::along(direction), solid.edges().flatten(), [half; 2]);
    let mut covered = [[false; GRID]; GRID];
    for face in &solid.outlines {
        let edges = camera.edges_of(face);
        for (row, places) in covered.iter_mut().enumerate() {
            let y = row as f64 + 0.5 - half;
            let cuts = edges.iter().filter(|[a, b]| (a[1] < y) != (b[1] < y));
            let cuts = cuts.map(|[a, b]| a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) + half);
            let cuts: Vec<f64> = cuts.collect();
            for (column, place) in places.iter_mut().enumerate() {
                let before = cuts.iter().filter(|&&x| x < column as f64 + 0.5);
                *place |= before.count() % 2 == 1;
            }
        }
    }
    let is_between = |line: [bool; GRID], at: usize| {
        !line[at] && line[..at].contains(&true) && line[at..].contains(&true)
    };
    let places = (0..GRID).flat_map(|row| (0..GRID).map(move |column| (row, column)));
    let open = places.filter(|&(row, column)| {
        is_between(covered[row], column) && is_between(covered.map(|row| row[column]), row)
    });
    open.count() as f64 / (GRID * GRID) as f64
}
