//! Random sound meshes of bricks, prisms and tetrahedra, and what a test may do to their text.

use fastrand::Rng;

/// A block of cubes that are each cut up alike. Corners stand in the order of AVS.
#[derive(Clone)]
pub struct Solids {
    pub points: Vec<[f64; 3]>,
    pub word: &'static str,
    pub cells: Vec<Vec<usize>>,
    /// The corners of each side of a cell.
    pub sides: &'static [&'static [usize]],
}

type Cutting = (
    &'static str,
    &'static [&'static [usize]],
    &'static [&'static [usize]],
);

/// The corners of a cube are numbered by their bits: 1 for x, 2 for y and 4 for z.
const CUTTINGS: [Cutting; 3] = [
    (
        "hex",
        &[&[4, 5, 7, 6, 0, 1, 3, 2]],
        &[
            &[0, 1, 2, 3],
            &[4, 7, 6, 5],
            &[0, 4, 5, 1],
            &[1, 5, 6, 2],
            &[2, 6, 7, 3],
            &[3, 7, 4, 0],
        ],
    ),
    (
        "prism",
        &[&[4, 5, 7, 0, 1, 3], &[4, 7, 6, 0, 3, 2]],
        &[
            &[0, 1, 2],
            &[3, 5, 4],
            &[0, 3, 4, 1],
            &[1, 4, 5, 2],
            &[2, 5, 3, 0],
        ],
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
        &[&[0, 1, 2], &[0, 3, 1], &[1, 3, 2], &[0, 2, 3]],
    ),
];

impl Solids {
    /// Sheared, scaled by up to a billion either way, and moved up to a million sizes away.
    pub fn random(rng: &mut Rng) -> Self {
        let cubes = [0; 3].map(|_| rng.usize(2..4));
        let mut solids = Self::block(cubes, rng.usize(..CUTTINGS.len()));
        let (shear, scale) = (rng.f64() - 0.5, 10_f64.powi(rng.i32(-9..=9)));
        let shift = [0; 3].map(|_| (rng.f64() - 0.5) * 10_f64.powi(rng.i32(0..=6)));
        for point in &mut solids.points {
            point[0] += shear * point[2];
            *point = [0, 1, 2].map(|axis| (point[axis] + shift[axis]) * scale);
        }
        solids
    }

    pub fn block(cubes: [usize; 3], cutting: usize) -> Self {
        let (word, parts, sides) = CUTTINGS[cutting];
        let grid = |[x, y, z]: [usize; 3]| {
            (0..x * y * z).map(move |at| [at % x, at / x % y, at / (x * y)])
        };
        let index = |[x, y, z]: [usize; 3]| x + (cubes[0] + 1) * (y + (cubes[1] + 1) * z);
        let cut = |cube: [usize; 3]| {
            let corner =
                move |&bits: &usize| index([0, 1, 2].map(|axis| cube[axis] + (bits >> axis & 1)));
            parts
                .iter()
                .map(move |part| part.iter().map(corner).collect())
        };
        let points = grid(cubes.map(|count| count + 1))
            .map(|point| point.map(|at| at as f64))
            .collect();
        Self {
            points,
            word,
            cells: grid(cubes).flat_map(cut).collect(),
            sides,
        }
    }

    pub fn coordinates(&self, point: usize) -> String {
        self.points[point]
            .map(|value| format!("{value:e}"))
            .join(" ")
    }
}

/// Distinct positive names: in order, shuffled, or shuffled and far apart.
pub fn names(count: usize, rng: &mut Rng) -> Vec<usize> {
    let (style, mut names) = (rng.u8(..3), Vec::from_iter(1..=count));
    if style > 0 {
        rng.shuffle(&mut names);
    }
    names
        .iter()
        .map(|name| name * if style == 2 { 1013 } else { 1 })
        .collect()
}

/// The lines of a file, of which a test changes one.
#[derive(Clone, Default)]
pub struct Lines(pub Vec<String>);

impl Lines {
    pub fn text(&self) -> String {
        self.0.join("\n") + "\n"
    }

    /// Changes the fields of the line with this index, and gives its number.
    pub fn edit(&mut self, line: usize, change: impl FnOnce(&mut Vec<String>)) -> u64 {
        let mut fields = self.0[line].split(' ').map(String::from).collect();
        change(&mut fields);
        self.0[line] = fields.join(" ");
        line as u64 + 1
    }

    /// Adds lines, and gives their indices.
    pub fn add(&mut self, lines: impl IntoIterator<Item = String>) -> std::ops::Range<usize> {
        let start = self.0.len();
        self.0.extend(lines);
        start..self.0.len()
    }
}

/// What a slip of the hand or of a program leaves in place of a number.
pub fn garbled(rng: &mut Rng) -> String {
    ["1O", "***", "2.5.1", "7x", "1,5"][rng.usize(..5)].into()
}

/// The same text as editors and other systems save it, where that must change no finding.
pub fn harmless_variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("leading blanks", text.replace('\n', "\n  ").into()),
        ("no final line end", text.trim_end().into()),
        ("DOS end of file", format!("{text}\x1a").into()),
    ]
}

/// The same text in ways that its readers do not take, each with a word of the finding that it gets.
pub fn harmful_variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    };
    let in_data = |from: &str, to: &str| {
        let change = |line: &str| {
            if line.starts_with(|first: char| first.is_ascii_digit()) {
                line.replace(from, to)
            } else {
                line.into()
            }
        };
        (text.lines().map(change).collect::<Vec<_>>().join("\n") + "\n").into_bytes()
    };
    vec![
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16", utf16(u16::to_le_bytes)),
        ("UTF-16", utf16(u16::to_be_bytes)),
        ("non-breaking space", in_data(" ", "\u{a0}")),
        ("decimal comma", in_data(".", ",")),
        ("typographic minus", in_data(" 4.0", " \u{2212}4.0")),
    ]
}
