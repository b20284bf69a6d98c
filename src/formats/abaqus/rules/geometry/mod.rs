//! The mesh of one scope: the solver's test of each element, then the shared rules as they hold here.

mod cells;
mod inside_out;
mod jacobian;
mod misshapen;
mod narrowing;
mod overlays;
mod shapes;

use std::mem::take;

use crate::formats::abaqus::element_type::Family;
use crate::formats::abaqus::model::{Facts, Scope};
use crate::formats::abaqus::numbering::Numbering;
use crate::mesh::{Handedness, Health, Kind, Lists, Mesh, Part};
use crate::reading::{Context, corner_order};
use crate::rules::geometry::inverted;
use crate::rules::{MeshChecker, Narrowing};
use cells::Cells;
use shapes::Judge;

/// What the rest of the deck means for a mesh.
#[derive(Clone, Copy)]
pub struct Setting<'d, 'a> {
    pub is_job: bool,
    pub facts: &'d Facts<'a>,
    /// Whether a deck that includes this one names faces by their numbers.
    pub are_faces_named_elsewhere: &'d dyn Fn() -> bool,
}

pub fn check(
    scope: &mut Scope<'_>,
    numberings: [Numbering; 2],
    sections: &[u32],
    named_faces: &[u8],
    setting: Setting<'_, '_>,
    context: &mut Context<'_>,
) {
    let (mut mesh, elements) = take_mesh(scope, numberings);
    let cells = Cells { scope, elements };
    let (options, sink, is_refined) =
        (context.options, &mut context.sink, setting.facts.is_refined);
    let has = |family| {
        cells
            .blocks()
            .any(|(block, _)| block.element_type.family == family)
    };

    let off_plane = misshapen::off_plane(&mesh, &cells, &options.tolerances);
    // Gmsh and Neper tag the faces of solids with plane elements.
    let are_planes_signed = off_plane.is_empty() && (setting.is_job || !has(Family::Solid));
    let is_plane =
        are_planes_signed && has(Family::Plane) && !has(Family::Solid) && !has(Family::Surface);
    mesh.space = is_plane.then_some(2);
    let judge = Judge {
        mesh: &mesh,
        tolerances: &options.tolerances,
        are_planes_signed,
        is_refined,
    };
    let (senses, mut exceptions) = judge.all(&cells);
    exceptions.extend(misshapen::loops(&mesh, &cells));
    let mut checker = MeshChecker::new(&mut mesh, &cells, options);
    if setting.is_job {
        misshapen::report_off_plane(&checker, &cells, &off_plane, sink);
    }
    misshapen::report(&mut checker, &cells, &exceptions, is_refined, sink);

    let dimension = checker.dimension;
    let is_compared = dimension == 3 || dimension == 2 && !has(Family::Surface);
    let layers = match is_compared {
        true => overlays::layers(checker.mesh, &cells, dimension, &senses, sections),
        false => Vec::new(),
    };
    let is_whole = cells.elements.is_none()
        && layers.is_empty()
        && !scope.elements.is_open
        && setting.facts.missing_include.is_none();
    let narrowing = narrowing::of(is_compared, setting.facts.has_joins || !is_whole);
    // Gives the cells that are inside out for no reason that has been reported.
    let mut run = |mut checker: MeshChecker<'_>,
                   narrowing: Narrowing,
                   whole: &dyn Fn(usize) -> usize| {
        let health = &checker.mesh.health[Kind::Cell];
        let negative = (0..health.len()).filter(|&cell| senses[whole(cell)] == Handedness::Left);
        let before: Vec<_> = negative.map(|cell| (cell, health[cell])).collect();
        checker = checker.narrowed(narrowing);
        checker.is_incomplete = !is_whole;
        checker.check(sink);
        let is_left = |&(cell, health): &(usize, Health)| {
            (checker.mesh.health[Kind::Cell][cell] == health).then_some(cell)
        };
        let mut negative = before.iter().filter_map(is_left).collect();
        if is_compared {
            inverted::leave_out_folds(&checker, &mut negative);
        }
        Vec::from_iter(negative.into_iter().map(whole))
    };
    let mut negative = Vec::new();
    if layers.is_empty() {
        negative = run(checker, narrowing.clone(), &|cell| cell);
    }
    for (index, layer) in layers.iter().enumerate() {
        let (cells, mut mesh) = cells.select(&mesh, layer);
        let narrowing = if index == 0 {
            narrowing.clone()
        } else {
            narrowing::for_overlay(narrowing.clone())
        };
        negative.extend(run(
            MeshChecker::new(&mut mesh, &cells, options),
            narrowing,
            &|cell| layer[cell],
        ));
    }
    if !negative.is_empty() {
        negative.sort_unstable();
        let facts = setting.facts;
        // What is not at hand may name faces too.
        let may_renumber = !facts.has_point_values
            && facts.missing_include.is_none()
            && facts.template.is_none()
            && !(setting.are_faces_named_elsewhere)();
        let checker = MeshChecker::new(&mut mesh, &cells, options);
        inside_out::report(
            &checker,
            &cells,
            &negative,
            may_renumber.then_some(named_faces),
            setting.is_job,
            sink,
        );
    }
}

