//! Faults in the shape and place of the parts of a mesh.

pub mod cells;
mod corner_order;
pub mod faces;
pub mod flat;
pub(super) mod intersecting;
pub mod inverted;
pub(super) mod mid_nodes;
pub mod moved;
pub mod off_surface;
pub mod overlap;
mod shape_faults;
pub(super) mod sliver;
pub(super) mod stray;
pub mod vertices;

declare_rules! { "geometry":
    NON_FINITE_COORDINATE = "non-finite-coordinate",
    ZERO_SIZE = "zero-size",
    SELF_INTERSECTING_POLYGON = "self-intersecting-polygon",
    TANGLED_CELL = "tangled-cell",
    OVERLAPPING_CELLS = "overlapping-cells",
    INTERSECTING_CELLS = "intersecting-cells",
    SELF_INTERSECTING_SURFACE = "self-intersecting-surface",
    STRAY_VERTEX = "stray-vertex",
    SLIVER = "sliver",
    MISPLACED_MID_NODE = "misplaced-mid-node",
    INVERTED_CELL = "inverted-cell",
    OFF_SURFACE = "off-surface",
    NON_PLANAR_FACE = "non-planar-face",
    COINCIDENT_VERTICES = "coincident-vertices",
}
