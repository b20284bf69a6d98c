//! The figure of a finding about a mesh.
//!
//! Its subjects may be broken and are not yet marked as such, so nothing here trusts an index.

mod neighbours;
mod overview;
mod tags;
mod wire;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::Survey;
use crate::finding::{Body, Figure, Overview, Role, Scene, Strand};
use crate::mesh::adjacency::Side;
use crate::mesh::{Entity, Form, Kind, Lists, Point};
use wire::Wire;

/// So many figures of a mesh get neighbours, which is more than a report has room to draw.
const MOST_WITH_NEIGHBOURS: usize = 10_000;

/// The edges that any figure may hold.
const ORDINARY_EDGES: usize = 1 << 10;

/// The edges that the larger figures of a mesh may hold together. Without this limit, many
/// findings about one huge face would cost the square of the file's size.
const EXTRA_EDGES: usize = 1 << 23;

const MOST_ARROWS: usize = 24;

/// What a figure draws attention to.
#[derive(Clone, Copy, Debug)]
pub enum Highlight {
    /// A loose end, an edge of an open rim, a face whose sign is wrong.
    Entity(Entity),
    /// A side that cells overlap or crowd at, or an edge of a cell that lists corners.
    Side(Side),
    /// Where two edges cross.
    Place(Point),
}

/// What the figures of one mesh share.
#[derive(Default)]
pub struct Figures {
    overview: OnceLock<Arc<Overview>>,
    cells_by_part: OnceLock<Lists>,
    made: AtomicUsize,
    extra_edges: AtomicUsize,
}

/// A body of a figure, while its vertices are still indices.
struct Member {
    role: Role,
    entity: Option<Entity>,
    wire: Wire,
}

/// Gathers the members of a figure while there is room for their edges.
struct Cast<'a> {
    survey: &'a Survey<'a>,
    members: Vec<Member>,
    places: Vec<Point>,
    room: usize,
    remark: Option<String>,
}

impl Survey<'_> {
    /// The figure of a fault in `subjects`, which may be broken, if figures are wanted.
    pub fn figure(
        &self,
        subjects: impl IntoIterator<Item = Entity>,
        highlights: impl IntoIterator<Item = Highlight>,
    ) -> Option<Figure> {
        if !self.options.figures {
            return None;
        }
        let spent = &self.figures.extra_edges;
        let room = ORDINARY_EDGES + EXTRA_EDGES.saturating_sub(spent.load(Relaxed));
        let mut cast = Cast::new(self, room);
        let roles = std::iter::once(Role::Subject).chain(std::iter::repeat(Role::Partner));
        for (subject, role) in subjects.into_iter().zip(roles) {
            cast.add_subject(subject, role);
        }
        highlights
            .into_iter()
            .for_each(|highlight| cast.add_highlight(highlight));
        spent.fetch_add((room - cast.room).saturating_sub(ORDINARY_EDGES), Relaxed);
        cast.add_gap();
        if self.figures.made.fetch_add(1, Relaxed) < MOST_WITH_NEIGHBOURS {
            let nearby = neighbours::of(self, &cast.members);
            cast.members.extend(nearby);
        }
        cast.into_scene().map(Figure::Mesh)
    }
}

impl<'a> Cast<'a> {
    fn new(survey: &'a Survey<'a>, room: usize) -> Self {
        Self {
            survey,
            members: Vec::new(),
            places: Vec::new(),
            room,
            remark: None,
        }
    }

    fn add_subject(&mut self, subject: Entity, role: Role) {
        let survey = self.survey;
        if subject.kind != Kind::Vertex || wire::place(survey.mesh, subject.index as u32).is_some()
        {
            return self.add(subject, role);
        }
        let title = survey.title(subject);
        self.remark = Some(format!(
            "{title} has no place; this is the rest of what uses it"
        ));
        for user in neighbours::at(survey, subject.index as u32) {
            self.add(user, role);
        }
    }

    fn add_highlight(&mut self, highlight: Highlight) {
        match highlight {
            Highlight::Entity(entity) | Highlight::Side(Side::Listed(entity)) => {
                self.add(entity, Role::Fault);
            }
            Highlight::Side(side) => self.members.push(Member {
                role: Role::Fault,
                entity: None,
                wire: Wire::through(&side.vertices(self.survey.mesh)),
            }),
            Highlight::Place(place) => self.places.extend(wire::finite(place)),
        }
    }

    fn add(&mut self, entity: Entity, role: Role) {
        let wire = Wire::of(self.survey.mesh, entity, &mut self.room);
        if self.room == 0 {
            self.remark = Some("it is too large to be shown whole".into());
        }
        if wire.edges().next().is_some() {
            let entity = Some(entity);
            self.members.push(Member { role, entity, wire });
        }
    }

    fn add_gap(&mut self) {
        let is_solid = |subject: &Member| subject.wire.outlines.len() > 1;
        let rim = self
            .members
            .iter()
            .filter(|member| member.role == Role::Fault && member.is_a(Kind::Edge));
        let rim: Vec<_> = rim.flat_map(|member| member.wire.edges()).collect();
        if rim.len() > 2 && self.members.first().is_some_and(is_solid) {
            self.members.push(Member {
                role: Role::Gap,
                entity: None,
                wire: Wire::from(rim),
            });
        }
    }

    fn into_scene(self) -> Option<Scene> {
        let survey = self.survey;
        let members = self.members.iter().map(|member| member.body(survey));
        let places = self.places.iter().map(|&place| body_at(place));
        let mut bodies: Vec<Body> = members
            .chain(places)
            .filter(|body| !body.outlines.is_empty())
            .collect();
        bodies.sort_by_key(|body| body.role);
        bodies.first().filter(|body| body.role <= Role::Fault)?;
        let sketch = || Arc::new(overview::of(survey.mesh, survey.dimension));
        Some(Scene {
            bodies,
            tags: tags::of(survey, &self.members),
            arrows: (self.members.first())
                .and_then(|subject| subject.arrows(survey))
                .unwrap_or_default(),
            remark: self.remark,
            overview: Arc::clone(survey.figures.overview.get_or_init(sketch)),
        })
    }
}

impl Member {
    fn is_a(&self, kind: Kind) -> bool {
        self.entity.is_some_and(|entity| entity.kind == kind)
    }

    fn body(&self, survey: &Survey<'_>) -> Body {
        let named = self.entity.filter(|_| self.role != Role::Neighbour);
        Body {
            role: self.role,
            title: named.map(|entity| survey.title(entity)).unwrap_or_default(),
            outlines: self.wire.joined(survey.mesh),
            corners: named
                .and_then(|entity| wire::solid_corners(survey.mesh, entity))
                .unwrap_or_default(),
        }
    }

    fn arrows(&self, survey: &Survey<'_>) -> Option<Vec<[Point; 2]>> {
        let [edges] = self.wire.outlines.as_slice() else {
            return None;
        };
        let has_directions = survey.mesh.form != Form::UnsignedBoundary;
        let arrows = edges
            .iter()
            .filter(|[from, to]| from != to)
            .filter_map(|&edge| wire::places(survey.mesh, edge));
        (has_directions && (3..=MOST_ARROWS).contains(&edges.len())).then(|| arrows.collect())
    }
}

fn body_at(place: Point) -> Body {
    let strand = Strand {
        points: vec![place],
        closed: false,
    };
    Body {
        role: Role::Fault,
        title: String::new(),
        outlines: vec![vec![strand]],
        corners: Vec::new(),
    }
}
