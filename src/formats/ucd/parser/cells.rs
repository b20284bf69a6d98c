//! A cell: its id, material, type and nodes.

use super::cell_type::{CELL_TYPES, CellType, Spelling};
use super::line::{Line, is_number_like};
use super::section::Reader;
use crate::finding::{Draft, Habit, Sink};
use crate::formats::ucd;
use crate::mesh::{Lists, Part, Shape};
use crate::reading::fault::wrong_width;
use crate::reading::fields::report_named_class;
use crate::reading::plain::{Notation, PlainLine};
use crate::reading::{Field, Fields, Payload, RecordFault, Sparse};
use crate::wording::{choices, count, nearest, quote, shorten};

/// The fields before a cell's nodes.
pub const FIXED_FIELDS: usize = 3;

pub struct Cells;

#[derive(Default)]
pub struct CellList {
    pub nodes: Lists,
    pub shapes: Vec<Shape>,
    pub libmesh_pyramids: Sparse<()>,
    /// The offset of each type that is written with capitals.
    capitals: Vec<u32>,
}

impl Reader for Cells {
    type Payload = CellList;

    const TYPE_POSITION: Option<usize> = Some(FIXED_FIELDS - 1);
    const NOUN: &'static str = "cell";

    #[inline(always)]
    fn read<'a>(
        &self,
        id: Field<'a>,
        record: &mut Fields<'a>,
        cells: &mut CellList,
        sink: &mut Sink,
    ) -> Result<(), RecordFault<'a>> {
        let material = record.required()?;
        let is_named = !material.looks_numeric();
        if !is_named {
            material.integer()?;
        }
        let word = record.required()?;
        let (cell_type, spelling) = CellType::parse(word.text).ok_or(RecordFault::Short)?;
        let mut node = || {
            record
                .required()?
                .name()
                .map(|id| cells.nodes.items.push(Part::named(id)))
        };
        (0..cell_type.nodes)
            .try_for_each(|_| node())
            .and_then(|()| record.finish())
            .inspect_err(|_| cells.nodes.discard_open())?;
        if is_named {
            let role = || format!("the material of {}", self.title(id));
            let habit = || Habit::new("cell", "the materials of {cases} are names, not integers");
            report_named_class(sink, material.span(), material.text, role, habit);
        }
        if spelling != Spelling::Standard {
            cells.note_spelling(word, cell_type, spelling, sink);
        }
        cells.nodes.close();
        cells.shapes.push(cell_type.shape);
        Ok(())
    }

    #[inline(always)]
    fn read_plain(&self, line: &mut PlainLine<'_>, cells: &mut CellList) -> Option<()> {
        let _material = line.unsigned()?;
        let (cell_type, Spelling::Standard) = CellType::parse(line.word()?)? else {
            return None;
        };
        line.list(cell_type.nodes as i32, Notation::Names, &mut cells.nodes)?;
        cells.shapes.push(cell_type.shape);
        Some(())
    }

    fn width(&self, line: Line<'_>) -> Option<usize> {
        // The type may stand on a later line, if the cell is wrapped.
        let mut fields = line.onward().flat_map(Line::fields);
        let (cell_type, _) = CellType::parse(fields.nth(FIXED_FIELDS - 1)?.text)?;
        Some(FIXED_FIELDS + cell_type.nodes)
    }

    fn yields_to(&self, line: Line<'_>, _: bool) -> bool {
        let is_bare_label = |next: Line<'_>| !next.fields().any(is_number_like) && !next.is_step();
        line.is_sizes() && line.next().is_some_and(is_bare_label) && self.width(line).is_none()
    }

    fn role(&self, position: usize) -> String {
        match position {
            0 => "the id".into(),
            1 => "the material".into(),
            _ => format!("the node at place {}", position + 1 - FIXED_FIELDS),
        }
    }

    fn misfit(&self, record: Fields<'_>, id: Field<'_>) -> Draft {
        let layout = "a cell's line holds its id, its material, its type and its nodes";
        let typed = record
            .clone()
            .enumerate()
            .find_map(|(position, field)| Some((position, CellType::parse(field.text)?.0)));
        let third = record
            .clone()
            .nth(2)
            .filter(|&field| !is_number_like(field));
        match (typed, third) {
            (Some((2, cell_type)), _) => wrong_node_count(record, &self.title(id), cell_type),
            (Some((before, _)), _) => Draft::new(
                record.span(),
                format!(
                    "this cell has {} before its type, but needs 2",
                    count(before, "field")
                ),
            )
            .help(layout),
            (None, Some(word)) => {
                unknown_type(word, &self.title(id), record.count() - FIXED_FIELDS)
            }
            (None, None) => {
                Draft::new(record.span(), format!("{} has no type", self.title(id))).help(layout)
            }
        }
    }
}

