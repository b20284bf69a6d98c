//! One group of a VISART file, as the parser hands it to the rules. Values are not part of it.

mod group;
mod location;
mod release;
mod specification;
mod value;

pub use group::{Cycle, Data, Group, Kind, Packet, UnknownGroup};
pub use location::Location;
pub use release::Release;
pub use specification::{Axes, Bounds, Part, Probe, Specification};
pub use value::{At, Name, Number, Spot, Type, Value};

/// The directions of a mesh, and of the components of a vector.
pub const DIRECTIONS: [char; 3] = ['i', 'j', 'k'];
