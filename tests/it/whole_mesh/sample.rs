//! Small meshes to plant faults in, and their text as UCD and as a standard file.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;

use crate::solids::Solids;

pub type Point = [f64; 3];

/// The cuttings of [`Solids::block`].
pub const HEXAHEDRA: usize = 0;
pub const PRISMS: usize = 1;
pub const TETRAHEDRA: usize = 2;

#[derive(Clone, Default)]
pub struct Sample {
    pub points: Vec<Point>,
    pub cells: Vec<(&'static str, Vec<usize>)>,
    /// The corners of each side of a solid.
    sides: &'static [&'static [usize]],
}

impl Sample {
    /// Unit cubes.
    pub fn block(cubes: [usize; 3], cutting: usize) -> Self {
        let Solids {
            points,
            word,
            cells,
            sides,
        } = Solids::block(cubes, cutting);
        let cells = cells.into_iter().map(|cell| (word, cell)).collect();
        Self {
            points,
            cells,
            sides,
        }
    }

    /// Unit squares in the plane z = 0, whole or halved.
    pub fn plate([x, y]: [usize; 2], word: &'static str) -> Self {
        let block = Self::block([x, y, 1], if word == "quad" { HEXAHEDRA } else { PRISMS });
        let bottom = |(_, cell): (_, Vec<usize>)| (word, cell[cell.len() / 2..].to_vec());
        let cells = block.cells.into_iter().map(bottom).collect();
        Self {
            points: block.points,
            cells,
            sides: &[],
        }
    }

    /// The faces that only one of the solids has.
    pub fn hull(self) -> Self {
        let mut faces = BTreeMap::<_, Vec<Vec<usize>>>::new();
        for face in self.cells.iter().flat_map(|(_, cell)| self.faces(cell)) {
            faces.entry(sorted(&face)).or_default().push(face);
        }
        let free = faces.into_values().filter(|uses| uses.len() == 1).flatten();
        let cells = free
            .map(|face| (["tri", "quad"][face.len() - 3], face))
            .collect();
        Self {
            points: self.points,
            cells,
            sides: &[],
        }
    }

    pub fn bent(mut self, bend: impl Fn(Point) -> Point) -> Self {
        self.points = self.points.into_iter().map(bend).collect();
        self
    }

    pub fn placed(self, scale: f64, shift: Point) -> Self {
        self.bent(|point| [0, 1, 2].map(|axis| point[axis] * scale + shift[axis]))
    }

    pub fn with_vertex_moved(self, from: Point, to: Point) -> Self {
        self.bent(|point| if point == from { to } else { point })
    }

    /// Both meshes, each on its own vertices.
    pub fn beside(mut self, other: Self) -> Self {
        let first = self.points.len();
        self.points.extend(other.points);
        let shifted =
            |(word, cell): (_, Vec<usize>)| (word, cell.iter().map(|at| at + first).collect());
        self.cells.extend(other.cells.into_iter().map(shifted));
        self
    }

    /// With one vertex at each place.
    pub fn merged(mut self) -> Self {
        for corner in self.cells.iter_mut().flat_map(|(_, cell)| cell) {
            let same = |point: &Point| *point == self.points[*corner];
            *corner = self.points.iter().position(same).unwrap();
        }
        self
    }

    /// Each cell on vertices of its own.
    pub fn exploded(mut self) -> Self {
        for corner in self.cells.iter_mut().flat_map(|(_, cell)| cell) {
            self.points.push(self.points[*corner]);
            *corner = self.points.len() - 1;
        }
        self
    }

    /// Without the cell whose centre lies nearest a place.
    pub fn without(mut self, place: Point) -> Self {
        self.cells.remove(self.cell_at(place));
        self
    }

    pub fn flipped(mut self, place: Point) -> Self {
        let cell = self.cell_at(place);
        self.cells[cell].1[1..].reverse();
        self
    }

