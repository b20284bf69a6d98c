//! The records of all blocks of a section, from a stream of numbers or from outlined lines.

use super::Blocks;
use super::header::{Content, Grammar, Summary};
use super::outline::{Outline, Stretch};
use crate::finding::{Draft, Sink};
use crate::formats::gmsh::model::UNKNOWN_LOSS;
use crate::formats::gmsh::parser::fault::{Fault, Problem, Subject};
use crate::formats::gmsh::parser::lines;
use crate::formats::gmsh::parser::numbers::Stream;
use crate::formats::gmsh::parser::records::NodeTag;
use crate::formats::gmsh::parser::rows::{RowReader, Rows};
use crate::memory::Growing;
use crate::reading::Count;
use crate::rules::syntax;
use crate::wording::count;

pub fn read_stream(
    numbers: &mut impl Stream,
    bytes: &[u8],
    grammar: Grammar,
    sink: &mut Sink,
) -> Result<Blocks, Fault> {
    let summary = grammar.summary(numbers)?;
    let reader = RowReader {
        bytes,
        has_wide_tags: summary.has_wide_tags(),
    };
    let mut blocks = Blocks {
        summary: Some(summary),
        ..Blocks::default()
    };
    for _ in 0..summary.blocks.value {
        let header = grammar.header(numbers)?;
        let rows = header.rows.value;
        match grammar.content(header)? {
            Content::Nodes(record) => {
                if grammar.has_tags_apart() {
                    reader.block(numbers, NodeTag, rows, &mut blocks.node_tags, sink)?;
                }
                reader.block(numbers, record, rows, &mut blocks.nodes, sink)?;
            }
            Content::Elements(record) => {
                reader.block(numbers, record, rows, &mut blocks.elements, sink)?;
            }
        }
        blocks.headers.push_with_room(grammar.block(header));
    }
    Ok(blocks)
}

pub fn read_lines(
    outline: Outline<'_>,
    summary: Option<Summary>,
    stretches: &[Stretch],
    sink: &mut Sink,
) -> Blocks {
    let (bytes, grammar) = (outline.bytes, outline.grammar);
    let mut blocks = Blocks {
        summary,
        ..Blocks::default()
    };
    let (mut tags, mut nodes, mut elements) = (Vec::new(), Vec::new(), Vec::new());
    let (mut miscounts, mut records) = (Vec::new(), 0);
    for stretch in stretches {
        let mut starts = &outline.starts[stretch.rows.clone()];
        let known = stretch
            .header
            .and_then(|header| Ok((header, grammar.content(header)?)));
        let (header, content) = match known {
            Ok(known) => known,
            Err(fault) => {
                report_header(bytes, fault, sink);
                (blocks.is_damaged, blocks.lost) = (true, UNKNOWN_LOSS);
                if let Content::Elements(record) = grammar.unknown_content(stretch.header.ok()) {
                    elements.push(Rows {
                        record,
                        starts,
                        is_readable: false,
                    });
                    records += starts.len();
                }
                continue;
            }
        };
        blocks.headers.push_with_room(grammar.block(header));
        let (announced, mut is_readable) = (header.rows, true);
        if grammar.has_tags_apart() {
            let tag_lines = match starts.len() as u64 == announced.value.saturating_mul(2) {
                true => starts.len() / 2,
                false => stretch
                    .rows
                    .clone()
                    .take_while(|&line| outline.width(line) == 1)
                    .count(),
            };
            let (own_tags, coordinates) = starts.split_at(tag_lines);
            tags.push(Rows {
                record: NodeTag,
                starts: own_tags,
                is_readable,
            });
            // With a line more or fewer, it is not known which coordinates belong to which tag.
            is_readable = coordinates.len() == tag_lines;
            starts = if is_readable { coordinates } else { own_tags };
            if !is_readable {
                sink.report(syntax::COUNT_MISMATCH, || {
                    uneven(announced, tag_lines, coordinates.len())
                });
                blocks.is_damaged = true;
                blocks.lost += coordinates.len().saturating_sub(tag_lines);
            }
        }
        if is_readable && starts.len() as u64 != announced.value {
            miscounts.push((announced, records..records + starts.len()));
        }
        records += starts.len();
        match content {
            Content::Nodes(record) => nodes.push(Rows {
                record,
                starts,
                is_readable,
            }),
            Content::Elements(record) => elements.push(Rows {
                record,
                starts,
                is_readable,
            }),
        }
    }
    let reader = RowReader {
        bytes,
        has_wide_tags: summary.is_some_and(Summary::has_wide_tags),
    };
    blocks.node_tags = reader.lines(&tags, sink);
    blocks.nodes = reader.lines(&nodes, sink);
    blocks.elements = reader.lines(&elements, sink);
    for (announced, records) in miscounts {
        match lines::is_miscounted(announced, &blocks.tags(grammar)[records.clone()]) {
            true => blocks.miscounts.push((announced, records.len() as u64)),
            false => blocks.is_damaged = true,
        }
    }
    blocks
}

fn report_header(bytes: &[u8], fault: Fault, sink: &mut Sink) {
    let noun = match fault.problem {
        Problem::Short | Problem::Long => "line",
        _ => "block",
    };
    Subject::new(bytes, noun).report(fault, sink, || {
        "4, since the header of a block is due here".into()
    });
}

fn uneven(announced: Count, tags: usize, coordinates: usize) -> Draft {
    let message = format!(
        "this block announces {}, but holds {} and {} of coordinates",
        count(announced.value, "node"),
        count(tags, "tag"),
        count(coordinates, "line"),
    );
    Draft::new(announced.span, message).help("each node needs one tag and one line of coordinates; restore what is lost, or remove what is spare")
}
