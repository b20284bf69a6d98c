//! How near to zero counts as zero.

/// Geometric tolerances, each relative to the size of the entity that is judged.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tolerances {
    /// An area or volume is zero up to this part of its extent squared or cubed.
    pub zero_size: f64,
    /// A vertex lies on a plane or surface up to this part of its face's extent.
    pub distance: f64,
    /// A part that touches nothing is reported up to this share of the cells of the largest.
    pub detached_share: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self {
            zero_size: 1e-12,
            distance: 1e-4,
            detached_share: 0.01,
        }
    }
}
