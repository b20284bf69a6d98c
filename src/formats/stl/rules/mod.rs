//! Hands the facets to the shared rules as a surface, and runs the rules for STL alone.

mod normals;
mod surface;

use rustc_hash::FxHashMap;

use super::model::{Facets, Model, Solid};
use super::origin::{Content, Places};
use super::parser::binary;
use super::{DEGENERATE_FACET, DUPLICATE_FACET, NO_FACETS, UNPORTABLE};
use crate::finding::{Draft, Sink, Stopped};
use crate::mesh::{Health, Kind, Mesh, Shape};
use crate::reading::Context;
use crate::rules::{MeshChecker, Narrowing, file, geometry, names, topology};
use crate::source::lines::last_line;
use crate::wording::count;

pub fn check(model: Model, content: Content<'_>, context: &mut Context<'_>) -> Result<(), Stopped> {
    let Facets {
        vertices,
        corners,
        offsets,
        broken,
        wrong_normals,
    } = model.facets;
    context.admit_entities(corners.len(), "facet")?;
    let (points, first_corners) = vertices.finish();
    let mut mesh = Mesh {
        // Even a flat file is a surface in space, which may fold or branch.
        space: Some(3),
        shapes: vec![Shape::Triangle; corners.len()],
        cells: corners,
        points,
        ..Mesh::default()
    };
    mesh.health[Kind::Vertex] = vec![Health::Sound; mesh.points.len()];
    mesh.health[Kind::Cell] = vec![Health::Sound; mesh.shapes.len()];
    for &facet in &broken {
        mesh.mark(Kind::Cell.at(facet as usize), Health::Broken);
    }
    let places = Places {
        content,
        offsets,
        first_corners,
    };
    let mut checker = MeshChecker::new(&mut mesh, &places, context.options).narrowed(narrowing());
    checker.is_incomplete = !broken.is_empty();

    // In a file that turns out to be cut off, the faults of shape are only effects.
    let mut shape_faults = context.sink.fork();
    checker.check(&mut shape_faults);
    if let (Content::Text(text), Some(last), true) = (content, model.solids.last(), model.lacks_end)
    {
        check_end(text, last, &checker, &mut context.sink)?;
    }
    let sink = &mut context.sink;
    sink.absorb(shape_faults);
    surface::check(&checker, sink);
    normals::check(&checker, &places, wrong_normals, sink);
    if checker.mesh.shapes.is_empty() {
        sink.report(NO_FACETS, || {
            let place = (model.solids.first()).map_or(binary::COUNT.into(), |solid| solid.heading);
            Draft::new(place, "the file has no facets")
                .help("nothing may have been selected for the export; write the file again")
        });
    }
    context.note_mesh(&checker, || (None, groups(&model.solids, content)));
    Ok(())
}

/// The facets of each solid that has a name.
fn groups<'a>(solids: &[Solid], content: Content<'a>) -> Vec<(&'a [u8], Vec<u32>)> {
    let (Content::Text(bytes) | Content::Binary(bytes)) = content;
    let (mut groups, mut by_name) = (Vec::new(), FxHashMap::default());
    for solid in solids
        .iter()
        .filter(|solid| solid.name.start < solid.name.end)
    {
        let name = solid.name.of(bytes);
        let group = *by_name.entry(name).or_insert_with(|| {
            groups.push((name, Vec::new()));
            groups.len() - 1
        });
        (groups[group].1).extend(solid.facets.clone().map(|facet| facet as u32));
    }
    groups
}

/// Most files with a defect of shape are in use, so none may keep a class that fails the gate.
fn narrowing() -> Narrowing {
    Narrowing::default()
        .skip(&[
            names::UNUSED,
            geometry::COINCIDENT_VERTICES,
            topology::DETACHED_PART,
        ])
        .fold(
            &[geometry::ZERO_SIZE, topology::REPEATED_PART],
            DEGENERATE_FACET,
        )
        .fold(&[topology::DUPLICATE_CELL], DUPLICATE_FACET)
        .help(
            &[DEGENERATE_FACET],
            "it has no normal, which can stop a mesher; clean the surface, or export it with more \
             digits or nearer to the origin",
        )
}

/// Text has no count, so only the surface tells whether more than the `endsolid` is lost.
fn check_end(
    text: &[u8],
    last: &Solid,
    checker: &MeshChecker<'_>,
    sink: &mut Sink,
) -> Result<(), Stopped> {
    let facets = count(checker.mesh.shapes.len(), "facet");
    let draft = |state: &str| {
        let message = format!("the file ends without `endsolid`, after {facets}{state}");
        Draft::new(last_line(text), message)
    };
    let is_closed = (checker.surface()).is_some_and(|surface| surface.boundary.is_empty());
    if is_closed && !last.facets.is_empty() {
        sink.report(UNPORTABLE, || {
            draft("").help("the surface is closed, but many readers need the keyword; add it")
        });
        return Ok(());
    }
    let state = if last.facets.is_empty() {
        ""
    } else {
        ", and the surface is open"
    };
    let help = "copy or export the file again; if no facet is lost, add `endsolid`";
    Err(sink.stop(file::TRUNCATED, draft(state).help(help)))
}
