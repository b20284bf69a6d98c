//! A mesh under check: what the shared rules know of it, and how they name its parts.

use std::sync::OnceLock;

use super::Narrowing;
use super::repair::MidEdges;
use crate::figure::{Highlight, SceneBuilder, SceneCache};
use crate::finding::{Figure, Rule};
use crate::mesh::adjacency::{ConflictFilter, Conflicts, Side, Users};
use crate::mesh::quality::{self, Distribution};
use crate::mesh::whole::Boundary;
use crate::mesh::{Entity, Handedness, Health, Kind, Mesh, Origin, Shape};
use crate::options::Options;
use crate::parallel;
use crate::source::Span;
use crate::wording::{coordinates, list, plural};

/// A mesh together with its file.
pub struct MeshChecker<'a> {
    pub mesh: &'a mut Mesh,
    pub origin: &'a dyn Origin,
    pub options: &'a Options,
    /// The highest dimension of any cell.
    pub dimension: u8,
    /// Whether records are known to be lost, which may have used any entity.
    pub is_incomplete: bool,
    pub(super) narrowing: Narrowing,
    /// Whether the cells follow from a lattice, and the file lists no corners.
    pub(super) is_structured: bool,
    /// The order of mid-edge nodes in the cells of each shape, once a repair has asked for it.
    pub(super) mid_edges: [OnceLock<Option<MidEdges>>; Shape::COUNT],
    /// The sense of each cell, once they have been measured; `None` for a surface in space.
    pub(super) handedness: Option<Vec<Handedness>>,
    /// Where cells may be in conflict, until another cell is left out.
    pub(super) conflict_filter: Option<ConflictFilter>,
    pub(super) conflicts: Conflicts,
    pub(super) whole: super::whole::Notes,
    lowest_dimension: u8,
    scenes: SceneCache,
    users: Users,
    digits: OnceLock<usize>,
    quality: OnceLock<Vec<Distribution>>,
}

impl<'a> MeshChecker<'a> {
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
            narrowing: Narrowing::default(),
            is_structured: false,
            mid_edges: Default::default(),
            handedness: None,
            conflict_filter: None,
            conflicts: Conflicts::default(),
            whole: Default::default(),
            scenes: SceneCache::default(),
            is_incomplete: false,
            users: Users::default(),
            digits: OnceLock::new(),
            quality: OnceLock::new(),
        }
    }

    pub fn narrowed(self, narrowing: Narrowing) -> Self {
        Self { narrowing, ..self }
    }

    /// Whether the format has this rule. What a step reports without asking is dropped.
    pub fn applies(&self, rule: Rule) -> bool {
        self.narrowing.applies(rule)
    }

    /// The rule into which the format folds the faults in the shape of this cell, if any.
    pub(super) fn fold_of(&self, cell: usize) -> Option<Rule> {
        let (is_chosen, into) = self.narrowing.folded_cells?;
        let shape = self.mesh.shapes[cell];
        let fills_space = self.handedness.is_some() && shape.dimension() == self.dimension;
        is_chosen(shape, fills_space).then_some(into)
    }

    /// The figure of a fault in `subjects`, which may be broken, if figures are wanted.
    #[track_caller]
    pub fn figure(
        &self,
        subjects: impl IntoIterator<Item = Entity>,
        highlights: impl IntoIterator<Item = Highlight>,
    ) -> Option<Figure> {
        self.scene_builder()?.figure(subjects, highlights)
    }

    /// `None` unless figures are wanted.
    pub(super) fn scene_builder(&self) -> Option<SceneBuilder<'_>> {
        self.options.figures.then_some(SceneBuilder {
            mesh: self.mesh,
            origin: self.origin,
            dimension: self.dimension,
            users: &self.users,
            cache: &self.scenes,
        })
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
            Health::HasHoles,
            Health::Unmeasurable,
            Health::Broken,
        ][usize::from(worst)]
    }

    /// The edges at a vertex, the faces on an edge, or the cells on a face, broken ones too.
    pub fn users(&self, part: Entity) -> impl Iterator<Item = Entity> {
        self.users.of(self.mesh, part)
    }

    /// The quality of the cells, once the other rules have marked the faulty ones.
    pub(super) fn quality(&self) -> &[Distribution] {
        (self.quality).get_or_init(|| {
            quality::distributions(self.mesh, self.dimension, &self.options.quality)
        })
    }

    /// The most significant digits that any coordinate shows.
    pub fn digits(&self) -> usize {
        *self.digits.get_or_init(|| self.origin.digits())
    }

    /// "face 5"
    pub fn title(&self, entity: Entity) -> String {
        self.origin.title(entity)
    }

    /// "node 3 at (0, 1, 0)", or "vertex (0, 1, 0)" where its place is its name.
    pub(super) fn placed_title(&self, vertex: Entity) -> String {
        let title = self.title(vertex);
        match title.ends_with(')') {
            true => title,
            false => format!("{title} at {}", coordinates(self.mesh.points[vertex.index])),
        }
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

    /// Looks for conflicts between cells, unless that has been done or their sense is unknown.
    pub(super) fn filter_conflicts(&mut self) {
        let (Some(handedness), None) = (&self.handedness, &self.conflict_filter) else {
            return;
        };
        let is_whole = self.dimension == 3 && self.worst_health(Kind::Cell) < Health::Broken;
        let boundary = is_whole.then(|| Boundary::without_conflicts(self.mesh, handedness));
        self.whole.boundary = boundary.flatten();
        self.whole.uses_all_vertices =
            (self.whole.boundary.as_ref()).is_some_and(Boundary::spans_all_vertices);
        self.conflict_filter = Some(match self.whole.boundary {
            Some(_) => ConflictFilter::default(),
            None => ConflictFilter::find(self.mesh, self.dimension, handedness),
        });
    }

    pub(super) fn find_conflicts(&mut self) {
        self.filter_conflicts();
        if let (Some(handedness), Some(filter)) = (&self.handedness, self.conflict_filter.take()) {
            self.conflicts = filter.conflicts(self.mesh, handedness);
        }
    }

    /// Makes each entity of a kind no fitter than its parts.
    pub(super) fn inherit_health(&mut self, kind: Kind) {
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
    pub(super) fn mark_curved_edges(&mut self) {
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
