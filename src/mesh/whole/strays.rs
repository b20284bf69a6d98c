//! Vertices that lie far from all the vertices that they are joined to.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::facet::{self, square};
use super::rings::{edges, has_fixed_shape};
use super::{Rings, Space, Standing};
use crate::mesh::vector::{greater, lesser, sub};
use crate::mesh::{Form, Kind, Mesh, Part, Point, solid};
use crate::parallel;

/// How many times the mesh's spacing there a vertex must lie from its neighbours. In working
/// meshes that ratio stays below 2.
const LEAST_RATIO: f64 = 10.0;

/// Lengths are in the file's units.
#[derive(Clone, Copy)]
pub struct Stray {
    pub vertex: u32,
    /// Its shortest edge.
    pub distance: f64,
    /// The greatest distance between its neighbours, or the longest other edge at one of them.
    pub spacing: f64,
    /// The middle of its neighbours.
    pub home: Point,
}

/// The stray vertices among the straight and curved cells of fixed shapes, in order. A cell that
/// `is_stout` is known to be no needle.
pub fn find(
    mesh: &Mesh,
    space: &Space<'_>,
    standings: &[Standing],
    is_stout: &[bool],
) -> Vec<Stray> {
    let is_judged = |cell: usize| standings[cell] > Standing::LeftOut;
    // A stray vertex is the tip of every needle that it belongs to.
    const TIP: u8 = 1;
    const BLUNT: u8 = 2;
    let marks: Vec<AtomicU8> = mesh.points.iter().map(|_| AtomicU8::new(0)).collect();
    parallel::map_ranges(standings.len(), |cells| {
        let mut rings = Rings::default();
        let cells = solid::not_stout(is_stout, cells);
        for cell in cells.filter(|&cell| is_judged(cell) && may_be_a_needle(mesh, space, cell)) {
            let is_open = |corner: Part| marks[corner.index()].load(Relaxed) & BLUNT == 0;
            for_each_corner(mesh, &mut rings, cell, |[before, corner, after]| {
                if is_open(corner) {
                    let mark = if is_tip(space, [before, corner, after]) {
                        TIP
                    } else {
                        BLUNT
                    };
                    marks[corner.index()].fetch_or(mark, Relaxed);
                }
            });
        }
    });
    let is_tip: Vec<bool> = marks
        .into_iter()
        .map(|mark| mark.into_inner() == TIP)
        .collect();
    if !is_tip.contains(&true) {
        return Vec::new();
    }

    let edges = edges_at(mesh, standings, &is_tip);
    let squared = |a: u32, b: u32| square(sub(space.point(a), space.point(b)));
    let shortest = |star: &[[u32; 2]]| {
        star.iter()
            .map(|&[a, b]| squared(a, b))
            .fold(f64::INFINITY, lesser)
    };
    let neighbours = |star: &[[u32; 2]]| {
        star.iter()
            .map(|edge| space.point(edge[1]))
            .collect::<Vec<_>>()
    };
    let is_remote =
        |star: &[[u32; 2]], spacing: f64| shortest(star).sqrt() >= LEAST_RATIO * spacing;
    let stars: Vec<&[[u32; 2]]> = (edges.chunk_by(|a, b| a[0] == b[0]))
        .filter(|star| is_remote(star, facet::extent(&neighbours(star))))
        .collect();
    if stars.is_empty() {
        return Vec::new();
    }

    let mut is_neighbour = vec![false; mesh.points.len()];
    (stars.iter().copied().flatten()).for_each(|edge| is_neighbour[edge[1] as usize] = true);
    let onward = edges_at(mesh, standings, &is_neighbour);
    let uses = corner_uses(mesh, standings, &is_neighbour, &is_tip);
    let stray = |star: &[[u32; 2]]| {
        let (vertex, points) = (star[0][0], neighbours(star));
        let mut spacing = facet::extent(&points);
        for &[_, neighbour] in star {
            for &[from, to] in starting_at(&onward, neighbour)
                .iter()
                .filter(|edge| edge[1] != vertex)
            {
                spacing = greater(spacing, squared(from, to).sqrt());
                is_remote(&star[..1], spacing).then_some(())?;
            }
        }
        // Else the cells at the vertex are all there is to compare it with.
        let goes_on = |edge: &[u32; 2]| {
            starting_at(&uses, edge[1])
                .iter()
                .any(|other| other[1] != vertex)
        };
        (is_remote(star, spacing) && spacing > 0.0 && star.iter().any(goes_on)).then(|| Stray {
            vertex,
            distance: space.unscaled(shortest(star).sqrt()),
            spacing: space.unscaled(spacing),
            home: space.place(facet::centre(&points)),
        })
    };
    stars.into_iter().filter_map(stray).collect()
}

