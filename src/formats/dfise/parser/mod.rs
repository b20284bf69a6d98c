//! From the text of a file to its blocks, and from these to the model of its type.

pub mod bulk;
pub mod cell;
mod cell_tree;
pub mod content;
pub mod counts;
pub mod dataset;
mod dimension;
pub mod document;
pub mod geometry;
mod info_lists;
mod locations;
mod membership;
pub mod plot;
pub mod property;
mod references;
pub mod regions;
mod row_pattern;
pub mod syntax;
pub mod tensor;
