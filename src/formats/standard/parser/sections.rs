//! Reads the data blocks, each up to its count.

use super::{Parser, Section, strays};
use crate::finding::{Draft, Sink};
use crate::formats::standard::parser::blocks::{self, Content};
use crate::formats::standard::parser::conditions;
use crate::formats::standard::parser::counts::Miscount;
use crate::formats::standard::parser::outline::KeywordLine;
use crate::formats::standard::{Block, DIALECT, Listing, Parameter};
use crate::memory::{self, Growing};
use crate::mesh::{Form, Health, Kind, Mesh, Shape};
use crate::reading::{Payload, Table};
use crate::rules::syntax;
use std::ops::Range;

impl Parser<'_, '_> {
    pub(super) fn read_blocks(&mut self) -> Mesh {
        let mut mesh = Mesh {
            form: Form::UnsignedBoundary,
            space: Some(3),
            ..Mesh::default()
        };
        let (faces, solids, regions): (Listing, Listing, Listing);
        (mesh.health[Kind::Vertex], mesh.points) = self.read_lines(Block::Vertex);
        (mesh.health[Kind::Edge], mesh.edges) = self.read_lines(Block::Edge);
        (mesh.health[Kind::Face], faces) = self.read_lines(Block::Face);
        (mesh.health[Kind::Cell], solids) = self.read_lines(Block::Solid);
        (_, regions) = self.read_lines(Block::Region);
        (mesh.faces, self.model.face_geometries) = (faces.0, faces.1.0);
        (mesh.cells, self.model.solid_materials) = (solids.0, solids.1.0);
        mesh.shapes = vec![Shape::Polyhedron; mesh.cells.len()];
        self.model.region_solids = regions.0;
        self.model.material_lengths = self.read_lines(Block::Material).1;
        self.model.geometries = self.read_lines(Block::FaceGeometry).1;

        let (text, freedoms) = (
            self.text,
            self.model.value(Parameter::Freedoms).unwrap_or_default(),
        );
        self.model.conditions = [Block::Dirichlet, Block::Neumann].map(|block| {
            self.read_all(block, |bodies, declared, sink| {
                conditions::read(text, bodies, declared, freedoms, sink)
            })
            .1
        });
        mesh
    }

    fn read_lines<C: Content>(&mut self, block: Block) -> (Vec<Health>, C) {
        let text = self.text;
        self.read_all(block, |bodies, declared, sink| {
            blocks::read(text, block, bodies, declared, sink)
        })
    }

    /// Reads all blocks of a kind, each up to its count.
    fn read_all<P: Payload>(
        &mut self,
        block: Block,
        read: impl Fn(&[Range<usize>], Option<u64>, &mut Sink) -> Table<P>,
    ) -> (Vec<Health>, P) {
        let (text, mut all) = (self.text, Table::default());
        for Section { line, bodies, .. } in self
            .sections
            .iter()
            .filter(|section| section.block == block)
        {
            let (declared, mut sink) = (line.count(text), self.sink.fork());
            let mut table = read(bodies, declared, &mut sink);
            // For the search for stray lines, and the names of surplus ones.
            memory::require(table.len(), 64);
            let strays = strays::find(text, block, &table, declared.unwrap_or(u64::MAX));
            let bodies = &strays::without(bodies, &strays);
            if !strays.is_empty() {
                (strays.iter()).for_each(|&line| blocks::report_stray(text, line, self.sink));
                sink = self.sink.fork();
                table = read(bodies, declared, &mut sink);
            }
            let found = table.len() as u64;
            let declared = declared.unwrap_or_else(|| {
                self.sink.report(syntax::MALFORMED_RECORD, || {
                    bad_count(text, block, line, found)
                });
                found
            });
            let record = |offset: &u32| DIALECT.fields(text, *offset as usize..text.len()).span();
            let surplus = table.offsets.get(declared as usize).map(record);
            if let Some(first) = surplus {
                self.model.has_unread_lines = true;
                let names = table
                    .names
                    .iter()
                    .copied()
                    .zip(table.offsets.iter().map(record));
                self.model[block]
                    .surplus
                    .extend(names.skip(declared as usize));
                let counted: Vec<_> = bodies
                    .iter()
                    .map(|body| body.start..body.end.min(first.start as usize))
                    .filter(|body| !body.is_empty())
                    .collect();
                sink = self.sink.fork();
                table = read(&counted, Some(declared), &mut sink);
            }
            if found != declared {
                let lines = (bodies.iter()).flat_map(|body| blocks::data_lines(text, body.clone()));
                let has_stray_line = found + 1 == declared
                    && !matches!(block, Block::Dirichlet | Block::Neumann)
                    && lines.count() as u64 == declared;
                self.miscounts.push_with_room(Miscount {
                    block,
                    line,
                    declared,
                    found,
                    surplus,
                    has_stray_line,
                });
            }
            self.model[block].keyword = self.model[block]
                .keyword
                .or((declared > 0).then(|| line.span()));
            self.sink.absorb(sink);
            all.append(table);
        }
        strays::forget_doubtful_names(text, block, &mut all);
        self.model.adopt(block, all)
    }
}

fn bad_count(text: &[u8], block: Block, line: &KeywordLine, found: u64) -> Draft {
    let span = line.value_span(text);
    let value = line.quoted_value(text, "nothing");
    Draft::new(
        span,
        format!(
            "{} must be followed by the number of its records, but has {value}",
            block.keyword()
        ),
    )
    .help(format!("the block holds {found}"))
}
