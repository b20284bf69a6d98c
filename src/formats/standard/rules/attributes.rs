//! Materials and face geometries, and the references to them.

use rustc_hash::FxHashSet;

use crate::finding::{Draft, Sink};
use crate::formats::standard::{
    Block, Locator, MISSING_GEOMETRY_BLOCK, MISSING_MATERIAL_BLOCK, Version,
};
use crate::mesh::Mesh;
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::mesh::surface::Profile;
use crate::rules::geometry::off_surface::Declared;
use crate::rules::names::{DUPLICATE_ATTRIBUTE, UNDEFINED_ATTRIBUTE};
use crate::wording::{list, plural};

const NO_MATERIAL: i32 = 0;
const PLANE: i32 = 1;

pub fn check_materials(locator: &Locator<'_>, solids: &NameIndex, sink: &mut Sink) {
    let model = locator.model;
    let materials = index(locator, Block::Material, sink);
    if model.version == Version::V1_0 {
        return check_owners(locator, solids, sink);
    }
    let uses = model
        .solid_materials
        .iter()
        .copied()
        .filter(|(_, name)| *name != NO_MATERIAL);
    if is_provided(locator, Block::Material) {
        return check_uses(
            locator,
            Block::Solid,
            uses,
            Block::Material,
            &materials,
            sink,
        );
    }
    if let Some((solid, name)) = uses.into_iter().find(|(_, name)| *name != 1) {
        sink.report(MISSING_MATERIAL_BLOCK, || {
            without_block(locator, Block::Solid, solid, Block::Material, name)
        });
    }
}

/// Also tells the mesh which faces may be curved, and returns the surfaces that faces lie on.
pub fn check_geometries(mesh: &mut Mesh, locator: &Locator<'_>, sink: &mut Sink) -> Vec<Declared> {
    let (model, block) = (locator.model, Block::FaceGeometry);
    let geometries = index(locator, block, sink);
    if let Some(record) = geometries.find(PLANE) {
        sink.report(DUPLICATE_ATTRIBUTE, || {
            Draft::new(
                locator.field(block, record, 0),
                "face geometry 1 is defined, but that name already means a plane face",
            )
            .help("give it another name")
        });
    }
    if is_provided(locator, block) {
        check_uses(
            locator,
            Block::Face,
            model.face_geometries.iter().copied(),
            block,
            &geometries,
            sink,
        );
    } else if let Some(&(face, name)) = model
        .face_geometries
        .first()
        .filter(|_| model.version > Version::V1_0)
    {
        sink.report(MISSING_GEOMETRY_BLOCK, || {
            without_block(locator, Block::Face, face, block, name)
        });
    }

    let mut surfaces: Vec<_> = model
        .geometries
        .iter()
        .map(|geometry| geometry.surface.map(|surface| (surface, Vec::new())))
        .collect();
    geometries
        .repeats
        .iter()
        .for_each(|&(first, _)| surfaces[first as usize] = None);
    for &(face, name) in &model.face_geometries {
        let known = geometries
            .find(name)
            .and_then(|record| surfaces[record].as_mut());
        mesh.surface_faces.push((
            face,
            known
                .as_ref()
                .is_none_or(|(surface, _)| surface.profile != Profile::Plane),
        ));
        known
            .into_iter()
            .for_each(|(_, faces)| faces.push(face as usize));
    }
    let declared = |(record, known): (usize, Option<_>)| {
        known.map(|(surface, faces)| Declared {
            surface,
            title: locator.title(block, record),
            record: locator.line(block, record),
            faces,
        })
    };
    surfaces
        .into_iter()
        .enumerate()
        .filter_map(declared)
        .collect()
}

fn index(locator: &Locator<'_>, block: Block, sink: &mut Sink) -> NameIndex {
    let index = NameIndex::of(&locator.model[block].names);
    for (first, later) in index.repeated() {
        sink.report(DUPLICATE_ATTRIBUTE, || {
            Draft::new(
                locator.field(block, later, 0),
                format!("{} is defined twice", locator.title(block, later)),
            )
            .related(locator.field(block, first, 0), "first defined here")
            .help("only one of them takes effect; rename or remove the other")
        });
    }
    index
}

/// Whether the file has the block, or its header makes room for it.
fn is_provided(locator: &Locator<'_>, block: Block) -> bool {
    locator.model[block].keyword.is_some()
        || locator
            .model
            .maximum(block)
            .is_some_and(|maximum| maximum.value > 0)
}

fn check_uses(
    locator: &Locator<'_>,
    users: Block,
    uses: impl Iterator<Item = (u32, i32)>,
    block: Block,
    defined: &NameIndex,
    sink: &mut Sink,
) {
    let records = &locator.model[block];
    let mut seen = FxHashSet::default();
    let missing = uses.filter(|&(_, name)| defined.find(name).is_none() && seen.insert(name));
    // A record that is lost or nameless has had its finding, and stands for one missing name.
    let explained = records.lost.saturating_add(
        records
            .names
            .iter()
            .filter(|&&name| name == NAMELESS)
            .count(),
    );
    for (user, name) in missing.skip(explained) {
        sink.report(UNDEFINED_ATTRIBUTE, || {
            let message = format!(
                "{} refers to {} {name}, which is not defined",
                locator.title(users, user as usize),
                block.noun()
            );
            let known = if records.names.is_empty() {
                String::new()
            } else {
                format!(
                    "; the {} are {}",
                    plural(block.noun()),
                    list(&records.names)
                )
            };
            Draft::new(locator.field(users, user as usize, 1), message).help(format!(
                "correct the name or add it to {}{known}",
                block.keyword()
            ))
        });
    }
}

/// In version 1.0 a material is named after its solid, or after its region if there are any.
fn check_owners(locator: &Locator<'_>, solids: &NameIndex, sink: &mut Sink) {
    let model = locator.model;
    let regions = NameIndex::of(&model[Block::Region].names);
    let (block, owners) = if model[Block::Region].names.is_empty() {
        (Block::Solid, solids)
    } else {
        (Block::Region, &regions)
    };
    let orphans = model[Block::Material]
        .names
        .iter()
        .enumerate()
        .filter(|(_, name)| **name != NAMELESS && owners.find(**name).is_none());
    for (record, name) in orphans.skip(model[block].lost) {
        sink.report(UNDEFINED_ATTRIBUTE, || {
            Draft::new(
                locator.field(Block::Material, record, 0),
                format!(
                    "the material belongs to {} {name}, which is not defined",
                    block.noun()
                ),
            )
            .help(
                "in version 1.0 a material is named after a solid, or after a region if the file \
                 has any",
            )
        });
    }
}

fn without_block(locator: &Locator<'_>, users: Block, user: u32, block: Block, name: i32) -> Draft {
    let message = format!(
        "{} refers to {} {name}, but the file has no {} block",
        locator.title(users, user as usize),
        block.noun(),
        block.keyword()
    );
    Draft::new(locator.field(users, user as usize, 1), message).help(
        "add the block, unless the program that reads the file gives these numbers its own meaning",
    )
}
