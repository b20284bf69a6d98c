//! Where a configuration is stored: in a file of its own, or in a table of `pyproject.toml`.

use std::fs;
use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::entry::{Entry, entries};
use super::syntax;
use crate::engine::setup::{self, Mistake, SetupError};

const PYPROJECT: &str = "pyproject.toml";

/// Of two in one folder, the earlier counts.
pub const FILE_NAMES: [&str; 3] = ["meshvet.toml", ".meshvet.toml", PYPROJECT];

/// The configuration in a folder, if it has one.
pub fn find(folder: &Path) -> Option<PathBuf> {
    let mut paths = FILE_NAMES.iter().map(|name| folder.join(name));
    paths.find(|path| match path.ends_with(PYPROJECT) {
        true => has_table(path),
        // A broken link counts, lest its settings be dropped in silence.
        false => path.symlink_metadata().is_ok(),
    })
}

/// Hands `take` the entries of a configuration.
pub fn read<T>(
    path: &Path,
    take: impl FnOnce(&[Entry<'_>]) -> Result<T, Mistake>,
) -> Result<T, SetupError> {
    setup::read(path, "configuration", |text| {
        let document = DeTable::parse(text).map_err(|error| syntax::explain(text, &error))?;
        let mut table = entries(document.get_ref());
        if path.ends_with(PYPROJECT) {
            for key in ["tool", "meshvet"] {
                let inner = table.into_iter().find(|entry| entry.key() == key);
                table = inner.map_or(Ok(Vec::new()), Entry::table)?;
            }
        }
        take(&table)
    })
}

/// Goes by the heading, since a slip in another tool's part of the file is none of meshvet's business.
fn has_table(path: &Path) -> bool {
    let is_heading = |line: &str| {
        let rest = line
            .trim_start_matches(['\u{feff}', ' ', '\t'])
            .strip_prefix("[tool.meshvet");
        rest.is_some_and(|rest| rest.starts_with([']', '.']))
    };
    path.is_file()
        && fs::read(path).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).lines().any(is_heading))
}
