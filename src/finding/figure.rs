//! What a picture of a finding needs, as plain data that names no format.

/// The data for a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// The course of a measured channel.
    Plot(Plot),
}

/// A channel with the claim that it contradicts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plot {
    /// The channel's name and unit.
    pub title: String,
    /// A few hundred samples that keep the channel's outline, in order.
    pub samples: Vec<Sample>,
    /// The value that the header states, and what it calls it.
    pub stated: Option<(String, f64)>,
    /// The sample that contradicts the header.
    pub offender: Option<Sample>,
}

/// One value of a channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Its place in the channel, from 1.
    pub number: u64,
    /// Its value after scaling.
    pub value: f64,
}
