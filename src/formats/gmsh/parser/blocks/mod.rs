//! The nodes and elements of version 4, which come in a block for each entity.

mod header;
mod outline;
mod reading;
mod summary;

use super::fault::Subject;
use super::{Parser, Section, lines};
use crate::finding::Stopped;
use crate::formats::gmsh::model::{Block, Cells, Owner, UNKNOWN_LOSS, Version};
use crate::mesh::Point;
use crate::reading::{Count, Table};
use header::{Grammar, Summary};
use outline::{Outline, Stretch};
use reading::{read_lines, read_stream};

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
