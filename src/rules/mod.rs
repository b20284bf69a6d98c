//! The rules that the formats share, group by group. Each group's `mod.rs` declares its rules.

mod checker;
pub mod data;
pub mod file;
pub mod geometry;
pub mod names;
mod narrowing;
pub mod quality;
pub mod repair;
mod statistics;
mod steps;
pub mod syntax;
pub mod topology;
mod whole;

pub use checker::MeshChecker;
pub use narrowing::{Narrowing, Orientation};
pub use statistics::NamedCells;
pub use whole::Surface;

use crate::finding::Rule;

pub static GROUPS: &[&[Rule]] = &[
    file::RULES,
    syntax::RULES,
    names::RULES,
    topology::RULES,
    geometry::RULES,
    quality::RULES,
    data::RULES,
];
