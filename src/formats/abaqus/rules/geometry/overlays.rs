//! Elements that lie on others on purpose: those of another type or section, or outside a job of
//! another block.

use std::collections::{BTreeSet, HashMap};

use super::super::sections::NONE;
use super::cells::Cells;
use crate::mesh::adjacency::ConflictFilter;
use crate::mesh::{Handedness, Mesh};

/// Further layers than these are not compared.
const MOST_LAYERS: usize = 8;

/// The cells of each layer, in none of which two groups overlap; nothing if one layer holds all.
pub fn layers(
    mesh: &Mesh,
    cells: &Cells<'_, '_>,
    dimension: u8,
    senses: &[Handedness],
    sections: &[u32],
) -> Vec<Vec<usize>> {
    let mut blocks = cells
        .blocks()
        .filter(|(block, _)| block.element_type.shape.dimension() == dimension);
    if blocks.nth(1).is_none() && sections.iter().all(|&section| section == sections[0]) {
        return Vec::new();
    }
    let filter = ConflictFilter::find(mesh, dimension, senses);
    if filter.is_empty() {
        return Vec::new();
    }
    let groups = groups(cells, sections);
    // Each group with an earlier one that has a cell on the same side of a face.
    let mut clashes = BTreeSet::new();
    for (_, sharing) in filter.conflicts(mesh, senses).iter() {
        for is_reversed in [false, true] {
            let alike = sharing
                .iter()
                .filter(|cell| cell.is_reversed() == is_reversed);
            let alike: Vec<_> = alike
                .take(2 * MOST_LAYERS)
                .map(|cell| groups[cell.index()])
                .collect();
            clashes.extend(
                alike
                    .iter()
                    .flat_map(|&a| alike.iter().filter(move |&&b| b < a).map(move |&b| (a, b))),
            );
        }
    }
    if clashes.is_empty() {
        return Vec::new();
    }
    let mut layer_of = vec![0; groups.iter().max().map_or(0, |last| last + 1)];
    for group in 0..layer_of.len() {
        let is_free = |layer: &usize| {
            clashes
                .range((group, 0)..(group + 1, 0))
                .all(|&(_, earlier)| layer_of[earlier] != *layer)
        };
        layer_of[group] = (0..MOST_LAYERS).find(is_free).unwrap_or(MOST_LAYERS);
    }
    let layer = |layer: usize| {
        Vec::from_iter((0..groups.len()).filter(|&cell| layer_of[groups[cell]] == layer))
    };
    (0..MOST_LAYERS)
        .map(layer)
        .filter(|cells| !cells.is_empty())
        .collect()
}

/// A number for each cell, which those that are compared have in common.
fn groups(cells: &Cells<'_, '_>, sections: &[u32]) -> Vec<usize> {
    let (mut types, mut numbers, mut groups) = (HashMap::new(), HashMap::new(), Vec::new());
    for (index, (block, range)) in cells.blocks().enumerate() {
        let of_type = *types.entry(block.line.word("TYPE")).or_insert(index);
        for cell in range {
            let section = sections.get(cells.element(cell)).copied().unwrap_or(NONE);
            let next = numbers.len();
            groups.push(
                *numbers
                    .entry((if section == NONE { index } else { of_type }, section))
                    .or_insert(next),
            );
        }
    }
    groups
}
