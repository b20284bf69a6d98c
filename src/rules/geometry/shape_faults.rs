//! The findings about one face or cell that has no size, crosses itself or is tangled.

use super::{SELF_INTERSECTING_POLYGON, TANGLED_CELL, ZERO_SIZE};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::adjacency::Side;
use crate::mesh::outline::{self, Outline};
use crate::mesh::sides::canonical;
use crate::mesh::{Entity, Health, Kind};
use crate::rules::MeshChecker;
use crate::wording::{measure, plural};

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// The size as a part of the extent to the power of the dimension.
    ZeroSize(f64),
    /// The positions of two edges.
    Crossing(u32, u32),
    /// The vertex at which a quadrilateral folds back.
    Folded(u32),
    /// A bit for each of a solid's corners that turns against the others.
    Tangled(u8),
}

impl Fault {
    /// The normal of a polygon, or its fault.
    #[inline]
    pub fn in_polygon(verdict: outline::Verdict) -> Result<crate::mesh::Point, Self> {
        match verdict {
            outline::Verdict::Sound(normal) => Ok(normal),
            outline::Verdict::Flat(area) => Err(Self::ZeroSize(area)),
            outline::Verdict::Crossing(first, second) => {
                Err(Self::Crossing(first as u32, second as u32))
            }
        }
    }

    pub fn report(self, checker: &mut MeshChecker<'_>, entity: Entity, sink: &mut Sink) {
        match self {
            Self::ZeroSize(size) => sink.report(ZERO_SIZE, || zero_size(checker, entity, size)),
            Self::Crossing(first, second) => sink.report(SELF_INTERSECTING_POLYGON, || {
                crossing(checker, entity, [first as usize, second as usize])
            }),
            Self::Folded(vertex) => sink.report(TANGLED_CELL, || {
                tangled(checker, entity, &[vertex as usize])
            }),
            Self::Tangled(positions) => sink.report(TANGLED_CELL, || {
                let corners = checker.mesh.solid_corners(entity.index).unwrap_or_default();
                let turned = (0..8)
                    .filter(|at| positions >> at & 1 == 1)
                    .map(|at| corners[at] as usize);
                tangled(checker, entity, &turned.collect::<Vec<_>>())
            }),
        }
        checker.mesh.mark(entity, Health::Unmeasurable);
    }
}

fn zero_size(checker: &MeshChecker<'_>, entity: Entity, size: f64) -> Draft {
    let dimension = if entity.kind == Kind::Face {
        2
    } else {
        checker.mesh.shapes[entity.index].dimension()
    };
    let (quantity, place, power) = match dimension {
        3 => ("volume", "in one plane", "cubed"),
        2 => ("area", "on one line", "squared"),
        _ => ("length", "in one place", ""),
    };
    let vertices: Vec<usize> = checker
        .mesh
        .vertices(entity)
        .into_iter()
        .map(|vertex| vertex as usize)
        .collect();
    let cause = if vertices.len() <= 8 {
        format!(
            ": {} lie {place}",
            checker.titles(Kind::Vertex, vertices.iter().copied())
        )
    } else {
        String::new()
    };
    let measured = match size {
        0.0 => String::new(),
        _ => format!(
            "its {quantity} is {} of its extent {power}; the tolerance is {}",
            measure(size),
            measure(checker.options.tolerances.zero_size)
        ),
    };
    Draft::new(
        checker.origin.record(entity),
        format!("{} has no {quantity}{cause}", checker.title(entity)),
    )
    .label(measured)
    .related_all(vertices.iter().map(|&vertex| checker.vertex_label(vertex)))
    .help(format!(
        "look for a wrong coordinate or a wrong {}; otherwise remove it",
        checker.origin.noun(checker.mesh.part_kind(entity))
    ))
    .figure(
        checker.figure(
            [entity],
            vertices
                .iter()
                .map(|&vertex| Highlight::Entity(Kind::Vertex.at(vertex))),
        ),
    )
}

fn crossing(checker: &MeshChecker<'_>, polygon: Entity, positions: [usize; 2]) -> Draft {
    let mesh = &*checker.mesh;
    let mut outline = Outline::new(mesh);
    let edges = positions.map(|position| outline.load(mesh, polygon).edges[position]);
    let [a, b] = edges.map(|ends| ends.map(|vertex| mesh.points[vertex as usize]));
    let place = outline::meeting_point(a, b);

    let lists_edges = mesh.part_kind(polygon) == Kind::Edge;
    let side = |at: usize| {
        if lists_edges {
            Side::Listed(mesh.part(polygon, positions[at]))
        } else {
            Side::Corners(canonical(&edges[at]).0)
        }
    };
    let message = format!(
        "{} crosses itself: {} cuts {}",
        checker.title(polygon),
        checker.side_title(side(0)),
        checker.side_title(side(1))
    );
    let vertices = plural(checker.origin.noun(Kind::Vertex));
    let help = if lists_edges {
        format!("look for a wrong coordinate, or for {vertices} joined in the wrong order")
    } else {
        format!("list the {vertices} in order round the rim; swapping the last two often does it")
    };
    Draft::new(checker.origin.record(polygon), message)
        .label(format!(
            "they cross at about ({})",
            place.map(measure).join(", ")
        ))
        .related_all(
            edges
                .as_flattened()
                .iter()
                .map(|&vertex| checker.vertex_label(vertex as usize)),
        )
        .help(help)
        .figure(checker.figure(
            [polygon],
            [
                Highlight::Side(side(0)),
                Highlight::Side(side(1)),
                Highlight::Place(place),
            ],
        ))
}

fn tangled(checker: &MeshChecker<'_>, cell: Entity, turned: &[usize]) -> Draft {
    let shape = checker.mesh.shapes[cell.index].name();
    let corners = checker.titles(Kind::Vertex, turned.iter().copied());
    let message = format!(
        "{} is tangled: the {shape} is inside out at {corners}, but not at its other corners",
        checker.title(cell)
    );
    let noun = checker.origin.noun(Kind::Vertex);
    Draft::new(checker.origin.record(cell), message)
        .label("its Jacobian changes sign")
        .related_all(turned.iter().map(|&vertex| checker.vertex_label(vertex)))
        .help(format!(
            "look for two {} in the wrong order, or for one that lies too far in",
            plural(noun)
        ))
        .figure(checker.figure([cell], tangle(checker, cell, turned)))
}

/// The corners that are inside out, and the edges along which the Jacobian changes sign.
fn tangle(checker: &MeshChecker<'_>, cell: Entity, turned: &[usize]) -> Vec<Highlight> {
    let (mesh, shape) = (&*checker.mesh, checker.mesh.shapes[cell.index]);
    let mut edges = if shape.dimension() == 3 {
        let corners = mesh.solid_corners(cell.index).unwrap_or_default();
        let once = shape.edges().filter(|[from, to]| from < to);
        once.map(|ends| ends.map(|at| corners[at])).collect()
    } else {
        Outline::new(mesh).load(mesh, cell).edges.clone()
    };
    let is_turned = |vertex: u32| turned.contains(&(vertex as usize));
    edges.retain(|&[from, to]| is_turned(from) != is_turned(to));
    let corners = (turned.iter()).map(|&vertex| Highlight::Entity(Kind::Vertex.at(vertex)));
    let sides = (edges.iter()).map(|ends| Highlight::Side(Side::Corners(canonical(ends).0)));
    corners.chain(sides).collect()
}
