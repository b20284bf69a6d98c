//! As much of a scene as a drawing can show.

use super::camera::View;
use crate::finding::{Arrow, Body, Outline, Role, Scene, Strand, Tag};
use crate::mesh::vector::{length, sub};
use crate::mesh::{Frame, Point};

/// A scene with more edges than this, besides its neighbours', is cut down.
const MOST_EDGES: usize = 1500;

/// The edges that a close-up of a fault shows.
const CLOSE_UP_EDGES: usize = 24;

#[derive(Clone)]
pub struct Stage {
    /// In the order of their roles.
    pub pieces: Vec<Piece>,
    pub arrows: Vec<Arrow>,
    pub tags: Vec<Tag>,
    pub remarks: Vec<String>,
}

/// A body, or some of it.
#[derive(Clone)]
pub struct Piece {
    pub role: Role,
    pub outlines: Vec<Outline>,
}

impl Stage {
    pub fn of(scene: &Scene) -> Self {
        let whole = |body: &Body| Piece {
            role: body.role,
            outlines: body.outlines.clone(),
        };
        let drawn = (scene.bodies.iter()).filter(|body| body.role != Role::Further);
        let mut stage = Self {
            pieces: drawn.map(whole).collect(),
            arrows: scene.arrows.clone(),
            tags: scene.tags.clone(),
            remarks: scene.remarks.clone(),
        };
        if stage.edges(|role| role != Role::Neighbour).count() > MOST_EDGES {
            return stage.cut_down();
        }
        if !has_extent(stage.points(|_| true)) {
            // A vertex that nothing uses has no neighbours but the mesh as a whole.
            let lines = scene.overview.lines.iter().copied();
            stage.pieces.push(Piece::of_edges(Role::Neighbour, lines));
        }
        stage
    }

    pub fn edges(&self, wanted: fn(Role) -> bool) -> impl Iterator<Item = [Point; 2]> {
        let pieces = self.pieces.iter().filter(move |piece| wanted(piece.role));
        pieces.flat_map(Piece::edges)
    }

    pub fn points(&self, wanted: fn(Role) -> bool) -> impl Iterator<Item = Point> {
        self.edges(wanted).flatten()
    }

    /// The points that must be in the drawing: the neighbours' only if the rest has no size.
    pub fn focus(&self) -> impl Iterator<Item = Point> {
        // A gap may lead far out of a close-up.
        let main = |role| !matches!(role, Role::Neighbour | Role::Gap);
        let has_size = has_extent(self.points(main));
        let bodies = self.points(if has_size { main } else { |_| true });
        bodies.chain(self.shafts().flatten())
    }

    /// The straight pieces of the arrows that are no neighbour's.
    pub fn shafts(&self) -> impl Iterator<Item = [Point; 2]> {
        let arrows = (self.arrows.iter()).filter(|arrow| arrow.role != Role::Neighbour);
        arrows.flat_map(|arrow| arrow.points.windows(2).map(|ends| [ends[0], ends[1]]))
    }

    /// The subject, if it is one solid.
    pub fn solid(&self) -> Option<&Piece> {
        let mut subjects = (self.pieces.iter()).filter(|piece| piece.role == Role::Subject);
        let first = subjects.next().filter(|piece| piece.outlines.len() > 1);
        first.filter(|_| subjects.next().is_none())
    }

    /// The first point of the fault, or else of the subject.
    pub fn spot(&self) -> Point {
        let faults = self.points(|role| role == Role::Fault);
        let mut points = faults.chain(self.points(|_| true));
        points.next().unwrap_or_default()
    }

    /// Whether the subjects are polygons in one plane.
    pub fn is_flat(&self) -> bool {
        let mut subjects = (self.pieces.iter()).filter(|piece| piece.role <= Role::Partner);
        subjects.all(|piece| piece.outlines.len() == 1) && View::facing(|| self.focus()).is_some()
    }

    /// Keeps the edges nearest to the fault.
    fn cut_down(mut self) -> Self {
        let has_fault = self.pieces.iter().any(|piece| piece.role == Role::Fault);
        let most = if has_fault {
            CLOSE_UP_EDGES
        } else {
            MOST_EDGES
        };
        let (spot, frame) = (self.spot(), Frame::around(self.focus()));
        let distance = |ends: [Point; 2]| {
            let [a, b] = ends.map(|end| length(sub(frame.local(end), frame.local(spot))));
            a.min(b)
        };
        let nearest = |role: Role, most: usize, limit: f64| {
            let pieces = self.pieces.iter().filter(|piece| piece.role == role);
            let edges = pieces.flat_map(Piece::edges);
            let mut near: Vec<_> = edges.map(|ends| (distance(ends), ends)).collect();
            near.retain(|(distance, _)| *distance <= limit);
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            near.truncate(most);
            near
        };
        let limit = nearest(Role::Subject, most, f64::INFINITY)
            .last()
            .map_or(f64::INFINITY, |(distance, _)| *distance);
        let piece = |role: Role| {
            let edges = nearest(role, most, limit).into_iter();
            Piece::of_edges(role, edges.map(|(_, ends)| ends))
        };
        let roles = [
            Role::Subject,
            Role::Partner,
            Role::Fault,
            Role::Gap,
            Role::Neighbour,
        ];
        let pieces = roles.into_iter().map(piece);
        self.pieces = pieces
            .filter(|piece| piece.edges().next().is_some())
            .collect();
        let remark = "a close-up; the whole has too many edges to draw";
        self.remarks.push(remark.into());
        self
    }
}

impl Piece {
    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.outlines.iter().flatten().flat_map(Strand::edges)
    }

    fn of_edges(role: Role, edges: impl Iterator<Item = [Point; 2]>) -> Self {
        let strand = |ends: [Point; 2]| Strand {
            points: ends.into(),
            closed: false,
        };
        Self {
            role,
            outlines: vec![edges.map(strand).collect()],
        }
    }
}

fn has_extent(points: impl Iterator<Item = Point>) -> bool {
    Frame::around(points).extent > 0.0
}
