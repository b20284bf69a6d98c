//! Single fields of group 4, on which the meaning of the others depends.

use super::grid::MeshKind;
use super::indicators::report_invalid;
use super::release::Declared;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{Axes, Group, Number, Release};
use crate::rules::{file, syntax};
use crate::wording::count;

/// Reports a dimension that the counts and the coordinate system agree against.
pub fn is_dimension_credible(
    group: &Group,
    axes: &Axes,
    dimension: usize,
    sink: &mut Sink,
) -> bool {
    let [indicator, _, system] = group.slots;
    let counted = axes
        .counts
        .iter()
        .take_while(|count| count.value > 0)
        .count();
    if counted == 0 || counted == dimension || system.value / 100 != counted as i64 {
        return true;
    }
    sink.report(syntax::COUNT_MISMATCH, || {
        let (declared, directions) = (count(dimension, "dimension"), count(counted, "direction"));
        Draft::new(
            indicator.span,
            format!("{group} announces a mesh of {declared}, but has counts for {directions}"),
        )
        .related(axes.counts[0].span.to(axes.counts[2].span), directions)
        .related(
            system.span,
            format!("a system of {}", count(counted, "dimension")),
        )
        .help("correct the dimension indicator")
    });
    false
}

pub fn mesh_kind(group: &Group, sink: &mut Sink) -> Option<MeshKind> {
    let field = group.slots[1];
    match field.value {
        0 => Some(MeshKind::Points),
        1 => Some(MeshKind::Regular),
        3 => Some(MeshKind::Irregular),
        2 | 4 => {
            sink.report(file::NOT_CHECKED, || {
                Draft::new(
                    field.span,
                    format!(
                        "{group} has a mesh of kind {}, for which VISART defines no layout",
                        field.value
                    ),
                )
                .help(
                    "numbers of values and cell indices were not compared with the mesh; all else \
                     was checked",
                )
            });
            Some(MeshKind::Undescribed)
        }
        _ => {
            report_invalid(
                group,
                "kind of mesh",
                field,
                "0 for points, 1 for a regular or 3 for an irregular mesh",
                sink,
            );
            None
        }
    }
}

/// How many more coordinates than cells a direction of a regular mesh has.
pub fn coordinates_beyond_cells(
    group: &Group,
    location: Number,
    dimension: usize,
    release: &Declared,
    sink: &mut Sink,
) -> Option<i64> {
    let hulls = [11, 33, 77][dimension - 1];
    let beyond = match location.value {
        0 => Some(0),
        11 | 33 | 77 | 99 => Some(1),
        _ => None,
    };
    match location.value {
        0 | 99 => {}
        _ if release.in_force() < Release::HULLS => {}
        11 if dimension == 1 || release.in_force() < Release::HULLS_BY_DIMENSION => {}
        code if code == hulls => release.require(
            Release::HULLS_BY_DIMENSION,
            "location 33 or 77",
            group,
            location.span,
            sink,
        ),
        _ => {
            let allowed = format!(
                "0 for cell centres, {hulls} for the faces of a mesh of {}, or 99 for grid points",
                count(dimension, "dimension")
            );
            report_invalid(group, "location", location, &allowed, sink);
        }
    }
    beyond
}
