//! The arrows of a figure: how a polygon runs, where faces point, and where a vertex belongs.

use super::Member;
use super::wire::{self, Edge};
use crate::finding::{Arrow, Role};
use crate::mesh::vector::{add, between, cross, dot, length, mean, scale, sub, unit};
use crate::mesh::{Form, Frame, Mesh, Point};
use crate::wording::round_factor;

/// More arrows than this would hide the drawing.
pub const MOST_ARROWS: usize = 24;

/// The length of an arrow that is plain to see, as a part of the subject's extent.
const PLAIN_LENGTH: f64 = 0.3;

/// An arrow on each edge of a small polygon whose fault lies within it, if they have directions.
pub fn along_edges(mesh: &Mesh, members: &[Member]) -> Vec<Arrow> {
    let Some([edges]) = members.first().map(|subject| &subject.wire.outlines[..]) else {
        return Vec::new();
    };
    let is_alone = (members[1..].iter())
        .all(|other| other.role != Role::Partner && other.entity != members[0].entity);
    if mesh.form == Form::UnsignedBoundary || !is_alone || !(3..=MOST_ARROWS).contains(&edges.len())
    {
        return Vec::new();
    }
    let arrow = |&edge: &Edge| {
        let [from, to] = wire::places(mesh, edge).filter(|[from, to]| from != to)?;
        // The middle of an edge is kept for its name.
        arrow(role_of(&[edge], members), [from, between(from, to, 0.75)])
    };
    edges.iter().filter_map(arrow).collect()
}

/// An arrow on each face of a solid, the way that its sign makes it point.
pub fn by_signs(mesh: &Mesh, members: &[Member]) -> Vec<Arrow> {
    on_faces(mesh, &members[0], 1.0, |edges| role_of(edges, members))
}

/// Arrows into a solid, or else round a polygon and round a few neighbours that run the other way.
pub fn inside_out(mesh: &Mesh, members: &[Member]) -> Vec<Arrow> {
    let (subject, frame) = (&members[0], members[0].frame(mesh));
    if !subject.is_solid() {
        let normal = |member: &Member| Some(plane(mesh, &frame, member.wire.outlines.first()?)?.1);
        let is_opposed = |other: &&Member| {
            (normal(subject).zip(normal(other))).is_some_and(|(a, b)| dot(a, b) < 0.0)
        };
        let polygons = [subject]
            .into_iter()
            .chain(members.iter().filter(is_opposed).take(3));
        return polygons
            .filter_map(|polygon| circuit(mesh, polygon))
            .collect();
    }
    // In a mesh that is mirrored as a whole, the odd cell is the right-handed one.
    let faces = (subject.wire.outlines.iter()).filter_map(|edges| plane(mesh, &frame, edges));
    let cones = faces.map(|(middle, normal)| dot(frame.local(middle), normal));
    on_faces(mesh, subject, -cones.sum::<f64>().signum(), |_| Role::Fault)
}

/// Arrows round a cell of a surface, and round the neighbours that run one of its edges as it does.
pub fn flipped(mesh: &Mesh, members: &[Member]) -> Vec<Arrow> {
    let own: Vec<Edge> = members[0].wire.edges().take(MOST_ARROWS).collect();
    let clashes = |other: &&Member| other.wire.edges().any(|edge| own.contains(&edge));
    let polygons = members.iter().filter(clashes).take(MOST_ARROWS);
    polygons
        .filter_map(|polygon| circuit(mesh, polygon))
        .collect()
}

/// An arrow from the first highlighted vertex to its place.
pub fn homeward(mesh: &Mesh, members: &[Member], home: Point) -> Vec<Arrow> {
    let fault = members.iter().find(|member| member.role == Role::Fault);
    let from = fault.and_then(|fault| wire::place(mesh, fault.wire.edges().next()?[0]));
    Vec::from_iter(from.and_then(|from| arrow(Role::Fault, [from, home])))
}

