//! Finds files, checks them side by side, and applies the settings. Knows nothing of output.

mod discover;
mod file;
mod open;
mod outcome;
mod resolve;
mod run;
mod settings;

pub(crate) use discover::discover;
pub use outcome::{FileOutcome, RuleCount, Summary};
pub(crate) use run::{Input, check_all};
pub use run::{check_bytes, check_path};
pub use settings::Settings;
