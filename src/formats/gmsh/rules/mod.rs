//! Rules for a Gmsh file alone, and how it narrows the shared ones.

mod counts;
mod entities;
mod groups;
mod periodic;
mod repeats;
mod statistics;
mod tags;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::element_type::mid_edges;
use super::model::Model;
use super::origin::Places;
use crate::finding::Sink;
use crate::mesh::names::NameIndex;
use crate::mesh::vector::{cross, dot, sub};
use crate::mesh::{Health, Kind, Mesh};
use crate::reading::Context;
use crate::rules::{MeshChecker, Narrowing, Orientation, geometry, names, topology};

const JOIN_BODIES: &str = "if the bodies should be joined, apply `BooleanFragments` to them, or \
                           `Coherence` in the built-in kernel, and mesh again";

/// Runs every rule on one mesh and its data.
pub fn check(mut model: Model, bytes: &[u8], context: &mut Context<'_>) {
    let sink = &mut context.sink;
    let mut mesh = model.take_mesh();
    let places = Places::new(bytes, &model, &mesh);
    let mut nodes = NameIndex::of(&model.nodes.names);
    tags::check_nodes(&places, &mut mesh, &mut nodes, sink);
    let copies = repeats::find(&places, &mesh, sink);
    tags::check_elements(&places, &copies.cells, sink);
    counts::check(&model, &mesh, sink);
    periodic::check(&model, &mesh, &nodes, sink);
    let are_entities_known = entities::check(&model, sink);
    groups::check(&places, &mesh, are_entities_known, sink);
    repeats::remove(&mut model, &mut mesh, &copies.cells);

    let places = Places::new(bytes, &model, &mesh);
    let narrowing = narrowing(&model, !copies.cells.is_empty());
    let mut checker = MeshChecker::new(&mut mesh, &places, context.options).narrowed(narrowing);
    checker.is_incomplete = model.lacks_elements;
    checker.check(sink);
    advise_on_turned_surface(&model, checker.mesh, sink);
    if model.nodes.len() > 0 {
        let name = (model.position > 0).then(|| format!("mesh {}", model.position + 1));
        let groups = OnceCell::new();
        context.note_mesh(&checker, || {
            let groups = groups
                .get_or_init(|| statistics::groups(&model, &copies))
                .iter();
            (
                name,
                groups
                    .map(|(name, cells)| (name.as_bytes(), cells.clone()))
                    .collect(),
            )
        });
    }
}

fn narrowing(model: &Model, has_copies: bool) -> Narrowing {
    let mut narrowing = Narrowing::default()
        .orientation(Orientation::Fixed)
        .mid_edges(mid_edges)
        .help(&[topology::UNJOINED_INTERFACE], JOIN_BODIES)
        .compare_all_nodes()
        .let_boundary_cells_collapse();
    if model.is_partitioned() {
        narrowing = narrowing.skip(&[names::UNUSED]);
    }
    let (dimension, mut entities) = (model.dimension(), FxHashSet::default());
    let mut runs = model
        .runs()
        .filter(|(run, _)| run.kind.shape.dimension() == dimension);
    if runs.all(|(run, cells)| cells.len() == 1 && entities.insert(run.entity)) {
        narrowing = narrowing.cells_are_bodies();
    }
    // Values for each node of an element follow its numbering, and a copy would keep the old one.
    if has_copies || model.data.iter().any(|data| data.is_per_node) {
        narrowing = narrowing.keep_numbering();
    }
    narrowing
}

/// Where all cells of a surface run the other way round, the cause lies in the geometry.
fn advise_on_turned_surface(model: &Model, mesh: &Mesh, sink: &mut Sink) {
    let normal = |cell: usize| {
        let corner = |position: usize| mesh.point(mesh.cells.get(cell)[position].0);
        cross(sub(corner(1), corner(0)), sub(corner(2), corner(0)))
    };
    let is_face = |&cell: &usize| {
        mesh.shapes[cell].dimension() == 2 && mesh.health[Kind::Cell][cell] == Health::Sound
    };
    for draft in sink.drafts_mut(geometry::INVERTED_CELL) {
        let start = draft.span.map_or(0, |span| span.start as u32);
        let Some(first) = model
            .elements
            .offsets
            .binary_search(&start)
            .ok()
            .filter(is_face)
        else {
            continue;
        };
        let surface = model.run_of(first).entity;
        let runs = model.runs().filter(|(run, _)| run.entity == surface);
        let mut cells = runs.flat_map(|(_, cells)| cells).filter(is_face);
        if cells.all(|cell| dot(normal(cell), normal(first)) > 0.0) {
            draft.help = Some(format!(
                "all of surface {surface} runs this way; turn its curve loop, or add \
                 `ReverseMesh Surface{{{surface}}};` to the geometry"
            ));
        }
    }
}
