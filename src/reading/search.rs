//! Finding the files that a file names, without looking outside the allowed folders.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::RunCache;
use crate::source::decode_lossless;
use crate::wording::nearest;

/// The letters in which the DOS code pages differ from Latin-1, as far as German needs them.
const DOS_LETTERS: [(char, char); 7] = [
    ('\u{81}', 'ü'),
    ('\u{84}', 'ä'),
    ('\u{8e}', 'Ä'),
    ('\u{94}', 'ö'),
    ('\u{99}', 'Ö'),
    ('\u{9a}', 'Ü'),
    ('\u{e1}', 'ß'),
];

/// A file that was found.
#[derive(Clone)]
pub struct Place {
    /// As findings name it.
    pub path: PathBuf,
    /// With every link resolved.
    pub real: PathBuf,
}

#[derive(Clone)]
pub enum Miss {
    /// The folder that lacks the file, if that folder exists.
    Absent(Option<PathBuf>),
    Outside,
}

pub struct Search<'c> {
    /// The real paths of the folders in which, at any depth, a file may lie.
    allowed: Vec<PathBuf>,
    cache: &'c RunCache,
}

/// The names in a folder, by their [`folded`] form.
type Listing = BTreeMap<String, OsString>;

impl<'c> Search<'c> {
    pub fn within(folders: &[&Path], cache: &'c RunCache) -> Self {
        Self {
            allowed: folders.iter().copied().filter_map(real_path).collect(),
            cache,
        }
    }

    /// The file in the first of `folders` that has it, in any letter case or else gzipped, or why
    /// the first has not.
    pub fn find(&self, folders: &[&Path], written: &Path) -> Result<Place, Miss> {
        match self.look_up(folders, written) {
            Err(absent @ Miss::Absent(_)) => {
                self.look_up(folders, &packed(written)).or(Err(absent))
            }
            found => found,
        }
    }

    /// Whether a file is hidden, as those in `.git` are, below each allowed folder that holds it.
    pub fn is_hidden(&self, place: &Place) -> bool {
        let mut ways =
            (self.allowed.iter()).filter_map(|folder| place.real.strip_prefix(folder).ok());
        ways.all(|way| {
            way.iter()
                .any(|name| name.as_encoded_bytes().starts_with(b"."))
        })
    }

    fn look_up(&self, folders: &[&Path], written: &Path) -> Result<Place, Miss> {
        if matches!(written.as_os_str().as_encoded_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic())
            && !cfg!(windows)
        {
            return Err(Miss::Outside);
        }
        let mut first_miss = None;
        for folder in folders.iter().filter(|folder| real_path(folder).is_some()) {
            match self.follow(folder.to_path_buf(), written) {
                Ok(place) => return Ok(place),
                Err(miss) => first_miss = first_miss.or(Some(miss)),
            }
        }
        Err(first_miss.unwrap_or(Miss::Absent(None)))
    }

    /// Walks down `written`. Outside the allowed folders, what exists and what does not give the
    /// same answer, so a file learns nothing about the machine.
    fn follow(&self, mut path: PathBuf, written: &Path) -> Result<Place, Miss> {
        for component in written
            .components()
            .filter(|component| *component != Component::CurDir)
        {
            let exact = path.join(component);
            if exact.symlink_metadata().is_ok() {
                path = exact;
                continue;
            }
            self.allowed(&path)?;
            let name = folded(component.as_os_str());
            let listing = self.listing(&path);
            let other = listing
                .get(&name)
                .or_else(|| listing.get(&as_dos_letters(&name)));
            path = path.join(other.ok_or_else(|| Miss::Absent(Some(path.clone())))?);
        }
        Ok(Place {
            real: self.allowed(&path)?,
            path,
        })
    }

    /// The real path, if it lies in an allowed folder. A link to nothing is judged by its target.
    fn allowed(&self, path: &Path) -> Result<PathBuf, Miss> {
        let is_allowed =
            |real: &PathBuf| self.allowed.iter().any(|folder| real.starts_with(folder));
        if let Some(real) = real_path(path) {
            return Some(real).filter(is_allowed).ok_or(Miss::Outside);
        }
        let folder = path.parent().unwrap_or(path);
        let target = path
            .read_link()
            .map_or(folder.to_owned(), |target| folder.join(target));
        let nearest_real = target.ancestors().find_map(real_path);
        Err(nearest_real
            .filter(is_allowed)
            .map_or(Miss::Outside, |_| Miss::Absent(None)))
    }

    /// The name in a folder that is most like a `written` one, among those that `may_be_meant`.
    pub fn near_name(
        &self,
        folder: &Path,
        written: &Path,
        may_be_meant: impl Fn(&OsStr) -> bool,
    ) -> Option<OsString> {
        /// Among more, a like name means little, and each file of the folder may ask.
        const MOST_COMPARED: usize = 1000;
        let listing = Some(self.listing(folder)).filter(|all| all.len() <= MOST_COMPARED)?;
        let others = listing.iter().filter(|(_, name)| may_be_meant(name));
        let others = others.map(|(folded, _)| &**folded);
        let near = nearest(&folded(written.file_name()?), others)?;
        listing.get(near).cloned()
    }

    /// A folder is listed once in a run.
    pub fn listing(&self, folder: &Path) -> Arc<Listing> {
        let folder = Path::new(".").join(folder);
        let list = || {
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
            names.sort();
            Listing::from_iter(names.into_iter().map(|name| (folded(&name), name)))
        };
        self.cache.get_or_make(&folder, list).unwrap_or_default()
    }
}

/// The path that a name spells. Many come from Windows, so a backslash divides it.
pub fn written_path(name: &[u8]) -> PathBuf {
    /// No system takes a longer one, so the rest is not worth copying.
    const LONGEST_PATH: usize = 1 << 15;
    decode_lossless(name.get(..LONGEST_PATH).unwrap_or(name))
        .replace('\\', "/")
        .into()
}

/// The name that `gzip` gives a file.
pub fn packed(path: &Path) -> PathBuf {
    let mut packed = path.as_os_str().to_owned();
    packed.push(".gz");
    packed.into()
}

/// A name in lower case and with its accents composed, as macOS compares names.
pub fn folded(name: &OsStr) -> String {
    let lower = decode_lossless(name.as_encoded_bytes()).to_lowercase();
    lower.nfc().collect()
}

/// What a folded name says if it was written in a DOS code page.
fn as_dos_letters(name: &str) -> String {
    let meant = |letter| {
        let dos = DOS_LETTERS.iter().find(|(dos, _)| *dos == letter);
        dos.map_or(letter, |(_, meant)| *meant)
    };
    name.chars().map(meant).collect::<String>().to_lowercase()
}

/// A path with every link resolved, if it exists.
pub fn real_path(path: &Path) -> Option<PathBuf> {
    // The folder of a bare file name is the empty path, which has no real path of its own.
    Path::new(".").join(path).canonicalize().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_searches_of_one_run_list_a_folder_once() {
        let (folder, cache) = (tempfile::tempdir().unwrap(), RunCache::default());
        let names = |cache| Search::within(&[], cache).listing(folder.path()).len();
        assert_eq!(names(&cache), 0);
        std::fs::write(folder.path().join("mesh.inp"), "").unwrap();
        let next_run = RunCache::default();
        assert_eq!((names(&cache), names(&next_run)), (0, 1));
    }
}
