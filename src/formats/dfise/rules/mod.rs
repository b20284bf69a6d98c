//! Rules for a DF-ISE file alone.

pub mod datasets;
mod locations;
mod regions;

use crate::formats::dfise::{Geometry, Region, Regions};
use crate::mesh::Kind;
use crate::reading::Context;
use crate::rules::{MeshChecker, NamedCells, geometry};

/// Runs the shared rules on a grid, boundary or layout, and then those on its regions.
pub fn check_geometry(geometry: &mut Geometry<'_>, context: &mut Context<'_>) {
    let sink = &mut context.sink;
    let mut checker = MeshChecker::new(&mut geometry.mesh, &geometry.origin, context.options);
    checker.is_incomplete = Kind::ALL.into_iter().any(|kind| geometry.is_shifted[kind]);
    // The polygons of a layout are masks, which may overlap or be a mere point or line.
    if geometry.is_layout {
        geometry::vertices::check_finite(&mut checker, sink);
    } else {
        checker.check(sink);
    }
    context.note_mesh(&checker, || {
        (None, groups(&geometry.regions, checker.mesh.shapes.len()))
    });
    regions::check(geometry, &mut context.sink);
    locations::check(geometry, &mut context.sink);
}

fn groups<'a>(regions: &Regions<'a>, cells: usize) -> Vec<NamedCells<'a>> {
    let group = |region: &Region<'a>| {
        let members = region.members.iter().map(|member| member.value as u32);
        Some((
            region.name?.text,
            members.filter(|&cell| (cell as usize) < cells).collect(),
        ))
    };
    regions.all.iter().filter_map(group).collect()
}
