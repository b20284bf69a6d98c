//! Gathers what takes part in a fault, and makes a scene of it.

use std::sync::Arc;

use super::wire::{self, Wire};
use super::{Highlight, Member, arrows, neighbours, overview, tags};
use crate::finding::{Arrow, Body, Role, Scene, Strand};
use crate::mesh::adjacency::Side;
use crate::mesh::{Entity, Kind, Point};
use crate::rules::Survey;

/// The members of a figure, gathered while there is room for their edges.
pub struct Cast<'a> {
    survey: &'a Survey<'a>,
    members: Vec<Member>,
    /// The highlights that are no part of the mesh.
    marks: Vec<Highlight>,
    remarks: Vec<String>,
    /// The number of edges that may still be taken.
    pub room: usize,
}

impl<'a> Cast<'a> {
    pub fn new(survey: &'a Survey<'a>, room: usize) -> Self {
        Self {
            survey,
            members: Vec::new(),
            marks: Vec::new(),
            remarks: Vec::new(),
            room,
        }
    }

    pub fn add_subject(&mut self, subject: Entity, role: Role) {
        let (survey, vertex) = (self.survey, subject.index as u32);
        if subject.kind != Kind::Vertex || wire::place(survey.mesh, vertex).is_some() {
            return self.add(subject, role);
        }
        let title = survey.title(subject);
        let remark = format!("{title} has no place; this is the rest of what uses it");
        self.remarks.push(remark);
        for user in neighbours::at(survey, vertex) {
            self.add(user, role);
        }
    }

    pub fn add_highlight(&mut self, highlight: Highlight) {
        match highlight {
            Highlight::Entity(entity) | Highlight::Side(Side::Listed(entity)) => {
                self.add(entity, Role::Fault);
            }
            Highlight::Side(side) => self.members.push(Member {
                role: Role::Fault,
                entity: None,
                wire: Wire::through(&side.vertices(self.survey.mesh)),
            }),
            Highlight::Stray { vertex, .. } => {
                self.add(Kind::Vertex.at(vertex), Role::Fault);
                self.marks.push(highlight);
            }
            Highlight::Place(_) | Highlight::Signs | Highlight::InsideOut => {
                self.marks.push(highlight);
            }
        }
    }

    /// The scene with neighbours, names and arrows.
    pub fn into_full_scene(mut self) -> Option<Scene> {
        self.members.first()?;
        self.add_gap();
        let nearby = neighbours::of(self.survey, &self.members);
        self.members.extend(nearby);
        Some(Scene {
            arrows: self.arrows(),
            tags: tags::of(self.survey, &self.members),
            ..self.into_bare_scene()?
        })
    }

    /// The scene with only what an export needs.
    pub fn into_bare_scene(self) -> Option<Scene> {
        let survey = self.survey;
        let members = self.members.iter().map(|member| member.body(survey));
        let places = self.marks.iter().filter_map(|mark| match mark {
            Highlight::Place(place) => wire::finite(*place).map(body_at),
            _ => None,
        });
        let mut bodies: Vec<Body> = members.chain(places).collect();
        bodies.retain(|body| !body.outlines.is_empty());
        bodies.sort_by_key(|body| body.role);
        bodies.first().filter(|body| body.role <= Role::Fault)?;
        let sketch = || Arc::new(overview::of(survey.mesh, survey.dimension));
        let is_cut_short = self.room == 0;
        let mut remarks = self.remarks;
        remarks.extend(is_cut_short.then(|| "it is too large to be shown whole".into()));
        Some(Scene {
            bodies,
            tags: Vec::new(),
            arrows: Vec::new(),
            remarks,
            overview: Arc::clone(survey.figures.overview.get_or_init(sketch)),
        })
    }

    fn add(&mut self, entity: Entity, role: Role) {
        let wire = Wire::of(self.survey.mesh, entity, &mut self.room);
        if wire.edges().next().is_some() {
            let entity = Some(entity);
            self.members.push(Member { role, entity, wire });
        }
    }

    fn add_gap(&mut self) {
        let is_rim = |member: &&Member| member.role == Role::Fault && member.is_a(Kind::Edge);
        let rim = self.members.iter().filter(is_rim);
        let rim: Vec<_> = rim.flat_map(|member| member.wire.edges()).collect();
        if rim.len() > 2 && self.members[0].is_solid() {
            self.members.push(Member {
                role: Role::Gap,
                entity: None,
                wire: Wire::from(rim),
            });
        }
    }

    /// The arrows that the marks ask for, and a remark on what they mean.
    fn arrows(&mut self) -> Vec<Arrow> {
        let (mesh, members) = (&*self.survey.mesh, &self.members[..]);
        let is_solid = members[0].is_solid();
        let (arrows, meaning) = match self.marks.first() {
            Some(Highlight::Stray { .. }) => return self.corrections(),
            Some(Highlight::Signs) if is_solid => (arrows::by_signs(mesh, members), FACING),
            Some(Highlight::InsideOut) if is_solid => (arrows::inside_out(mesh, members), FACING),
            Some(Highlight::InsideOut) => (arrows::inside_out(mesh, members), RUNNING),
            _ => (arrows::along_edges(mesh, members), RUNNING),
        };
        let remark = (!arrows.is_empty()).then(|| meaning.into());
        self.remarks.extend(remark);
        arrows
    }

    fn corrections(&mut self) -> Vec<Arrow> {
        let mesh = &*self.survey.mesh;
        let shifts = self.marks.iter().filter_map(|mark| match *mark {
            Highlight::Stray { vertex, home } => Some([wire::place(mesh, vertex as u32)?, home]),
            _ => None,
        });
        let extent = self.members[0].frame(mesh).extent;
        let (arrows, factor) = arrows::corrections(&shifts.collect::<Vec<_>>(), extent);
        let mut remark = String::from("an arrow leads to where its start should lie");
        if factor > 1.0 {
            remark += &format!(", and is drawn {factor} times too long");
        }
        self.remarks.extend((!arrows.is_empty()).then_some(remark));
        arrows
    }
}

const FACING: &str = "arrows show where the faces point";
const RUNNING: &str = "arrows show which way it runs";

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
