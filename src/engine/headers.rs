//! From a data file, which cannot be checked alone, to the headers that name it.

use std::collections::HashMap;
use std::convert::Infallible;
use std::path::{Path, PathBuf};

use super::config::{Config, Overrides};
use super::walk::{Entry, Kind, walk};
use super::{guarded, paths};
use crate::formats::data_file_names;
use crate::reading::RunCache;

/// The headers of the places that have been asked about.
#[derive(Default)]
pub struct Headers(HashMap<(PathBuf, Reach), Index>);

/// By the [`key`] of a data file's name, each header that names it and the path that it writes.
type Index = HashMap<String, Vec<(PathBuf, PathBuf)>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reach {
    Folder,
    Tree,
}

impl Headers {
    /// The headers that name a file: beside it, above it in its project, or through `data-paths`.
    pub fn naming(&mut self, data_file: &Path, config: &Config) -> Vec<PathBuf> {
        let folder = paths::folder_of(&paths::shown(data_file));
        let beside = self.mentions(&folder, Reach::Folder, data_file).iter();
        let mut headers: Vec<PathBuf> = beside
            .filter_map(|(header, _)| Some(data_file.with_file_name(header.file_name()?)))
            .collect();

        let root = paths::git_root(&folder).unwrap_or_else(|| paths::absolute(Path::new(".")));
        let above = folder.ancestors().skip(1);
        let above = above.take_while(|folder| folder.starts_with(&root));
        let mut searches: Vec<_> = above
            .map(|folder| (folder, Reach::Folder, folder.to_owned()))
            .collect();
        let data_paths = config.data_paths().iter().map(|path| paths::absolute(path));
        searches.extend(
            data_paths
                .filter(|base| folder.starts_with(base))
                .map(|base| (config.folder(), Reach::Tree, base)),
        );

        let wanted = key(&paths::normal(data_file));
        for (place, reach, base) in searches {
            let mentions = self.mentions(place, reach, data_file).iter();
            headers.extend(
                mentions
                    .filter(|(_, written)| key(&paths::absolute(&base.join(written))) == wanted)
                    .map(|(header, _)| paths::shown(header)),
            );
        }
        headers
    }

    /// The decks that include a file, anywhere in its repository.
    pub fn including(&mut self, file: &Path) -> Vec<PathBuf> {
        let Some(root) = paths::git_root(&paths::folder_of(&paths::shown(file))) else {
            return Vec::new();
        };
        let wanted = key(&paths::normal(file));
        let names_it = |(deck, written): &&(PathBuf, PathBuf)| {
            key(&paths::absolute(&paths::folder_of(deck).join(written))) == wanted
        };
        let mentions = self.mentions(&root, Reach::Tree, file).iter();
        (mentions
            .filter(names_it)
            .map(|(deck, _)| paths::shown(deck)))
        .collect()
    }

    fn mentions(&mut self, folder: &Path, reach: Reach, data_file: &Path) -> &[(PathBuf, PathBuf)] {
        let index = self.0.entry((folder.to_owned(), reach));
        let index = index.or_insert_with(|| read_index(folder, reach));
        index.get(&name_key(data_file)).map_or(&[], Vec::as_slice)
    }
}

fn read_index(folder: &Path, reach: Reach) -> Index {
    let overrides = Overrides {
        takes_ignored: reach == Reach::Folder,
        ..Overrides::default()
    };
    let mut files = Vec::new();
    let Ok(()) = walk(folder, &overrides, &mut |entry: Entry| {
        if matches!(entry.kind, Kind::File) && !entry.is_ignored {
            files.push(entry.path);
        }
        Ok::<_, Infallible>(reach == Reach::Tree)
    });
    let (mut index, cache) = (Index::new(), RunCache::default());
    for path in files {
        let named = guarded(|| data_file_names(&path, &cache));
        for written in named.unwrap_or_default() {
            let mentions = index.entry(name_key(&written)).or_default();
            mentions.push((path.clone(), written));
        }
    }
    index
}

fn name_key(path: &Path) -> String {
    key(path.file_name().unwrap_or_default().as_ref())
}

/// Headers come from Windows, where letter case means nothing.
fn key(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}
