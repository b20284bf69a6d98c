//! The content of one `meshvet.toml`.

use std::path::{Path, PathBuf};

use super::entry::Entry;
use super::location;
use super::pattern::Pattern;
use crate::engine::paths;
use crate::engine::settings::{RuleSet, Settings};
use crate::engine::setup::{Mistake, SetupError};
use crate::formats::Format;
use crate::mesh::quality::Measure;
use crate::options::{Limits, QualityLimits, Tolerances};

const KEYS: [&str; 17] = [
    "extend",
    "select",
    "ignore",
    "exclude",
    "force-exclude",
    "skip-formats",
    "fail-on",
    "max-per-rule",
    "baseline",
    "data-paths",
    "classes",
    "per-file-ignores",
    "formats",
    "grids",
    "tolerances",
    "quality",
    "limits",
];

#[derive(Default)]
pub struct Config {
    /// The absolute folder from which its globs and paths start.
    folder: PathBuf,
    /// Its own file, and those that it extends.
    pub files: Vec<PathBuf>,
    /// What holds for all files.
    settings: Settings,
    pub exclude: Vec<Pattern>,
    pub force_exclude: bool,
    pub baseline: Option<PathBuf>,
    ignores: Vec<(Pattern, Vec<RuleSet>)>,
    formats: Vec<(Pattern, Format)>,
    grids: Vec<(Pattern, PathBuf)>,
}

impl Config {
    pub fn read(path: &Path) -> Result<Self, SetupError> {
        let mut config = Self::default();
        let mut next = Some(path.to_owned());
        while let Some(path) = next {
            config.files.push(path.clone());
            next = location::read(&path, |entries| base(entries, &path, &config.files))?;
        }
        for path in config.files.clone().iter().rev() {
            config.folder = paths::folder_of(path);
            location::read(path, |entries| config.take_all(entries))?;
        }
        Ok(config)
    }

    /// The settings for a file, without those that it ignores by its path.
    pub fn settings(&self, path: &Path) -> Settings {
        let mut settings = self.settings.clone();
        settings.format = self.format(path);
        settings.options.grid = covering(&self.grids, path).last().cloned();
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
        covering(&self.ignores, path).flatten().cloned().collect()
    }

    pub fn format(&self, path: &Path) -> Option<Format> {
        covering(&self.formats, path).last().copied()
    }

    fn take_all(&mut self, entries: &[Entry<'_>]) -> Result<(), Mistake> {
        let (mut select, mut ignore) = (None, Vec::new());
        for &entry in entries {
            match entry.key() {
                "extend" => {}
                "select" => select = Some(entry.list(Entry::rules)?),
                "ignore" => ignore = entry.list(Entry::rules)?,
                _ => self.take(entry)?,
            }
        }
        self.settings.choose(select.as_deref(), &ignore);
        Ok(())
    }

    /// A value replaces that of an extended file; a list or table adds to it.
    fn take(&mut self, entry: Entry<'_>) -> Result<(), Mistake> {
        let folder = &self.folder;
        let path = |entry: Entry<'_>| Ok(paths::shown(&folder.join(entry.text()?)));
        let settings = &mut self.settings;
        match entry.key() {
            "exclude" => self
                .exclude
                .extend(entry.list(|entry| entry.pattern(folder))?),
            "skip-formats" => settings
                .skip_formats
                .extend(entry.list(Entry::word::<Format>)?),
            "force-exclude" => self.force_exclude = entry.flag()?,
            "fail-on" => settings.fail_on = entry.word()?,
            "max-per-rule" => settings.max_per_rule = entry.count()?,
            "baseline" => self.baseline = Some(path(entry)?),
            "data-paths" => settings.options.data_paths.extend(entry.list(path)?),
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
            "per-file-ignores" => self
                .ignores
                .extend(by_pattern(entry, folder, |entry| entry.list(Entry::rules))?),
            "formats" => self.formats.extend(by_pattern(entry, folder, Entry::word)?),
            "grids" => self.grids.extend(by_pattern(entry, folder, path)?),
            "tolerances" => drop(table(entry, |entry| {
                take_tolerance(&mut settings.options.tolerances, entry)
            })?),
            "quality" => drop(table(entry, |entry| {
                take_quality(&mut settings.options.quality, entry)
            })?),
            "limits" => drop(table(entry, |entry| {
                take_limit(&mut settings.options.limits, entry)
            })?),
            "include" | "extend-include" => {
                let help = "to have more files checked, give their glob a format under `[formats]`";
                return Err(entry.misplaced(help));
            }
            _ => return Err(entry.unknown(&KEYS)),
        }
        Ok(())
    }
}

/// The file that the configuration at `path` extends. `chain` holds those that have led here.
fn base(entries: &[Entry<'_>], path: &Path, chain: &[PathBuf]) -> Result<Option<PathBuf>, Mistake> {
    let Some(entry) = entries.iter().find(|entry| entry.key() == "extend") else {
        return Ok(None);
    };
    let base = paths::shown(&paths::folder_of(path).join(entry.text()?));
    if !base.is_file() {
        Err(entry.mistake("the configuration to extend does not exist"))
    } else if chain
        .iter()
        .any(|file| paths::real(file) == paths::real(&base))
    {
        Err(entry.mistake("the configurations extend each other in a circle"))
    } else {
        Ok(Some(base))
    }
}

/// The values of the entries whose pattern takes in a file.
fn covering<'a, T>(table: &'a [(Pattern, T)], path: &Path) -> impl Iterator<Item = &'a T> {
    let covering = table.iter().filter(|(pattern, _)| pattern.covers(path));
    covering.map(|(_, value)| value)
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
    folder: &Path,
    read: impl Fn(Entry<'a>) -> Result<T, Mistake>,
) -> Result<Vec<(Pattern, T)>, Mistake> {
    table(entry, |entry| {
        Ok((entry.key_pattern(folder)?, read(entry)?))
    })
}

fn take_tolerance(tolerances: &mut Tolerances, entry: Entry<'_>) -> Result<(), Mistake> {
    match entry.key() {
        "zero-size" => tolerances.zero_size = entry.fraction()?,
        "distance" => tolerances.distance = entry.fraction()?,
        "detached-share" => tolerances.detached_share = entry.within(0.0..=1.0)?,
        _ => return Err(entry.unknown(&["zero-size", "distance", "detached-share"])),
    }
    Ok(())
}

fn take_quality(limits: &mut QualityLimits, entry: Entry<'_>) -> Result<(), Mistake> {
    match entry.key() {
        "scaled-jacobian" => limits.scaled_jacobian = entry.within(-1.0..=1.0)?,
        "aspect-ratio" => limits.aspect_ratio = entry.within(1.0..=1e12)?,
        "min-angle" => limits.min_angle = entry.within(0.0..=90.0)?,
        "warpage" => limits.warpage = entry.within(-1.0..=1.0)?,
        _ => return Err(entry.unknown(&Measure::ALL.map(Measure::name))),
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
