//! STL, text and binary: a surface as a list of triangles, each with its own coordinates.

mod model;
mod navigation;
mod origin;
mod parser;
mod rules;
mod vertices;

use super::{Particulars, Reader};
use crate::finding::Stopped;
use crate::reading::Context;
use crate::source::Source;
use origin::Content;
use parser::{binary, recognition, statement, text};

declare_rules! { "stl":
    DEGENERATE_FACET = "degenerate-facet",
    DUPLICATE_FACET = "duplicate-facet",
    INSIDE_OUT = "inside-out",
    UNPORTABLE = "unportable",
    OPEN_SURFACE = "open-surface",
    BRANCHING_EDGE = "branching-edge",
    WRONG_NORMAL = "wrong-normal",
    MISLEADING_HEADER = "misleading-header",
    NO_FACETS = "no-facets",
}

pub(super) static READER: Reader = Reader {
    name: "stl",
    title: "an STL file",
    extensions: &["stl"],
    rules: RULES,
    recognise: recognition::recognise,
    check,
    definition: navigation::definition,
    particulars: Particulars {
        never_empty: &["stl"],
        fits_if_named: Some(recognition::fits_if_named),
        outline: navigation::outline,
        ..Particulars::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let bytes = context.bytes(source)?;
    if recognition::is_binary(bytes, source.len()) {
        source.mark_binary();
        let model = binary::parse(bytes, &mut context.sink)?;
        return rules::check(model, Content::Binary(bytes), context);
    }
    let text = context.plain_text(source, |line, _| statement::holds_name(line))?;
    let model = text::parse(&text, &mut context.sink)?;
    rules::check(model, Content::Text(&text), context)
}
