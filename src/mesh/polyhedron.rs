//! Whether a list of faces makes a polyhedron.

use super::{DisjointSets, Form, Lists, Part, Shape, directed, repeats};

/// What a list of faces makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sound,
    /// Sound, with several shells.
    HasHoles,
    RepeatedFace,
    /// The culprits are the edges that lie in an odd number of the faces.
    Open,
    /// The culprits are the edges that lie in more than two of the faces.
    OversharedEdge,
    /// The culprits are the vertices around which the faces form several fans.
    PinchedVertex,
    /// The culprits are the positions of the first face of each shell.
    Disconnected,
    /// The culprits are the numbers of vertices, edges and faces.
    Tunnel,
    /// The culprits are the numbers of triangles, quadrilaterals and other faces.
    WrongShape,
    /// The culprits are the positions of the faces whose signs are wrong.
    Misoriented,
}

/// An edge as one of the faces uses it.
#[derive(Clone, Copy)]
struct Use {
    /// Signed as the face runs within the solid.
    edge: Part,
    position: u32,
}

/// Judges polyhedra one after another, reusing its memory.
pub struct Judge<'a> {
    edges: &'a [[Part; 2]],
    faces: &'a Lists,
    form: Form,
    uses: Vec<Use>,
    /// A vertex, a face's position, and the end of an edge of that face which lies there.
    corners: Vec<(u32, u32, u32)>,
    shells: DisjointSets,
    fans: DisjointSets,
    /// What the last verdict is about.
    pub culprits: Vec<usize>,
}

impl<'a> Judge<'a> {
    pub fn new(edges: &'a [[Part; 2]], faces: &'a Lists, form: Form) -> Self {
        let (shells, fans) = Default::default();
        Self {
            edges,
            faces,
            form,
            uses: Vec::new(),
            corners: Vec::new(),
            shells,
            fans,
            culprits: Vec::new(),
        }
    }

    /// Judges faces that are sound polygons. Where the form has no signs, those of a sound
    /// polyhedron are set so that all its faces point outward, or all inward.
    #[inline]
    pub fn judge(&mut self, shape: Shape, parts: &mut [Part]) -> Verdict {
        if self.is_tetrahedron(parts) {
            Verdict::Sound
        } else {
            self.judge_any(shape, parts)
        }
    }

    /// Four triangles make one if each two share an edge of their own and run against each other on it.
    #[inline]
    fn is_tetrahedron(&self, parts: &mut [Part]) -> bool {
        let Ok(parts) = <&mut [Part; 4]>::try_from(parts) else {
            return false;
        };
        let mut triangles = [[0; 3]; 4];
        for (triangle, face) in triangles.iter_mut().zip(&*parts) {
            let &[a, b, c] = self.faces.get(face.index()) else {
                return false;
            };
            // The sign moves to the lowest bit, so that two uses of an edge differ by at most that.
            let key = |edge: Part| edge.turned_if(face.is_reversed()).0.rotate_left(1);
            *triangle = [key(a), key(b), key(c)];
        }
        let [a, b, c, d] = triangles;
        let (ab, ac, ad) = (
            Seam::between(a, b),
            Seam::between(a, c),
            Seam::between(a, d),
        );
        let (bc, bd, cd) = (
            Seam::between(b, c),
            Seam::between(b, d),
            Seam::between(c, d),
        );
        let meet_once = [ab, ac, ad, bc, bd, cd]
            .iter()
            .fold(true, |all, seam| all & (seam.edges == 1));
        let apart = (ab.edge != ac.edge)
            & (ab.edge != ad.edge)
            & (ac.edge != ad.edge)
            & (bc.edge != bd.edge);
        let orientable = (bc.clashes == ab.clashes ^ ac.clashes)
            & (bd.clashes == ab.clashes ^ ad.clashes)
            & (cd.clashes == ac.clashes ^ ad.clashes);
        let needs_turning = ab.clashes | ac.clashes | ad.clashes;
        if !(meet_once & apart & orientable) || self.form == Form::SignedBoundary && needs_turning {
            return false;
        }
        for (face, seam) in parts[1..].iter_mut().zip([ab, ac, ad]) {
            *face = face.turned_if(seam.clashes);
        }
        true
    }

