//! From `meshvet.toml` and the command line to the settings for each file.

mod baselines;
mod entry;
mod file;
mod pattern;
mod syntax;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::paths;
use super::settings::{RuleSet, Settings};
use super::setup::SetupError;
use crate::finding::Class;
use crate::formats::Format;
pub use baselines::BaselineChoice;
use baselines::Baselines;
pub use file::Config;

pub const FILE_NAME: &str = "meshvet.toml";

/// Which configuration applies to a file.
#[derive(Default)]
pub enum ConfigChoice {
    /// The nearest one in its folder or above.
    #[default]
    Nearest,
    File(PathBuf),
    Isolated,
}

/// What the command line sets, which goes before any configuration.
#[derive(Default)]
pub struct Overrides {
    pub config: ConfigChoice,
    pub select: Option<Vec<RuleSet>>,
    pub ignore: Vec<RuleSet>,
    pub fail_on: Option<Class>,
    pub max_per_rule: Option<usize>,
    pub format: Option<Format>,
    pub force_exclude: bool,
    /// Whether a named file in another format is passed over as if it had been found in a folder.
    pub skip_unknown: bool,
    pub figures: bool,
}

/// Finds the settings for each path. It reads each file once: make a new one to see changes.
#[derive(Default)]
pub struct Resolver {
    pub(super) overrides: Overrides,
    pub baselines: Baselines,
    by_folder: Mutex<HashMap<PathBuf, Arc<Config>>>,
}

impl Resolver {
    pub fn new(overrides: Overrides, baseline: BaselineChoice) -> Self {
        Self {
            overrides,
            baselines: Baselines::new(baseline),
            ..Self::default()
        }
    }

    pub fn settings(&self, path: &Path) -> Result<Settings, SetupError> {
        let (config, overrides) = (self.config(path)?, &self.overrides);
        let mut settings = config.settings(path);
        settings.choose(overrides.select.as_deref(), &overrides.ignore);
        settings.choose(None, &config.ignores(path));
        settings.fail_on = overrides.fail_on.unwrap_or(settings.fail_on);
        settings.max_per_rule = overrides.max_per_rule.unwrap_or(settings.max_per_rule);
        settings.format = overrides.format.or(settings.format);
        settings.options.figures = overrides.figures;
        settings.known = self.baselines.known(config.baseline.as_deref(), path)?;
        Ok(settings)
    }

    /// Whether the configuration excludes a path, or a folder above it.
    pub fn is_excluded(&self, path: &Path) -> Result<bool, SetupError> {
        Ok(self.config(path)?.excludes(path))
    }

    /// Whether a path is passed over although the user has named it.
    pub(super) fn is_excluded_by_force(&self, path: &Path) -> Result<bool, SetupError> {
        let forced = self.overrides.force_exclude || self.config(path)?.force_exclude;
        Ok(forced && self.is_excluded(path)?)
    }

    pub(super) fn config(&self, path: &Path) -> Result<Arc<Config>, SetupError> {
        let mut by_folder = self
            .by_folder
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let folder = match self.overrides.config {
            ConfigChoice::Nearest => paths::folder_of(path),
            _ => PathBuf::new(),
        };
        let mut asked = Vec::new();
        let mut found = None;
        for folder in folder.ancestors() {
            found = match by_folder.get(folder) {
                Some(known) => Some(Arc::clone(known)),
                None => self.read_in(folder)?.map(Arc::new),
            };
            asked.push(folder);
            if found.is_some() {
                break;
            }
        }
        let config = found.unwrap_or_default();
        by_folder.extend(
            asked
                .into_iter()
                .map(|folder| (folder.to_owned(), Arc::clone(&config))),
        );
        Ok(config)
    }

    fn read_in(&self, folder: &Path) -> Result<Option<Config>, SetupError> {
        let path = match &self.overrides.config {
            ConfigChoice::File(path) => Some(path.clone()),
            // A broken link counts, lest its settings be dropped in silence.
            ConfigChoice::Nearest => Some(folder.join(FILE_NAME))
                .filter(|path| path.symlink_metadata().is_ok())
                .map(|path| paths::shown(&path)),
            ConfigChoice::Isolated => None,
        };
        path.as_deref().map(Config::read).transpose()
    }
}
