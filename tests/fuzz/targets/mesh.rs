//! The rules on a mesh as a whole. The input is a recipe: lattices of cells, and damage to them.
//!
//! Mutated text seldom stays a mesh, so the other targets rarely get this far.

#![no_main]

use std::fmt::Write;

/// The cells of one box of a lattice, by the corners of that box: a bit for each axis.
const CUTTINGS: [(&str, &[&[usize]]); 7] = [
    ("hex", &[&[4, 5, 7, 6, 0, 1, 3, 2]]),
    ("prism", &[&[4, 5, 7, 0, 1, 3], &[4, 7, 6, 0, 3, 2]]),
    (
        "pyr",
        &[&[7, 0, 1, 3, 2], &[7, 0, 4, 5, 1], &[7, 0, 2, 6, 4]],
    ),
    (
        "tet",
        &[
            &[0, 3, 1, 7],
            &[0, 1, 5, 7],
            &[0, 2, 3, 7],
            &[0, 6, 2, 7],
            &[0, 5, 4, 7],
            &[0, 4, 6, 7],
        ],
    ),
    ("quad", &[&[0, 1, 3, 2]]),
    ("tri", &[&[0, 1, 3], &[0, 3, 2]]),
    ("tri", &[&[0, 1, 3], &[0, 7, 1], &[1, 7, 3], &[3, 7, 0]]),
];

const MOST_CELLS: usize = 200;
const MOST_STEPS: usize = 24;

#[derive(Default)]
struct Mesh {
    points: Vec<[f64; 3]>,
    cells: Vec<(&'static str, Vec<usize>)>,
    /// The first point of the last lattice.
    last_lattice: usize,
}

impl Mesh {
    fn add_lattice(&mut self, cutting: usize, boxes: [usize; 3]) {
        let (word, cells) = CUTTINGS[cutting % CUTTINGS.len()];
        let [x, y, z] = boxes.map(|boxes| boxes % 3 + 2);
        self.last_lattice = self.points.len();
        for at in 0..x * y * z {
            let place = [at % x, at / x % y, at / x / y];
            self.points.push(place.map(|index| index as f64));
            let first = self.last_lattice + at;
            let point =
                |bits: &usize| first + (bits & 1) + (bits >> 1 & 1) * x + (bits >> 2) * x * y;
            if place[0] + 1 < x && place[1] + 1 < y && place[2] + 1 < z {
                (self.cells).extend(
                    cells
                        .iter()
                        .map(|cell| (word, cell.iter().map(point).collect())),
                );
            }
        }
    }

    fn change(&mut self, [action, a, b, c]: [u8; 4]) {
        let [first, second, axis] = [a, b, c].map(usize::from);
        let (point, cell) = (first % self.points.len(), first % self.cells.len());
        let corner = axis % self.cells[cell].1.len();
        // From next to nothing to the largest numbers, and exact eighths for cells that just touch.
        let amount = f64::from(b as i8) / 8.0
            * 10_f64.powi([0, 0, 0, 0, -4, -9, 3, 150, -150][axis / 3 % 9]);
        let (axis, lattice) = (axis % 3, self.last_lattice..);
        match action % 12 {
            0 if self.cells.len() < MOST_CELLS => {
                self.add_lattice(usize::from(action / 12), [first, second, axis])
            }
            1 => self.points[point][axis] += amount,
            2 => self.points[lattice]
                .iter_mut()
                .for_each(|point| point[axis] += amount),
            3 => self.points[lattice]
                .iter_mut()
                .for_each(|point| point[axis] *= amount),
            4 => self.points[lattice]
                .iter_mut()
                .for_each(|point| point[axis] += amount * point[first % 3]),
            5 => self
                .points
                .iter_mut()
                .for_each(|point| *point = point.map(|x| x * amount)),
            6 if self.cells.len() > 1 => drop(self.cells.remove(cell)),
            7 => self.cells.push(self.cells[cell].clone()),
            8 => self.cells[cell].1.swap(0, corner),
            9 => self.cells[cell].1[corner] = second % self.points.len(),
            10 => {
                let corner = &mut self.cells[cell].1[corner];
                self.points.push(self.points[*corner]);
                *corner = self.points.len() - 1;
            }
            _ => self.merge(),
        }
    }

    fn merge(&mut self) {
        for corner in self.cells.iter_mut().flat_map(|(_, cell)| cell) {
            let same = self
                .points
                .iter()
                .position(|point| *point == self.points[*corner]);
            *corner = same.unwrap_or(*corner);
        }
    }

    fn ucd(&self) -> Result<String, std::fmt::Error> {
        let mut text = format!("{} {} 0 0 0\n", self.points.len(), self.cells.len());
        for (id, [x, y, z]) in self.points.iter().enumerate() {
            writeln!(text, "{id} {x:e} {y:e} {z:e}")?;
        }
        for (id, (word, corners)) in self.cells.iter().enumerate() {
            write!(text, "{id} 1 {word}")?;
            corners
                .iter()
                .try_for_each(|corner| write!(text, " {corner}"))?;
            text.push('\n');
        }
        Ok(text)
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[cutting, x, y, z], steps)) = input.as_chunks().0.split_first() else {
        return;
    };
    let mut mesh = Mesh::default();
    mesh.add_lattice(cutting.into(), [x, y, z].map(usize::from));
    (steps.iter().take(MOST_STEPS)).for_each(|&step| mesh.change(step));
    meshvet_fuzz::check("ucd", "case.inp", mesh.ucd().expect("text").as_bytes());
});
