//! The refinements of a tensor grid's cells.

use rustc_hash::FxHashMap;

use super::bulk::{DIALECT, Grammar, Records};
use super::document::{Document, FileType};
use crate::finding::{Draft, Sink};
use crate::mesh::Health;
use crate::reading::Field;
use crate::rules::names::{DUPLICATE, UNDEFINED};
use crate::source::Span;
use crate::wording::{count, shorten};

/// The cells that one block speaks of.
struct Cells<'a> {
    all: Vec<Field<'a>>,
    first_of: FxHashMap<i32, Span>,
    is_whole: bool,
}

/// Checks the tree over a base grid of so many `points`. Returns, for vertices, edges, faces and
/// elements, a number that no index can reach, however the grid is numbered.
pub fn check(document: &Document<'_>, points: u64, sink: &mut Sink) -> [u64; 4] {
    let tree = document.data.block("CellTree");
    match (document.file_type, tree) {
        // Only the type tells how the entries are laid out.
        _ if !document.is_type_stated || document.data.is_damaged => return [u64::MAX; 4],
        (Some(FileType::VariableTensor), _) => check_variable(document, points, sink),
        _ => drop(records(document, "CellTree", Grammar::RecursiveCell, sink)),
    }
    let Some(tree) = tree else {
        return [1, 3, 3, 1].map(|each| points.saturating_mul(each));
    };
    // Each new element is counted or named by some number in the tree.
    let numbers = DIALECT.fields(document.text, tree.body()).map(|field| {
        if field.is_integer() {
            field.clipped().unsigned_abs().into()
        } else {
            u64::MAX
        }
    });
    [
        u64::MAX,
        u64::MAX,
        u64::MAX,
        numbers.fold(points, u64::saturating_add),
    ]
}

/// Each cell is refined once, and only a refined cell has properties.
fn check_variable(document: &Document<'_>, points: u64, sink: &mut Sink) {
    let name = |cell: &Field<'_>| shorten(cell.text);
    let mut refined = Cells::read(document, "CellTree", Grammar::VariableCell, sink);
    for cell in refined
        .all
        .iter()
        .filter(|cell| cell.clipped() as u64 >= points)
    {
        refined.is_whole = false;
        sink.report(UNDEFINED, || {
            Draft::new(
                cell.span(),
                format!(
                    "`CellTree` refers to cell {}, but the base grid has only {}",
                    name(cell),
                    count(points, "point")
                ),
            )
            .help("correct the index, which counts from 0, or the extents")
        });
    }
    let described = Cells::read(document, "Properties", Grammar::Property, sink);
    for cell in described
        .all
        .iter()
        .filter(|cell| refined.is_whole && !refined.first_of.contains_key(&cell.clipped()))
    {
        sink.report(UNDEFINED, || {
            Draft::new(
                cell.span(),
                format!(
                    "`Properties` refers to cell {}, which `CellTree` does not refine",
                    name(cell)
                ),
            )
            .related_if(
                document
                    .data
                    .block("CellTree")
                    .map(|tree| tree.keyword.span),
                "the refined cells",
            )
            .help("correct the cell's index, or add its entry to `CellTree`")
        });
    }
}

impl<'a> Cells<'a> {
    fn read(document: &Document<'a>, name: &str, grammar: Grammar, sink: &mut Sink) -> Self {
        let records = records(document, name, grammar, sink);
        let sound = (0..records.table.len())
            .filter(|&record| records.table.health[record] != Health::Broken);
        let all: Vec<Field<'_>> = sound
            .filter_map(|record| records.fields(document.text, record).next())
            .collect();
        let mut first_of = FxHashMap::default();
        for cell in &all {
            let first = *first_of.entry(cell.clipped()).or_insert(cell.span());
            if first != cell.span() {
                sink.report(DUPLICATE, || {
                    Draft::new(
                        cell.span(),
                        format!("cell {} stands twice in `{name}`", cell.clipped()),
                    )
                    .related(first, "first listed here")
                    .help("correct or remove one of the two")
                });
            }
        }
        Self {
            is_whole: first_of.len() == records.table.len() && !records.is_shifted,
            all,
            first_of,
        }
    }
}

fn records(document: &Document<'_>, name: &str, grammar: Grammar, sink: &mut Sink) -> Records<()> {
    let read = |block| Records::read(document.text, block, grammar, None, sink);
    document.data.block(name).map(read).unwrap_or_default()
}
