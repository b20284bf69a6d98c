//! DF-ISE: the grids, boundaries, datasets, plots and other files of ISE and Sentaurus TCAD.

mod bulk;
mod cell;
mod cell_tree;
mod content;
mod counts;
mod dataset;
mod dimension;
mod document;
mod geometry;
mod locations;
mod membership;
mod origin;
mod pairing;
mod plot;
mod property;
mod references;
mod regions;
mod roster;
mod siblings;
mod summary;
mod syntax;
mod tensor;

pub use counts::{miscount, stale};
pub use dataset::{Dataset, Datasets};
pub use document::COUNT_KEYS;
pub use geometry::Geometry;
pub use regions::{Region, Regions};
pub use summary::GridSummary;
pub use syntax::Count;

use std::borrow::Cow;

use super::{Context, Quirks, Reader};
use crate::finding::{Draft, Stopped};
use crate::rules::{self, file};
use crate::source::Source;
use crate::source::lines::{line_around, trimmed};
use document::{Document, FileType};

pub(super) static READER: Reader = Reader {
    name: "dfise",
    title: "a DF-ISE file",
    extensions: &["grd", "bnd", "dat", "plt", "lyt", "cel", "ten", "pro"],
    recognise: syntax::recognise,
    check,
    definition: origin::definition,
    quirks: Quirks {
        dependent_extensions: &["dat"],
        ..Quirks::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let head = source
        .head(256)
        .map_err(|error| context.unreadable(&error))?;
    if syntax::is_binary(&head) {
        context.sink.report(file::NOT_CHECKED, || {
            Draft::new(
                trimmed(&head, line_around(&head, 0)),
                "the file is binary DF-ISE, whose layout is not public, so it was not checked",
            )
            .help("have the tool that wrote it write `DF-ISE text`")
        });
        return Ok(());
    }
    let text = plain_text(source, context)?;
    let mut document = Document::read(&text, context)?;
    match document.file_type {
        Some(FileType::Grid | FileType::Boundary | FileType::Layout) => {
            let mut geometry = Geometry::read(&mut document, context)?;
            rules::dfise::check_geometry(&mut geometry, context);
            pairing::leave_for_datasets(source.path(), &geometry, context);
        }
        Some(FileType::Dataset) => {
            let datasets = Datasets::read(&mut document, &mut context.sink);
            pairing::with_grid(source.path(), &datasets, context, |grid, sink| {
                rules::dfise::datasets::check(&datasets, grid, sink)
            });
        }
        Some(FileType::Plot) => plot::check(&mut document, &mut context.sink),
        Some(FileType::Cell) => cell::check(&mut document, &mut context.sink),
        Some(FileType::RecursiveTensor | FileType::VariableTensor) => {
            tensor::check(&mut document, &mut context.sink)
        }
        Some(FileType::Property) => property::check(&mut document, &mut context.sink),
        None => {}
    }
    Ok(())
}

/// The text of a file, with blanks for its non-breaking spaces.
fn plain_text<'s>(source: &'s Source, context: &mut Context<'_>) -> Result<Cow<'s, [u8]>, Stopped> {
    let is_in_comment_or_string = |line: &[u8], offset: usize| {
        line[..offset].contains(&b'#')
            || memchr::memchr_iter(b'"', &line[..offset]).count() % 2 == 1
    };
    context.plain_text(source, is_in_comment_or_string)
}
