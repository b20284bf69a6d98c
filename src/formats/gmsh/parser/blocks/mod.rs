//! The nodes and elements of version 4, which come in a block for each entity.

mod header;
mod outline;
mod summary;

use super::fault::{Fault, Problem, Subject};
use super::numbers::Stream;
use super::records::NodeTag;
use super::rows::{RowReader, Rows};
use super::{Parser, Section, lines};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::gmsh::model::{Block, Cells, Owner, UNKNOWN_LOSS, Version};
use crate::mesh::Point;
use crate::reading::{Count, Table};
use crate::rules::syntax;
use crate::wording::count;
use header::{Content, Grammar, Summary};
use outline::{Outline, Stretch};

/// What one section holds.
#[derive(Default)]
struct Blocks {
    summary: Option<Summary>,
    headers: Vec<Block>,
    node_tags: Table<()>,
    nodes: Table<Vec<Point>>,
    elements: Table<Cells>,
    /// The counts of blocks that hold another number of records.
    miscounts: Vec<(Count, u64)>,
    /// Whether a reported fault leaves the numbers of blocks and records in doubt.
    is_damaged: bool,
    /// How many records that fault may have taken.
    lost: usize,
}

impl Blocks {
    fn tags(&self, grammar: Grammar) -> &[i32] {
        match grammar.owner {
            Owner::Node if grammar.has_tags_apart() => &self.node_tags.names,
            Owner::Node => &self.nodes.names,
            Owner::Element => &self.elements.names,
        }
    }
}

/// Whether lines are the nodes of this version.
pub fn are_nodes_of(version: Version, bytes: &[u8], starts: &[u32]) -> bool {
    let grammar = Grammar {
        owner: Owner::Node,
        version,
    };
    let is_sound = |stretch: &Stretch| {
        stretch
            .header
            .is_ok_and(|header| grammar.content(header).is_ok())
    };
    (Outline {
        bytes,
        starts,
        grammar,
    }
    .by_counts())
    .is_some_and(|(summary, stretches)| summary.total.value > 0 && stretches.iter().all(is_sound))
}

impl Parser<'_, '_> {
    pub(super) fn read_blocks(
        &mut self,
        section: &Section<'_>,
        owner: Owner,
    ) -> Result<(), Stopped> {
        let (bytes, version) = (self.bytes, self.version());
        let grammar = Grammar { owner, version };
        let read = match self.model.layout.binary {
            Some(_) => self.read_binary(section, section.body.start, |numbers, sink| {
                read_stream(numbers, bytes, grammar, sink)
            })?,
            None => Some(self.read_block_text(section, grammar)?),
        };
        let mut blocks = read.unwrap_or_else(|| Blocks {
            lost: UNKNOWN_LOSS,
            ..Blocks::default()
        });
        if grammar.has_tags_apart() {
            blocks.nodes.names = std::mem::take(&mut blocks.node_tags.names);
        }
        let is_text = self.model.layout.binary.is_none();
        summary::check(&mut blocks, section, owner, is_text, self.sink());
        let model = &mut self.model;
        model.entities.is_incomplete |= owner == Owner::Node && blocks.is_damaged;
        model.blocks.append(&mut blocks.headers);
        match owner {
            Owner::Node => {
                (model.nodes, model.node_tag_offsets) = (blocks.nodes, blocks.node_tags.offsets);
                model.lost_nodes = blocks.lost.min(UNKNOWN_LOSS);
            }
            Owner::Element => {
                model.elements.append(blocks.elements);
                model.lacks_elements |= blocks.lost > 0;
            }
        }
        Ok(())
    }

    fn read_block_text(
        &mut self,
        section: &Section<'_>,
        grammar: Grammar,
    ) -> Result<Blocks, Stopped> {
        let bytes = self.bytes;
        let starts = &lines::starts(bytes, section.body.clone());
        let outline = Outline {
            bytes,
            starts,
            grammar,
        };
        if let Some((summary, stretches)) = outline.by_counts() {
            return Ok(read_lines(outline, Some(summary), &stretches, self.sink()));
        }
        match self.try_stream(section.body.clone(), |numbers, sink| {
            read_stream(numbers, bytes, grammar, sink)
        }) {
            Ok(blocks) => return Ok(blocks),
            Err(fault) => self.require_uncut(section, fault)?,
        }
        let below = Outline {
            starts: starts.get(1..).unwrap_or_default(),
            ..outline
        };
        if let Some((summary, stretches)) = below.by_counts() {
            lines::report_above_count(bytes, starts[0], &section.title(), self.sink());
            return Ok(read_lines(below, Some(summary), &stretches, self.sink()));
        }
        let (others, copies) = lines::without_copies(bytes, starts);
        let trimmed = Outline {
            starts: &others,
            ..outline
        };
        if let Some((summary, stretches)) = trimmed.by_counts() {
            for start in copies {
                let above =
                    stretches.partition_point(|stretch| others[stretch.rows.start - 1] < start);
                let (title, noun, count) = match above
                    .checked_sub(1)
                    .and_then(|at| stretches[at].header.ok())
                {
                    Some(header) => ("this block".into(), grammar.owner.noun(), header.rows),
                    None => (section.title(), "block", summary.blocks),
                };
                lines::report_copy(bytes, start, &title, noun, count, self.sink());
            }
            return Ok(read_lines(trimmed, Some(summary), &stretches, self.sink()));
        }
        let lacks_summary = starts.is_empty() || outline.lacks_summary();
        let summary = outline.summary();
        if lacks_summary {
            let what = format!("the numbers of its blocks and {}s", grammar.owner.noun());
            self.report_absent_count(section, starts.first().copied(), &what);
        } else if let Err(fault) = summary {
            Subject::new(bytes, "first line").report(fault, self.sink(), || {
                match grammar.version {
                    Version::V41 => {
                        "4: the number of blocks, the total, and the least and greatest tag".into()
                    }
                    _ => "2: the number of blocks and the total".into(),
                }
            });
        }
        let stretches = outline.by_shapes(usize::from(!lacks_summary));
        let mut blocks = read_lines(
            outline,
            summary.ok().filter(|_| !lacks_summary),
            &stretches,
            self.sink(),
        );
        if starts.is_empty() {
            blocks.lost = UNKNOWN_LOSS;
        }
        Ok(blocks)
    }
}

fn read_stream(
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
                    reader.stream(numbers, NodeTag, rows, &mut (), &mut blocks.node_tags, sink)?;
                }
                reader.stream(
                    numbers,
                    record,
                    rows,
                    &mut Default::default(),
                    &mut blocks.nodes,
                    sink,
                )?;
            }
            Content::Elements(record) => {
                reader.stream(
                    numbers,
                    record,
                    rows,
                    &mut Default::default(),
                    &mut blocks.elements,
                    sink,
                )?;
            }
        }
        blocks.headers.push(grammar.block(header));
    }
    Ok(blocks)
}

fn read_lines(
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
        blocks.headers.push(grammar.block(header));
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
