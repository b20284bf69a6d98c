//! Finds the grid of a dataset, which does not name it, among the files beside it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::parser::syntax;
use super::{COUNT_KEYS, Datasets};
use crate::formats::extension;
use crate::reading::Context;
use crate::source::{gzip, number};

/// The counts stand at the top of `Info`, below at most a few comments.
pub const HEAD: usize = 1 << 14;

/// A grid, boundary or tensor file in a dataset's folder.
struct Sibling {
    name: OsString,
    stem: String,
    extension: String,
    /// `None` if it has no `Info` to read them from.
    counts: Option<[Option<u64>; 6]>,
}

pub fn find_grid(path: &Path, datasets: &Datasets<'_>, context: &Context<'_>) -> Option<PathBuf> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let siblings = context
        .cache
        .get_or_make(folder, || list_siblings(folder))?;
    let (own_stem, counts) = (
        stem(path),
        datasets.stated.map(|count| count.map(|count| count.value)),
    );
    let matches = |sibling: &&Sibling| sibling.counts == Some(counts) && sibling.extension != "ten";
    let namesakes = || siblings.iter().filter(|sibling| sibling.stem == own_stem);
    let namesake = |extension: &str| {
        namesakes().find(|sibling| sibling.extension == extension && sibling.counts.is_some())
    };
    let only_match = || {
        let mut matching = siblings.iter().filter(matches);
        matching.next().filter(|_| matching.next().is_none())
    };
    // A mesher's input boundary shares its stem with the output, so a grid that fits goes before it.
    let chosen = namesakes()
        .find(matches)
        .or_else(|| namesake("grd"))
        .or_else(|| namesake("ten"))
        .or_else(only_match)
        .or_else(|| namesake("bnd"))
        // One that is damaged, so that the datasets can say what they lack.
        .or_else(|| namesakes().next())?;
    Some(path.with_file_name(&chosen.name))
}

fn list_siblings(folder: &Path) -> Vec<Sibling> {
    let read = |path: PathBuf| {
        let extension = extension(&path)
            .filter(|extension| matches!(extension.as_str(), "grd" | "bnd" | "ten"))?;
        Some(Sibling {
            name: path.file_name()?.to_owned(),
            stem: stem(&path),
            extension,
            counts: read_counts(&path),
        })
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut siblings: Vec<Sibling> = entries.filter_map(|entry| read(entry.path())).collect();
    siblings.sort_by(|a, b| a.name.cmp(&b.name));
    siblings
}

fn read_counts(path: &Path) -> Option<[Option<u64>; 6]> {
    let head = gzip::open_start(path, HEAD).ok()?.head(HEAD).ok()?;
    syntax::peek_info(&head).next()?;
    let value = |key: &str| {
        syntax::peek_info(&head)
            .find(|(name, _)| *name == key.as_bytes())
            .map(|(_, value)| value)
    };
    Some(COUNT_KEYS.map(|key| number::integer(value(key)?)?.try_into().ok()))
}

/// A file's name without its extension and `.gz`.
fn stem(path: &Path) -> String {
    let is_packed = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let plain = if is_packed {
        path.with_extension("")
    } else {
        path.to_owned()
    };
    plain
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
