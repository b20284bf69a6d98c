//! Finds the grid of a dataset, which does not name it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::{COUNT_KEYS, Document, FileType};
use super::{Datasets, Geometry, GridSummary, plain_text, syntax};
use crate::finding::{Draft, Sink};
use crate::formats::{Context, extension};
use crate::rules::dfise::datasets::Grid;
use crate::rules::{self, file};
use crate::source::{FileId, Source, gzip, number};
use crate::wording::quote;

/// The counts stand at the top of `Info`, below at most a few comments.
const HEAD: usize = 1 << 14;

/// A grid, boundary or tensor file in a dataset's folder.
struct Sibling {
    name: OsString,
    stem: String,
    extension: String,
    counts: [Option<u64>; 6],
}

/// Keeps what the datasets of this run need of a grid, so that it is not read again.
pub fn leave_for_datasets(path: &Path, geometry: &Geometry<'_>, context: &Context<'_>) {
    if context.cache.expects_datasets && !geometry.locator.is_layout {
        context
            .cache
            .get_or_make(path, || Some(GridSummary::of(geometry)));
    }
}

/// Lets `check` work on the datasets at `path` with their grid, if they have one that can be read.
pub fn with_grid(
    path: &Path,
    datasets: &Datasets<'_>,
    context: &mut Context<'_>,
    check: impl FnOnce(Option<&Grid<'_>>, &mut Sink),
) {
    let configured = context.options.grid.clone();
    let Some(grid_path) = configured
        .clone()
        .or_else(|| find_sibling(path, datasets, context))
    else {
        return check(None, &mut context.sink);
    };
    let cached = context
        .cache
        .get_or_make(&grid_path, || read_grid(&grid_path, context));
    let name = quote(grid_path.file_name().unwrap_or_default().as_encoded_bytes());
    let Some(summary) = cached.as_deref().and_then(Option::as_ref) else {
        if configured.is_some() {
            context.sink.report(file::NOT_CHECKED, || {
                let message = format!("the datasets were not checked against their configured grid {name}, which cannot be read as a DF-ISE grid");
                Draft::new(datasets.stated[0].map(|count| count.span).unwrap_or_default(), message).help("correct the path under `[grids]`, or check the grid itself")
            });
        }
        return check(None, &mut context.sink);
    };
    // The grid is opened again only if a finding may point into it.
    let file = FileId(context.attached.len() as u32 + 1);
    let mut sink = context.sink.fork();
    check(
        Some(&Grid {
            summary,
            name,
            file,
        }),
        &mut sink,
    );
    if let Some(source) = (!sink.is_empty())
        .then(|| open(&grid_path, context))
        .flatten()
    {
        context.attach(Arc::new(source));
    }
    context.sink.absorb(sink);
}

fn find_sibling(path: &Path, datasets: &Datasets<'_>, context: &Context<'_>) -> Option<PathBuf> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let siblings = context
        .cache
        .get_or_make(folder, || list_siblings(folder))?;
    let (own_stem, counts) = (
        stem(path),
        datasets.stated.map(|count| count.map(|count| count.value)),
    );
    let matches = |sibling: &&Sibling| sibling.counts == counts && sibling.extension != "ten";
    let namesakes = || siblings.iter().filter(|sibling| sibling.stem == own_stem);
    let namesake = |extension: &str| namesakes().find(|sibling| sibling.extension == extension);
    let only_match = || {
        let mut matching = siblings.iter().filter(matches);
        matching.next().filter(|_| matching.next().is_none())
    };
    // A mesher's input boundary shares its stem with the output, so a grid that fits goes before it.
    let chosen = namesakes()
        .find(matches)
        .or_else(|| namesake("grd"))
        .or_else(|| namesake("ten"))
        .or_else(only_match)
        .or_else(|| namesake("bnd"))?;
    Some(path.with_file_name(&chosen.name))
}

fn list_siblings(folder: &Path) -> Vec<Sibling> {
    let read = |path: PathBuf| {
        let extension = extension(&path)
            .filter(|extension| matches!(extension.as_str(), "grd" | "bnd" | "ten"))?;
        let mut stored = Source::open(&path).ok()?;
        if gzip::is_packed(&stored).ok()? {
            stored = gzip::peek(&stored, HEAD as u64);
        }
        let head = stored.decoded().ok()?.head(HEAD).ok()?;
        syntax::peek_info(&head).next()?;
        let value = |key: &str| {
            syntax::peek_info(&head)
                .find(|(name, _)| *name == key.as_bytes())
                .map(|(_, value)| value)
        };
        let counts = COUNT_KEYS.map(|key| number::integer(value(key)?)?.try_into().ok());
        Some(Sibling {
            name: path.file_name()?.to_owned(),
            stem: stem(&path),
            extension,
            counts,
        })
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut siblings: Vec<Sibling> = entries.filter_map(|entry| read(entry.path())).collect();
    siblings.sort_by(|a, b| a.name.cmp(&b.name));
    siblings
}

/// A file's name without its extension and `.gz`.
fn stem(path: &Path) -> String {
    let is_packed = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let plain = if is_packed {
        path.with_extension("")
    } else {
        path.to_owned()
    };
    plain
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Checks a grid in silence, since its faults are its own; `None` if they are critical.
fn read_grid(path: &Path, context: &Context<'_>) -> Option<GridSummary> {
    let source = open(path, context)?;
    let mut quiet = Context::new(Sink::counting(), context.options, context.cache);
    if syntax::is_binary(&source.head(HEAD).ok()?) {
        return None;
    }
    let text = plain_text(&source, &mut quiet).ok()?;
    let mut document = Document::read(&text, &mut quiet).ok()?;
    if !matches!(document.file_type?, FileType::Grid | FileType::Boundary) {
        return None;
    }
    let mut geometry = Geometry::read(&mut document, &mut quiet).ok()?;
    rules::dfise::check_geometry(&mut geometry, &mut quiet);
    Some(GridSummary::of(&geometry))
}

fn open(path: &Path, context: &Context<'_>) -> Option<Source> {
    Context::new(Sink::counting(), context.options, context.cache)
        .unwrap_content(Source::open(path).ok()?)
        .ok()
}
