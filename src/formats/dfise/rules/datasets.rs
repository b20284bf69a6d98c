//! Datasets against their own counts, and against their grid.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::finding::{Draft, Sink};
use crate::formats::dfise::{COUNT_KEYS, Dataset, Datasets, GridSummary, SCALAR_WITH_COMPONENTS};
use crate::reading::Count;
use crate::reading::count::miscount;
use crate::rules::names;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::{FileId, Span, decode_lossless};
use crate::wording::{count, list, nearest, quote};

/// What each of [`COUNT_KEYS`] counts.
const NOUNS: [&str; 6] = ["dimension", "vertex", "edge", "face", "element", "region"];

/// The grid of a dataset file.
pub struct Grid<'a> {
    pub summary: &'a GridSummary,
    /// The file's name, quoted.
    pub name: String,
    pub file: FileId,
}

pub fn check(datasets: &Datasets<'_>, grid: Option<&Grid<'_>>, sink: &mut Sink) {
    let fitting = grid.filter(|grid| check_info(datasets, grid, sink));
    let (mut covered, mut undefined) = (FxHashMap::default(), FxHashSet::default());
    for dataset in &datasets.all {
        let is_distinct = check_repeats(dataset, grid, &mut covered, sink);
        let regions =
            fitting.and_then(|grid| Some((grid, resolve(dataset, grid, &mut undefined, sink)?)));
        // With a grid, a count in `Info` that is too low has had its finding.
        let bound = dataset
            .location
            .filter(|_| grid.is_none())
            .and_then(|location| datasets.stated[location]);
        check_values(dataset, regions.filter(|_| is_distinct), bound, sink);
    }
}

/// Tells whether the datasets were made for this grid.
fn check_info(datasets: &Datasets<'_>, grid: &Grid<'_>, sink: &mut Sink) -> bool {
    let GridSummary { stated, found, .. } = grid.summary;
    // Where the grid contradicts itself, either of its numbers will do.
    let differs = |at: usize| {
        let (own, theirs) = datasets.stated[at].zip(stated[at])?;
        (own.value != theirs.value && own.value != found[at]).then_some((at, own, theirs))
    };
    let differences: Vec<(usize, Count, Count)> =
        (0..COUNT_KEYS.len()).filter_map(differs).collect();
    let Some(&(at, own, theirs)) = differences.first() else {
        return true;
    };
    sink.report(COUNT_MISMATCH, || {
        let others = differences[1..]
            .iter()
            .map(|(_, own, theirs)| (own.span, format!("{} in the grid", theirs.value)));
        Draft::new(
            own.span,
            format!(
                "`{}` is {}, but {} in the grid {}",
                COUNT_KEYS[at], own.value, theirs.value, grid.name
            ),
        )
        .amount(own.value.abs_diff(theirs.value))
        .related(theirs.span.in_file(grid.file), "the grid's count")
        .related_all(others)
        .help(
            "the data belong to another grid, or to an earlier state of this one; write them \
             again, or name their grid under `[grids]` in meshvet.toml",
        )
    });
    false
}

/// Reports the first region that a dataset of this name has covered before; true if there is none.
fn check_repeats<'a>(
    dataset: &Dataset<'a>,
    grid: Option<&Grid<'_>>,
    covered: &mut FxHashMap<(&'a [u8], &'a [u8]), Span>,
    sink: &mut Sink,
) -> bool {
    let Some(name) = dataset.name else {
        return true;
    };
    let mut repeat = None;
    for region in dataset.validity.iter().flatten() {
        let first = *covered
            .entry((name.text, region.text))
            .or_insert(region.span);
        if first != region.span {
            repeat = repeat.or(Some((region, first)));
        }
    }
    let Some((region, first)) = repeat else {
        return true;
    };
    let has_namesakes = grid
        .and_then(|grid| grid.summary.regions.get(region.text))
        .is_some_and(|regions| regions.len() > 1);
    if !has_namesakes {
        sink.report(names::DUPLICATE, || {
            Draft::new(
                region.span,
                format!(
                    "{} is given twice for region {}",
                    dataset.title,
                    quote(region.text)
                ),
            )
            .related(first, "first given here")
            .help(
                "datasets of one name need distinct regions; correct the region, or rename one of \
                 the datasets",
            )
        });
    }
    false
}

