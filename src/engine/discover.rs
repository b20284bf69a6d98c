//! From the paths on the command line to the files to check.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ignore::{DirEntry, WalkBuilder};

use super::headers::Headers;
use super::open::recognise;
use super::{Input, Resolver, SetupError, paths};
use crate::formats::{extension, has_known_extension};
use crate::source::printable;

/// What the paths on the command line come to.
#[derive(Default)]
pub struct Discovery {
    /// Each file once, in a stable order.
    pub inputs: Vec<Input>,
    /// The files and folders that the configuration keeps out.
    pub excluded: u64,
    headers: Headers,
}

impl Discovery {
    pub fn of_paths(named: &[PathBuf], resolver: &Arc<Resolver>) -> Result<Self, SetupError> {
        let mut discovery = Self::default();
        for path in named {
            if path.is_dir() && !resolver.is_excluded_by_force(path).unwrap_or(false) {
                discovery.walk(path, resolver)?;
            } else {
                discovery.add_named(path, resolver)?;
            }
        }
        let named = discovery.inputs.iter().filter(|input| input.named);
        let named: HashSet<PathBuf> = named.map(|input| paths::absolute(&input.path)).collect();
        let mut seen = HashSet::new();
        discovery.inputs.retain_mut(|input| {
            let path = paths::absolute(&input.path);
            input.named = named.contains(&path);
            seen.insert(path)
        });
        Ok(discovery)
    }

    pub fn of_input(input: Input, resolver: &Resolver) -> Result<Self, SetupError> {
        let mut discovery = Self::default();
        let is_excluded = resolver.is_excluded_by_force(&input.path)?;
        discovery.add(input, is_excluded);
        Ok(discovery)
    }

    /// What a file is, in words, if it is one of the formats or a data file that a header names.
    pub fn precious(&mut self, path: &Path, resolver: &Resolver) -> Option<String> {
        if !path.is_file() {
            return None;
        }
        if let Some(format) = recognise(path) {
            return Some(format.title().into());
        }
        // `data-paths` may lead out of a project, so the configurations of the inputs count too.
        let governed = self.inputs.iter().map(|input| input.path.as_path());
        let mut configs: Vec<_> = governed
            .chain([path])
            .flat_map(|path| resolver.config(path))
            .collect();
        configs.push(Arc::default());
        let mut seen = HashSet::new();
        configs.retain(|config| seen.insert(Arc::as_ptr(config)));
        let header = configs
            .iter()
            .find_map(|config| self.headers.naming(path, config).into_iter().next())?;
        Some(format!(
            "a data file of {}",
            printable(header.as_os_str().as_encoded_bytes())
        ))
    }

    fn add(&mut self, input: Input, is_excluded: bool) {
        if is_excluded {
            self.excluded += 1;
        } else {
            self.inputs.push(input);
        }
    }

    fn add_named(&mut self, path: &Path, resolver: &Resolver) -> Result<(), SetupError> {
        let is_excluded = resolver.is_excluded_by_force(path)?;
        let config = resolver.config(path)?;
        let has_format = resolver.overrides.format.or(config.format(path)).is_some();
        let may_be_data = !is_excluded && !has_format && recognise(path).is_none();
        let headers = if may_be_data {
            self.headers.naming(path, &config)
        } else {
            Vec::new()
        };
        for header in &headers {
            self.add(Input::found(header), resolver.is_excluded(header)?);
        }
        // VISART files often have no extension.
        let may_be_ours = has_format || has_known_extension(path) || extension(path).is_none();
        match (headers.is_empty(), resolver.overrides.skip_unknown) {
            (true, false) => self.add(Input::named(path), is_excluded),
            (true, true) if may_be_ours => self.add(Input::found(path), is_excluded),
            _ => {}
        }
        Ok(())
    }

    /// Links to folders are not followed, so a loop of links ends.
    fn walk(&mut self, folder: &Path, resolver: &Arc<Resolver>) -> Result<(), SetupError> {
        let pruned = Arc::new(AtomicU64::new(0));
        let walk = WalkBuilder::new(folder)
            .hidden(false)
            // Within a repository, a `.gitignore` above its root must not hide files.
            .require_git(paths::git_root(folder).is_some())
            .filter_entry(folder_filter(Arc::clone(resolver), Arc::clone(&pruned)))
            .sort_by_file_name(Ord::cmp)
            .build();
        for entry in walk {
            match entry {
                Ok(entry) if entry.depth() == 0 => {}
                Ok(entry) => self.add_found(plain(entry.path()), resolver)?,
                Err(error) => self.inputs.extend(unreadable_folder(folder, &error)),
            }
        }
        self.excluded += pruned.load(Ordering::Relaxed);
        Ok(())
    }

    fn add_found(&mut self, path: &Path, resolver: &Resolver) -> Result<(), SetupError> {
        let config = resolver.config(path)?;
        let is_wanted = has_known_extension(path) || config.format(path).is_some();
        if is_wanted && !path.is_dir() {
            self.add(Input::found(path), config.excludes_entry(path));
        }
        Ok(())
    }
}

/// Keeps the walk out of excluded folders. A broken configuration is met again behind the filter.
fn folder_filter(resolver: Arc<Resolver>, pruned: Arc<AtomicU64>) -> impl Fn(&DirEntry) -> bool {
    move |entry| {
        let path = entry.path();
        let is_excluded = entry.file_type().is_some_and(|kind| kind.is_dir())
            && resolver
                .config(path)
                .is_ok_and(|config| config.excludes_entry(path));
        pruned.fetch_add(is_excluded.into(), Ordering::Relaxed);
        !is_excluded && entry.file_name() != ".git"
    }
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
