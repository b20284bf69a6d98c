//! Rules for the standard file alone.

mod attributes;
mod capacity;
mod conditions;
mod precision;
mod references;

use crate::formats::standard::{Block, Locator, Model};
use crate::mesh::{Health, Kind, Mesh};
use crate::reading::Context;
use crate::rules::MeshChecker;

/// Runs every rule on a parsed file.
pub fn check(model: &Model, mut mesh: Mesh, locator: &Locator<'_>, context: &mut Context<'_>) {
    let sink = &mut context.sink;
    capacity::check(&mesh, locator, sink);
    let [faces, solids] = references::resolve(&mut mesh, locator, sink);
    attributes::check_materials(locator, &solids, sink);
    drop(solids);
    let surfaces = attributes::check_geometries(&mut mesh, locator, sink);

    spare_faces_of_two_edges(model, &mut mesh);

    let origin = locator.origin();
    let mut checker = MeshChecker::new(&mut mesh, &origin, context.options);
    // What is lost from a file may have used anything.
    checker.is_incomplete = model
        .records
        .iter()
        .any(|records| records.lost > 0 || !records.surplus.is_empty());
    checker.check(sink);
    crate::rules::geometry::off_surface::check(&checker, &surfaces, sink);
    conditions::check(&checker, locator, &faces, sink);
    precision::check(&checker, sink);
    context.note_mesh(&checker, Default::default);
}

/// Two edges bound an area only if one is curved, which a lost or broken face may have shown.
fn spare_faces_of_two_edges(model: &Model, mesh: &mut Mesh) {
    let (faces, health) = (&model[Block::Face], &mut mesh.health[Kind::Face]);
    if faces.lost > 0 || !faces.surplus.is_empty() || health.contains(&Health::Broken) {
        for face in (0..mesh.faces.len()).filter(|&face| mesh.faces.get(face).len() == 2) {
            health[face] = health[face].max(Health::Unmeasurable);
        }
    }
}
