//! What the formats with one named record on each line share: the lexer, tables and findings.

mod blanks;
mod lexer;
mod slip;
mod table;

pub use blanks::with_plain_blanks;
pub use lexer::{Field, Fields};
pub use slip::Slip;
pub use table::{Payload, Table};
