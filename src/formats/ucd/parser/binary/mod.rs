//! The binary form, which starts with the byte 7.

mod blocks;
mod layout;

pub use layout::MAGIC;

use super::Receiver;
use super::cell_type::{BINARY_TYPES, CellType};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::ucd::{Count, Model, Owner, Places, Records, origin};
use crate::mesh::names::NAMELESS;
use crate::mesh::{Entity, Health, Kind, Mesh, Origin, Part, Shape};
use crate::reading::Context;
use crate::reading::origin::name_among;
use crate::rules::{file, syntax};
use crate::source::Span;
use crate::wording::count;
use layout::{CELL, HEADER, Layout, WORD, words};

pub fn is_plausible(head: &[u8]) -> bool {
    head.first() == Some(&MAGIC) && Layout::of(head).is_some_and(|layout| layout.is_plausible())
}

pub fn parse(
    bytes: &[u8],
    context: &mut Context<'_>,
    receive: &mut Receiver<'_>,
) -> Result<(), Stopped> {
    let Some(layout) = Layout::of(bytes) else {
        return Err(context.sink.stop(
            file::TRUNCATED,
            Draft::new(0..bytes.len(), "the file ends within its header").help(CUT_OFF),
        ));
    };
    if layout.length() != bytes.len() as u128 {
        return report_length(&layout, &mut context.sink);
    }
    context.admit_entities(layout.nodes, "node")?;
    context.admit_entities(layout.cells, "cell")?;
    let Some(lengths) = list_lengths(&layout, &mut context.sink) else {
        return Ok(());
    };
    let (model, mesh, lists) = read_mesh(&layout, lengths, &mut context.sink);
    let locator = Locator {
        layout,
        model: &model,
        lists,
    };
    for owner in Owner::ALL {
        blocks::check(&layout, owner, &model, &mut context.sink);
    }
    receive(&model, mesh, &locator, context);
    Ok(())
}

const CUT_OFF: &str = "the file is cut off; copy or write it again, in binary mode";

fn cell_type(code: usize) -> Option<CellType> {
    BINARY_TYPES.get(code).copied()
}

/// Nothing after a wrong count can be found, so this is the file's only finding.
fn report_length(layout: &Layout<'_>, sink: &mut Sink) -> Result<(), Stopped> {
    let (found, expected, header) = (layout.bytes.len(), layout.length(), words(1, 6));
    let announced = format!(
        "{} and {}",
        count(layout.nodes, "node"),
        count(layout.cells, "cell")
    );
    if (found as u128) < expected && expected <= u128::from(u32::MAX) {
        let mut end = HEADER as u128;
        let is_cut = |(_, length): &(&str, u128)| {
            end += length;
            end > found as u128
        };
        let part = layout
            .parts()
            .into_iter()
            .find(is_cut)
            .map_or("", |(part, _)| part);
        let draft = Draft::new(
            found.saturating_sub(WORD)..found,
            format!("the file ends within the {part}, after {found} of its {expected} bytes"),
        )
        .amount(expected.abs_diff(found as u128));
        return Err(sink.stop(
            file::TRUNCATED,
            draft
                .related(header, format!("the header announces {announced}"))
                .help(CUT_OFF),
        ));
    }
    sink.report(syntax::COUNT_MISMATCH, || {
        Draft::new(
            header,
            format!("the header's counts make a file of {expected} bytes, but it has {found}"),
        )
        .amount(expected.abs_diff(found as u128))
        .label(announced)
        .help("write the file again; a copy in text mode also changes its length")
    });
    Ok(())
}

/// How many nodes each cell lists: by its own count or else by its type, whichever adds up.
fn list_lengths<'a>(layout: &Layout<'a>, sink: &mut Sink) -> Option<Vec<u32>> {
    let field = |cell: usize, field: usize| layout.word(HEADER + cell * CELL + field * WORD);
    let by_count: Vec<u32> = (0..layout.cells).map(|cell| field(cell, 2)).collect();
    let total = |lengths: &[u32]| lengths.iter().map(|&length| length as usize).sum::<usize>();
    let listed = total(&by_count);
    if listed == layout.references {
        return Some(by_count);
    }
    let by_type = |cell: usize| {
        cell_type(field(cell, 3) as usize).map_or(by_count[cell], |known| known.nodes as u32)
    };
    let by_type: Vec<u32> = (0..layout.cells).map(by_type).collect();
    if total(&by_type) == layout.references {
        return Some(by_type);
    }
    sink.report(syntax::COUNT_MISMATCH, || {
        Draft::new(
            words(1 + 5 * WORD, 1),
            format!(
                "the header announces {} in all cells, but the cells list {listed}",
                count(layout.references, "node")
            ),
        )
        .help("write the file again from its source")
    });
    None
}

