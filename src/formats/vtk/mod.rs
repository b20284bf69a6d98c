//! VTK: the legacy form, the XML forms `.vtu` and `.vtp`, and the index files that name them.

mod cell_type;
mod cells;
mod model;
mod navigation;
mod origin;
mod parser;
mod rules;

use super::{Particulars, Reader};
use crate::finding::{Draft, Stopped};
use crate::reading::Context;
use crate::source::Source;
use model::Content;

declare_rules! { "vtk":
    SIGNATURE = "signature",
    CELL_LAYOUT = "cell-layout",
    OFFSETS = "offsets",
    BYTE_ORDER = "byte-order",
    BINARY_BLOCK = "binary-block",
    NODE_ORDER = "node-order",
    WRONG_PATH = "wrong-path",
    MISSING_FILE = "missing-file",
    WRONG_EXTENSION = "wrong-extension",
    DUPLICATE_ARRAY = "duplicate-array",
    UNPORTABLE_NUMBER = "unportable-number",
    UNPORTABLE = "unportable",
    DISTORTED_CELL = "distorted-cell",
    MIXED_INDEX_TYPES = "mixed-index-types",
}

const EXTENSIONS: &[&str] = &["vtk", "vtu", "vtp", "pvtu", "pvtp", "pvd"];

pub(super) static READER: Reader = Reader {
    name: "vtk",
    title: "a VTK file",
    extensions: EXTENSIONS,
    rules: RULES,
    recognise: parser::recognise,
    check,
    definition: navigation::definition,
    particulars: Particulars {
        never_empty: EXTENSIONS,
        missing_file_rules: &[MISSING_FILE, WRONG_PATH],
        outline: navigation::outline,
        ..Particulars::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let Some(model) = parser::parse(source, context)? else {
        return Ok(());
    };
    let (due, actual) = (model.extension, super::extension(source.path()));
    if let Some(actual) = actual.filter(|actual| actual != due && EXTENSIONS.contains(&&**actual)) {
        context.sink.report(WRONG_EXTENSION, || {
            let message = format!("the file is named `.{actual}`, but holds what a `.{due}` holds");
            let help = format!("programs choose their reader by the name; rename it to `.{due}`");
            Draft::new(model.heading, message).help(help)
        });
    }
    match model.content {
        Content::Pieces(pieces) => rules::check_pieces(pieces, context),
        Content::Index(index) => {
            rules::index::check(&index, source.path(), parser::xml::declarations_in, context);
            Ok(())
        }
    }
}
