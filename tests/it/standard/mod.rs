//! The standard file.

mod properties;
mod saving;
mod writer;
