//! The physical groups as `meshvet stats` lists them.

use std::collections::BTreeMap;

use super::groups::Membership;
use super::repeats::Copies;
use crate::formats::gmsh::model::Model;
use crate::memory::Growing;

/// The name or else the tag of each group with its cells, once the `copies` have been removed.
pub fn groups(model: &Model, copies: &Copies) -> Vec<(String, Vec<u32>)> {
    let (membership, dimension) = (Membership::of(model), model.dimension());
    let mut groups = BTreeMap::<_, Vec<u32>>::new();
    for (run, cells) in model.runs() {
        for group in membership.groups(run) {
            let members = groups
                .entry((run.kind.shape.dimension(), group))
                .or_default();
            members
                .with_room(cells.len())
                .extend(cells.start as u32..cells.end as u32);
        }
    }
    for &(original, group) in &copies.originals {
        let cell = original - copies.cells.partition_point(|&copy| copy < original);
        groups
            .entry((dimension, group))
            .or_default()
            .push(cell as u32);
    }
    let keyed =
        (model.names.iter().rev()).map(|name| ((name.dimension, name.tag.unsigned_abs()), name));
    let names = BTreeMap::from_iter(keyed);
    let named = |((dimension, tag), cells)| {
        let name = names
            .get(&(Some(dimension), tag))
            .or(names.get(&(None, tag)));
        (
            name.map_or_else(|| u32::to_string(&tag), |name| name.name.clone()),
            cells,
        )
    };
    groups.into_iter().map(named).collect()
}
