//! Writes solids as a standard file, with random names and in random order.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;

use crate::solids::{Lines, Solids, names};

pub struct Written {
    pub lines: Lines,
    /// The indices of the lines of the vertices, edges, faces and solids.
    pub blocks: [Range<usize>; 4],
}

pub fn write(solids: &Solids, rng: &mut Rng) -> Written {
    let (mut edges, mut faces) = (Numbering::default(), Numbering::default());
    let mut face_of = |corners: Vec<usize>| {
        let ends = |at: usize| vec![corners[at], corners[(at + 1) % corners.len()]];
        faces.index((0..corners.len()).map(|at| edges.index(ends(at))).collect())
    };
    let mut faces_of = |cell: &Vec<usize>| {
        solids
            .sides
            .iter()
            .map(|side| face_of(side.iter().map(|&corner| cell[corner]).collect()))
            .collect()
    };
    let cells: Vec<Vec<usize>> = solids.cells.iter().map(&mut faces_of).collect();

    let counts = [
        solids.points.len(),
        edges.lists.len(),
        faces.lists.len(),
        cells.len(),
    ];
    let names = counts.map(|count| names(count, rng));
    let mut records = vec![
        (0..counts[0])
            .map(|point| format!("{} {}", names[0][point], solids.coordinates(point)))
            .collect::<Vec<_>>(),
    ];
    for (kind, lists) in [(1, edges.lists), (2, faces.lists), (3, cells)] {
        let record = |(name, mut parts): (&usize, Vec<usize>)| {
            rng.shuffle(&mut parts);
            let length = if kind == 1 {
                String::new()
            } else {
                format!(" {}", parts.len())
            };
            parts
                .iter()
                .fold(format!("{name} 1{length}"), |line, &part| {
                    format!("{line} {}", names[kind - 1][part])
                })
        };
        records.push(names[kind].iter().zip(lists).map(record).collect());
    }

    let mut written = Written {
        lines: Lines::default(),
        blocks: Default::default(),
    };
    written.lines.add([
        "#VERSION: 2.1".into(),
        "#HEADER: 4".into(),
        counts.map(|count| count.to_string()).join(" "),
    ]);
    let mut order = [0, 1, 2, 3];
    rng.shuffle(&mut order);
    for kind in order {
        if rng.bool() {
            rng.shuffle(&mut records[kind]);
        }
        written.lines.add([format!(
            "#{}: {}",
            ["VERTEX", "EDGE", "FACE", "SOLID"][kind],
            counts[kind]
        )]);
        written.blocks[kind] = written.lines.add(records[kind].clone());
    }
    written.lines.add(["#END_OF_DATA:".into()]);
    written
}

/// Gives one index to lists with the same parts.
#[derive(Default)]
struct Numbering {
    lists: Vec<Vec<usize>>,
    indices: BTreeMap<Vec<usize>, usize>,
}

impl Numbering {
    fn index(&mut self, mut parts: Vec<usize>) -> usize {
        parts.sort();
        *self.indices.entry(parts.clone()).or_insert_with(|| {
            self.lists.push(parts);
            self.lists.len() - 1
        })
    }
}
