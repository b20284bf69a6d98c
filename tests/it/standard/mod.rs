//! The standard file.

mod decisions;
mod properties;
mod saving;
mod writer;

const HOUSE: &str = include_str!("../../../corpus/std/sound/house.std");
