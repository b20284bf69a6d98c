//! From the bytes of either form to the model.

pub mod binary;
mod faults;
mod plain;
pub mod recognition;
pub mod statement;
pub mod text;
