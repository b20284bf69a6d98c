//! Gathers what takes part in a fault, and makes a scene of it.

use super::wire::{self, Edge, Wire};
use super::{Highlight, Member, SceneBuilder, arrows, neighbours, tags};
use crate::finding::{Arrow, Body, Role, Scene};
use crate::mesh::adjacency::Side;
use crate::mesh::surface::Surface;
use crate::mesh::vector::between;
use crate::mesh::{Entity, Point};

const FACING: &str = "arrows show where the faces point";
const HOMEWARD: &str = "the arrow leads to where it would fit";
const RUNNING: &str = "arrows show the way round";

/// The straight pieces in which an edge is laid on a surface.
const GUIDE_PIECES: u8 = 8;

/// The members of a figure, gathered while there is room for their edges.
pub struct Cast<'a> {
    builder: &'a SceneBuilder<'a>,
    members: Vec<Member>,
    further: Vec<Member>,
    /// The highlights that are no part of the mesh.
    marks: Vec<Highlight>,
    remarks: Vec<String>,
    /// The number of edges that may still be taken.
    pub room: usize,
}

impl<'a> Cast<'a> {
    pub fn new(builder: &'a SceneBuilder<'a>, room: usize) -> Self {
        Self {
            builder,
            members: Vec::new(),
            further: Vec::new(),
            marks: Vec::new(),
            remarks: Vec::new(),
            room,
        }
    }

    pub fn add(&mut self, entity: Entity, role: Role) {
        let member = self.member(entity, role);
        self.members.extend(member);
    }

    pub fn add_highlight(&mut self, highlight: Highlight) {
        match highlight {
            Highlight::Entity(entity) | Highlight::Side(Side::Listed(entity)) => {
                self.add(entity, Role::Fault);
            }
            Highlight::Side(side) => self.members.push(Member {
                role: Role::Fault,
                entity: None,
                wire: Wire::through(&side.vertices(self.builder.mesh)),
            }),
            Highlight::Further(entity) => {
                let further = self.member(entity, Role::Further);
                self.further.extend(further);
            }
            mark => self.marks.push(mark),
        }
    }

    /// The scene with neighbours, names and arrows.
    pub fn into_full_scene(mut self) -> Option<Scene> {
        self.members.first()?;
        self.add_gap();
        let nearby = neighbours::of(self.builder, &self.members);
        self.members.extend(nearby);
        let (arrows, guide) = (self.arrows(), self.guide());
        let tags = tags::of(self.builder, &self.members);
        let mut scene = self.into_bare_scene()?;
        scene.bodies.extend(guide);
        scene.bodies.sort_by_key(|body| body.role);
        Some(Scene {
            arrows,
            tags,
            ..scene
        })
    }

    /// The scene with only what an export needs.
    pub fn into_bare_scene(self) -> Option<Scene> {
        let builder = self.builder;
        let members = self
            .members
            .iter()
            .chain(&self.further)
            .map(|member| member.body(builder));
        let places = self.marks.iter().filter_map(|mark| match mark {
            Highlight::Place(place) => Some(Body::of_lines(
                Role::Fault,
                vec![vec![wire::finite(*place)?]],
            )),
            _ => None,
        });
        let mut bodies: Vec<Body> = places.chain(members).collect();
        bodies.retain(|body| !body.outlines.is_empty());
        bodies.sort_by_key(|body| body.role);
        bodies.first().filter(|body| body.role <= Role::Fault)?;
        let is_cut_short = self.room == 0;
        let mut remarks = self.remarks;
        remarks.extend(is_cut_short.then(|| "it is too large to be shown whole".into()));
        Some(Scene {
            bodies,
            tags: Vec::new(),
            arrows: Vec::new(),
            remarks,
            overview: builder.overview(),
        })
    }

    fn member(&mut self, entity: Entity, role: Role) -> Option<Member> {
        let wire = Wire::of(self.builder.mesh, entity, &mut self.room);
        wire.edges().next()?;
        let entity = Some(entity);
        Some(Member { role, entity, wire })
    }

    fn faults(&self) -> impl Iterator<Item = Edge> {
        let faults = (self.members.iter()).filter(|member| member.role == Role::Fault);
        faults.flat_map(|member| member.wire.edges())
    }

