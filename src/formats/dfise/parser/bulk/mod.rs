//! The blocks of numbers, which make up nearly all of a file and are read in parallel pieces.

mod boundaries;
mod flaws;
mod grammar;
mod lexer;
mod table;
pub mod values;

pub use grammar::{Grammar, SHAPES};
pub use lexer::{Field, Fields};
pub use table::{Content, Table, extent};