/// Moves the nodes, and the elements that have a geometry, into a mesh. Gives the indices of those
/// elements unless they are all.
fn take_mesh(scope: &mut Scope<'_>, [nodes, elements]: [Numbering; 2]) -> (Mesh, Option<Vec<u32>>) {
    let mut mesh = Mesh {
        points: take(&mut scope.nodes.table.payload),
        ..Mesh::default()
    };
    let mut node_health = take(&mut scope.nodes.table.health);
    let (mut lists, mut health) = (
        take(&mut scope.elements.table.payload),
        take(&mut scope.elements.table.health),
    );
    if scope.moved_by.is_some() {
        node_health.fill(Health::Unmeasurable);
    }
    let doubtful = nodes
        .conflicts
        .iter()
        .flat_map(|&pair| <[usize; 2]>::from(pair));
    for node in doubtful.chain(nodes.redefined.iter().map(|(earlier, _)| *earlier)) {
        node_health[node] = Health::Unmeasurable;
    }
    for (point, health) in mesh.points.iter().zip(&mut node_health) {
        if !point.iter().all(|coordinate| coordinate.is_finite()) {
            *health = Health::Unmeasurable;
        }
    }
    let dangling = nodes.index.resolve(&mut lists.items);
    dangling
        .in_lists(&lists)
        .for_each(|(_, element, _)| health[element] = Health::Broken);

    let blocks = &scope.elements.blocks;
    let is_plain = blocks.iter().all(|block| {
        block.element_type.has_geometry() && block.element_type.family != Family::Beam
    });
    let mut taken = None;
    if is_plain && elements.redefined.is_empty() {
        for block in blocks {
            mesh.shapes
                .resize(block.records.end, block.element_type.shape);
        }
        (mesh.cells, mesh.health[Kind::Cell]) = (lists, health);
    } else {
        let mut is_replaced = vec![false; health.len()];
        elements
            .redefined
            .iter()
            .for_each(|&(earlier, _)| is_replaced[earlier] = true);
        let (mut cells, mut indices) = (Lists::default(), Vec::new());
        for block in blocks
            .iter()
            .filter(|block| block.element_type.has_geometry())
        {
            for element in block
                .records
                .clone()
                .filter(|&element| !is_replaced[element])
            {
                cells.push(
                    lists
                        .get(element)
                        .iter()
                        .copied()
                        .take(block.element_type.nodes.unwrap_or_default()),
                );
                mesh.shapes.push(block.element_type.shape);
                mesh.health[Kind::Cell].push(health[element]);
                indices.push(element as u32);
            }
        }
        (mesh.cells, taken) = (
            cells,
            Some(indices).filter(|indices| indices.len() < health.len()),
        );
    }

    let (shapes, are_all_placed) = (
        &mesh.shapes,
        node_health.iter().all(|&health| health == Health::Sound),
    );
    let is_unplaced = |node: &Part| node_health.get(node.index()) != Some(&Health::Sound);
    let unplaced = mesh.cells.update(
        || (),
        |_| (),
        |(), cell, nodes| {
            match (shapes[cell].dimension(), nodes.len()) {
                (1, 3) => nodes.swap(1, 2),
                _ => corner_order::reorder(shapes[cell], nodes),
            }
            (!are_all_placed && nodes.iter().any(is_unplaced)).then_some(cell)
        },
    );
    unplaced
        .into_iter()
        .for_each(|cell| mesh.mark(Kind::Cell.at(cell), Health::Unmeasurable));
    mesh.health[Kind::Vertex] = node_health;
    (mesh, taken)
}
