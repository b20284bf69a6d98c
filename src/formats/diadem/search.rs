//! Finding the data files that a header names, without looking outside the allowed folders.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::file_name::{as_dos_letters, folded, packed, report_other_spelling, written_path};
use super::model::{Header, Stated, Stored};
use crate::finding::{Draft, Sink};
use crate::formats::diadem;
use crate::reading::Context;
use crate::source::decode_lossless;
use crate::wording::{nearest, quote};

/// A data file with its channels, which are all binary or all ASCII.
pub struct Found<'h> {
    pub path: PathBuf,
    /// The first mention of the file.
    pub name: Stated<&'h [u8]>,
    pub is_text: bool,
    pub channels: Vec<&'h Stored<'h>>,
}

/// The files that may be opened, in the order of their first mention. The others are reported.
pub fn find_data_files<'h>(
    header: &'h Header<'h>,
    header_path: &Path,
    context: &mut Context<'_>,
) -> Vec<Found<'h>> {
    let mut search = Search::new(header_path, &context.options.data_paths);
    let mut places: FxHashMap<&[u8], Option<Place>> = FxHashMap::default();
    let mut indices = FxHashMap::default();
    let mut files = Vec::new();
    for reference in &header.explicit {
        let name = reference.file_name;
        let place = places
            .entry(name.value)
            .or_insert_with(|| search.find(name, &mut context.sink));
        let (Some(place), Some(stored)) = (place, &reference.stored) else {
            continue;
        };
        let is_text = stored.notation().is_some();
        let index = *indices
            .entry((place.real.clone(), is_text))
            .or_insert(files.len());
        if index == files.len() {
            files.push(Found {
                path: place.path.clone(),
                name,
                is_text,
                channels: Vec::new(),
            });
        }
        files[index].channels.push(stored);
    }
    files
}

struct Place {
    /// As findings name it.
    path: PathBuf,
    /// With every link resolved.
    real: PathBuf,
}

enum Miss {
    /// The folder that lacks the file, if that folder exists.
    Absent(Option<PathBuf>),
    Outside,
}

struct Search<'a> {
    header: &'a Path,
    /// The header's folder, then the data paths.
    folders: Vec<Place>,
    /// The names in each folder that has been listed, by their [`folded`] form.
    listings: FxHashMap<PathBuf, BTreeMap<String, OsString>>,
}

impl<'a> Search<'a> {
    fn new(header: &'a Path, data_paths: &'a [PathBuf]) -> Self {
        let own = header.parent().unwrap_or(Path::new(""));
        let folders = std::iter::once(own).chain(data_paths.iter().map(PathBuf::as_path));
        Self {
            header,
            folders: folders
                .filter_map(|path| {
                    Some(Place {
                        path: path.to_owned(),
                        real: real_path(path)?,
                    })
                })
                .collect(),
            listings: FxHashMap::default(),
        }
    }

    fn find(&mut self, name: Stated<&[u8]>, sink: &mut Sink) -> Option<Place> {
        let written = written_path(name.value);
        let shown = quote(name.value);
        let found = match self.look_up(&written) {
            Err(absent @ Miss::Absent(_)) => self.look_up(&packed(&written)).or(Err(absent)),
            found => found,
        };
        match found {
            Ok(place) => {
                report_other_spelling(name, &place.path, sink);
                return Some(place);
            }
            Err(Miss::Outside) => sink.report(diadem::OUTSIDE_DATA_FILE, || {
                Draft::new(
                    name.span,
                    format!(
                        "the data file {shown} lies outside the header's folder, so its values \
                         were not checked"
                    ),
                )
                .help(
                    "keep the file beside its header, or add its folder to `data-paths` in \
                     meshvet.toml",
                )
            }),
            Err(Miss::Absent(folder)) => sink.report(diadem::MISSING_DATA_FILE, || {
                let help = match folder.and_then(|folder| self.near_name(&folder, &written)) {
                    Some(near) => format!(
                        "the folder has {}; if that is the file, write its name here",
                        quote(near)
                    ),
                    None => "put the file beside its header, or add its folder to `data-paths` in \
                             meshvet.toml"
                        .into(),
                };
                Draft::new(name.span, format!("the data file {shown} does not exist")).help(help)
            }),
        }
        None
    }

    /// The file in the first folder that has it, or why the header's own folder has not.
    fn look_up(&mut self, written: &Path) -> Result<Place, Miss> {
        if matches!(written.as_os_str().as_encoded_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic())
            && !cfg!(windows)
        {
            return Err(Miss::Outside);
        }
        let mut first_miss = None;
        for index in 0..self.folders.len() {
            match self.follow(self.folders[index].path.clone(), written) {
                Ok(place) => return Ok(place),
                Err(miss) => first_miss = first_miss.or(Some(miss)),
            }
        }
        Err(first_miss.unwrap_or(Miss::Absent(None)))
    }

    /// Walks down `written`. Outside the allowed folders, what exists and what does not give the
    /// same answer, so a header learns nothing about the machine.
    fn follow(&mut self, mut path: PathBuf, written: &Path) -> Result<Place, Miss> {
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
        let is_allowed = |real: &PathBuf| {
            self.folders
                .iter()
                .any(|folder| real.starts_with(&folder.real))
        };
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

    fn listing(&mut self, folder: &Path) -> &BTreeMap<String, OsString> {
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = Path::new(".")
                .join(folder)
                .read_dir()
                .into_iter()
                .flatten()
                .flatten();
            let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
            names.sort();
            names
                .into_iter()
                .map(|name| (folded(&name), name))
                .collect()
        })
    }

    /// The file that was probably meant: the one named after the header, or one with a like name.
    fn near_name(&mut self, folder: &Path, written: &Path) -> Option<String> {
        let header_name = folded(self.header.file_name()?);
        let renamed =
            Path::new(&header_name).with_extension(written.extension().unwrap_or_default());
        let listing = self.listing(folder);
        let wanted = folded(written.file_name()?);
        let others = listing
            .keys()
            .map(String::as_str)
            .filter(|name| !name.ends_with(".dat") || wanted.ends_with(".dat"));
        let near = listing
            .get(&folded(renamed.as_os_str()))
            .or_else(|| listing.get(nearest(&wanted, others)?))?;
        (folded(near) != header_name).then(|| decode_lossless(near.as_encoded_bytes()))
    }
}

fn real_path(path: &Path) -> Option<PathBuf> {
    // The folder of a bare file name is the empty path, which has no real path of its own.
    Path::new(".").join(path).canonicalize().ok()
}
