//! A mesh under examination, and the order in which the shared rules run on it.

use std::sync::OnceLock;

use super::figure::Figures;
use super::{geometry, names, topology};
use crate::finding::Sink;
use crate::formats::Options;
use crate::mesh::adjacency::{self, Side, Suspects};
use crate::mesh::{Entity, Health, Kind, Lists, Mesh, Origin, PerKind};
use crate::parallel;
use crate::source::Span;
use crate::wording::{list, plural};

/// A mesh together with its file.
pub struct Survey<'a> {
    pub mesh: &'a mut Mesh,
    pub origin: &'a dyn Origin,
    pub options: &'a Options,
    /// The highest dimension of any cell.
    pub dimension: u8,
    pub figures: Figures,
    /// Whether records are known to be lost, which may have used any entity.
    pub is_incomplete: bool,
    lowest_dimension: u8,
    users: PerKind<OnceLock<Lists>>,
    digits: OnceLock<usize>,
}

impl<'a> Survey<'a> {
    pub fn new(mesh: &'a mut Mesh, origin: &'a dyn Origin, options: &'a Options) -> Self {
        let dimensions = mesh.shapes.iter().map(|shape| shape.dimension());
        let (lowest_dimension, dimension) =
            dimensions.fold((3, 0), |(low, high), next| (next.min(low), next.max(high)));
        Self {
            mesh,
            origin,
            options,
            dimension,
            lowest_dimension,
            figures: Figures::default(),
            is_incomplete: false,
            users: PerKind::default(),
            digits: OnceLock::new(),
        }
    }

    /// Runs every shared rule. Each marks what it reports, and later ones leave that out.
    pub fn check(&mut self, sink: &mut Sink) {
        self.check_cells(sink);
        self.side_by_side(
            self.mesh.points.len(),
            sink,
            |sink| names::unused::check(self, sink),
            |sink| geometry::vertices::check_coincident(self, sink),
        );
    }

    /// Runs the shared rules but those on unused and coincident vertices, which a structured mesh may have.
    pub fn check_cells(&mut self, sink: &mut Sink) {
        geometry::vertices::check_finite(self, sink);

        self.inherit_health(Kind::Edge);
        topology::repeated_part::check_edges(self, sink);
        self.mark_curved_edges();

        self.inherit_health(Kind::Face);
        topology::polygons::check(self, Kind::Face, sink);
        geometry::faces::check(self, sink);

        self.inherit_health(Kind::Cell);
        topology::repeated_part::check_corners(self, sink);
        topology::polygons::check(self, Kind::Cell, sink);
        topology::polyhedra::check(self, sink);
        let handedness = geometry::cells::check(self, sink);

        let find_suspects = |survey: &Self| {
            let handedness = handedness.as_ref()?;
            Some(Suspects::find(survey.mesh, survey.dimension, handedness))
        };
        let mut suspects = find_suspects(self);
        // Twins crowd every side that they share, so without a suspect there is no need to look.
        let may_have_twins = suspects
            .as_ref()
            .is_none_or(|suspects| !suspects.is_empty())
            || self.has_unsound(Kind::Cell);
        topology::boundary_cells::check_attached(self, sink);
        if topology::duplicates::check(self, may_have_twins, sink) {
            suspects = find_suspects(self);
        }
        if let (Some(handedness), Some(suspects)) = (&handedness, suspects) {
            let crowds = suspects.crowds(self.mesh);
            topology::overshared::check(self, &crowds, sink);
            self.side_by_side(
                crowds.sides.len(),
                sink,
                |sink| geometry::overlap::check(self, &crowds, sink),
                |sink| {
                    let is_overlapping = geometry::overlap::overlapping_cells(self.mesh, &crowds);
                    geometry::inverted::check(self, handedness, is_overlapping.as_deref(), sink)
                },
            );
        }
    }

    /// Whether some cells have a lower dimension than others.
    pub fn has_boundary_cells(&self) -> bool {
        self.lowest_dimension < self.dimension
    }

    /// Whether any entity of a kind is less than sound.
    pub fn has_unsound(&self, kind: Kind) -> bool {
        self.worst_health(kind) > Health::Sound
    }

    pub fn worst_health(&self, kind: Kind) -> Health {
        let worst = self.mesh.health[kind]
            .iter()
            .fold(0, |worst, &health| worst.max(health as u8));
        [
            Health::Sound,
            Health::Hollow,
            Health::Unmeasurable,
            Health::Broken,
        ][usize::from(worst)]
    }

