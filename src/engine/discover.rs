//! From the paths on the command line to the files to check.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::headers::Headers;
use super::open::recognise;
use super::walk::{Entry, Kind, walk};
use super::{Input, Resolver, SetupError, paths};
use crate::formats::{extension, has_known_extension, may_be_included};

/// What the paths on the command line come to.
#[derive(Default)]
pub struct Discovery {
    /// Each file once, in a stable order.
    pub inputs: Vec<Input>,
    /// The files and folders that were not opened, although they may hold meshes.
    pub left_out: Vec<(PathBuf, LeftOut)>,
    headers: Headers,
}

/// Why a path is not checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LeftOut {
    Excluded,
    /// An ignore file lists it, and Git does not track it.
    Ignored,
    /// It is a link to a folder.
    Unfollowed,
}

impl Discovery {
    pub fn of_paths(named: &[PathBuf], resolver: &Resolver) -> Result<Self, SetupError> {
        let mut discovery = Self::default();
        let is_hook = resolver.overrides.skip_unknown && resolver.overrides.force_exclude;
        for path in named {
            if !path.is_dir() {
                discovery.add_named(path, resolver)?;
            } else if resolver.is_excluded_by_force(path).unwrap_or(false) {
                discovery.leave_out(path, LeftOut::Excluded);
            } else if is_hook && path.is_symlink() {
                discovery.leave_out(path, LeftOut::Unfollowed);
            } else {
                // A configuration must be sound even if no file needs it.
                resolver.config_in(path)?;
                walk(path, &resolver.overrides, &mut |entry| {
                    discovery.visit(entry, resolver)
                })?;
            }
        }
        let named = discovery.inputs.iter().filter(|input| input.named);
        let named: HashSet<PathBuf> = named.map(|input| paths::shown(&input.path)).collect();
        let mut seen = HashSet::new();
        discovery.inputs.retain_mut(|input| {
            let path = paths::shown(&input.path);
            input.named = named.contains(&path);
            seen.insert(path)
        });
        (discovery.left_out).retain(|(path, _)| seen.insert(paths::shown(path)));
        Ok(discovery)
    }

    pub fn of_input(input: Input, resolver: &Resolver) -> Result<Self, SetupError> {
        let mut discovery = Self::default();
        let is_excluded = resolver.is_excluded_by_force(&input.path)?;
        discovery.add(input, is_excluded);
        Ok(discovery)
    }

    fn add(&mut self, input: Input, is_excluded: bool) {
        if is_excluded {
            self.leave_out(&input.path, LeftOut::Excluded);
        } else {
            self.inputs.push(input);
        }
    }

    fn leave_out(&mut self, path: &Path, reason: LeftOut) {
        self.left_out.push((path.to_owned(), reason));
    }

    fn add_named(&mut self, path: &Path, resolver: &Resolver) -> Result<(), SetupError> {
        let is_excluded = resolver.is_excluded_by_force(path)?;
        let config = resolver.config(path)?;
        let has_format = resolver.overrides.format.or(config.format(path)).is_some();
        let may_be_data = !is_excluded && !has_format && recognise(path).is_none();
        // The hook is given what has changed, and that may break the decks that include it.
        let is_part = !is_excluded && resolver.overrides.skip_unknown && may_be_included(path);
        let mut headers = Vec::new();
        if may_be_data || is_part {
            headers = self.headers.naming(path, &config);
        }
        if is_part {
            headers.extend(self.headers.including(path));
        }
        for header in &headers {
            self.add(Input::found(header), resolver.is_excluded(header)?);
        }
        match (
            headers.is_empty() || !may_be_data,
            resolver.overrides.skip_unknown,
        ) {
            (true, false) => self.add(Input::named(path), is_excluded),
            (true, true) if has_format || is_wanted(path) => {
                self.add(Input::found(path), is_excluded)
            }
            _ => {}
        }
        Ok(())
    }

    /// Tells whether the search is to enter the entry, if that is a folder.
    fn visit(&mut self, entry: Entry, resolver: &Resolver) -> Result<bool, SetupError> {
        let Entry {
            path,
            kind,
            is_ignored,
        } = entry;
        let is_file = matches!(kind, Kind::File);
        if is_file && resolver.config(&path)?.format(&path).is_none() && !is_wanted(&path) {
            return Ok(false);
        }
        match kind {
            // It may hide meshes, so it must not pass in silence.
            Kind::Unreadable(error) => self.inputs.push(Input::with_content(&path, Err(error))),
            _ if is_ignored => self.leave_out(&path, LeftOut::Ignored),
            _ if resolver.excludes_entry(&path, !is_file)? => {
                self.leave_out(&path, LeftOut::Excluded)
            }
            Kind::LinkToFolder => self.leave_out(&path, LeftOut::Unfollowed),
            Kind::File => self.inputs.push(Input::found(&path)),
            Kind::Folder => return Ok(true),
        }
        Ok(false)
    }
}

/// Whether a file that nobody has asked for is examined. VISART files often have no extension.
fn is_wanted(path: &Path) -> bool {
    has_known_extension(path) || extension(path).is_none() && recognise(path).is_some()
}