    fn add_gap(&mut self) {
        if matches!(self.marks[..], [Highlight::LostCell]) {
            return self.add_lost_cell();
        }
        if !matches!(self.marks[..], [Highlight::Gap]) {
            return;
        }
        let rim: Vec<Edge> = self.faults().collect();
        let edges = match rim[..] {
            [[from, a], [to, b]] if from == a && to == b => vec![[from, to]],
            [_, _, _, ..] if self.members[0].is_solid() => rim,
            _ => return,
        };
        self.members.push(Member {
            role: Role::Gap,
            entity: None,
            wire: Wire::from(edges),
        });
    }

    /// The faces of a lost solid, or the ring of a lost polygon.
    fn add_lost_cell(&mut self) {
        let sides = (self.members.iter()).filter(|member| member.role == Role::Fault);
        let mut outlines: Vec<Vec<Edge>> = sides.map(|side| side.wire.edges().collect()).collect();
        if self.builder.dimension == 2 {
            outlines = vec![outlines.concat()];
        }
        self.members.push(Member {
            role: Role::Gap,
            entity: None,
            wire: Wire { outlines },
        });
    }

    /// Where a vertex belongs, or the edges of a small subject laid on the surface that it has left.
    fn guide(&self) -> Option<Body> {
        if let [Highlight::Home(home)] = self.marks[..] {
            return Some(Body::of_lines(Role::Guide, vec![vec![wire::finite(home)?]]));
        }
        let ([Highlight::Surface(surface)], wire) = (&self.marks[..], &self.members[0].wire) else {
            return None;
        };
        let laid = |edge: Edge| {
            let [from, to] = wire::places(self.builder.mesh, edge)?;
            let parts = (0..=GUIDE_PIECES).map(|at| f64::from(at) / f64::from(GUIDE_PIECES));
            let points = parts.map(|part| surface.nearest(between(from, to, part)));
            points.map(wire::finite).collect()
        };
        let lines = wire.edges().map(laid).take(arrows::MOST_ARROWS + 1);
        let lines: Vec<Vec<Point>> = lines.collect::<Option<_>>()?;
        (lines.len() <= arrows::MOST_ARROWS).then(|| Body::of_lines(Role::Guide, lines))
    }

    /// The arrows that the marks ask for, and a remark on what they mean.
    fn arrows(&mut self) -> Vec<Arrow> {
        let (mesh, members) = (self.builder.mesh, &self.members[..]);
        let is_solid = members[0].is_solid();
        let (arrows, meaning) = match self.marks.first() {
            Some(&Highlight::Surface(surface)) => return self.corrections(surface),
            Some(&Highlight::Home(home)) => (arrows::homeward(mesh, members, home), HOMEWARD),
            Some(Highlight::Flipped) => (arrows::flipped(mesh, members), RUNNING),
            Some(Highlight::LostCell) => return Vec::new(),
            Some(Highlight::Signs) if is_solid => (arrows::by_signs(mesh, members), FACING),
            Some(Highlight::InsideOut) if is_solid => (arrows::inside_out(mesh, members), FACING),
            Some(Highlight::InsideOut) => (arrows::inside_out(mesh, members), RUNNING),
            _ => (arrows::along_edges(mesh, members), RUNNING),
        };
        let remark = (!arrows.is_empty()).then(|| meaning.into());
        self.remarks.extend(remark);
        arrows
    }

    fn corrections(&mut self, surface: Surface) -> Vec<Arrow> {
        let mesh = self.builder.mesh;
        let strays = (self.faults()).filter_map(|[vertex, _]| wire::place(mesh, vertex));
        let shifts: Vec<_> = strays.map(|at| [at, surface.nearest(at)]).collect();
        let (arrows, factor) = arrows::corrections(&shifts, self.members[0].frame(mesh).extent);
        let mut remark = format!("arrows lead to the {}", surface.profile.name());
        if factor > 1.0 {
            remark += &format!(", and are drawn {factor} times too long");
        }
        self.remarks.extend((!arrows.is_empty()).then_some(remark));
        arrows
    }
}
