//! DF-ISE: the grids, boundaries, datasets, plots and other files of ISE and Sentaurus TCAD.

mod model;
mod origin;
mod outline;
mod pairing;
mod parser;
mod rules;
mod siblings;
mod summary;

pub use model::*;
pub use summary::GridSummary;

use std::borrow::Cow;

use super::{Particulars, Reader};
use crate::finding::{Draft, Stopped};
use crate::reading::Context;
use crate::rules::file;
use crate::source::Source;
use crate::source::lines::{line_around, trimmed};
use parser::document::{Document, FileType};

declare_rules! { "dfise":
    MISSING_HEADER = "missing-header",
    BROKEN_BLOCK = "broken-block",
    MISSING_ENTRY = "missing-entry",
    INFO_MISMATCH = "info-mismatch",
    EXCESS_DIMENSION = "excess-dimension",
    ELEMENT_IN_TWO_REGIONS = "element-in-two-regions",
    ELEMENT_IN_NO_REGION = "element-in-no-region",
    FULL_DIMENSION_CONTACT = "full-dimension-contact",
    SCALAR_WITH_COMPONENTS = "scalar-with-components",
    WRONG_LOCATION = "wrong-location",
    RAGGED_ROWS = "ragged-rows",
}

pub(super) static READER: Reader = Reader {
    name: "dfise",
    title: "a DF-ISE file",
    extensions: &["grd", "bnd", "dat", "plt", "lyt", "cel", "ten", "pro"],
    rules: RULES,
    recognise: parser::syntax::recognise,
    check,
    definition: origin::definition,
    particulars: Particulars {
        rarely_empty: &["grd", "bnd"],
        dependent_extensions: &["dat"],
        outline: outline::sections,
        ..Particulars::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let head = source
        .head(256)
        .map_err(|error| context.unreadable(&error))?;
    if parser::syntax::is_binary(&head) {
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
            rules::check_geometry(&mut geometry, context);
            pairing::leave_for_datasets(source.path(), &geometry, context);
        }
        Some(FileType::Dataset) => {
            let datasets = Datasets::read(&mut document, &mut context.sink);
            pairing::with_grid(source.path(), &datasets, context, |grid, sink| {
                rules::datasets::check(&datasets, grid, sink)
            });
        }
        Some(FileType::Plot) => parser::plot::check(&mut document, &mut context.sink),
        Some(FileType::Cell) => parser::cell::check(&mut document, &mut context.sink),
        Some(FileType::RecursiveTensor | FileType::VariableTensor) => {
            parser::tensor::check(&mut document, &mut context.sink)
        }
        Some(FileType::Property) => parser::property::check(&mut document, &mut context.sink),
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
