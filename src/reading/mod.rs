//! What the parsers share: the lexer, tables of records, counts, and the way back to the text.

pub mod binary;
pub mod blanks;
pub mod commas;
mod context;
pub mod corner_order;
pub mod count;
pub mod fault;
pub mod fields;
mod lexer;
pub mod navigation;
pub mod origin;
pub mod plain;
pub mod run;
pub mod search;
mod table;
pub mod text;

pub use context::{Context, RunCache};
pub use count::Count;
pub use fault::RecordFault;
pub use lexer::{Dialect, Field, Fields};
pub use navigation::Definition;
pub use origin::{RecordPlaces, TextOrigin};
pub use table::{Payload, Sparse, Table};
