//! The head of a data section: the sizes of its components, and a label for each.

use super::comments;
use super::line::Line;
use super::section::{report_stray, report_wrapped, wrapped_end};
use crate::finding::{Draft, Sink};
use crate::formats::ucd::{self, Owner};
use crate::memory::Growing;
use crate::reading::Fields;
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::{count, quote};

pub struct Components<'a> {
    /// The sizes and their place, unless their line is damaged.
    pub sizes: Option<(Vec<usize>, Span)>,
    labels: Vec<Line<'a>>,
    /// Where the rows start.
    pub end: usize,
}

impl<'a> Components<'a> {
    pub fn read(mut line: Line<'a>, owner: Owner, is_in_step: bool, sink: &mut Sink) -> Self {
        let section = format!("the {} data", owner.noun());
        while let Some(next) = line
            .next()
            .filter(|next| next.starts_data() && !line.starts_data())
        {
            report_stray(line, &format!("the first line of {section}"), sink);
            line = next;
        }
        let (sizes, start) = if line.is_label() {
            sink.report(syntax::MALFORMED_RECORD, || {
                Draft::new(
                    line.span(),
                    format!("{section} start with a label, without the line of their sizes"),
                )
                .help(SIZES_LAYOUT)
            });
            (None, line.start())
        } else {
            read_sizes(line, &section, sink)
        };
        let expected = sizes.as_ref().map_or(1, |(sizes, _)| sizes.len());
        let labels = read_labels(line.text, start, expected, sink);
        let end = labels.last().map_or(start, |label| label.after());
        // Only VTK needs a unit, and it cannot read steps at all.
        for &label in labels.iter().filter(|_| !is_in_step) {
            check_label(label, sink);
        }
        let is_cut = Line::first(line.text, end).is_none();
        if let Some((_, span)) = sizes
            .as_ref()
            .filter(|_| labels.len() != expected && !is_cut)
        {
            sink.report(syntax::COUNT_MISMATCH, || {
                Draft::new(
                    *span,
                    format!(
                        "{section} have {}, but {}",
                        count(expected, "component"),
                        count(labels.len(), "label")
                    ),
                )
                .amount(expected.abs_diff(labels.len()))
                .related_if(labels.last().map(|label| label.span()), "the last label")
                .help("give each component one line `name, unit`")
            });
        }
        Self { sizes, labels, end }
    }

    /// Where the labels start that look like comments.
    pub fn hashed_labels(&self) -> Vec<usize> {
        let hashed = self
            .labels
            .iter()
            .filter(|label| label.first.text[0] == b'#');
        hashed.map(|label| label.start()).collect()
    }

    /// How many values the sizes give a row.
    pub fn total(&self) -> Option<usize> {
        self.sizes.as_ref().map(|(sizes, _)| {
            sizes
                .iter()
                .fold(0, |sum: usize, size| sum.saturating_add(*size))
        })
    }

    /// Names the value at a position of a row: "the `heat`", "part 2 of the `flow`".
    pub fn role(&self, position: usize) -> String {
        let mut rest = position;
        let sizes = self.sizes.iter().flat_map(|(sizes, _)| sizes);
        for (&size, label) in sizes.zip(&self.labels) {
            if rest < size {
                let name = quote(
                    label
                        .content()
                        .split(|&byte| byte == b',')
                        .next()
                        .unwrap_or_default()
                        .trim_ascii(),
                );
                return if size == 1 {
                    format!("the {name}")
                } else {
                    format!("value {} of the {name}", rest + 1)
                };
            }
            rest -= size;
        }
        format!("value {}", position + 1)
    }
}

const SIZES_LAYOUT: &str = "a data section starts with the number of its components and the size \
                            of each: `2 1 3` for a scalar and a vector";

