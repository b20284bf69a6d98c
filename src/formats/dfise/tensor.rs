//! Tensor grids: a base grid whose cells may be refined.

use rustc_hash::FxHashMap;

use super::bulk::{Field, Grammar, Table, values};
use super::counts::{miscount, stale};
use super::document::{Document, FileType};
use super::roster::{self, Member};
use crate::finding::{Draft, Sink};
use crate::mesh::Health;
use crate::rules::names;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::Span;
use crate::wording::{count, quote};

/// The lists of a region, each with what it holds.
const LISTS: [(&str, &str); 4] = [
    ("Vertices", "vertex"),
    ("Edges", "edge"),
    ("Faces", "face"),
    ("Elements", "element"),
];

pub fn check(document: &mut Document<'_>, sink: &mut Sink) {
    document.audit_info(
        &[
            "subtype",
            "dimension",
            "extents",
            "nb_regions",
            "regions",
            "materials",
        ],
        &[],
        sink,
    );
    let is_variable = document.file_type == Some(FileType::VariableTensor);
    let optional = ["CellTree", "Region", "Properties"];
    document.data.audit(
        &["CoordSystem", "BaseGrid"],
        &optional[..2 + usize::from(is_variable)],
        sink,
    );
    document.check_coordinate_system(sink);
    check_base_grid(document, sink);
    // Only the type tells how the entries of the tree are laid out.
    match document.data.block("CellTree") {
        _ if !document.is_type_stated => {}
        _ if is_variable => check_refinements(document, sink),
        Some(tree) => drop(Table::<()>::read(
            document.text,
            tree,
            Grammar::RecursiveCell,
            None,
            sink,
        )),
        None => {}
    }
    check_regions(document, sink);
}

/// The number of points along each axis, and where they are stated.
fn extents(document: &Document<'_>, sink: &mut Sink) -> Option<(Vec<u64>, Span)> {
    let dimension = document.info.positive("dimension", 3, sink);
    let key = document.info.key("extents")?;
    let extents = key
        .values
        .iter()
        .map(|extent| Some(extent.count(sink, || "an extent".into())?.value));
    let (mut extents, dimension) = (extents.collect::<Option<Vec<u64>>>()?, dimension?);
    let axes = dimension.value as usize;
    if (axes..=3).contains(&extents.len()) && extents[axes..].iter().all(|&extent| extent <= 1) {
        extents.truncate(axes);
        return Some((extents, key.span));
    }
    sink.report(COUNT_MISMATCH, || {
        Draft::new(
            key.span,
            format!(
                "`extents` has {}, but `dimension` is {axes}",
                count(extents.len(), "number")
            ),
        )
        .related(dimension.span, "the file's dimension")
        .help("give the number of points along each axis")
    });
    None
}

fn check_base_grid(document: &Document<'_>, sink: &mut Sink) {
    let subtype = document
        .info
        .choice("subtype", &["uniform", "rectilinear", "warped"], sink);
    let extents = extents(document, sink);
    let Some(block) = document.data.block("BaseGrid") else {
        return;
    };
    let announced = block.announced(sink);
    let run = values::reals(
        document.text,
        block.body(),
        None,
        |position| format!("value {position} of `BaseGrid`"),
        sink,
    );
    let due = subtype
        .zip(extents.as_ref())
        .map(|(subtype, (extents, span))| {
            let axes = extents.len() as u64;
            let (due, what) = match subtype {
                "uniform" => (axes, "one spacing for each axis"),
                "rectilinear" => (
                    extents.iter().fold(0, |sum: u64, extent| {
                        sum.saturating_add(extent.saturating_sub(1))
                    }),
                    "one spacing less than its extent for each axis",
                ),
                _ => (
                    extents
                        .iter()
                        .fold(axes, |product, &extent| product.saturating_mul(extent)),
                    "the coordinates of every point",
                ),
            };
            (due, *span, format!("a {subtype} grid has {what}"))
        });
    // Whether a warped grid counts its points or their coordinates is not known.
    let per_point = extents
        .as_ref()
        .filter(|_| subtype == Some("warped"))
        .map_or(1, |(extents, _)| extents.len() as u64);
    match (announced, due) {
        (Some(announced), due)
            if !run.admits(announced.value)
                && !run.admits(announced.value.saturating_mul(per_point)) =>
        {
            sink.report(COUNT_MISMATCH, || {
                let draft = miscount("`BaseGrid`", "value", announced, run.found);
                if due.is_some_and(|(due, ..)| due == run.found) {
                    stale(
                        draft,
                        "the extents agree with the values",
                        announced,
                        run.found,
                    )
                } else {
                    draft
                }
            })
        }
        (_, Some((due, span, reason))) if !run.admits(due) => sink.report(COUNT_MISMATCH, || {
            Draft::new(
                announced.map_or(block.keyword.span, |count| count.span),
                format!(
                    "`BaseGrid` holds {}, but the extents call for {due}",
                    count(run.found, "value")
                ),
            )
            .related(span, reason)
            .help("correct the values, the extents or the subtype")
        }),
        _ => {}
    }
}

