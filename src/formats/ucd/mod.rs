//! AVS UCD: the single-step and multi-step text forms, and the binary form.

mod binary;
mod cell_type;
mod cells;
mod comments;
mod components;
mod data;
mod header;
mod line;
mod model;
mod nodes;
mod origin;
mod owners;
mod parser;
mod recognition;
mod rows;
mod section;
mod steps;
mod values;

pub use model::*;
pub use origin::Places;

use super::{Context, Quirks, Reader, foreign};
use crate::finding::{Draft, Stopped};
use crate::rules::{self, file};
use crate::source::{Source, Span};
use line::Line;
use origin::Locator;

pub(super) static READER: Reader = Reader {
    name: "ucd",
    title: "an AVS UCD file",
    extensions: &["inp", "ucd", "avs"],
    recognise: recognition::recognise,
    check,
    definition: origin::definition,
    quirks: Quirks {
        own_extensions: &["ucd"],
        // A file that has lost its header is a table of numbers up to its first cell.
        may_show_later: |head| foreign::describe(head) == Some(foreign::NUMBER_TABLE),
        ..Quirks::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let bytes = context.bytes(source)?;
    if bytes.first() == Some(&binary::MAGIC) {
        source.mark_binary();
        return binary::check(bytes, context);
    }
    if recognition::is_step_data(bytes) {
        source.mark_binary();
        report_not_checked((0..7).into(), "the binary data of one step", context);
        return Ok(());
    }
    let is_prose = |line: &[u8], _| Line::first(line, 0).is_none_or(Line::is_prose);
    let text = context.plain_text(source, is_prose)?;
    let mut check_geometry = |model: Model, mesh, context: &mut Context<'_>| {
        let locator = Locator {
            text: &text,
            model: &model,
        };
        rules::ucd::check(&model, mesh, &locator, context);
    };
    parser::parse(&text, source.oddities(), context, &mut check_geometry)
}

fn report_not_checked(span: Span, what: &str, context: &mut Context<'_>) {
    context.sink.report(file::NOT_CHECKED, || {
        Draft::new(
            span,
            format!("the file is {what}, which meshvet does not check"),
        )
        .help("write the mesh and its data as one text file to have them checked")
    });
}
