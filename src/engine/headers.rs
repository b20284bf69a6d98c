//! From a DIAdem data file, which cannot be checked alone, to the headers that name it.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::{guarded, paths};
use crate::formats::{data_file_names, extension};
use crate::source::Source;

/// The headers of the folders that have been asked about, by the data files that they name.
#[derive(Default)]
pub struct Headers(HashMap<PathBuf, HashMap<String, Vec<OsString>>>);

impl Headers {
    /// The headers beside a file that name it.
    pub fn naming(&mut self, data_file: &Path) -> Vec<PathBuf> {
        let in_folder = self
            .0
            .entry(paths::folder_of(data_file))
            .or_insert_with_key(|folder| index(folder));
        let headers = in_folder.get(&key(data_file)).into_iter().flatten();
        headers.map(|name| data_file.with_file_name(name)).collect()
    }
}

fn index(folder: &Path) -> HashMap<String, Vec<OsString>> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<OsString> = entries.map(|entry| entry.file_name()).collect();
    names.retain(|name| extension(name.as_ref()).is_some_and(|extension| extension == "dat"));
    names.sort();
    let mut index = HashMap::<_, Vec<_>>::new();
    for name in names {
        let header = Source::open(&folder.join(&name)).and_then(Source::decoded);
        let data_files = guarded(|| header.iter().flat_map(data_file_names).collect::<Vec<_>>());
        for data_file in data_files.unwrap_or_default() {
            index.entry(key(&data_file)).or_default().push(name.clone());
        }
    }
    index
}

/// Headers come from Windows, where letter case means nothing, and often keep a folder from there.
fn key(data_file: &Path) -> String {
    data_file
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
