//! Tells the two forms apart, and reads either into the model.

mod legacy;
mod values;
pub mod xml;

use super::model::Model;
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::Likeness;
use crate::reading::Context;
use crate::rules::file;
use crate::source::{Source, Span};
use crate::wording::quote;

pub fn recognise(head: &[u8]) -> Likeness {
    xml::recognise(head).max(legacy::recognise(head))
}

/// `None` for a kind of dataset that is not checked.
pub fn parse<'a>(
    source: &'a Source,
    context: &mut Context<'_>,
) -> Result<Option<Model<'a>>, Stopped> {
    let bytes = context.bytes(source)?;
    let head = &bytes[..bytes.len().min(1 << 16)];
    // An XML file may have the legacy line in a comment, and a legacy title may be anything.
    if !legacy::is_signed(head)
        && (xml::recognise(head) > Likeness::No || head.trim_ascii_start().starts_with(b"<?"))
    {
        xml::parse(bytes, context)
    } else {
        legacy::parse(source, context)
    }
}

fn report_not_checked(span: Span, kind: &[u8], sink: &mut Sink) {
    sink.report(file::NOT_CHECKED, || {
        Draft::new(
            span,
            format!(
                "meshvet does not check VTK data of the type {}",
                quote(kind)
            ),
        )
        .help("write it as an unstructured grid to have it checked")
    });
}

/// The finding for a file that ends within something.
fn truncated(span: Span, within: &str) -> Draft {
    Draft::new(span, format!("the file ends inside {within}"))
        .help("its writer or a copy was interrupted; write or copy the file again")
}
