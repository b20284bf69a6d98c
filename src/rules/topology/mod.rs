//! Faults in how the parts of a mesh hang together.

pub mod boundary_cells;
mod closing;
mod common_part;
pub mod duplicates;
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
    DUPLICATE_BOUNDARY_CELL = "duplicate-boundary-cell",
    DETACHED_BOUNDARY_CELL = "detached-boundary-cell",
    MISORIENTED_BOUNDARY_CELL = "misoriented-boundary-cell",
}
