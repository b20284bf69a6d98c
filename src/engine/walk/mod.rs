//! The search of a folder, in a stable order. Links to folders are not followed, so a loop ends.

mod ignores;
mod index;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::config::{ConfigChoice, Overrides};
use super::paths;
use ignores::Ignores;

/// Something that a search has come upon.
pub struct Entry {
    pub path: PathBuf,
    pub kind: Kind,
    /// Whether an ignore file lists it, and Git tracks nothing of it. Such a folder is not entered.
    pub is_ignored: bool,
}

pub enum Kind {
    /// Anything that is no folder, even a broken link.
    File,
    Folder,
    LinkToFolder,
    /// A folder that cannot be listed.
    Unreadable(io::Error),
}

/// Shows `visit` what lies below a folder. It answers whether to enter a folder.
pub fn walk<E>(
    folder: &Path,
    overrides: &Overrides,
    visit: &mut impl FnMut(Entry) -> Result<bool, E>,
) -> Result<(), E> {
    let absolute = paths::normal(folder);
    let takes_personal = !matches!(overrides.config, ConfigChoice::Isolated);
    let place = Place {
        named: folder.strip_prefix(".").unwrap_or(folder).to_owned(),
        ignores: (!overrides.takes_ignored).then(|| Ignores::of(&absolute, takes_personal)),
        absolute,
        is_listed: false,
    };
    place.walk(visit)
}

/// A folder that is being searched.
struct Place {
    named: PathBuf,
    absolute: PathBuf,
    ignores: Option<Ignores>,
    /// Whether an ignore file lists it, so that it was entered only for its tracked files.
    is_listed: bool,
}

impl Place {
    fn walk<E>(&self, visit: &mut impl FnMut(Entry) -> Result<bool, E>) -> Result<(), E> {
        let listing = fs::read_dir(Path::new(".").join(&self.named)).and_then(|entries| {
            let name_and_type = |entry: fs::DirEntry| Ok((entry.file_name(), entry.file_type()?));
            entries.map(|entry| name_and_type(entry?)).collect()
        });
        let mut listing: Vec<_> = match listing {
            Ok(listing) => listing,
            Err(error) => {
                let is_here = self.named.as_os_str().is_empty();
                let path = if is_here {
                    ".".into()
                } else {
                    self.named.clone()
                };
                let (kind, is_ignored) = (Kind::Unreadable(error), false);
                return visit(Entry {
                    path,
                    kind,
                    is_ignored,
                })
                .map(drop);
            }
        };
        listing.sort_by(|(a, _), (b, _)| a.cmp(b));
        for (name, file_type) in listing.into_iter().filter(|(name, _)| name != ".git") {
            let (named, absolute) = (self.named.join(&name), self.absolute.join(&name));
            let (ignores, is_folder) = (self.ignores.as_ref(), file_type.is_dir());
            let is_listed = self.is_listed
                || ignores.is_some_and(|ignores| ignores.lists(&absolute, is_folder));
            let is_ignored =
                is_listed && !ignores.is_some_and(|ignores| ignores.is_tracked(&absolute));
            let kind = match is_folder {
                true => Kind::Folder,
                false if file_type.is_symlink() && named.is_dir() => Kind::LinkToFolder,
                false => Kind::File,
            };
            let path = named.clone();
            if visit(Entry {
                path,
                kind,
                is_ignored,
            })? && is_folder
                && !is_ignored
            {
                let ignores = ignores.map(|ignores| ignores.enter(&absolute));
                let inner = Self {
                    named,
                    absolute,
                    ignores,
                    is_listed,
                };
                inner.walk(visit)?;
            }
        }
        Ok(())
    }
}
