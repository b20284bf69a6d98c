//! The keys and blocks of a file, whatever its type. Blocks of numbers are only located.

mod after_data;
mod audit;
mod heading;
mod keys;
mod keywords;
mod lexer;
mod opening;
mod parser;
mod skim;
mod tree;

pub use audit::report_letter_case;
pub use heading::{is_binary, peek_info, read_first_line, recognise};
pub use parser::parse;
pub use skim::too_deep;
pub use tree::{Block, Cut, Item, Key, Tree};
