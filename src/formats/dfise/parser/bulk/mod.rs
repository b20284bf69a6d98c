//! The blocks of numbers, which make up nearly all of a file and are read in parallel pieces.

mod boundaries;
mod flaws;
mod grammar;
mod table;
pub mod values;

pub use grammar::{Grammar, SHAPES};
pub use table::{Content, Records};

use crate::reading::Dialect;

pub const DIALECT: Dialect = Dialect {
    continues: false,
    wraps: true,
    has_inline_comments: true,
};