/// Also gives the offset of each cell's list of nodes.
fn read_mesh(layout: &Layout<'_>, lengths: Vec<u32>, sink: &mut Sink) -> (Model, Mesh, Vec<u32>) {
    let (mut mesh, mut lists) = (Mesh::default(), lengths);
    let coordinates = layout.coordinates_start();
    let coordinate =
        |node: usize, axis: usize| layout.real(coordinates + (axis * layout.nodes + node) * WORD);
    mesh.points = (0..layout.nodes)
        .map(|node| [0, 1, 2].map(|axis| coordinate(node, axis)))
        .collect();
    mesh.health[Kind::Vertex] = vec![Health::Sound; layout.nodes];
    let mut at = layout.references_start();
    for (cell, list) in lists.iter_mut().enumerate() {
        let length = std::mem::replace(list, at as u32) as usize;
        let shape = read_shape(layout, HEADER + cell * CELL, sink);
        let nodes = (0..length)
            .map(|place| Part::named((layout.word(at + place * WORD) as i32).max(NAMELESS + 1)));
        mesh.cells.push(nodes.filter(|_| shape.is_some()));
        mesh.shapes.push(shape.unwrap_or_default());
        mesh.health[Kind::Cell].push(if shape.is_some() {
            Health::Sound
        } else {
            Health::Broken
        });
        at += length * WORD;
    }
    let records = |ids: Vec<i32>, start: usize, stride: usize, place: usize| Records {
        offsets: (0..ids.len())
            .map(|record| (start + record * stride) as u32)
            .collect(),
        announced: Count {
            value: ids.len(),
            span: words(1 + place * WORD, 1),
        },
        ids,
        unreadable: 0,
    };
    let cell_ids = (0..layout.cells)
        .map(|cell| layout.word(HEADER + cell * CELL) as i32)
        .collect();
    let model = Model {
        nodes: records((1..).take(layout.nodes).collect(), coordinates, WORD, 0),
        cells: records(cell_ids, HEADER, CELL, 1),
        ..Model::default()
    };
    (model, mesh, lists)
}

fn read_shape(layout: &Layout<'_>, record: usize, sink: &mut Sink) -> Option<Shape> {
    let [id, _, nodes, code] = [0, 1, 2, 3].map(|field| layout.word(record + field * WORD) as i32);
    let known = cell_type(code as usize);
    if let Some(known) = known.filter(|known| known.nodes == nodes as usize) {
        return Some(known.shape);
    }
    sink.report(syntax::MALFORMED_RECORD, || {
        let draft = match known {
            Some(known) => Draft::new(
                words(record + 2 * WORD, 2),
                format!(
                    "cell {id} lists {}, but a `{}` has {}",
                    count(nodes, "node"),
                    known.word,
                    known.nodes
                ),
            ),
            None => Draft::new(
                words(record + 3 * WORD, 1),
                format!("cell {id} has the unknown type {code}"),
            ),
        };
        draft.help(
            "write the file again; the types 0 to 7 are pt, line, tri, quad, tet, pyr, prism and \
             hex",
        )
    });
    None
}

struct Locator<'a> {
    layout: Layout<'a>,
    model: &'a Model,
    lists: Vec<u32>,
}

impl Origin for Locator<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        origin::noun(kind)
    }

    fn name(&self, entity: Entity) -> String {
        let Model { nodes, cells, .. } = self.model;
        let records = if entity.kind == Kind::Vertex {
            nodes
        } else {
            cells
        };
        name_among(&records.ids, entity.index)
    }

    /// A node's coordinates lie far apart, so its x coordinate stands for it.
    fn record(&self, entity: Entity) -> Span {
        if entity.kind == Kind::Vertex {
            self.part(entity, 0)
        } else {
            words(HEADER + entity.index * CELL, 4)
        }
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        let offset = match entity.kind {
            Kind::Vertex => {
                self.layout.coordinates_start()
                    + (position * self.layout.nodes + entity.index) * WORD
            }
            _ => self.lists[entity.index] as usize + position * WORD,
        };
        words(offset, 1)
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        Some(span.of(self.layout.bytes))
    }

    fn digits(&self) -> usize {
        f32::DIGITS as usize
    }
}

impl Places for Locator<'_> {
    fn id_at(&self, offset: u32) -> Span {
        words(offset as usize, 1)
    }
}
