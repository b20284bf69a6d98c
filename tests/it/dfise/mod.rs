//! DF-ISE files.

mod datasets;
mod fixes;
mod geometry;
mod habits;
mod large;
mod other_types;
mod properties;
mod samples;
mod saving;
mod syntax;
