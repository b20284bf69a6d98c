//! The lines of a file that a finding points at, with their marks and labels.

use std::ops::Range;
use std::path::Path;

use crate::figure::markup::{Text, concat, prose};
use crate::finding::{Finding, Location};
use crate::report::{display_place, hex};
use crate::source::Excerpt;

/// A place that a finding marks.
struct Mark<'a> {
    location: &'a Location,
    is_main: bool,
}

pub fn of(finding: &Finding) -> String {
    let locations = std::iter::once(&finding.location).chain(&finding.related);
    let mark = |(at, location)| Mark {
        location,
        is_main: at == 0,
    };
    let mut marks: Vec<Mark<'_>> = locations.enumerate().map(mark).collect();
    marks.sort_by_key(|mark| {
        let start = mark.location.extent.map(|extent| extent.start.byte);
        (mark.path() != finding.location.path, mark.path(), start)
    });
    concat(marks.chunk_by(|a, b| a.path() == b.path()), |marks| {
        let first = marks.iter().find(|mark| mark.is_main).unwrap_or(&marks[0]);
        let same_line = |a: &Mark<'_>, b: &Mark<'_>| match (a.line(), b.line()) {
            (Some((a, ..)), Some((b, ..))) => a == b,
            _ => false,
        };
        format!(
            r#"<div class="excerpt"><p>{}</p>{}</div>"#,
            Text(display_place(first.location)),
            concat(marks.chunk_by(same_line), row)
        )
    })
}

fn row(marks: &[Mark<'_>]) -> String {
    let location = marks[0].location;
    let content = match &location.excerpt {
        Some(Excerpt::Text { text, .. }) => marked_text(text, marks),
        Some(Excerpt::Bytes {
            offset,
            bytes,
            marked,
        }) => concat(hex::lines(*offset, bytes, marked, ""), |line| {
            format!("{}\n", Text(line))
        }),
        None if location.label.is_empty() => return String::new(),
        None => String::new(),
    };
    let line = location.extent.and_then(|extent| extent.start.line);
    let labelled = marks.iter().filter(|mark| !mark.location.label.is_empty());
    let labels = concat(labelled, |mark| {
        // Among several marks on a line, a label has to say which it means.
        let token = (mark.line().filter(|_| marks.len() > 1))
            .and_then(|(_, text, marked)| text.get(marked).filter(|token| token.len() <= 12));
        let token = concat(token, |token| format!("<code>{}</code> ", Text(token)));
        let tag = if mark.is_main { "strong" } else { "em" };
        format!("<{tag}>{token}{}</{tag}>", prose(&mark.location.label))
    });
    let line = concat(line, |line| line.to_string());
    format!("<div><b>{line}</b><span><samp>{content}</samp>{labels}</span></div>")
}

/// Marks may overlap, so the text is cut wherever one starts or ends.
fn marked_text(text: &str, marks: &[Mark<'_>]) -> String {
    let ranges = || (marks.iter()).filter_map(|mark| Some((mark.is_main, mark.line()?.2)));
    let ends = ranges().flat_map(|(_, range)| [range.start, range.end]);
    let mut cuts: Vec<usize> = ends.chain([0, text.len()]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    concat(cuts.iter().enumerate(), |(at, &start)| {
        let end = cuts.get(at + 1).copied().unwrap_or(start);
        let mut piece = Text(text.get(start..end).unwrap_or_default()).to_string();
        for (is_main, range) in ranges() {
            let tag = if is_main { "mark" } else { "u" };
            if range.contains(&start) {
                piece = format!("<{tag}>{piece}</{tag}>");
            } else if range == (start..start) {
                piece = format!("<{tag}></{tag}>{piece}");
            }
        }
        piece
    })
}

impl<'a> Mark<'a> {
    fn path(&self) -> &'a Path {
        &self.location.path
    }

    /// The offset and text of its excerpt and the marked bytes, unless it lies in binary data.
    fn line(&self) -> Option<(u64, &'a str, Range<usize>)> {
        match self.location.excerpt.as_ref()? {
            Excerpt::Text {
                offset,
                text,
                marked,
            } => Some((*offset, text, marked.clone())),
            Excerpt::Bytes { .. } => None,
        }
    }
}
