//! From `meshvet.toml` and the command line to the settings for each file.

mod baselines;
mod entry;
mod file;
mod location;
mod pattern;
mod syntax;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::baseline::Baseline;
use super::paths;
use super::settings::{RuleSet, Settings};
use super::setup::SetupError;
use crate::finding::Class;
use crate::formats::Format;
pub use baselines::{BaselineChoice, Baselines, Recording};
pub use file::Config;
pub use location::FILE_NAMES;
pub use pattern::Pattern;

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
    pub skip_formats: Vec<Format>,
    /// In addition to those of the configuration.
    pub exclude: Vec<Pattern>,
    pub force_exclude: bool,
    /// Whether a folder search also takes what `.gitignore` and its like list.
    pub takes_ignored: bool,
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
    pub fn new(overrides: Overrides, baselines: Baselines) -> Self {
        Self {
            overrides,
            baselines,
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
        settings.skip_formats.extend(&overrides.skip_formats);
        settings.options.figures = overrides.figures;
        settings.known = self.baselines.known(config.baseline.as_deref(), path)?;
        Ok(settings)
    }

    /// The baseline for the files of a folder.
    pub fn baseline_in(&self, folder: &Path) -> Result<Option<Arc<Baseline>>, SetupError> {
        self.baselines
            .get(self.config_in(folder)?.baseline.as_deref())
    }

    /// The configurations that have been read so far.
    pub fn configs(&self) -> Vec<Arc<Config>> {
        let by_folder = self
            .by_folder
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let mut configs: Vec<_> = by_folder.values().cloned().collect();
        configs.sort_by(|a, b| a.files.cmp(&b.files));
        configs.dedup_by(|a, b| a.files == b.files);
        configs
    }

    /// Whether a search from the root of the repository would pass over a path or a folder above it.
    pub fn is_excluded(&self, path: &Path) -> Result<bool, SetupError> {
        if self.excludes_entry(path, path.is_dir())? {
            return Ok(true);
        }
        let path = paths::normal(path);
        let root = paths::git_root(Path::new("."))
            .filter(|root| path.starts_with(root))
            .or_else(|| paths::git_root(&path));
        let is_inside =
            |folder: &&Path| !root.as_ref().is_some_and(|root| root.starts_with(folder));
        let mut folders = path.ancestors().skip(1).take_while(is_inside);
        // A broken configuration further up is not this file's.
        Ok(folders.any(|folder| self.excludes_entry(folder, true).unwrap_or(false)))
    }

    /// Whether `exclude` names this very file or folder.
    pub(super) fn excludes_entry(&self, path: &Path, is_folder: bool) -> Result<bool, SetupError> {
        let config = self.config(path)?;
        let mut lists = [&self.overrides.exclude, &config.exclude].into_iter();
        let verdict = lists.find_map(|list| pattern::last_fits(list, path, is_folder));
        Ok(verdict.unwrap_or(false))
    }

    /// Whether a path is passed over although the user has named it.
    pub(super) fn is_excluded_by_force(&self, path: &Path) -> Result<bool, SetupError> {
        let forced = self.overrides.force_exclude || self.config(path)?.force_exclude;
        Ok(forced && self.is_excluded(path)?)
    }

    pub(super) fn config(&self, path: &Path) -> Result<Arc<Config>, SetupError> {
        self.config_in(&paths::folder_of(path))
    }

    /// The configuration for the files of a folder.
    pub(super) fn config_in(&self, folder: &Path) -> Result<Arc<Config>, SetupError> {
        let named = self.search_from(&paths::absolute(folder))?;
        if !named.files.is_empty() || !matches!(self.overrides.config, ConfigChoice::Nearest) {
            return Ok(named);
        }
        // A link may lead into the middle of a project.
        folder
            .canonicalize()
            .map_or(Ok(named), |real| self.search_from(&real))
    }

    fn search_from(&self, folder: &Path) -> Result<Arc<Config>, SetupError> {
        let mut by_folder = self
            .by_folder
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let folder = match self.overrides.config {
            ConfigChoice::Nearest => folder,
            _ => Path::new(""),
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
            ConfigChoice::Nearest => location::find(folder).map(|path| paths::shown(&path)),
            ConfigChoice::Isolated => None,
        };
        path.as_deref().map(Config::read).transpose()
    }
}
