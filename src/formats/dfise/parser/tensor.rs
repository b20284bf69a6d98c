//! Tensor grids: a base grid whose cells may be refined.

use super::bulk::values;
use super::bulk::values::Index;
use super::cell_tree;
use super::document::{Document, FileType};
use super::info_lists::{self, Member};
use crate::finding::{Draft, Sink};
use crate::mesh::Part;
use crate::reading::count::miscount;
use crate::rules::names;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::Span;
use crate::wording::{count, shorten};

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
    let extents = extents(document, sink);
    check_base_grid(document, extents.as_ref(), sink);
    let points = extents.map_or(u64::MAX, |(extents, _)| {
        extents.into_iter().fold(1, u64::saturating_mul)
    });
    let bounds = cell_tree::check(document, points, sink);
    check_regions(document, bounds, sink);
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

fn check_base_grid(document: &Document<'_>, extents: Option<&(Vec<u64>, Span)>, sink: &mut Sink) {
    let subtype = document
        .info
        .choice("subtype", &["uniform", "rectilinear", "warped"], sink);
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
    let expected = subtype.zip(extents).map(|(subtype, (extents, span))| {
        let axes = extents.len() as u64;
        let (expected, what) = match subtype {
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
        (expected, *span, format!("a {subtype} grid has {what}"))
    });
    // Whether a warped grid counts its points or their coordinates is not known.
    let per_point = extents
        .filter(|_| subtype == Some("warped"))
        .map_or(1, |(extents, _)| extents.len() as u64);
    match (announced, expected) {
        (Some(announced), expected)
            if !run.admits(announced.value)
                && !run.admits(announced.value.saturating_mul(per_point)) =>
        {
            sink.report(COUNT_MISMATCH, || {
                let agrees = expected.is_some_and(|(expected, ..)| expected == run.found);
                let witness = agrees.then_some("the extents agree with the values");
                miscount("`BaseGrid`", "value", announced, run.found, witness)
            })
        }
        (_, Some((expected, span, reason))) if !run.admits(expected) => {
            sink.report(COUNT_MISMATCH, || {
                Draft::new(
                    announced.map_or(block.keyword.span, |count| count.span),
                    format!(
                        "`BaseGrid` holds {}, but the extents call for {expected}",
                        count(run.found, "value")
                    ),
                )
                .amount(expected.abs_diff(run.found))
                .related(span, reason)
                .help("correct the values, the extents or the subtype")
            })
        }
        _ => {}
    }
}

/// `bounds` holds, for each of [`LISTS`], a number that no index can reach.
fn check_regions(document: &mut Document<'_>, bounds: [u64; 4], sink: &mut Sink) {
    let (text, mut members) = (document.text, Vec::new());
    for region in document.data.blocks_mut("Region") {
        region.audit(&["material"], &LISTS.map(|(name, _)| name), sink);
        let material = region
            .key("material")
            .filter(|key| !key.values.is_empty())
            .and_then(|key| key.single(sink));
        members.push(Member::of(region, material));
        for ((name, noun), bound) in LISTS.into_iter().zip(bounds) {
            let Some(list) = region.block(name) else {
                continue;
            };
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
                    miscount(&region.title(), noun, announced, run.found, None)
                });
            }
            let has_sign = matches!(name, "Edges" | "Faces");
            let is_undefined = |index: &&Index| {
                Part::signed(index.value).index() as u64 >= bound || index.value < 0 && !has_sign
            };
            for index in indices.iter().filter(is_undefined) {
                sink.report(names::UNDEFINED, || {
                    Draft::new(
                        index.span(),
                        format!(
                            "{} refers to {noun} {}, which the grid does not have",
                            region.title(),
                            shorten(index.span().of(text))
                        ),
                    )
                    .help("correct the index, which counts from 0, or the extents")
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
    info_lists::REGIONS.check(document, stated, &members, sink);
}
