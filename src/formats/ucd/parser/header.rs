//! The lines of counts: the header, and those within a step.

use super::comments;
use super::line::Line;
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::ucd::{self, Count};
use crate::source::misprint::Misprint;
use crate::wording::{count, list, quote};

const HEADER: [&str; 5] = [
    "nodes",
    "cells",
    "values for each node",
    "values for each cell",
    "values for the model",
];

/// The five counts of a single-step file.
pub struct Header {
    pub nodes: Count,
    pub cells: Count,
    /// The length of a data row, for each [`crate::formats::ucd::Owner`].
    pub values: [Count; 3],
    pub is_odd: bool,
}

pub fn read(line: Line<'_>, sink: &mut Sink) -> Result<Header, Stopped> {
    let width = line.width();
    // A first node at the origin would pass for a header of four fields.
    let goes_on = |next: Line<'_>| {
        next.is_node()
            && (next.id() == line.id().map(|id| id + 1)
                || line.id() == Some(0) && !next.starts_data())
    };
    if line.is_node()
        && (!line.is_integers()
            || matches!(line.id(), Some(0 | 1)) && line.next().is_some_and(goes_on))
    {
        let draft = Draft::new(line.span(), "the file has no header: it starts with a node");
        return Err(sink.stop(ucd::BAD_HEADER, draft.help(layout(&HEADER))));
    }
    let [nodes, cells, values @ ..] = counts(line, "header", HEADER, 4..=6, sink)?;
    if width != HEADER.len() {
        sink.report(ucd::HEADER_LENGTH, || {
            Draft::new(
                line.span(),
                format!("the header has {width} fields in place of 5, which only LaGriT reads"),
            )
            .help(layout(&HEADER))
        });
    }
    Ok(Header {
        nodes,
        cells,
        values,
        is_odd: width != HEADER.len(),
    })
}

/// Reads a line that gives the number of each of `things`; those that it may leave out are 0.
pub fn counts<const N: usize>(
    line: Line<'_>,
    title: &str,
    things: [&str; N],
    widths: std::ops::RangeInclusive<usize>,
    sink: &mut Sink,
) -> Result<[Count; N], Stopped> {
    let mut counts = [Count {
        value: 0,
        span: line.span(),
    }; N];
    let mut stop = |span, message| {
        sink.stop(
            ucd::BAD_HEADER,
            Draft::new(span, message).help(layout(&things)),
        )
    };
    for (position, field) in line.fields().enumerate().take(*widths.end()) {
        let value = field
            .integer()
            .ok()
            .and_then(|value| usize::try_from(value).ok());
        match (value, counts.get_mut(position)) {
            (Some(value), Some(count)) => {
                *count = Count {
                    value,
                    span: field.span(),
                }
            }
            (Some(_), None) => {}
            (None, _) => {
                let role = things
                    .get(position)
                    .map_or("last field".into(), |things| format!("number of {things}"));
                let cause = Misprint::of(field.text).after_colon();
                let message = format!(
                    "the {role} in the {title} is {}, which is not a count{cause}",
                    quote(field.text)
                );
                return Err(stop(field.span(), message));
            }
        }
    }
    if !widths.contains(&line.width()) {
        let message = format!(
            "the {title} has {}, but needs {N}",
            count(line.width(), "field")
        );
        return Err(stop(line.span(), message));
    }
    comments::check_line_end(line, sink);
    Ok(counts)
}

fn layout(things: &[&str]) -> String {
    format!("write a line that counts the {}", list(things))
}
