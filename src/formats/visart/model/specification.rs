//! What a specification record says.

use super::Number;

#[derive(Clone, Copy, Debug)]
pub enum Specification {
    Axes(Axes),
    Part(Part),
    Probe(Probe),
}

/// Group 4: how many coordinates each direction has, and where they lie.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub counts: [Number; 3],
    pub location: Number,
}

/// Groups 5, 51, 15 and 151: the part of the mesh that the values cover.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// The power of two of a subdivided group, or the dimension in the old form.
    pub mark: Number,
    pub bounds: Bounds,
    pub order: Number,
    pub location: Number,
}

#[derive(Clone, Copy, Debug)]
pub enum Bounds {
    /// The old form: the index that is held fixed in each direction, or 0.
    Fixed([Number; 3]),
    /// The new form: the restricted directions, and the first and last index in each.
    Ranges {
        directions: Number,
        ends: [[Number; 2]; 3],
    },
}

/// Group 21: where the quantity was taken.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// Cell indices; of no use for a point.
    pub position: [Number; 3],
    pub location: Number,
}
