//! The header block: the most records of each kind that the file may hold.

use super::blocks::data_lines;
use super::outline::KeywordLine;
use crate::finding::{Draft, Sink};
use crate::formats::standard::{self, Block, Version};
use crate::reading::{Count, Fields};
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::{count, plural, quote};

/// The header's line and maxima, unless it is faulty.
pub fn read(
    text: &[u8],
    line: &KeywordLine,
    version: Version,
    sink: &mut Sink,
) -> Option<(Span, Vec<Count>)> {
    let mut lines = data_lines(text, line.body.clone()).map(|(_, fields)| fields);
    let values = lines.next();
    let header = maxima(text, line, values, version)
        .map_err(|draft| sink.report(standard::BAD_HEADER, || *draft))
        .ok()?;
    if let Some(surplus) = lines.next() {
        sink.report(syntax::SURPLUS_DATA, || {
            Draft::new(surplus.span(), "the header has more than its one line")
                .help("readers ignore it; a block's keyword may be missing above it")
        });
    }
    Some(header)
}

fn maxima(
    text: &[u8],
    line: &KeywordLine,
    values: Option<Fields<'_>>,
    version: Version,
) -> Result<(Span, Vec<Count>), Box<Draft>> {
    const ORDER: &str = "the values are the most vertices, edges, faces, solids, regions, \
                         Dirichlet and Neumann conditions, materials and face geometries";
    let fault = |span: Span, message: String| Box::new(Draft::new(span, message).help(ORDER));
    let (count_span, most) = (
        line.value_span(text),
        if version == Version::V1_0 { 8 } else { 9 },
    );
    let Some(declared) = line
        .count(text)
        .filter(|declared| (4..=most).contains(declared))
    else {
        let found = line.quoted_value(text, "none");
        return Err(fault(
            count_span,
            format!("`#HEADER:` must announce 4 to {most} values, but announces {found}"),
        ));
    };
    let Some(values) = values else {
        return Err(fault(
            line.whole(text),
            "the header lacks its line of values".into(),
        ));
    };
    let (span, found) = (values.clone().span(), values.clone().count());
    if (found as u64) < declared {
        let draft = fault(
            span,
            format!(
                "the header has {}, but announces {declared}",
                count(found, "value")
            ),
        );
        return Err(Box::new(draft.related(count_span, "announced here")));
    }
    let maxima = values
        .zip(Block::ALL)
        .take(declared as usize)
        .map(|(field, block)| match field.name() {
            Ok(value) if value >= 0 => Ok(Count {
                value: value as u64,
                span: field.span(),
            }),
            _ => {
                let message = format!(
                    "the header's maximum for {} is {}, which is no integer from 0 to {}",
                    plural(block.noun()),
                    quote(field.text),
                    i32::MAX
                );
                Err(fault(field.span(), message))
            }
        });
    Ok((span, maxima.collect::<Result<_, _>>()?))
}