fn wrong_node_count(record: Fields<'_>, title: &str, cell_type: &CellType) -> Draft {
    let found = record.clone().count() - FIXED_FIELDS;
    let CellType { word, nodes, shape } = *cell_type;
    let message = format!(
        "{title} lists {}, but a `{word}` has {nodes}",
        count(found, "node")
    );
    let fitting = CELL_TYPES
        .iter()
        .find(|other| other.nodes == found && other.shape.dimension() == shape.dimension());
    let otherwise = fitting.map_or(String::new(), |other| {
        format!(", or write `{}` if that is meant", other.word)
    });
    let if_long = format!("remove what is spare{otherwise}");
    let if_short = format!("put back what is missing{otherwise}");
    wrong_width(record, FIXED_FIELDS + nodes, message, [&if_long, &if_short])
}

fn unknown_type(word: Field<'_>, title: &str, nodes: usize) -> Draft {
    let written = shorten(word.text).to_lowercase();
    let fitting = || {
        CELL_TYPES
            .iter()
            .filter(|known| known.nodes == nodes)
            .map(|known| known.word)
    };
    let shares_start = |known: &&str| {
        written
            .get(..3)
            .is_some_and(|start| known.starts_with(start))
    };
    let help = match nearest(&written, fitting()).or_else(|| fitting().find(shares_start)) {
        Some(meant) => format!("`{meant}` is probably meant"),
        None if fitting().next().is_some() => {
            format!(
                "a cell of {} is a {}",
                count(nodes, "node"),
                choices(fitting().map(|word| format!("`{word}`")))
            )
        }
        None => format!(
            "a type is {}",
            choices(CELL_TYPES.iter().map(|known| known.word))
        ),
    };
    Draft::new(
        word.span(),
        format!("{title} has the unknown type {}", quote(word.text)),
    )
    .help(help)
}

impl CellList {
    #[cold]
    fn note_spelling(
        &mut self,
        word: Field<'_>,
        cell_type: &CellType,
        spelling: Spelling,
        sink: &mut Sink,
    ) {
        if spelling == Spelling::Capitals {
            return self.capitals.push(word.start as u32);
        }
        if cell_type.shape == Shape::Pyramid {
            self.libmesh_pyramids.0.push((self.shapes.len() as u32, ()));
        }
        sink.report_once(ucd::TYPE_SPELLING, "libMesh", || {
            let order = if cell_type.shape == Shape::Pyramid {
                ", with the apex first"
            } else {
                ""
            };
            Draft::new(
                word.span(),
                format!(
                    "the type {} is libMesh's spelling, which other readers do not know",
                    quote(word.text)
                ),
            )
            .help(format!(
                "write `{}`{order}, unless the file is for libMesh alone",
                cell_type.word
            ))
        });
    }

    /// Reports the types in capitals, with one fix for all.
    pub fn report_capitals(&self, text: &[u8], sink: &mut Sink) {
        let word_at = |&offset: &u32| Fields::new(text, offset as usize..text.len()).next();
        let Some(first) = self.capitals.first().and_then(word_at) else {
            return;
        };
        sink.report_cases(
            ucd::TYPE_SPELLING,
            "capitals",
            self.capitals.len() as u64,
            || {
                let words = self.capitals.iter().filter_map(word_at);
                Draft::new(
                    first.span(),
                    format!(
                        "the type {} has capitals, on which meshio, VTK, deal.II and libMesh fail",
                        quote(first.text)
                    ),
                )
                .help(format!("write `{}`", shorten(first.text).to_lowercase()))
                .fix_all(
                    "write the types in lower case",
                    words.map(|word| (word.span(), word.text.to_ascii_lowercase())),
                )
            },
        );
    }
}

impl Payload for CellList {
    fn keep_place(&mut self) {
        self.nodes.keep_place();
        self.shapes.keep_place();
    }

    fn append(&mut self, later: Self, records: usize) {
        self.nodes.append(&later.nodes);
        self.shapes.extend(later.shapes);
        self.libmesh_pyramids
            .append(later.libmesh_pyramids, records);
        self.capitals.extend(later.capitals);
    }
}