/// Pairs of corners that take in all of them differ fourfold in length if one corner has strayed.
#[inline(always)]
fn may_be_a_needle(mesh: &Mesh, space: &Space<'_>, cell: usize) -> bool {
    let squared = |a: u32, b: u32| square(sub(space.point(a), space.point(b)));
    let is_uneven = |least: f64, most: f64| most >= 16.0 * least;
    let is_solid = mesh.shapes[cell].dimension() == 3;
    if let Some([a, b, c, d]) = is_solid.then(|| mesh.tetrahedron(cell)).flatten() {
        let (first, second) = (squared(a, b), squared(c, d));
        return is_uneven(lesser(first, second), greater(first, second));
    }
    if mesh.form != Form::Corners || !has_fixed_shape(mesh, cell) {
        return has_fixed_shape(mesh, cell);
    }
    let corners = mesh.shaping_parts(cell);
    let half = corners.len() / 2;
    let closing = (corners.len() % 2 == 1).then(|| (&corners[0], &corners[corners.len() - 1]));
    let pairs = corners.iter().zip(&corners[half..]).chain(closing);
    let (least, most) = pairs.fold((f64::INFINITY, 0.0), |(least, most), (a, b)| {
        let length = squared(a.0, b.0);
        (lesser(least, length), greater(most, length))
    });
    is_uneven(least, most)
}

fn is_tip(space: &Space<'_>, corners: [Part; 3]) -> bool {
    let [before, tip, after] = corners.map(|corner| space.point(corner.0));
    let shorter = lesser(square(sub(before, tip)), square(sub(after, tip)));
    shorter >= LEAST_RATIO.powi(2) * square(sub(after, before))
}

/// Gives each corner of a polygon, or of a solid's faces, between the two next to it.
fn for_each_corner(mesh: &Mesh, rings: &mut Rings, cell: usize, mut visit: impl FnMut([Part; 3])) {
    let mut search = |ring: &[Part]| {
        let mut before = ring[ring.len() - 1];
        for [corner, after] in edges(ring) {
            visit([std::mem::replace(&mut before, corner), corner, after]);
        }
    };
    if mesh.shapes[cell].dimension() == 2 {
        search(rings.polygon(mesh, cell));
    } else {
        rings.for_each_side(mesh, cell, search);
    }
}

/// What `collect` gives for the cells at the marked vertices, in order and each once.
fn gather(
    mesh: &Mesh,
    standings: &[Standing],
    is_marked: &[bool],
    collect: impl Fn(&mut Rings, usize, &mut Vec<[u32; 2]>) + Sync,
) -> Vec<[u32; 2]> {
    let pieces = parallel::map_ranges(standings.len(), |cells| {
        let (mut rings, mut found) = (Rings::default(), Vec::new());
        for cell in super::boundary::present(standings, cells) {
            if mesh
                .corners(Kind::Cell.at(cell))
                .any(|corner| is_marked[corner as usize])
            {
                collect(&mut rings, cell, &mut found);
            }
        }
        found.sort_unstable();
        found.dedup();
        found.shrink_to_fit();
        found
    });
    let mut all = pieces.concat();
    parallel::sort_by_key(&mut all, |&pair| pair);
    all.dedup();
    all
}

/// The edges from the marked vertices.
fn edges_at(mesh: &Mesh, standings: &[Standing], is_marked: &[bool]) -> Vec<[u32; 2]> {
    gather(mesh, standings, is_marked, |rings, cell, edges| {
        rings.for_each_edge(mesh, cell, |a, b| {
            edges.extend(
                [[a, b], [b, a]]
                    .into_iter()
                    .filter(|edge| is_marked[edge[0] as usize]),
            );
        });
    })
}

/// Each marked vertex with a tip of each of its cells, and with `u32::MAX` for a cell without one.
fn corner_uses(
    mesh: &Mesh,
    standings: &[Standing],
    is_marked: &[bool],
    is_tip: &[bool],
) -> Vec<[u32; 2]> {
    gather(mesh, standings, is_marked, |_, cell, uses| {
        let corners = || mesh.corners(Kind::Cell.at(cell));
        let tip = corners()
            .find(|&corner| is_tip[corner as usize])
            .unwrap_or(u32::MAX);
        uses.extend(
            corners()
                .filter(|&corner| is_marked[corner as usize])
                .map(|corner| [corner, tip]),
        );
    })
}

fn starting_at(pairs: &[[u32; 2]], first: u32) -> &[[u32; 2]] {
    let rest = &pairs[pairs.partition_point(|pair| pair[0] < first)..];
    &rest[..rest.partition_point(|pair| pair[0] == first)]
}
