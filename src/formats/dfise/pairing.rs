//! Brings a dataset together with its grid, which is read once in a run.

use std::path::Path;

use super::parser::document::{Document, FileType};
use super::parser::syntax;
use super::rules::{self, datasets::Grid};
use super::siblings::{HEAD, find_grid};
use super::{Datasets, Geometry, GridSummary, plain_text};
use crate::finding::{Draft, Sink};
use crate::formats::extension;
use crate::reading::Context;
use crate::rules::file;
use crate::source::Source;
use crate::wording::quote;

/// Keeps what the datasets of this run need of a grid, so that it is not read again.
pub fn leave_for_datasets(path: &Path, geometry: &Geometry<'_>, context: &Context<'_>) {
    if context.cache.expects_datasets && !geometry.is_layout {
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
        .or_else(|| find_grid(path, datasets, context))
    else {
        context.lacks_grid = true;
        return check(None, &mut context.sink);
    };
    let cached = context.cache.get_or_make(&grid_path, || {
        Context::silently(context.options, |silent| read_grid(&grid_path, silent))
    });
    let name = quote(grid_path.file_name().unwrap_or_default().as_encoded_bytes());
    let Some(summary) = cached.as_deref().and_then(Option::as_ref) else {
        context.lacks_grid = true;
        // A tensor grid is never read for its datasets, so nothing need be wrong with it.
        let is_tensor = extension(&grid_path).is_some_and(|extension| extension == "ten");
        if configured.is_some() || !is_tensor {
            let draft = || unusable(datasets, &name, configured.is_some());
            context.sink.report(file::NOT_CHECKED, draft);
        }
        return check(None, &mut context.sink);
    };
    context.attach_on_demand(
        |context| Context::silently(context.options, |silent| open(&grid_path, silent)),
        |file, sink| {
            check(
                Some(&Grid {
                    summary,
                    name,
                    file,
                }),
                sink,
            )
        },
    );
}

fn unusable(datasets: &Datasets<'_>, name: &str, is_configured: bool) -> Draft {
    let (grid, help) = match is_configured {
        true => (
            "configured grid",
            "correct the path under `[grids]`, or check the grid itself",
        ),
        false => (
            "grid",
            "check the grid itself, or name another under `[grids]` in meshvet.toml",
        ),
    };
    let message = format!(
        "the datasets were not checked against their {grid} {name}, which cannot be read as a DF-ISE grid"
    );
    let span = datasets.stated[0].map(|count| count.span);
    Draft::new(span.unwrap_or_default(), message).help(help)
}

/// Checks a grid, whose faults are its own; `None` if they are critical.
fn read_grid(path: &Path, context: &mut Context<'_>) -> Option<GridSummary> {
    let source = open(path, context)?;
    if syntax::is_binary(&source.head(HEAD).ok()?) {
        return None;
    }
    let text = plain_text(&source, context).ok()?;
    let mut document = Document::read(&text, context).ok()?;
    if !matches!(document.file_type?, FileType::Grid | FileType::Boundary) {
        return None;
    }
    let mut geometry = Geometry::read(&mut document, context).ok()?;
    rules::check_geometry(&mut geometry, context);
    Some(GridSummary::of(&geometry))
}

fn open(path: &Path, context: &mut Context<'_>) -> Option<Source> {
    context.unwrap_content(Source::open(path).ok()?).ok()
}
