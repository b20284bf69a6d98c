//! Rules for the standard file alone.

mod attributes;
mod capacity;
mod conditions;
mod precision;
mod references;

use super::Survey;
use crate::formats::Context;
use crate::formats::standard::{Locator, Model};
use crate::mesh::Mesh;

declare_rules! { "std":
    MISSING_VERSION = "missing-version",
    MISSING_HEADER = "missing-header",
    MISSING_END = "missing-end",
    BAD_HEADER = "bad-header",
    CAPACITY_EXCEEDED = "capacity-exceeded",
    REPEATED_PARAMETER = "repeated-parameter",
    COMPETING_PARAMETERS = "competing-parameters",
    BAD_PARAMETER = "bad-parameter",
    MISPLACED_KEYWORD = "misplaced-keyword",
    CONTINUED_KEYWORD = "continued-keyword",
    MISSING_HASH = "missing-hash",
    UNDECLARED_BLOCK = "undeclared-block",
    REPEATED_CONDITION = "repeated-condition",
    INFORMATION_TOO_LONG = "information-too-long",
    REPEATED_INFORMATION = "repeated-information",
    OBSOLETE_PARAMETER = "obsolete-parameter",
    MISSING_COLON = "missing-colon",
    MISSING_MATERIAL_BLOCK = "missing-material-block",
    MISSING_GEOMETRY_BLOCK = "missing-geometry-block",
    UNKNOWN_TYPE = "unknown-type",
    CONDITION_ON_INNER_FACE = "condition-on-inner-face",
    CONFLICTING_CONDITIONS = "conflicting-conditions",
    NON_ASCII = "non-ascii",
    SINGLE_PRECISION = "single-precision",
}

/// Runs every rule on a parsed file.
pub fn check(model: &Model, mut mesh: Mesh, locator: &Locator<'_>, context: &mut Context<'_>) {
    let sink = &mut context.sink;
    capacity::check(&mesh, locator, sink);
    let [faces, solids] = references::resolve(&mut mesh, locator, sink);
    attributes::check_materials(locator, &solids, sink);
    drop(solids);
    let surfaces = attributes::check_geometries(&mut mesh, locator, sink);

    let mut survey = Survey::new(&mut mesh, locator, context.options);
    // What is lost from a file may have used anything.
    survey.is_incomplete = model
        .records
        .iter()
        .any(|records| records.lost > 0 || !records.surplus.is_empty());
    survey.check(sink);
    super::geometry::off_surface::check(&survey, &surfaces, sink);
    conditions::check(&survey, locator, &faces, sink);
    precision::check(&survey, sink);
}