    /// Turned, scaled by up to 1e30 either way, moved up to a thousand units, and renumbered.
    pub fn disguised(self, rng: &mut Rng) -> Self {
        let angles = [0; 3].map(|_| (rng.f64() * 7.0).sin_cos());
        let scale = 10_f64.powf(60.0 * rng.f64() - 30.0);
        let shift = [0; 3].map(|_| (rng.f64() - 0.5) * 10_f64.powi(rng.i32(0..=3)) * scale);
        let turn = |mut point: Point| {
            for (sine, cosine) in angles {
                let [x, y, z] = point;
                point = [z, cosine * x - sine * y, sine * x + cosine * y];
            }
            point
        };
        let mut sample = self.bent(turn).placed(scale, shift);
        let mut order = Vec::from_iter(0..sample.points.len());
        rng.shuffle(&mut order);
        rng.shuffle(&mut sample.cells);
        for (old, point) in sample.points.clone().into_iter().enumerate() {
            sample.points[order[old]] = point;
        }
        for corner in sample.cells.iter_mut().flat_map(|(_, cell)| cell) {
            *corner = order[*corner];
        }
        sample
    }

    pub fn ucd(&self) -> String {
        let (count, mut text) = self.vertex_lines();
        for (id, (word, cell)) in (1..).zip(&self.cells) {
            writeln!(text, "{id} 1 {word} {}", names(cell)).unwrap();
        }
        format!("{count} {} 0 0 0\n{text}", self.cells.len())
    }

    /// Only for solids.
    pub fn standard(&self) -> Option<String> {
        self.sides.first()?;
        let (mut edges, mut faces) = (BTreeMap::new(), BTreeMap::new());
        let number = |known: &mut BTreeMap<Vec<usize>, usize>, parts: &[usize]| {
            let next = known.len();
            *known.entry(sorted(parts)).or_insert(next)
        };
        let mut solids = String::new();
        for (id, (_, cell)) in (1..).zip(&self.cells) {
            let own = self.faces(cell).map(|ring| {
                let ends = |at: usize| [ring[at], ring[(at + 1) % ring.len()]];
                let rim = Vec::from_iter((0..ring.len()).map(|at| number(&mut edges, &ends(at))));
                number(&mut faces, &rim)
            });
            writeln!(
                solids,
                "{id} 1 {} {}",
                self.sides.len(),
                names(&Vec::from_iter(own))
            )
            .unwrap();
        }
        let ((count, vertices), cells) = (self.vertex_lines(), self.cells.len());
        let mut text = format!(
            "#VERSION: 2.1\n#HEADER: 4\n{count} {0} {1} {cells}\n#VERTEX: {count}\n{vertices}#EDGE: {0}\n",
            edges.len(),
            faces.len()
        );
        for (ends, edge) in &edges {
            writeln!(text, "{} 1 {}", edge + 1, names(ends)).unwrap();
        }
        writeln!(text, "#FACE: {}", faces.len()).unwrap();
        for (rim, face) in &faces {
            writeln!(text, "{} 1 {} {}", face + 1, rim.len(), names(rim)).unwrap();
        }
        Some(format!("{text}#SOLID: {cells}\n{solids}#END_OF_DATA:\n"))
    }

    fn faces(&self, cell: &[usize]) -> impl Iterator<Item = Vec<usize>> {
        (self.sides.iter()).map(|side| side.iter().map(|&at| cell[at]).collect())
    }

    fn cell_at(&self, place: Point) -> usize {
        let distance = |&cell: &usize| {
            let corners = &self.cells[cell].1;
            let offset = |axis: usize| {
                corners
                    .iter()
                    .map(|&at| self.points[at][axis] - place[axis])
                    .sum::<f64>()
            };
            (0..3)
                .map(|axis| offset(axis).powi(2))
                .sum::<f64>()
                .to_bits()
        };
        (0..self.cells.len()).min_by_key(distance).unwrap()
    }

    /// The number and the lines of the vertices that are in use.
    fn vertex_lines(&self) -> (usize, String) {
        let mut used = sorted(&Vec::from_iter(
            self.cells.iter().flat_map(|(_, cell)| cell.clone()),
        ));
        used.dedup();
        let line = |&at: &usize| {
            let [x, y, z] = self.points[at];
            format!("{} {x:.16e} {y:.16e} {z:.16e}\n", at + 1)
        };
        (used.len(), used.iter().map(line).collect())
    }
}

fn sorted(items: &[usize]) -> Vec<usize> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items
}

fn names(indices: &[usize]) -> String {
    Vec::from_iter(indices.iter().map(|index| (index + 1).to_string())).join(" ")
}
