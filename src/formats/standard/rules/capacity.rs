//! The records against the storage that a reader reserves for them.

use crate::finding::{Draft, Sink};
use crate::formats::standard::{
    Block, CAPACITY_EXCEEDED, Locator, Parameter, UNDECLARED_BLOCK, Version,
};
use crate::mesh::Mesh;
use crate::reading::Count;
use crate::wording::{count, plural};

pub fn check(mesh: &Mesh, locator: &Locator<'_>, sink: &mut Sink) {
    let model = locator.model;
    let Some((header, _)) = model.header else {
        return;
    };
    for block in Block::ALL {
        let (Some(keyword), found) = (model[block].keyword, model[block].names.len()) else {
            continue;
        };
        match model.maximum(block) {
            Some(maximum) if found as u64 <= maximum.value && maximum.value > 0 => {
                check_parts(mesh, locator, block, maximum, sink)
            }
            Some(maximum) if maximum.value > 0 => sink.report(CAPACITY_EXCEEDED, || {
                too_many_records(locator, block, maximum)
            }),
            maximum => sink.report(UNDECLARED_BLOCK, || {
                Draft::new(
                    keyword,
                    format!(
                        "the file has {}, but its header makes no room for any",
                        count(found, block.noun())
                    ),
                )
                .related(
                    maximum.map_or(header, |maximum| maximum.span),
                    format!(
                        "value {} counts the {}",
                        block as usize + 1,
                        plural(block.noun())
                    ),
                )
                .help("give their number in the header; the block was read all the same")
            }),
        }
    }
}

fn too_many_records(locator: &Locator<'_>, block: Block, maximum: Count) -> Draft {
    let records = &locator.model[block];
    let found = records.names.len();
    let message = format!(
        "the file has {}, but its header makes room for {}",
        count(found, block.noun()),
        maximum.value
    );
    let draft = Draft::new(locator.line(block, maximum.value as usize), message)
        .label("the first that does not fit")
        .related(maximum.span, "the maximum")
        .help(format!("raise the maximum to {found}"));
    // Only if the blocks' counts and their records agree against the header.
    if records.lost == 0 && records.surplus.is_empty() {
        draft.fix(
            format!("raise the maximum to {found}"),
            maximum.span,
            found.to_string(),
        )
    } else {
        draft
    }
}

/// Storage for the lists within records is their average length times the header's maximum.
fn check_parts(mesh: &Mesh, locator: &Locator<'_>, block: Block, maximum: Count, sink: &mut Sink) {
    let model = locator.model;
    let (noun, length): (_, &dyn Fn(usize) -> usize) = match block {
        _ if model.version == Version::V1_0 => return,
        Block::Vertex | Block::Edge => return,
        Block::Face => ("edge", &|record| mesh.faces.get(record).len()),
        Block::Solid => ("face", &|record| mesh.cells.get(record).len()),
        Block::Region => ("solid", &|record| model.region_solids.get(record).len()),
        Block::Dirichlet | Block::Neumann => ("value", &|record| {
            model.conditions[usize::from(block == Block::Neumann)][record].length
        }),
        Block::Material => ("value", &|record| model.material_lengths[record]),
        Block::FaceGeometry => ("value", &|record| model.geometries[record].length),
    };
    let is_condition = matches!(block, Block::Dirichlet | Block::Neumann);
    let parameter = Parameter::Average(if is_condition {
        Block::Dirichlet
    } else {
        block
    });
    let stated = model.stated(parameter).or_else(|| {
        model
            .stated(Parameter::MostMaterialData)
            .filter(|_| block == Block::Material)
    });
    let Some(average) = stated.map(|stated| stated.value).or(parameter.default()) else {
        return;
    };
    let lists = maximum.value
        * if is_condition {
            model.value(Parameter::Freedoms).unwrap_or_default()
        } else {
            1
        };
    let records = 0..model[block].names.len();
    let total = match block {
        Block::Face => mesh.faces.items.len(),
        _ => records.clone().map(length).sum(),
    } as u64;
    let room = average.saturating_mul(lists);
    if total <= room || lists == 0 {
        return;
    }
    sink.report(CAPACITY_EXCEEDED, || {
        let mut used = 0;
        let first = records.clone().find(|&record| {
            used += length(record) as u64;
            used > room
        });
        let message = format!(
            "the {} list {} in all, but there is room for {room}",
            plural(block.noun()),
            count(total, noun)
        );
        Draft::new(locator.line(block, first.unwrap_or_default()), message)
            .label("the first that does not fit")
            .related(
                maximum.span,
                format!("room for {lists} lists of {average} on average"),
            )
            .related_if(stated.map(|stated| stated.span), "the average")
            .help(format!(
                "set {} to at least {}",
                parameter.keyword(),
                total.div_ceil(lists)
            ))
    });
}
