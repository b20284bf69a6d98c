//! What the parsers share: the lexer, tables of records, counts, and the way back to the text.

mod blanks;
mod context;
mod fault;
pub mod fields;
mod lexer;
pub mod navigation;
pub mod plain;
mod table;
pub mod text;

pub use context::{Context, RunCache};
pub use fault::RecordFault;
pub use lexer::{Field, Fields};
pub use navigation::Definition;
pub use table::{Payload, Table};