/// Gives the sizes, unless they are damaged, and the offset after them.
fn read_sizes(
    line: Line<'_>,
    section: &str,
    sink: &mut Sink,
) -> (Option<(Vec<usize>, Span)>, usize) {
    if line.is_unfinished() {
        return (None, line.after());
    }
    let width = line
        .id()
        .and_then(|components| usize::try_from(components).ok()?.checked_add(1));
    let last = width
        .and_then(|width| wrapped_end(line, width))
        .filter(|last| last.is_integers())
        .unwrap_or(line);
    let fields = Fields::new(line.text, line.start()..last.end())
        .wrapped()
        .take_while(|field| field.text[0] != b'#');
    let span = fields
        .clone()
        .fold(line.first.span(), |span, field| span.to(field.span()));
    comments::check_line_end(last, sink);
    if last.start() > line.start() {
        report_wrapped(span, || format!("the line of sizes of {section}"), sink);
    }
    if let Some((position, field)) = fields
        .clone()
        .enumerate()
        .find(|(_, field)| field.integer().is_err())
    {
        report_bad_number(
            sink,
            field.span(),
            field.text,
            NumberKind::Integer,
            || match position {
                0 => format!("the number of components of {section}"),
                _ => format!("the size of component {position} of {section}"),
            },
        );
        return (None, last.after());
    }
    let sizes: Vec<usize> = fields
        .skip(1)
        .map(|field| {
            field
                .integer()
                .ok()
                .and_then(|size| size.try_into().ok())
                .unwrap_or(0)
        })
        .collect();
    let (rule, problem) = if width != Some(sizes.len() + 1) {
        (
            syntax::COUNT_MISMATCH,
            format!(
                "announce {}, but give {}",
                count(line.id().unwrap_or(0), "component"),
                count(sizes.len(), "size")
            ),
        )
    } else if let Some(empty) = sizes.iter().position(|&size| size == 0) {
        (
            syntax::MALFORMED_RECORD,
            format!("give component {} a size below 1", empty + 1),
        )
    } else {
        return (Some((sizes, span)), last.after());
    };
    sink.report(rule, || {
        Draft::new(span, format!("{section} {problem}")).help(SIZES_LAYOUT)
    });
    (None, last.after())
}

/// The labels from `start` on. Lines that start with `#` make up for those that are missing.
fn read_labels<'a>(
    text: &'a [u8],
    start: usize,
    expected: usize,
    sink: &mut Sink,
) -> Vec<Line<'a>> {
    let (mut labels, mut hashed, mut at) = (Vec::new(), Vec::new(), start);
    loop {
        while let Some(line) = Line::hashed(text, at) {
            hashed.push_with_room(line);
            at = line.after();
        }
        let Some(line) = Line::first(text, at) else {
            break;
        };
        let is_expected = labels.len() < expected;
        if line.is_label() || is_expected && is_bare_label(line) {
            labels.push_with_room(line);
        } else if is_expected
            && !line.is_sizes()
            && line
                .next()
                .is_some_and(|next| next.is_label() && !next.is_step())
        {
            report_stray(line, "a label", sink);
        } else {
            break;
        }
        at = line.after();
    }
    hashed.sort_by_key(|line| !line.content().contains(&b','));
    hashed.truncate(expected.saturating_sub(labels.len()));
    labels.extend(hashed);
    labels.sort_by_key(|label| label.start());
    labels
}

/// A label that has no comma, or whose name is mostly numbers.
fn is_bare_label(line: Line<'_>) -> bool {
    line.fields()
        .any(|field| !super::line::is_number_like(field))
        && (line.id().is_none() || line.content().contains(&b','))
        || line.first.text.ends_with(b",") && line.width() <= 2
}

fn check_label(label: Line<'_>, sink: &mut Sink) {
    let problem = match label.content().splitn(2, |&byte| byte == b',').nth(1) {
        _ if label.is_unfinished() => return,
        None => "has no comma",
        Some([]) => "has nothing after its comma",
        Some(_) => return,
    };
    sink.report_once(ucd::INCOMPLETE_LABEL, problem, || {
        Draft::new(
            label.span(),
            format!(
                "the label {} {problem}, which crashes VTK and ParaView",
                quote(label.content())
            ),
        )
        .help("write `name, unit`, with `none` where there is no unit")
    });
}