/// The regions in which a dataset is valid, if the grid has them all.
fn resolve<'a>(
    dataset: &Dataset<'a>,
    grid: &Grid<'_>,
    undefined: &mut FxHashSet<&'a [u8]>,
    sink: &mut Sink,
) -> Option<Vec<usize>> {
    let (mut regions, mut is_whole) = (Vec::new(), true);
    for name in dataset.validity.as_ref()? {
        let found = grid.summary.regions.get(name.text);
        regions.extend(found.into_iter().flatten());
        is_whole &= found.is_some_and(|found| !found.is_empty());
        if found.is_none() && grid.summary.knows_all_names() && undefined.insert(name.text) {
            sink.report(names::UNDEFINED, || {
                let mut known: Vec<String> = grid
                    .summary
                    .regions
                    .keys()
                    .map(|name| decode_lossless(name).to_string())
                    .collect();
                known.sort_unstable();
                let near = nearest(
                    &decode_lossless(name.text),
                    known.iter().map(String::as_str),
                );
                let help = match near {
                    Some(near) => format!("the nearest name in the grid is {}", quote(near)),
                    None if known.is_empty() => "the grid has no regions".into(),
                    None => format!("the grid has {}", list(known.iter().map(quote))),
                };
                Draft::new(
                    name.span,
                    format!(
                        "{} is valid in region {}, which the grid {} does not have",
                        dataset.title,
                        quote(name.text),
                        grid.name
                    ),
                )
                .related_if(
                    grid.summary.list.map(|span| span.in_file(grid.file)),
                    "the grid's regions",
                )
                .help(help)
                .suggest(near.map(|near| format!("\"{near}\"")))
            });
        }
    }
    is_whole.then_some(regions)
}

/// `bound` is how many places the whole grid has.
fn check_values(
    dataset: &Dataset<'_>,
    regions: Option<(&Grid<'_>, Vec<usize>)>,
    bound: Option<Count>,
    sink: &mut Sink,
) {
    let Some((announced, run)) = dataset.values else {
        return;
    };
    let (title, noun) = (
        &dataset.title,
        dataset.location.map_or("place", |location| NOUNS[location]),
    );
    let places = regions
        .as_ref()
        .zip(dataset.location)
        .and_then(|((grid, regions), location)| grid.summary.places(location, regions));
    let expected = places
        .zip(dataset.components)
        .map(|(places, components)| places.saturating_mul(components.value));
    if !run.admits(announced.value) {
        return sink.report(COUNT_MISMATCH, || {
            let witness =
                (expected == Some(run.found)).then_some("the grid agrees with the values");
            miscount(title, "value", announced, run.found, witness)
        });
    }
    let Some(components) = dataset.components else {
        return;
    };
    let found = count(announced.value, "value");
    let components_label = (components.value > 1).then(|| {
        (
            components.span,
            format!("{} for each {noun}", count(components.value, "value")),
        )
    });
    match (regions, places.zip(expected), bound) {
        (Some((grid, regions)), Some((places, expected)), _) if expected != announced.value => sink
            .report(COUNT_MISMATCH, || {
                let owner = if regions.len() == 1 {
                    "its region has"
                } else {
                    "its regions have"
                };
                let label = |&region: &usize| {
                    let (span, title) = &grid.summary.blocks[region];
                    let own = dataset
                        .location
                        .and_then(|location| grid.summary.places(location, &[region]));
                    (
                        span.in_file(grid.file),
                        format!("{title} has {}", count(own.unwrap_or_default(), noun)),
                    )
                };
                Draft::new(
                    announced.span,
                    format!(
                        "{title} has {found}, but needs {expected}: {owner} {} in the grid {}",
                        count(places, noun),
                        grid.name
                    ),
                )
                .amount(expected.abs_diff(announced.value))
                .related_all(components_label)
                .related_all(regions.iter().map(label))
                .help(
                    "readers put the values in the wrong places; correct `validity`, `location` \
                     or `dimension`, or write the data again for this grid",
                )
            }),
        _ if !announced.value.is_multiple_of(components.value) => {
            sink.report(COUNT_MISMATCH, || {
                Draft::new(
                    announced.span,
                    format!(
                        "{title} has {found}, which is no multiple of its dimension {}",
                        components.value
                    ),
                )
                .related_all(components_label)
                .help("restore the missing components, or correct `dimension`")
            })
        }
        (.., Some(bound)) if announced.value / components.value > bound.value => {
            sink.report_once(COUNT_MISMATCH, noun, || {
                Draft::new(
                    announced.span,
                    format!(
                        "{title} has {found}, but the whole grid has only {}",
                        count(bound.value, noun)
                    ),
                )
                .related(bound.span, "as `Info` says")
                .related_all(components_label)
                .help("correct that count, or the dataset's `location` or `dimension`")
            })
        }
        _ => check_type(dataset, components, sink),
    }
}

/// A vector may have one component, as in a grid of one dimension, but a scalar never has more.
fn check_type(dataset: &Dataset<'_>, components: Count, sink: &mut Sink) {
    let Some(kind) = dataset
        .kind
        .filter(|kind| kind.text == b"scalar" && components.value > 1)
    else {
        return;
    };
    sink.report(SCALAR_WITH_COMPONENTS, || {
        let message = format!(
            "{} is a `scalar`, but its dimension is {}, not 1",
            dataset.title, components.value
        );
        Draft::new(kind.span, message)
            .related(components.span, "the number of values at each place")
            .help("write `vector`, or correct `dimension`")
    });
}
