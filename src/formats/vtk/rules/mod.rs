//! Rules for a VTK file alone. They judge the legacy and the XML form alike.

mod cell_types;
mod counts;
mod data;
mod geometry;
pub mod index;
mod lattice;
pub mod lists;
mod mesh;
mod node_order;
mod offsets;
mod polyhedra;
mod references;

use super::model::{Dataset, Owner, Piece};
use crate::finding::Stopped;
use crate::memory;
use crate::parallel;
use crate::reading::Context;

pub fn check_pieces(pieces: Vec<Piece<'_>>, context: &mut Context<'_>) -> Result<(), Stopped> {
    let is_mesh = |piece: &Piece<'_>| piece.dataset != Dataset::Field;
    let is_alone = pieces.iter().filter(|piece| is_mesh(piece)).count() == 1;
    let mut number = 0;
    for piece in pieces {
        check_piece(
            &piece,
            (!is_alone).then(|| format!("piece {number}")),
            context,
        )?;
        number += usize::from(is_mesh(&piece));
    }
    Ok(())
}

fn check_piece(
    piece: &Piece<'_>,
    name: Option<String>,
    context: &mut Context<'_>,
) -> Result<(), Stopped> {
    // For the bounds of cells and faces, and the mesh's own copy of indices and points.
    let lists = piece.blocks.iter().flat_map(|block| &block.connectivity);
    let indices = lists.chain(&piece.faces).map(|list| list.values.len());
    let coordinates = piece.points.iter().map(|points| points.values.len());
    memory::require(indices.chain(coordinates).sum(), 20);
    let sink = &mut context.sink;
    let mut points = counts::points(piece, sink);
    let (cells, mut cell_tally) = lists::split(piece, sink);
    let is_listed = matches!(piece.dataset, Dataset::Unstructured | Dataset::Polygonal);
    if !is_listed && piece.dataset != Dataset::Field {
        cell_tally = lattice::check(piece, &mut points, sink);
    }
    data::check(piece, [&points, &cell_tally], sink);
    context.admit_entities(
        piece
            .points
            .as_ref()
            .map_or(0, |points| points.values.len() / 3),
        Owner::Point.noun(),
    )?;
    let cell_count = cells.lists.iter().map(|list| list.len()).sum();
    context.admit_entities(cell_count, Owner::Cell.noun())?;

    let built = match piece.dataset {
        Dataset::Field => None,
        _ if !is_listed => lattice::build(piece, &points, context),
        _ => {
            let sink = &mut context.sink;
            let build = |are_usable| {
                (points.sure()).map(|count| mesh::build(piece, count, &cells, are_usable))
            };
            let check = || {
                cell_types::check(piece, &cells, sink);
                let are_indices_usable = references::check(piece, &cells, &points, sink);
                let most = points.numbers.iter().copied().max().unwrap_or(u64::MAX);
                polyhedra::check_closed(&cells, most, sink);
                are_indices_usable
            };
            // The mesh is built meanwhile, since the indices are nearly always usable.
            match parallel::join(cell_count, || build(cell_tally.is_sure), check) {
                (_, false) if cell_tally.is_sure => build(false),
                (built, _) => built,
            }
        }
    };
    if let Some(built) = built {
        geometry::check(piece, &cells, built, name, context);
    }
    Ok(())
}
