//! Grids, boundaries and layouts.

use super::bulk::{Content, Grammar, Records};
use super::document::{COUNT_KEYS, Document, FileType};
use super::locations::Locations;
use super::regions::Regions;
use super::{dimension, membership, references};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::dfise::origin;
use crate::mesh::{Form, Health, Kind, Mesh, Origin, PerKind, Shape};
use crate::reading::count::stale;
use crate::reading::{Context, Count, TextOrigin};
use crate::rules::syntax::COUNT_MISMATCH;

/// The block that holds each kind of entity.
const BLOCKS: [&str; 4] = ["Vertices", "Edges", "Faces", "Elements"];

/// A mesh with its regions.
#[derive(Default)]
pub struct Geometry<'a> {
    pub mesh: Mesh,
    pub origin: TextOrigin<'a>,
    pub is_layout: bool,
    pub regions: Regions<'a>,
    /// The letters of a grid, if there is one for each side.
    pub locations: Option<Locations>,
    /// The values of [`COUNT_KEYS`] in `Info`.
    pub stated: [Option<Count>; 6],
    /// Whether records of a kind are lost or spare, so that their indices mean nothing.
    pub is_shifted: PerKind<bool>,
    /// How many records of each kind an index may name without a further finding.
    pub(super) extents: PerKind<u64>,
}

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
        references::check(&mut geometry, &mut context.sink);
        geometry.regions = Regions::read(document, geometry.stated[5], &mut context.sink);
        membership::assign(&mut geometry, &mut context.sink);
        Ok(geometry)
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
        let is_due = |kind: Kind| {
            dimension > kind as usize
                && self.stated[kind as usize + 1].is_none_or(|stated| stated.value > 0)
        };
        let (has_edges, has_faces) = (is_due(Kind::Edge), is_due(Kind::Face));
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
        is_due: bool,
        sink: &mut Sink,
    ) -> C {
        let (name, key) = match grammar {
            Grammar::Polygon => ("Polygons", "nb_polygons"),
            _ => (BLOCKS[kind as usize], COUNT_KEYS[kind as usize + 1]),
        };
        let stated = self.stated[kind as usize + 1];
        let records = match document.data.block(name) {
            Some(block) => Records::read(
                document.text,
                block,
                grammar,
                stated.map(|count| (key, count)),
                sink,
            ),
            None if is_due => Records::lost(),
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
                        stale(draft, "a mesh of this dimension has none", stated, 0)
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