    /// The edges at a vertex, the faces on an edge, or the cells on a face, broken ones too.
    pub fn users(&self, part: Entity) -> impl Iterator<Item = Entity> {
        let kind = Kind::ALL[(part.kind as usize + 1).min(Kind::Cell as usize)];
        let users =
            self.users[part.kind].get_or_init(|| adjacency::users(self.mesh, part.kind, kind));
        users
            .get(part.index)
            .iter()
            .map(move |user| kind.at(user.index()))
    }

    /// The most significant digits that any coordinate shows.
    pub fn digits(&self) -> usize {
        *self.digits.get_or_init(|| self.origin.digits())
    }

    /// "face 5"
    pub fn title(&self, entity: Entity) -> String {
        format!(
            "{} {}",
            self.origin.noun(entity.kind),
            self.origin.name(entity)
        )
    }

    /// "vertex 3", "vertices 3 and 5"
    pub fn titles(&self, kind: Kind, indices: impl IntoIterator<Item = usize>) -> String {
        let indices: Vec<usize> = indices.into_iter().collect();
        let noun = self.origin.noun(kind);
        let names = list(
            indices
                .iter()
                .map(|&index| Name(self.origin, kind.at(index))),
        );
        format!(
            "{} {names}",
            if indices.len() == 1 {
                noun.to_owned()
            } else {
                plural(noun)
            }
        )
    }

    /// "face 5", "the side through nodes 1, 2 and 3"
    pub fn side_title(&self, side: Side) -> String {
        match side {
            Side::Listed(entity) => self.title(entity),
            Side::Corners(_) => format!(
                "the side through {}",
                self.titles(
                    Kind::Vertex,
                    side.vertices(self.mesh)
                        .into_iter()
                        .map(|vertex| vertex as usize)
                )
            ),
        }
    }

    /// The token with which a cell lists a side, or else its whole record.
    pub fn side_span(&self, cell: Entity, side: Side) -> Span {
        let position = self
            .mesh
            .parts(cell)
            .iter()
            .position(|part| side == Side::Listed(self.mesh.part_kind(cell).at(part.index())));
        position.map_or_else(
            || self.origin.record(cell),
            |position| self.origin.part(cell, position),
        )
    }

    /// A vertex's record with its name as the label.
    pub fn vertex_label(&self, vertex: usize) -> (Span, String) {
        (
            self.origin.record(Kind::Vertex.at(vertex)),
            self.title(Kind::Vertex.at(vertex)),
        )
    }

    /// Runs two checks, at once if they deal with enough entities, and keeps their findings in order.
    fn side_by_side(
        &self,
        entities: usize,
        sink: &mut Sink,
        first: impl FnOnce(&mut Sink) + Send,
        second: impl FnOnce(&mut Sink) + Send,
    ) {
        // Figures draw on one budget, which must not go to whichever thread is quicker.
        if self.options.figures {
            first(sink);
            return second(sink);
        }
        let (mut earlier, mut later) = (sink.fork(), sink.fork());
        parallel::join(entities, || first(&mut earlier), || second(&mut later));
        sink.absorb(earlier);
        sink.absorb(later);
    }

    fn inherit_health(&mut self, kind: Kind) {
        if !Kind::ALL
            .into_iter()
            .any(|parts| parts < kind && self.has_unsound(parts))
        {
            return;
        }
        let mesh = &*self.mesh;
        let inherited = |entity: Entity| {
            let (own, health) = (mesh.health_of(entity), &mesh.health[mesh.part_kind(entity)]);
            mesh.parts(entity)
                .iter()
                .map(|part| health.get(part.index()).copied().unwrap_or(Health::Broken))
                .fold(own, Health::max)
        };
        let pieces = parallel::map_ranges(mesh.count(kind), |range| {
            range
                .map(|index| inherited(kind.at(index)))
                .collect::<Vec<_>>()
        });
        self.mesh.health[kind] = pieces.concat();
    }

    /// One curved face is enough to bend an edge.
    fn mark_curved_edges(&mut self) {
        let Mesh {
            faces,
            health,
            surface_faces,
            ..
        } = &mut *self.mesh;
        let curved = surface_faces.iter().filter(|(_, curved)| *curved);
        for edge in curved.flat_map(|(face, _)| faces.get(*face as usize)) {
            if let Some(health) = health[Kind::Edge].get_mut(edge.index()) {
                *health = Health::Unmeasurable.max(*health);
            }
        }
    }
}

/// Looks a name up only if it is shown.
struct Name<'a>(&'a dyn Origin, Entity);

impl std::fmt::Display for Name<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0.name(self.1))
    }
}