/// Each cell is refined once, and only a refined cell has properties.
fn check_refinements(document: &Document<'_>, sink: &mut Sink) {
    let text = document.text;
    let read = |name: &str, grammar: Grammar, sink: &mut Sink| {
        let table = document
            .data
            .block(name)
            .map_or_else(Table::<()>::default, |block| {
                Table::read(text, block, grammar, None, sink)
            });
        let sound = (0..table.len()).filter(|&record| table.health[record] != Health::Broken);
        let cells: Vec<Field> = sound
            .filter_map(|record| table.fields(text, record).next())
            .collect();
        let is_whole = cells.len() == table.len() && !table.is_shifted;
        let mut first_of = FxHashMap::<i32, Span>::default();
        for cell in &cells {
            let first = *first_of.entry(cell.value).or_insert(cell.span());
            if first != cell.span() {
                sink.report(names::DUPLICATE, || {
                    Draft::new(
                        cell.span(),
                        format!("cell {} stands twice in `{name}`", cell.value),
                    )
                    .related(first, "first listed here")
                    .help("correct or remove one of the two")
                });
            }
        }
        let is_whole = is_whole && first_of.len() == cells.len();
        (cells, first_of, is_whole)
    };
    let (_, refined, is_whole) = read("CellTree", Grammar::VariableCell, sink);
    let (described, ..) = read("Properties", Grammar::Property, sink);
    for cell in described
        .iter()
        .filter(|cell| is_whole && !document.data.is_damaged && !refined.contains_key(&cell.value))
    {
        sink.report(names::UNDEFINED, || {
            Draft::new(
                cell.span(),
                format!(
                    "`Properties` refers to cell {}, which `CellTree` does not refine",
                    crate::wording::shorten(cell.text(text))
                ),
            )
            .related_all(
                document
                    .data
                    .block("CellTree")
                    .map(|tree| (tree.keyword.span, "the refined cells".into())),
            )
            .help("correct the cell's index, or add its entry to `CellTree`")
        });
    }
}

fn check_regions(document: &mut Document<'_>, sink: &mut Sink) {
    let (text, mut members) = (document.text, Vec::new());
    for region in document.data.blocks_mut("Region") {
        region.audit(&["material"], &LISTS.map(|(name, _)| name), sink);
        let material = region
            .key("material")
            .filter(|key| !key.values.is_empty())
            .and_then(|key| key.single(sink));
        members.push(Member {
            keyword: region.keyword.span,
            name: region.argument,
            attribute: material,
        });
        for (list, noun) in LISTS
            .into_iter()
            .filter_map(|(name, noun)| Some((region.block(name)?, noun)))
        {
            let (indices, run) = values::indices(
                text,
                list.body(),
                || format!("an index in {}", region.title()),
                sink,
            );
            if let Some(announced) = list
                .announced(sink)
                .filter(|count| !run.admits(count.value))
            {
                sink.report(COUNT_MISMATCH, || {
                    miscount(&region.title(), noun, announced, run.found)
                });
            }
            for index in indices
                .iter()
                .filter(|index| index.value < 0 && matches!(noun, "vertex" | "element"))
            {
                sink.report(names::UNDEFINED, || {
                    Draft::new(
                        index.span(),
                        format!(
                            "{} refers to {noun} {}, which is not defined",
                            region.title(),
                            quote(index.text(text))
                        ),
                    )
                    .help("indices count from 0, and only edges and faces have a sign")
                });
            }
        }
    }
    // A region without a material may have no entry in the list either.
    let with_material = members
        .iter()
        .filter(|member| member.attribute.is_some())
        .count();
    if with_material < members.len() {
        document
            .info
            .keys
            .retain(|key| key.name != "materials" || key.values.len() != with_material);
    }
    let stated = document.info.count("nb_regions", sink);
    roster::REGIONS.check(document, stated, &members, sink);
}
