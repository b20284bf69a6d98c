//! Cells that are valid, but so badly shaped that results suffer. Off unless selected.

use super::MeshChecker;
use crate::finding::{Draft, Rule, Sink};
use crate::mesh::Kind;
use crate::mesh::quality::{Distribution, Measure};
use crate::mesh::vector::mean;
use crate::wording::{count, measure, real};

declare_rules! { "quality":
    SCALED_JACOBIAN = "scaled-jacobian",
    ASPECT_RATIO = "aspect-ratio",
    MIN_ANGLE = "min-angle",
    WARPAGE = "warpage",
}

/// Whether the cells are worth measuring.
pub fn is_wanted(sink: &Sink) -> bool {
    RULES.iter().any(|&rule| sink.keeps(rule))
}

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    if !is_wanted(sink) {
        return;
    }
    for found in checker.quality() {
        let (rule, ..) = words(found.measure);
        sink.report_cases(rule, found.shape.name(), found.past_limit, || {
            describe(checker, found)
        });
    }
}

fn describe(checker: &MeshChecker<'_>, found: &Distribution) -> Draft {
    let (_, quantity, unit, help) = words(found.measure);
    let (cell, value) = (Kind::Cell.at(found.worst), found.worst_value());
    let limit = found.measure.limit(&checker.options.quality);
    let message = format!(
        "{} has {quantity} of {}{unit}, {} the limit of {}{unit}",
        checker.title(cell),
        measure(value),
        if value > limit { "above" } else { "below" },
        real(limit),
    );
    let corners = checker.mesh.vertices(cell).into_iter();
    let middle = mean(corners.map(|corner| checker.mesh.point(corner))).unwrap_or_default();
    let label = format!(
        "the worst of {}, near ({})",
        count(found.cells, found.shape.name()),
        middle.map(measure).join(", ")
    );
    (Draft::new(checker.origin.record(cell), message).label(label))
        .help(help)
        .figure(checker.figure([cell], []))
}

/// A measure's rule, its name in a sentence, its unit, and the remedy.
fn words(measure: Measure) -> (Rule, &'static str, &'static str, &'static str) {
    match measure {
        Measure::ScaledJacobian => (
            SCALED_JACOBIAN,
            "a scaled Jacobian",
            "",
            "one of its corners is nearly flat; smooth the mesh there, or remesh around the thin or sharp feature that causes it",
        ),
        Measure::AspectRatio => (
            ASPECT_RATIO,
            "an aspect ratio",
            "",
            "refine along its long edges; for a boundary layer, raise `quality.aspect-ratio`",
        ),
        Measure::MinAngle => (
            MIN_ANGLE,
            "an angle",
            "°",
            "collapse its shortest edge, swap its longest, or grade the sizes more gently",
        ),
        Measure::Warpage => (
            WARPAGE,
            "a warpage",
            "",
            "a plane quadrilateral has 1; refine where the surface bends, or split it into triangles",
        ),
    }
}
