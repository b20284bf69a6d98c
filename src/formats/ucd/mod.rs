//! AVS UCD: the single-step and multi-step text forms, and the binary form.

mod model;
mod origin;
mod parser;
mod rules;

pub use model::*;
pub use origin::Places;

use super::{Particulars, Reader, foreign};
use crate::finding::{Draft, Stopped};
use crate::reading::Context;
use crate::rules::file;
use crate::source::{Source, Span};
use parser::line::Line;

declare_rules! { "ucd":
    BAD_HEADER = "bad-header",
    HEADER_LENGTH = "header-length",
    COMMENT_IN_BODY = "comment-in-body",
    TYPE_SPELLING = "type-spelling",
    INCOMPLETE_LABEL = "incomplete-label",
    FORTRAN_EXPONENT = "fortran-exponent",
    REPEATED_CELL_ID = "repeated-cell-id",
    WRAPPED_RECORD = "wrapped-record",
    WRONG_CYCLE = "wrong-cycle",
    VALUE_BEYOND_FLOAT = "value-beyond-float",
}

pub(super) static READER: Reader = Reader {
    name: "ucd",
    title: "an AVS UCD file",
    extensions: &["inp", "ucd", "avs"],
    rules: RULES,
    recognise: parser::recognition::recognise,
    check,
    definition: origin::definition,
    particulars: Particulars {
        own_extensions: &["ucd"],
        rarely_empty: &["inp", "avs"],
        // A file that has lost its header is a table of numbers up to its first cell.
        may_show_later: |head| foreign::describe(head) == Some(foreign::NUMBER_TABLE),
        needs_extension: Some(parser::recognition::is_mere_numbers),
        ..Particulars::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let bytes = context.bytes(source)?;
    if bytes.first() == Some(&parser::binary::MAGIC) {
        source.mark_binary();
        return parser::binary::parse(bytes, context, &mut rules::check);
    }
    if parser::recognition::is_step_data(bytes) {
        source.mark_binary();
        report_not_checked((0..7).into(), "the binary data of one step", context);
        return Ok(());
    }
    let is_prose = |line: &[u8], _| Line::first(line, 0).is_none_or(Line::is_prose);
    let text = context.plain_text(source, is_prose)?;
    parser::parse(&text, source.oddities(), context, &mut rules::check)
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
