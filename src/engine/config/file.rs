//! The content of one `meshvet.toml`.

use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::entry::{Entry, entries};
use super::pattern::Pattern;
use super::syntax;
use crate::engine::paths;
use crate::engine::settings::{RuleSet, Settings};
use crate::engine::setup::{self, Mistake, SetupError};
use crate::formats::Format;
use crate::options::{Limits, Tolerances};

const KEYS: [&str; 14] = [
    "select",
    "ignore",
    "exclude",
    "force-exclude",
    "fail-on",
    "max-per-rule",
    "baseline",
    "data-paths",
    "classes",
    "per-file-ignores",
    "formats",
    "grids",
    "tolerances",
    "limits",
];

#[derive(Default)]
pub struct Config {
    /// The absolute folder from which its globs and paths start.
    folder: PathBuf,
    /// What holds for all files.
    settings: Settings,
    exclude: Vec<Pattern>,
    pub force_exclude: bool,
    pub baseline: Option<PathBuf>,
    ignores: Vec<(Pattern, Vec<RuleSet>)>,
    formats: Vec<(Pattern, Format)>,
    grids: Vec<(Pattern, PathBuf)>,
}

impl Config {
    pub fn read(path: &Path) -> Result<Self, SetupError> {
        setup::read(path, "configuration", |text| {
            let table = DeTable::parse(text).map_err(|error| syntax::explain(text, &error))?;
            let mut config = Self {
                folder: paths::folder_of(path),
                ..Self::default()
            };
            let (mut select, mut ignore) = (None, Vec::new());
            for entry in entries(table.get_ref()) {
                match entry.key() {
                    "select" => select = Some(entry.list(Entry::rules)?),
                    "ignore" => ignore = entry.list(Entry::rules)?,
                    _ => config.take(entry)?,
                }
            }
            config.settings.choose(select.as_deref(), &ignore);
            Ok(config)
        })
    }

    /// The settings for a file, without those that it ignores by its path.
    pub fn settings(&self, path: &Path) -> Settings {
        let mut settings = self.settings.clone();
        settings.format = self.format(path);
        settings.options.grid = self.covering(&self.grids, path).last().cloned();
        settings
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn data_paths(&self) -> &[PathBuf] {
        &self.settings.options.data_paths
    }

    /// The rules that a file ignores by its path.
    pub fn ignores(&self, path: &Path) -> Vec<RuleSet> {
        self.covering(&self.ignores, path)
            .flatten()
            .cloned()
            .collect()
    }

    pub fn format(&self, path: &Path) -> Option<Format> {
        self.covering(&self.formats, path).last().copied()
    }

    /// Whether `exclude` names this very file or folder.
    pub fn excludes_entry(&self, path: &Path) -> bool {
        self.excludes_relative(&paths::relative(path, &self.folder))
    }

    /// Whether `exclude` names a path or a folder above it.
    pub fn excludes(&self, path: &Path) -> bool {
        let path = paths::relative(path, &self.folder);
        path.ancestors().any(|path| self.excludes_relative(path))
    }

    fn excludes_relative(&self, path: &Path) -> bool {
        let last = self.exclude.iter().rfind(|pattern| pattern.fits(path));
        last.is_some_and(|pattern| !pattern.negated)
    }

    fn covering<'a, T>(
        &self,
        table: &'a [(Pattern, T)],
        path: &Path,
    ) -> impl Iterator<Item = &'a T> {
        let path = paths::relative(path, &self.folder);
        table
            .iter()
            .filter(move |(pattern, _)| pattern.covers(&path))
            .map(|(_, value)| value)
    }

    fn take(&mut self, entry: Entry<'_>) -> Result<(), Mistake> {
        let path = |entry: Entry<'_>| Ok(paths::shown(&self.folder.join(entry.text()?)));
        let settings = &mut self.settings;
        match entry.key() {
            "exclude" => self.exclude = entry.list(Entry::pattern)?,
            "force-exclude" => self.force_exclude = entry.flag()?,
            "fail-on" => settings.fail_on = entry.word()?,
            "max-per-rule" => settings.max_per_rule = entry.count()?,
            "baseline" => self.baseline = Some(path(entry)?),
            "data-paths" => settings.options.data_paths = entry.list(path)?,
            "classes" => {
                let mut classes = table(entry, |entry| Ok((entry.key_rules()?, entry.word()?)))?;
                // A rule's own entry comes after its group's, and so wins.
                classes.sort_by_key(|(rules, _)| std::cmp::Reverse(rules.0.len()));
                for (rules, class) in classes {
                    settings
                        .classes
                        .extend(rules.0.into_iter().map(|rule| (rule, class)));
                }
            }
            "per-file-ignores" => {
                self.ignores = by_pattern(entry, |entry| entry.list(Entry::rules))?
            }
            "formats" => self.formats = by_pattern(entry, Entry::word)?,
            "grids" => self.grids = by_pattern(entry, path)?,
            "tolerances" => drop(table(entry, |entry| {
                take_tolerance(&mut settings.options.tolerances, entry)
            })?),
            "limits" => drop(table(entry, |entry| {
                take_limit(&mut settings.options.limits, entry)
            })?),
            _ => return Err(entry.unknown(&KEYS)),
        }
        Ok(())
    }
}

/// Reads each entry of a table.
fn table<'a, T>(
    entry: Entry<'a>,
    mut read: impl FnMut(Entry<'a>) -> Result<T, Mistake>,
) -> Result<Vec<T>, Mistake> {
    // A line that is added at the end of the file falls into the last table.
    let read = |inner: Entry<'a>| match inner.key() {
        key if KEYS.contains(&key) => Err(inner.misplaced("move it above the first table")),
        _ => read(inner),
    };
    entry.table()?.into_iter().map(read).collect()
}

fn by_pattern<'a, T>(
    entry: Entry<'a>,
    read: impl Fn(Entry<'a>) -> Result<T, Mistake>,
) -> Result<Vec<(Pattern, T)>, Mistake> {
    table(entry, |entry| Ok((entry.key_pattern()?, read(entry)?)))
}

fn take_tolerance(tolerances: &mut Tolerances, entry: Entry<'_>) -> Result<(), Mistake> {
    match entry.key() {
        "zero-size" => tolerances.zero_size = entry.fraction()?,
        "distance" => tolerances.distance = entry.fraction()?,
        _ => return Err(entry.unknown(&["zero-size", "distance"])),
    }
    Ok(())
}

fn take_limit(limits: &mut Limits, entry: Entry<'_>) -> Result<(), Mistake> {
    const LIMITS: [&str; 6] = [
        "file-size",
        "unpacked-size",
        "unpack-ratio",
        "nesting",
        "entities",
        "information-length",
    ];
    match entry.key() {
        "file-size" => limits.file_size = entry.count()?,
        "unpacked-size" => limits.unpacked_size = entry.count()?,
        "unpack-ratio" => limits.unpack_ratio = entry.count()?,
        "nesting" => limits.nesting = entry.count()?,
        "entities" => limits.entities = entry.count()?,
        "information-length" => limits.information_length = entry.count()?,
        _ => return Err(entry.unknown(&LIMITS)),
    }
    Ok(())
}
