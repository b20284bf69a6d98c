//! Rules for an AVS UCD file alone.

mod counts;
mod ids;
mod rows;

use crate::formats::ucd::{Model, Owner, Places};
use crate::mesh::Mesh;
use crate::mesh::vector::{cross, dot, sub};
use crate::reading::Context;
use crate::rules::{MeshChecker, Narrowing};

/// Runs every rule on one geometry and its data.
pub fn check(model: &Model, mut mesh: Mesh, places: &dyn Places, context: &mut Context<'_>) {
    let sink = &mut context.sink;
    ids::check_nodes(model, &mut mesh, places, sink);
    ids::check_cells(model, &mut mesh, places, sink);
    model
        .rows(Owner::Model)
        .for_each(|rows| rows::check_model(rows, places, sink));
    put_apexes_first(&mut mesh, &model.libmesh_pyramids.0);

    let mut narrowing = Narrowing::default();
    if !model.libmesh_pyramids.0.is_empty() {
        // Their corners may no longer stand where the file has them.
        narrowing = narrowing.keep_numbering();
    }
    let mut checker = MeshChecker::new(&mut mesh, places, context.options).narrowed(narrowing);
    checker.is_incomplete = model.cells.ids.len() < model.cells.announced.value;
    checker.check(sink);
    context.note_mesh(&checker, Default::default);
}

/// libMesh lists a pyramid's base first, but a file in its spelling may keep the order of AVS.
/// The base is the flatter four.
fn put_apexes_first(mesh: &mut Mesh, pyramids: &[(u32, ())]) {
    if pyramids.is_empty() {
        return;
    }
    let points = &mesh.points;
    mesh.cells.update(
        || (),
        |_| (),
        |(), cell, nodes| {
            pyramids.binary_search(&(cell as u32, ())).ok()?;
            let volume = |from: usize| {
                let corner = |place: usize| points.get(nodes.get(from + place)?.index()).copied();
                let edge = |place: usize| Some(sub(corner(place)?, corner(0)?));
                Some(dot(cross(edge(1)?, edge(2)?), edge(3)?).abs())
            };
            if volume(0)? < volume(1)? {
                nodes.rotate_right(1);
            }
            None::<()>
        },
    );
}