    fn judge_any(&mut self, shape: Shape, parts: &mut [Part]) -> Verdict {
        // Asked first, since one large face listed many times would multiply the uses.
        if repeats::first_in(parts.iter().map(|face| face.index())).is_some() {
            return Verdict::RepeatedFace;
        }
        self.uses.clear();
        for (position, face) in (0..).zip(&*parts) {
            let edges = self.faces.get(face.index()).iter();
            self.uses.extend(edges.map(|edge| Use {
                edge: edge.turned_if(face.is_reversed()),
                position,
            }));
        }
        self.uses.sort_unstable_by_key(|found| found.edge.index());
        self.culprits.clear();

        let has_signs = self.form == Form::SignedBoundary;
        let is_free = has_signs && shape == Shape::Polyhedron;
        let edges = |fits: fn(usize) -> bool| {
            seams(&self.uses)
                .filter(move |uses| fits(uses.len()))
                .map(|uses| uses[0].edge.index())
        };
        if seams(&self.uses).any(|uses| uses.len() == 1 || is_free && uses.len() % 2 == 1) {
            self.culprits.extend(edges(|faces| faces % 2 == 1));
            return Verdict::Open;
        }
        if !is_free {
            self.culprits.extend(edges(|faces| faces > 2));
            if !self.culprits.is_empty() {
                return Verdict::OversharedEdge;
            }
        }
        let vertices = if is_free { 0 } else { self.count_vertices() };
        if !self.culprits.is_empty() {
            return Verdict::PinchedVertex;
        }

        self.shells.reset(parts.len());
        for uses in seams(&self.uses) {
            if let [a, b] = uses {
                self.shells
                    .join_signed(a.position as usize, b.position as usize, a.edge == b.edge);
            }
        }
        if has_signs {
            self.judge_signed(shape, parts)
        } else {
            self.judge_unsigned(vertices, parts)
        }
    }

    fn judge_signed(&mut self, shape: Shape, parts: &[Part]) -> Verdict {
        if let Some(due) = shape.face_counts() {
            let with_edges = |edges: usize| {
                parts
                    .iter()
                    .filter(|face| self.faces.get(face.index()).len() == edges)
                    .count()
            };
            let found = [with_edges(3), with_edges(4)];
            if found != due {
                self.culprits
                    .extend([found[0], found[1], parts.len() - found[0] - found[1]]);
                return Verdict::WrongShape;
            }
        }
        let is_balanced = |uses: &[Use]| {
            2 * uses.iter().filter(|found| found.edge.is_reversed()).count() == uses.len()
        };
        if !seams(&self.uses).all(is_balanced) {
            self.culprits = self.shells.minority();
            return Verdict::Misoriented;
        }
        if self.shells.roots().count() > 1 {
            Verdict::HasHoles
        } else {
            Verdict::Sound
        }
    }

    fn judge_unsigned(&mut self, vertices: usize, parts: &mut [Part]) -> Verdict {
        self.culprits.extend(self.shells.roots());
        if self.culprits.len() > 1 {
            return Verdict::Disconnected;
        }
        let edges = self.uses.len() / 2;
        if vertices + parts.len() != edges + 2 {
            self.culprits = vec![vertices, edges, parts.len()];
            return Verdict::Tunnel;
        }
        for (position, face) in parts.iter_mut().enumerate() {
            *face = face.turned_if(self.shells.signed_root(position).1);
        }
        Verdict::Sound
    }

    /// Counts the vertices of a surface whose edges each lie in two faces, and notes the pinched ones.
    fn count_vertices(&mut self) -> usize {
        self.corners.clear();
        for (number, found) in (0_u32..).zip(&self.uses) {
            let ends = directed(self.edges, Part::new(found.edge.index(), false));
            let first_end = number & !1;
            self.corners.extend([
                (ends[0], found.position, first_end),
                (ends[1], found.position, first_end + 1),
            ]);
        }
        self.corners.sort_unstable();
        // Each face joins the two edge ends at its corner; what hangs together is one fan.
        self.fans.reset(self.uses.len());
        for corner in self.corners.chunks_exact(2) {
            self.fans.join(corner[0].2 as usize, corner[1].2 as usize);
        }
        let mut vertices = 0;
        for around in self.corners.chunk_by(|a, b| a.0 == b.0) {
            let fan = self.fans.root(around[0].2 as usize);
            if around
                .iter()
                .any(|corner| self.fans.root(corner.2 as usize) != fan)
            {
                self.culprits.push(around[0].0 as usize);
            }
            vertices += 1;
        }
        vertices
    }
}

/// The uses of each edge.
fn seams(uses: &[Use]) -> impl Iterator<Item = &[Use]> {
    uses.chunk_by(|a, b| a.edge.index() == b.edge.index())
}

/// What two triangles share.
#[derive(Clone, Copy)]
struct Seam {
    edges: u32,
    edge: u32,
    /// Whether both run the same way along it.
    clashes: bool,
}

impl Seam {
    #[inline(always)]
    fn between(first: [u32; 3], second: [u32; 3]) -> Self {
        let mut seam = Self {
            edges: 0,
            edge: 0,
            clashes: false,
        };
        for edge in first {
            let difference = (edge ^ second[0])
                .min(edge ^ second[1])
                .min(edge ^ second[2]);
            seam.edges += u32::from(difference <= 1);
            seam.edge |= (edge >> 1) * u32::from(difference <= 1);
            seam.clashes |= difference == 0;
        }
        seam
    }
}
