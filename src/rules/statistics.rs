//! The figures of a mesh that the rules have been through.

use super::MeshChecker;
use crate::mesh::quality::Distribution;
use crate::mesh::statistics::{Bin, Group, MeshStats, Quality, WorstCell};
use crate::mesh::vector::{self, length, sub};
use crate::mesh::whole::{self, Rings, Space};
use crate::mesh::{Health, Kind, Mesh, Part, Point, Shape};
use crate::parallel;
use crate::wording::shorten;

/// A name from a file, and the indices of the cells that bear it.
pub type NamedCells<'a> = (&'a [u8], Vec<u32>);

impl MeshChecker<'_> {
    pub fn statistics(&self, groups: Vec<NamedCells<'_>>) -> MeshStats {
        let (mesh, dimension) = (&*self.mesh, self.dimension);
        let space = Space::new(&mesh.points, 0.0);
        let cells = || (0..mesh.shapes.len()).filter(|&cell| is_whole(mesh, cell));
        let mut by_shape = [(Shape::Point, 0); Shape::COUNT];
        for shape in cells().map(|cell| mesh.apparent_shape(cell)) {
            by_shape[shape as usize] = (shape, by_shape[shape as usize].1 + 1);
        }
        let occurring = by_shape.into_iter().filter(|&(_, cells)| cells > 0);
        let name = |shape| {
            if shape == Shape::Segment {
                "line"
            } else {
                Shape::name(shape)
            }
        };
        let mut stats = MeshStats {
            vertices: mesh.points.len() as u64,
            cells: occurring
                .map(|(shape, cells)| (name(shape), cells))
                .collect(),
            broken_cells: (mesh.shapes.len() - cells().count()) as u64,
            bounds: bounds(mesh),
            dimension,
            size: size(mesh, &space, dimension, mesh.shapes.len(), |cell| cell),
            groups: groups
                .iter()
                .map(|named| group(mesh, &space, named))
                .collect(),
            quality: self
                .quality()
                .iter()
                .map(|found| self.summed_up(found))
                .collect(),
            ..MeshStats::default()
        };
        if dimension > 0 {
            let (boundary, parts) = whole::free_sides_and_parts(mesh, dimension);
            let sides = boundary.corners.iter().map(|ring| ring_size(&space, ring));
            (stats.parts, stats.boundary_sides) = (parts.count as u64, boundary.len() as u64);
            stats.boundary_size = unscaled(
                &space,
                sides.filter(|size| size.is_finite()).sum(),
                dimension - 1,
            );
        }
        stats
    }

    fn summed_up(&self, found: &Distribution) -> Quality {
        let (bounds, worst) = (found.measure.bounds(), Kind::Cell.at(found.worst));
        let bin = |(at, &cells): (usize, &u64)| Bin {
            from: at.checked_sub(1).map(|before| bounds[before]),
            to: bounds.get(at).copied(),
            cells,
        };
        Quality {
            shape: found.shape.name(),
            measure: found.measure.name(),
            cells: found.cells,
            min: found.min,
            max: found.max,
            mean: found.sum / found.cells as f64,
            limit: found.measure.limit(&self.options.quality),
            past_limit: found.past_limit,
            worst: WorstCell {
                noun: self.origin.noun(Kind::Cell),
                name: shorten(self.origin.name(worst).as_bytes()),
                path: Default::default(),
                position: None,
                record: self.origin.record(worst),
            },
            histogram: found.bins.iter().enumerate().map(bin).collect(),
        }
    }
}

fn is_whole(mesh: &Mesh, cell: usize) -> bool {
    mesh.health[Kind::Cell][cell] != Health::Broken
}

fn bounds(mesh: &Mesh) -> Option<[Point; 2]> {
    let placed = std::iter::zip(&mesh.points, &mesh.health[Kind::Vertex]);
    let mut points = placed
        .filter(|(_, health)| health.is_measurable())
        .map(|(&point, _)| point)
        .peekable();
    points.peek().is_some().then(|| vector::bounds(points))
}

fn group(mesh: &Mesh, space: &Space<'_>, (name, cells): &NamedCells<'_>) -> Group {
    let dimensions = cells
        .iter()
        .map(|&cell| mesh.shapes[cell as usize].dimension());
    let dimension = dimensions.max().unwrap_or_default();
    Group {
        name: shorten(name),
        dimension,
        cells: cells.len() as u64,
        size: size(mesh, space, dimension, cells.len(), |at| cells[at] as usize),
    }
}

/// The size of those among `count` cells that have a dimension. `cell` gives the index of each.
fn size(
    mesh: &Mesh,
    space: &Space<'_>,
    dimension: u8,
    count: usize,
    cell: impl Fn(usize) -> usize + Sync,
) -> f64 {
    let is_placed = |vertex: u32| mesh.health[Kind::Vertex][vertex as usize].is_measurable();
    let pieces = parallel::map_ranges(count, |range| {
        let mut rings = Rings::default();
        let cells = range.map(&cell).filter(|&cell| {
            mesh.shapes[cell].dimension() == dimension
                && is_whole(mesh, cell)
                && mesh.corners(Kind::Cell.at(cell)).all(is_placed)
        });
        let sizes = cells.map(|cell| match dimension {
            3 => whole::volume(mesh, space, &mut rings, cell).abs(),
            2 => length(whole::swept_area(mesh, space, &mut rings, cell)),
            _ => ring_size(space, mesh.shaping_parts(cell)),
        });
        sizes.sum::<f64>()
    });
    unscaled(space, pieces.into_iter().sum(), dimension)
}

/// The area of a polygon, or the length between two corners.
fn ring_size(space: &Space<'_>, ring: &[Part]) -> f64 {
    match ring {
        [] | [_] => 0.0,
        [from, to] => length(sub(space.point(to.0), space.point(from.0))),
        _ => length(whole::area(space, ring)),
    }
}

fn unscaled(space: &Space<'_>, size: f64, dimension: u8) -> f64 {
    // Adding zero takes the sign off an empty sum.
    (0..dimension).fold(size, |size, _| space.unscaled(size)) + 0.0
}