/// An arrow from each vertex towards where it belongs, and the round factor by which all are
/// lengthened so that they show.
pub fn corrections(shifts: &[[Point; 2]], extent: f64) -> (Vec<Arrow>, f64) {
    let size = |&[from, to]: &[Point; 2]| length(scale(sub(to, from), extent.recip()));
    let longest = shifts.iter().map(size).fold(0.0, f64::max);
    let shows = longest >= PLAIN_LENGTH / 4.0;
    let factor = if shows {
        1.0
    } else {
        round_factor(PLAIN_LENGTH / longest)
    };
    let telling = shifts.iter().filter(|shift| size(shift) > longest / 4.0);
    let arrows = telling
        .take(MOST_ARROWS)
        .filter_map(|&[from, to]| arrow(Role::Fault, [from, between(from, to, factor)]));
    (arrows.collect(), factor)
}

fn on_faces(mesh: &Mesh, solid: &Member, sign: f64, role: impl Fn(&[Edge]) -> Role) -> Vec<Arrow> {
    let frame = solid.frame(mesh);
    let centre = mean((solid.wire.edges()).filter_map(|[from, _]| wire::place(mesh, from)));
    let on_face = |edges: &Vec<Edge>| {
        let (middle, normal) = plane(mesh, &frame, edges)?;
        let step = scale(unit(normal), sign * PLAIN_LENGTH * frame.extent);
        // One that points inward ends on its face, so that none is lost inside the solid.
        let points_inward = dot(frame.step(centre?, middle), normal) * sign < 0.0;
        let ends = if points_inward {
            [sub(middle, step), middle]
        } else {
            [middle, add(middle, step)]
        };
        arrow(role(edges), ends)
    };
    let mut arrows: Vec<Arrow> = solid.wire.outlines.iter().filter_map(on_face).collect();
    if arrows.len() > MOST_ARROWS {
        arrows.retain(|arrow| arrow.role == Role::Fault);
        arrows.truncate(MOST_ARROWS);
    }
    arrows
}

/// The middle of a face, and its normal in `frame`, as long as twice its area.
fn plane(mesh: &Mesh, frame: &Frame, edges: &[Edge]) -> Option<(Point, Point)> {
    let ends = || edges.iter().filter_map(|&edge| wire::places(mesh, edge));
    let swept = ends().map(|[from, to]| cross(frame.local(from), frame.local(to)));
    Some((mean(ends().map(|[from, _]| from))?, swept.reduce(add)?))
}

/// An arrow that runs round inside a polygon, through its corners in their order.
fn circuit(mesh: &Mesh, polygon: &Member) -> Option<Arrow> {
    let edges = polygon
        .wire
        .outlines
        .first()
        .filter(|edges| edges.len() > 2)?;
    let corners = edges.iter().map(|&[from, _]| wire::place(mesh, from));
    let mut corners: Vec<Point> = corners.collect::<Option<_>>()?;
    let middle = mean(corners.iter().copied())?;
    corners.push(between(corners[corners.len() - 1], corners[0], 0.65));
    let role = match polygon.role {
        Role::Subject => Role::Fault,
        role => role,
    };
    let inset = |corner| between(middle, corner, 0.5);
    arrow(role, corners.into_iter().map(inset))
}

/// Whether an edge or face of the subject is one of the faults, whichever way it runs.
fn role_of(edges: &[Edge], members: &[Member]) -> Role {
    let is_among = |[a, b]: Edge| edges.contains(&[a, b]) || edges.contains(&[b, a]);
    let mut faults = (members.iter().filter(|member| member.role == Role::Fault)).take(MOST_ARROWS);
    let is_same = |fault: &Member| {
        fault.wire.edges().count() == edges.len()
            && fault.wire.edges().take(MOST_ARROWS).all(is_among)
    };
    if faults.any(is_same) {
        Role::Fault
    } else {
        Role::Subject
    }
}

fn arrow(role: Role, points: impl IntoIterator<Item = Point>) -> Option<Arrow> {
    let points = points
        .into_iter()
        .map(wire::finite)
        .collect::<Option<_>>()?;
    Some(Arrow { role, points })
}
