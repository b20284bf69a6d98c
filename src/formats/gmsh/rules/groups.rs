//! The physical groups: their names against the elements that are in them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::repeats;
use crate::finding::{Draft, Sink};
use crate::formats::gmsh::model::{Entity, GroupName, Model, Run, Version, entity_noun};
use crate::formats::gmsh::origin::Places;
use crate::formats::gmsh::{
    CELL_IN_TWO_GROUPS, EMPTY_GROUP, GROUPS_LOST, MISSING_DIMENSION, REPEATED_TAG, UNTAGGED_CELLS,
};
use crate::mesh::{Kind, Mesh, Origin};
use crate::wording::{count, list, quote};

/// Tells which groups the elements of a run are in.
pub struct Membership<'a>(FxHashMap<(u8, i32), &'a Entity>);

impl<'a> Membership<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self(model.entities.by_tag())
    }

    fn entity(&self, run: Run) -> Option<&'a Entity> {
        self.0
            .get(&(run.kind.shape.dimension(), run.entity))
            .copied()
    }

    /// Each once, and without the sign, which only tells of orientation.
    pub fn groups(&self, run: Run) -> Vec<u32> {
        let listed = self.entity(run).map_or(&[][..], |entity| &entity.groups);
        let all = listed.iter().map(|group| group.value).chain([run.group]);
        let mut groups: Vec<u32> = all
            .map(i32::unsigned_abs)
            .filter(|&group| group != 0)
            .collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }
}

pub fn check(places: &Places<'_>, mesh: &Mesh, are_entities_known: bool, sink: &mut Sink) {
    let model = places.model;
    check_repeated_names(&model.names, sink);
    let is_unread = |(_, run): &(u32, Run)| run.kind.nodes == 0;
    if model.lacks_elements
        || !are_entities_known
        || model.elements.payload.runs.iter().any(is_unread)
    {
        return;
    }
    let lacks_dimension = check_dimension(model, sink);
    let (membership, dimension) = (Membership::of(model), model.dimension());
    let (mut used, mut untagged, mut in_several) =
        (FxHashSet::default(), Vec::new(), FxHashSet::default());
    for (run, cells) in model.runs() {
        let (own, groups) = (run.kind.shape.dimension(), membership.groups(run));
        used.extend(
            groups
                .iter()
                .flat_map(|&group| [(Some(own), group), (None, group)]),
        );
        match (&groups[..], membership.entity(run)) {
            _ if own < dimension => {}
            ([], _) => untagged.push(cells),
            ([_, _, ..], Some(entity)) if in_several.insert(run.entity) => {
                sink.report_once(CELL_IN_TWO_GROUPS, "entity", || {
                    let message =
                        format!("{} lies in the groups {}", entity.title(), list(&groups));
                    Draft::new(entity.record, message).help(repeats::HELP)
                });
            }
            _ => {}
        }
    }
    if model.is_partitioned() || mesh.shapes.is_empty() {
        return;
    }
    if let Some(first) = model.names.first().filter(|_| used.is_empty()) {
        return sink.report_once(GROUPS_LOST, "names", || {
            let message = format!("the file names {}, but no element is in any", count(model.names.len(), "group"));
            Draft::new(first.record, message).help(match model.layout.version < Version::V40 {
                true => "`Mesh.SaveAll` drops the groups in version 2; switch it off, or save in version 4",
                false => "give the entities their groups, or save the mesh again with them",
            })
        });
    }
    let is_empty = |name: &&GroupName| {
        let is_explained = lacks_dimension && name.dimension > Some(dimension);
        !is_explained && !used.contains(&(name.dimension, name.tag.unsigned_abs()))
    };
    for name in model.names.iter().filter(is_empty) {
        sink.report_once(EMPTY_GROUP, "name", || {
            Draft::new(name.record, format!("no element is in {}", name.title()))
                .help("a condition on it acts on nothing; check its dimension and tag, or remove the name")
        });
    }
    let has_tagged = used.iter().any(|&(own, _)| own == Some(dimension));
    if let Some(first) = untagged.first().filter(|_| has_tagged) {
        let (first, cells) = (
            Kind::Cell.at(first.start),
            untagged.iter().map(|cells| cells.len() as u64),
        );
        sink.report_cases(UNTAGGED_CELLS, "cell", cells.sum(), || {
            let message = format!(
                "{} is in no group, unlike other {dimension}D elements",
                places.title(first)
            );
            Draft::new(places.record(first), message).help(format!(
                "solvers give it no material, or refuse the file; add its {} to a physical group",
                entity_noun(dimension)
            ))
        });
    }
}

fn check_repeated_names(names: &[GroupName], sink: &mut Sink) {
    let mut seen = FxHashMap::default();
    for name in names {
        let first = *seen
            .entry((name.dimension, name.tag.unsigned_abs()))
            .or_insert(name);
        if first.record != name.record {
            sink.report_once(REPEATED_TAG, "group", || {
                Draft::new(
                    name.record,
                    format!(
                        "group {} is named again, now {}",
                        name.tag,
                        quote(&name.name)
                    ),
                )
                .related(first.record, "first named here")
                .help("keep one name for each dimension and tag")
            });
        }
    }
}

/// Tells whether the geometry has a higher dimension than any element.
fn check_dimension(model: &Model, sink: &mut Sink) -> bool {
    let highest = (model.entities.list.iter().rev()).max_by_key(|entity| entity.dimension);
    let Some(entity) = highest.filter(|entity| entity.dimension > model.dimension().max(1)) else {
        return false;
    };
    let (dimension, noun) = (entity.dimension, entity_noun(entity.dimension));
    sink.report_once(MISSING_DIMENSION, "entity", || {
        let message = format!("the file lists {}, but has no {dimension}D element", entity.title());
        Draft::new(entity.record, message).help(format!(
            "add a physical {noun}, since Gmsh saves only groups once there is any, and mesh with `-{dimension}`"
        ))
    });
    true
}
