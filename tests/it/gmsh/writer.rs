//! Writes a square of triangles, with a line on its rim and data on its nodes, in any layout.

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub version: &'static str,
    /// Whether a binary file is big-endian.
    pub binary: Option<bool>,
    pub size: usize,
}

pub fn layouts() -> Vec<Layout> {
    let versions = [
        ("1", 8),
        ("2", 8),
        ("2.1", 8),
        ("2.2", 8),
        ("4", 8),
        ("4.1", 8),
        ("4.1", 4),
    ];
    let encodings = |(version, size)| {
        [None, Some(false), Some(true)].map(|binary| Layout {
            version,
            binary,
            size,
        })
    };
    let all = versions.into_iter().flat_map(encodings);
    all.filter(|layout| layout.version != "1" || layout.binary.is_none())
        .collect()
}

pub struct Square {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[usize; 3]>,
}

impl Square {
    pub fn new(side: usize) -> Self {
        let point = |at: usize| [(at % (side + 1)) as f64, (at / (side + 1)) as f64, 0.0];
        let halves = |at: usize| {
            let low = 1 + at + at / side;
            [
                [low, low + 1, low + side + 2],
                [low, low + side + 2, low + side + 1],
            ]
        };
        Self {
            points: (0..(side + 1).pow(2)).map(point).collect(),
            triangles: (0..side * side).flat_map(halves).collect(),
        }
    }

    pub fn write(&self, layout: Layout) -> Vec<u8> {
        let mut file = File {
            layout,
            bytes: Vec::new(),
        };
        let (version, nodes) = (layout.version, self.points.len());
        if version != "1" {
            let flag = u8::from(layout.binary.is_some());
            file.text(&format!("$MeshFormat\n{version} {flag} {}\n", layout.size));
            file.ints(&[1][..flag.into()]).close("$EndMeshFormat");
            file.text("$PhysicalNames\n2\n1 1 \"rim\"\n2 2 \"plate\"\n$EndPhysicalNames\n");
        }
        if file.has_blocks() {
            file.text("$Entities\n").sizes(&[0, 1, 1, 0]).end_line();
            for group in [1, 2] {
                file.ints(&[1])
                    .reals(&[0.0; 6])
                    .sizes(&[1])
                    .ints(&[group])
                    .sizes(&[0])
                    .end_line();
            }
            file.close("$EndEntities");
        }
        self.write_nodes(&mut file);
        self.write_elements(&mut file);
        if version != "1" {
            file.text(&format!("$NodeData\n1\n\"heat\"\n1\n0\n3\n0\n1\n{nodes}\n"));
            (1..=nodes).for_each(|tag| _ = file.ints(&[tag]).reals(&[0.5]).end_line());
            file.close("$EndNodeData");
        }
        file.bytes
    }

    fn write_nodes(&self, file: &mut File) {
        let (version, nodes) = (file.layout.version, self.points.len());
        file.text(if version == "1" { "$NOD\n" } else { "$Nodes\n" });
        file.summary(1, nodes);
        if file.has_blocks() {
            file.block(2, 0, nodes);
        }
        if version == "4.1" {
            (1..=nodes).for_each(|tag| _ = file.sizes(&[tag]).end_line());
        }
        for (tag, point) in (1..).zip(&self.points) {
            file.ints(&[tag][..usize::from(version != "4.1")])
                .reals(point)
                .end_line();
        }
        file.close(if version == "1" {
            "$ENDNOD"
        } else {
            "$EndNodes"
        });
    }

    fn write_elements(&self, file: &mut File) {
        let (
            Layout {
                version, binary, ..
            },
            mut tag,
        ) = (file.layout, 0);
        file.text(if version == "1" {
            "$ELM\n"
        } else {
            "$Elements\n"
        });
        file.summary(2, 1 + self.triangles.len());
        // The type, the dimension and the group of lines are all 1, and those of triangles 2.
        for (kind, nodes) in [(1, &[1, 2][..]), (2, self.triangles.as_flattened())] {
            let cells = nodes.chunks(kind + 1);
            if file.has_blocks() {
                file.block(kind, kind, cells.len());
            } else if binary.is_some() {
                file.ints(&[kind, cells.len(), 2]);
            }
            for cell in cells {
                tag += 1;
                match version {
                    "4.1" => file.sizes(&[tag]).sizes(cell),
                    "4" => file.ints(&[tag]).ints(cell),
                    "1" => file.ints(&[tag, kind, kind, 1, cell.len()]).ints(cell),
                    _ if binary.is_some() => file.ints(&[tag, kind, 1]).ints(cell),
                    _ => file.ints(&[tag, kind, 2, kind, 1]).ints(cell),
                };
                file.end_line();
            }
        }
        file.close(if version == "1" {
            "$ENDELM"
        } else {
            "$EndElements"
        });
    }
}

struct File {
    layout: Layout,
    bytes: Vec<u8>,
}

impl File {
    fn has_blocks(&self) -> bool {
        self.layout.version.starts_with('4')
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.bytes.extend(text.as_bytes());
        self
    }

    fn number(&mut self, text: String, little: &[u8]) {
        match self.layout.binary {
            None => _ = self.text(&text).text(" "),
            Some(false) => self.bytes.extend(little),
            Some(true) => self.bytes.extend(little.iter().rev()),
        }
    }

    fn integers(&mut self, values: &[usize], size: usize) -> &mut Self {
        for value in values {
            self.number(value.to_string(), &(*value as u64).to_le_bytes()[..size]);
        }
        self
    }

    fn ints(&mut self, values: &[usize]) -> &mut Self {
        self.integers(values, 4)
    }

    fn sizes(&mut self, values: &[usize]) -> &mut Self {
        self.integers(values, self.layout.size)
    }

    fn reals(&mut self, values: &[f64]) -> &mut Self {
        for value in values {
            self.number(value.to_string(), &value.to_le_bytes());
        }
        self
    }

    fn end_line(&mut self) -> &mut Self {
        self.text(if self.layout.binary.is_some() {
            ""
        } else {
            "\n"
        })
    }

    fn close(&mut self, marker: &str) {
        let before = if self.layout.binary.is_some() {
            "\n"
        } else {
            ""
        };
        self.text(&format!("{before}{marker}\n"));
    }

    fn summary(&mut self, blocks: usize, total: usize) {
        match self.layout.version {
            "4.1" => self.sizes(&[blocks, total, 1, total]).end_line(),
            "4" => self.sizes(&[blocks, total]).end_line(),
            _ => self.text(&format!("{total}\n")),
        };
    }

    fn block(&mut self, dimension: usize, kind: usize, rows: usize) {
        match self.layout.version {
            "4" => self.ints(&[1, dimension, kind]),
            _ => self.ints(&[dimension, 1, kind]),
        };
        self.sizes(&[rows]).end_line();
    }
}
