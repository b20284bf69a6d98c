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
mod included;
mod links;
mod open;
mod outcome;
pub(crate) mod paths;
pub(crate) mod precious;
mod resolve;
mod run;
mod settings;
mod setup;
mod stats;
mod walk;

pub(crate) use atomic::{Staged, is_stream};
pub(crate) use baseline::{Baseline, Stale};
pub use catalogue::UnknownRule;
pub(crate) use config::{
    BaselineChoice, Baselines, ConfigChoice, Overrides, Pattern, Recording, Resolver,
};
pub(crate) use discover::{Discovery, LeftOut};
pub(crate) use fix::{Change, FixMode};
pub(crate) use guard::guarded;
pub(crate) use included::report_once;
pub(crate) use links::drop_repeats;
pub(crate) use open::is_skipped;
pub use outcome::{FileOutcome, RuleCount, Summary};
pub(crate) use run::{Input, check_all};
pub use run::{check_bytes, check_path};
pub(crate) use settings::RuleSet;
pub use settings::Settings;
pub(crate) use setup::SetupError;
pub use stats::{stats_bytes, stats_path};
