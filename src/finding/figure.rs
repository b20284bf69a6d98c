//! What a picture of a finding needs, as plain data that names no format.

use std::sync::Arc;

/// The data for a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// The course of a measured channel.
    Plot(Plot),
    /// A piece of a mesh.
    Mesh(Scene),
}

/// A channel with the claim that it contradicts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plot {
    /// The channel's name and unit.
    pub title: String,
    /// A few hundred samples that keep the channel's outline, in order.
    pub samples: Vec<Sample>,
    /// What the limit that the header sets is called, and its value.
    pub stated: Option<(String, f64)>,
    /// The sample that contradicts the header.
    pub offender: Option<Sample>,
}

/// One value of a channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Its place in the channel, from 1.
    pub number: u64,
    /// Its value after scaling.
    pub value: f64,
}

/// The faulty piece of a mesh with its surroundings. Coordinates are the file's, and all finite.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// What there is to see, in the order of [`Role`].
    pub bodies: Vec<Body>,
    /// The file's names for a few dozen things in it, the most telling first.
    pub tags: Vec<Tag>,
    /// Directions that take part in the fault.
    pub arrows: Vec<Arrow>,
    /// What the arrows mean, and what the scene lacks, such as a vertex without a finite place.
    pub remarks: Vec<String>,
    /// The whole mesh. All scenes of one mesh share it.
    pub overview: Arc<Overview>,
}

/// Why something is in a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// What the finding is about.
    Subject,
    /// Another entity that takes part, such as the cell that the subject overlaps.
    Partner,
    /// The very place of the fault: a loose end, an edge of a rim, a crossing.
    Fault,
    /// A further entity that the same fault takes in. It is exported, but would crowd a drawing.
    Further,
    /// What an open subject lacks: the line between its loose ends, or the area inside its rim.
    Gap,
    /// The subject as it would lie on the plane or surface that it has left.
    Guide,
    /// Something nearby.
    Neighbour,
}

/// A vertex, edge, face or cell, as far as its records can be followed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// Why it is there.
    pub role: Role,
    /// What the file calls it, such as "face 5". Empty for a neighbour and for what has no record.
    pub title: String,
    /// One for each face of a solid; anything else has one in all.
    pub outlines: Vec<Outline>,
    /// The corners of a solid that lists them; otherwise empty.
    ///
    /// Unless it is inside out, a prism or hexahedron has its top counter-clockwise from above and
    /// then the corners below, a pyramid its apex and then its base counter-clockwise from there,
    /// and a tetrahedron its first three corners clockwise from its last.
    pub corners: Vec<[f64; 3]>,
}

/// The strands that some edges join into: one closed strand for a sound face without holes.
pub type Outline = Vec<Strand>;

/// A point, or a line through several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Strand {
    /// The points in order; never none.
    pub points: Vec<[f64; 3]>,
    /// Whether an edge leads from the last back to the first.
    pub closed: bool,
}

/// The way that an edge runs, a face points, or a vertex should move.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arrow {
    /// The role of what it belongs to.
    pub role: Role,
    /// Two or more, from its tail to its head.
    pub points: Vec<[f64; 3]>,
}

/// The name of something in a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tag {
    /// The middle of what is named.
    pub place: [f64; 3],
    /// The role of what is named, or of the body that it is a part of.
    pub role: Role,
    /// 0 for a vertex, 1 for an edge, 2 for a face, 3 for a cell.
    pub rank: u8,
    /// The file's word for its kind.
    pub noun: &'static str,
    /// The file's name or number for it.
    pub name: String,
}

/// A rough sketch of a whole mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overview {
    /// About a thousand lines at most. One without length stands for a vertex.
    pub lines: Vec<[[f64; 3]; 2]>,
    /// The lowest and the highest corner of the box around all vertices.
    pub bounds: [[f64; 3]; 2],
}

impl Body {
    /// Open lines or single points that are no part of the mesh.
    pub(crate) fn of_lines(role: Role, lines: Vec<Vec<[f64; 3]>>) -> Self {
        let strand = |points| Strand {
            points,
            closed: false,
        };
        Self {
            role,
            title: String::new(),
            outlines: vec![lines.into_iter().map(strand).collect()],
            corners: Vec::new(),
        }
    }

    /// The points of all its strands. A solid gives a corner once for each face.
    pub fn points(&self) -> impl Iterator<Item = [f64; 3]> + Clone {
        let strands = self.outlines.iter().flatten();
        strands.flat_map(|strand| strand.points.iter().copied())
    }
}

impl Strand {
    /// The ends of each of its edges. A lone point is an edge without length.
    pub fn edges(&self) -> impl Iterator<Item = [[f64; 3]; 2]> {
        let points = &self.points;
        let is_ring = self.closed || points.len() == 1;
        let count = points.len().saturating_sub(usize::from(!is_ring));
        (0..count).map(|at| [points[at], points[(at + 1) % points.len()]])
    }
}
