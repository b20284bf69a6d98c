//! Rules for a DF-ISE file alone.

pub mod datasets;
mod locations;
mod regions;

use super::{Survey, geometry};
use crate::formats::Context;
use crate::formats::dfise::Geometry;
use crate::mesh::Kind;

declare_rules! { "dfise":
    MISSING_HEADER = "missing-header",
    BROKEN_BLOCK = "broken-block",
    MISSING_ENTRY = "missing-entry",
    INFO_MISMATCH = "info-mismatch",
    EXCESS_DIMENSION = "excess-dimension",
    ELEMENT_IN_TWO_REGIONS = "element-in-two-regions",
    ELEMENT_IN_NO_REGION = "element-in-no-region",
    FULL_DIMENSION_CONTACT = "full-dimension-contact",
    SCALAR_WITH_COMPONENTS = "scalar-with-components",
    WRONG_LOCATION = "wrong-location",
}

/// Runs the shared rules on a grid, boundary or layout, and then those on its regions.
pub fn check_geometry(geometry: &mut Geometry<'_>, context: &mut Context<'_>) {
    let sink = &mut context.sink;
    let mut survey = Survey::new(&mut geometry.mesh, &geometry.locator, context.options);
    survey.is_incomplete = Kind::ALL.into_iter().any(|kind| geometry.is_shifted[kind]);
    // The polygons of a layout are masks, which may overlap or be a mere point or line.
    if geometry.locator.is_layout {
        geometry::vertices::check_finite(&mut survey, sink);
    } else {
        survey.check(sink);
    }
    regions::check(geometry, sink);
    locations::check(geometry, sink);
}
