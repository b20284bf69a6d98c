//! From the paths on the command line to the files to check.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::Input;
use crate::formats::has_known_extension;

/// The files that `paths` name or hold, each once, in a stable order.
pub fn discover(paths: &[PathBuf]) -> Vec<Input> {
    let named: HashSet<&Path> = paths.iter().map(|path| plain(path)).collect();
    let mut seen = HashSet::new();
    let mut inputs = Vec::new();
    for path in paths {
        let found = if path.is_dir() {
            walk(path)
        } else {
            vec![Input::named(path)]
        };
        for mut input in found {
            input.named |= named.contains(plain(&input.path));
            if seen.insert(plain(&input.path).to_owned()) {
                inputs.push(input);
            }
        }
    }
    inputs
}

/// Links to folders are not followed, so a loop of links ends.
fn walk(folder: &Path) -> Vec<Input> {
    let walk = WalkBuilder::new(folder)
        .hidden(false)
        .require_git(false)
        .filter_entry(|entry| entry.file_name() != ".git")
        .sort_by_file_name(Ord::cmp)
        .build();
    let input = |entry: Result<ignore::DirEntry, ignore::Error>| match entry {
        Ok(entry) => (has_known_extension(entry.path()) && !entry.path().is_dir())
            .then(|| Input::found(plain(entry.path()))),
        Err(error) => unreadable_folder(folder, &error),
    };
    walk.filter_map(input).collect()
}

/// A folder that cannot be listed may hide meshes, so it must not pass in silence.
fn unreadable_folder(root: &Path, error: &ignore::Error) -> Option<Input> {
    let kind = error.io_error()?.kind();
    let path = match error {
        ignore::Error::WithPath { path, .. } => path,
        _ => root,
    };
    Some(Input::with_content(plain(path), Err(io::Error::from(kind))))
}

fn plain(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
