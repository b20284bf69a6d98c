//! Grids, boundaries and layouts.

use super::bulk::{Content, Grammar, Records};
use super::document::{Document, FileType};
use super::{dimension, membership, references};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::dfise::{COUNT_KEYS, Geometry, Regions, origin};
use crate::mesh::{Form, Health, Kind, Origin, PerKind, Shape};
use crate::reading::Context;
use crate::reading::count::{RESTORE_OR_LOWER, keep_higher_counts, stale};
use crate::rules::syntax::COUNT_MISMATCH;

/// The block that holds each kind of entity.
const BLOCKS: [&str; 4] = ["Vertices", "Edges", "Faces", "Elements"];

impl<'a> Geometry<'a> {
    pub fn read(document: &mut Document<'a>, context: &mut Context<'_>) -> Result<Self, Stopped> {
        let is_layout = document.file_type == Some(FileType::Layout);
        let mut geometry = Self {
            origin: origin::without_records(document.text, is_layout),
            is_layout,
            ..Self::default()
        };
        let sink = &mut context.sink;
        if is_layout {
            geometry.read_layout(document, sink)
        } else {
            geometry.read_grid(document, sink)
        }
        document.check_coordinate_system(sink);
        for kind in Kind::ALL {
            context.admit_entities(geometry.mesh.count(kind), geometry.origin.noun(kind))?;
        }
        let mut has_undefined = references::check(&mut geometry, &mut context.sink);
        geometry.regions = Regions::read(document, geometry.stated[5], &mut context.sink);
        has_undefined[Kind::Cell] = membership::assign(&mut geometry, &mut context.sink);
        geometry.keep_counts_of_losses(document, has_undefined, &mut context.sink);
        Ok(geometry)
    }

    /// An index that names nothing, or an element without a region, bears out a higher count.
    fn keep_counts_of_losses(
        &self,
        document: &Document<'_>,
        has_undefined: PerKind<bool>,
        sink: &mut Sink,
    ) {
        let mut doubted = Vec::new();
        for kind in Kind::ALL.into_iter().filter(|&kind| has_undefined[kind]) {
            let block = document.data.block(self.block_and_key(kind).0);
            doubted.extend(block.and_then(|block| Some(block.argument?.span)));
            doubted.extend(self.stated[kind as usize + 1].map(|count| count.span));
        }
        if self.regions.owners.contains(&Regions::NONE) {
            doubted.extend(self.stated[5].map(|count| count.span));
        }
        keep_higher_counts(document.text, |count| doubted.contains(&count), sink);
    }

    /// The block that holds a kind, and the key of `Info` that counts it.
    fn block_and_key(&self, kind: Kind) -> (&'static str, &'static str) {
        match kind {
            Kind::Cell if self.is_layout => ("Polygons", "nb_polygons"),
            _ => (BLOCKS[kind as usize], COUNT_KEYS[kind as usize + 1]),
        }
    }

    fn read_layout(&mut self, document: &mut Document<'a>, sink: &mut Sink) {
        document.audit_info(
            &[
                "nb_vertices",
                "nb_polygons",
                "nb_regions",
                "regions",
                "materials",
            ],
            &[],
            sink,
        );
        document
            .data
            .audit(&["Vertices", "Polygons"], &["CoordSystem", "Region"], sink);
        for (at, key) in [(1, "nb_vertices"), (4, "nb_polygons"), (5, "nb_regions")] {
            self.stated[at] = document.info.count(key, sink);
        }
        self.mesh.points = self.table(document, Kind::Vertex, Grammar::Vertex(2), true, sink);
        self.mesh.cells = self.table(document, Kind::Cell, Grammar::Polygon, true, sink);
        self.mesh.shapes = vec![Shape::Polygon; self.mesh.cells.len()];
    }

    fn read_grid(&mut self, document: &mut Document<'a>, sink: &mut Sink) {
        document.audit_info(
            &[&COUNT_KEYS[..], &["regions", "materials"]].concat(),
            &[],
            sink,
        );
        self.stated = document.counts(sink);
        let (dimension, coordinates) = dimension::find(document, &self.stated, sink);
        let is_required = |kind: Kind| {
            dimension > kind as usize
                && self.stated[kind as usize + 1].is_none_or(|stated| stated.value > 0)
        };
        let (has_edges, has_faces) = (is_required(Kind::Edge), is_required(Kind::Face));
        let mut required = vec!["CoordSystem", "Vertices"];
        required.extend(
            has_edges
                .then_some("Edges")
                .into_iter()
                .chain(has_faces.then_some("Faces")),
        );
        required.extend(["Locations", "Elements"]);
        document
            .data
            .audit(&required, &["Edges", "Faces", "Region"], sink);

        (self.mesh.form, self.mesh.space) = (Form::SignedBoundary, Some(dimension as u8));
        self.mesh.points = self.table(
            document,
            Kind::Vertex,
            Grammar::Vertex(coordinates),
            true,
            sink,
        );
        if coordinates != dimension {
            self.mesh.health[Kind::Vertex].fill(Health::Unmeasurable);
        }
        self.mesh.edges = self.table(document, Kind::Edge, Grammar::Edge, has_edges, sink);
        self.mesh.faces = self.table(document, Kind::Face, Grammar::Face, has_faces, sink);
        (self.mesh.shapes, self.mesh.cells) =
            self.table(document, Kind::Cell, Grammar::Element, true, sink);
        let locations = document
            .data
            .block("Locations")
            .and_then(|block| self.read_locations(block, Kind::ALL[dimension - 1], sink));
        self.locations = locations.filter(|_| document.file_type == Some(FileType::Grid));
    }

    /// Reads the records of one kind, and keeps all of them but their content.
    fn table<C: Content>(
        &mut self,
        document: &Document<'_>,
        kind: Kind,
        grammar: Grammar,
        is_required: bool,
        sink: &mut Sink,
    ) -> C {
        let (name, key) = self.block_and_key(kind);
        let stated = self.stated[kind as usize + 1];
        let records = match document.data.block(name) {
            Some(block) => Records::read(
                document.text,
                block,
                grammar,
                stated.map(|count| (key, count)),
                sink,
            ),
            None if is_required => Records::lost(),
            None => {
                if let Some(stated) = stated.filter(|stated| stated.value > 0) {
                    sink.report(COUNT_MISMATCH, || {
                        let draft = Draft::new(
                            stated.span,
                            format!(
                                "`{key}` is {}, but there is no `{name}` block",
                                stated.value
                            ),
                        );
                        // A dimension that is only inferred from the blocks is no second witness.
                        match self.stated[0].map(|dimension| dimension.value as u8)
                            == self.mesh.space
                        {
                            true => stale(draft, "a mesh of this dimension has none", stated, 0),
                            false => draft.help(RESTORE_OR_LOWER),
                        }
                    });
                }
                Records::default()
            }
        };
        let mut table = records.table;
        if kind == Kind::Vertex {
            table
                .health
                .iter_mut()
                .for_each(|health| *health = Health::Unmeasurable.min(*health));
        }
        self.mesh.health[kind] = table.health;
        let places = &mut self.origin.records[kind];
        (places.offsets, places.end) = (table.offsets.into(), Some(records.end));
        (self.is_shifted[kind], self.extents[kind]) = (records.is_shifted, records.extent);
        table.payload.0
    }
}
