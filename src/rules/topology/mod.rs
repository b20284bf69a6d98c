//! Faults in how the parts of a mesh hang together.

pub mod boundary_cells;
mod closing;
mod common_part;
pub(super) mod detached;
pub mod duplicates;
pub(super) mod flipped;
pub(super) mod hanging;
pub(super) mod hinges;
pub(super) mod missing;
pub(super) mod unjoined;

mod orientation;
pub mod overshared;
pub mod polygons;
pub mod polyhedra;
pub mod repeated_part;

declare_rules! { "topology":
    REPEATED_PART = "repeated-part",
    COLLAPSED_CELL = "collapsed-cell",
    OPEN_POLYGON = "open-polygon",
    BRANCHING_POLYGON = "branching-polygon",
    DISCONNECTED_POLYGON = "disconnected-polygon",
    OPEN_POLYHEDRON = "open-polyhedron",
    NON_MANIFOLD_POLYHEDRON = "non-manifold-polyhedron",
    DISCONNECTED_POLYHEDRON = "disconnected-polyhedron",
    POLYHEDRON_WITH_TUNNEL = "polyhedron-with-tunnel",
    WRONG_SHAPE = "wrong-shape",
    INCONSISTENT_ORIENTATION = "inconsistent-orientation",
    UNORDERED_EDGES = "unordered-edges",
    OVERSHARED_FACE = "overshared-face",
    DUPLICATE_CELL = "duplicate-cell",
    HANGING_NODE = "hanging-node",
    UNJOINED_INTERFACE = "unjoined-interface",
    MISSING_CELL = "missing-cell",
    HOLE_IN_SURFACE = "hole-in-surface",
    FLIPPED_SURFACE_CELL = "flipped-surface-cell",
    HINGED_CELLS = "hinged-cells",
    DETACHED_PART = "detached-part",
    DUPLICATE_BOUNDARY_CELL = "duplicate-boundary-cell",
    DETACHED_BOUNDARY_CELL = "detached-boundary-cell",
    MISORIENTED_BOUNDARY_CELL = "misoriented-boundary-cell",
}
