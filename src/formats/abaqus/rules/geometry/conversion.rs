//! From the records of a scope to its mesh.

use std::mem::take;

use crate::formats::abaqus::element_type::{ElementType, Family};
use crate::formats::abaqus::model::Scope;
use crate::formats::abaqus::numbering::Numbering;
use crate::mesh::{Health, Kind, Lists, Mesh, Part};
use crate::reading::corner_order;

/// Moves the nodes, and the elements of each type that `is_wanted`, into a mesh. Gives the indices of those
/// elements unless they are all.
pub fn take_mesh(
    scope: &mut Scope<'_>,
    [nodes, elements]: [Numbering; 2],
    is_wanted: impl Fn(ElementType) -> bool,
) -> (Mesh, Option<Vec<u32>>) {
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
        for block in blocks.iter().filter(|block| is_wanted(block.element_type)) {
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
                let is_judged = block.element_type.has_geometry();
                mesh.health[Kind::Cell].push(health[element].max(if is_judged {
                    Health::Sound
                } else {
                    Health::Unmeasurable
                }));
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
