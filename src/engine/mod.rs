//! Finds files, checks them side by side, and applies the settings. Knows nothing of output.

mod atomic;
mod baseline;
mod catalogue;
mod config;
mod discover;
mod file;
mod fix;
mod guard;
mod headers;
mod open;
mod outcome;
pub(crate) mod paths;
mod resolve;
mod run;
mod settings;
mod setup;

pub(crate) use atomic::{Staged, is_stream};
pub(crate) use baseline::Stale;
pub use catalogue::UnknownRule;
pub(crate) use config::{BaselineChoice, ConfigChoice, Overrides, Resolver};
pub(crate) use discover::Discovery;
pub(crate) use fix::{Change, FixMode};
pub(crate) use guard::guarded;
pub use outcome::{FileOutcome, RuleCount, Summary};
pub(crate) use run::{Input, check_all};
pub use run::{check_bytes, check_path};
pub(crate) use settings::RuleSet;
pub use settings::Settings;
pub(crate) use setup::SetupError;
