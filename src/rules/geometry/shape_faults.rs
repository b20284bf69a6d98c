//! The findings about one face or cell that has no size, crosses itself or is tangled.

use super::{SELF_INTERSECTING_POLYGON, TANGLED_CELL, ZERO_SIZE};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Rule, Sink};
use crate::mesh::adjacency::Side;
use crate::mesh::outline::{self, Outline};
use crate::mesh::sides::canonical;
use crate::mesh::vector::length;
use crate::mesh::{Entity, Frame, Health, Kind, Mesh};
use crate::rules::MeshChecker;
use crate::rules::narrowing::FOLDED;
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

    pub fn rule(self) -> Rule {
        match self {
            Self::ZeroSize(_) => ZERO_SIZE,
            Self::Crossing(..) => SELF_INTERSECTING_POLYGON,
            Self::Folded(_) | Self::Tangled(_) => TANGLED_CELL,
        }
    }

    /// What the size of something of this dimension is called.
    pub fn quantity(dimension: u8) -> &'static str {
        ["size", "length", "area", "volume"][usize::from(dimension)]
    }

    pub fn describe(self, checker: &MeshChecker<'_>, entity: Entity) -> Draft {
        match self {
            Self::ZeroSize(size) => zero_size(checker, entity, size),
            Self::Crossing(first, second) => {
                crossing(checker, entity, [first as usize, second as usize])
            }
            Self::Folded(vertex) => tangled(checker, entity, &[vertex as usize]),
            Self::Tangled(positions) => {
                let corners = checker.mesh.solid_corners(entity.index).unwrap_or_default();
                let turned = (0..8)
                    .filter(|at| positions >> at & 1 == 1)
                    .map(|at| corners[at] as usize);
                tangled(checker, entity, &turned.collect::<Vec<_>>())
            }
        }
    }

    /// The words for when most entities of a dimension have this fault.
    fn habit(self, checker: &MeshChecker<'_>, kind: Kind, dimension: u8) -> Habit {
        let fault = match self {
            Self::ZeroSize(_) => &format!("have no {}", Self::quantity(dimension)),
            Self::Crossing(..) => "cross themselves",
            Self::Folded(_) | Self::Tangled(_) => "are tangled",
        };
        Habit::new(checker.origin.noun(kind), format!("{{cases}} {fault}")).help(format!(
            "so many have one cause: look for coordinates that are lost or out of order, or for {} \
             that are counted from another start",
            plural(checker.origin.noun(Kind::Vertex))
        ))
    }
}

/// Reports the faults of some faces or cells, and leaves these out of later measures.
pub fn report(
    checker: &mut MeshChecker<'_>,
    kind: Kind,
    faults: &[(usize, Fault)],
    sink: &mut Sink,
) {
    if faults.is_empty() {
        return;
    }
    let mut records = [0; 4];
    for index in 0..checker.mesh.count(kind) {
        records[usize::from(dimension(checker.mesh, kind.at(index)))] += 1;
    }
    for &(index, fault) in faults {
        let entity = kind.at(index);
        let dimension = dimension(checker.mesh, entity);
        let describe = || fault.describe(checker, entity);
        match (kind == Kind::Cell)
            .then(|| checker.fold_of(index))
            .flatten()
        {
            Some(into) => sink.report_once(into, FOLDED, describe),
            None => {
                let habit = match kind {
                    Kind::Face => "face",
                    _ => Fault::quantity(dimension),
                };
                let records = records[usize::from(dimension)];
                sink.report_habit_among(fault.rule(), habit, records, || {
                    describe().habit(fault.habit(checker, kind, dimension))
                });
            }
        }
        checker.mesh.mark(entity, Health::Unmeasurable);
    }
}

fn dimension(mesh: &Mesh, entity: Entity) -> u8 {
    match entity.kind {
        Kind::Face => 2,
        _ => mesh.shapes[entity.index].dimension(),
    }
}

fn zero_size(checker: &MeshChecker<'_>, entity: Entity, size: f64) -> Draft {
    let dimension = dimension(checker.mesh, entity);
    let quantity = Fault::quantity(dimension);
    let power = if dimension == 3 { "cubed" } else { "squared" };
    let vertices: Vec<usize> = checker
        .mesh
        .vertices(entity)
        .into_iter()
        .map(|vertex| vertex as usize)
        .collect();
    let points = || vertices.iter().map(|&vertex| checker.mesh.points[vertex]);
    let frame = Frame::around(points());
    let place = if frame.extent == 0.0 {
        "in one place"
    } else if dimension == 2 || length(outline::widest_normal(&frame, points)) == 0.0 {
        "on one line"
    } else {
        "in one plane"
    };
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
