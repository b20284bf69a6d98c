//! Finding the data files that a header names, without looking outside the allowed folders.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::model::{Header, Stated, Stored};
use crate::finding::{Draft, Sink};
use crate::formats::diadem;
use crate::reading::Context;
use crate::source::decode_lossless;
use crate::wording::{nearest, quote};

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

/// A data file with its channels, which are all binary or all ASCII.
pub struct Found<'h> {
    pub path: PathBuf,
    /// The first mention of the file.
    pub name: Stated<&'h [u8]>,
    pub is_text: bool,
    pub channels: Vec<&'h Stored<'h>>,
}

/// The path that key 211 spells. Headers come from Windows, so a backslash divides it.
pub fn written_path(name: &[u8]) -> PathBuf {
    /// No system takes a longer one, so the rest is not worth copying.
    const LONGEST_PATH: usize = 1 << 15;
    decode_lossless(name.get(..LONGEST_PATH).unwrap_or(name))
        .replace('\\', "/")
        .into()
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
    /// The names in each folder that has been listed, by their lower case.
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
        match self.look_up(&written) {
            Ok(place) => {
                report_other_case(name, &written, &place.path, sink);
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
            let lower_case = lower_case(component.as_os_str());
            let dos_letter = |letter| {
                DOS_LETTERS
                    .iter()
                    .find(|(dos, _)| *dos == letter)
                    .map_or(letter, |(_, meant)| *meant)
            };
            let listing = self.listing(&path);
            let other = listing.get(&lower_case).or_else(|| {
                listing.get(
                    &lower_case
                        .chars()
                        .map(dos_letter)
                        .collect::<String>()
                        .to_lowercase(),
                )
            });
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
                .map(|name| (lower_case(&name), name))
                .collect()
        })
    }

    /// The file that was probably meant: the one named after the header, or one with a like name.
    fn near_name(&mut self, folder: &Path, written: &Path) -> Option<String> {
        let header_name = lower_case(self.header.file_name()?);
        let renamed =
            Path::new(&header_name).with_extension(written.extension().unwrap_or_default());
        let listing = self.listing(folder);
        let wanted = lower_case(written.file_name()?);
        let others = listing
            .keys()
            .map(String::as_str)
            .filter(|name| !name.ends_with(".dat") || wanted.ends_with(".dat"));
        let near = listing
            .get(&lower_case(renamed.as_os_str()))
            .or_else(|| listing.get(nearest(&wanted, others)?))?;
        (lower_case(near) != header_name).then(|| decode_lossless(near.as_encoded_bytes()))
    }
}

fn report_other_case(name: Stated<&[u8]>, written: &Path, found: &Path, sink: &mut Sink) {
    let text = |part: &OsStr| decode_lossless(part.as_encoded_bytes());
    let mut parts = written.iter().rev().zip(found.iter().rev());
    // A name may also differ in its code page alone, which is no fault.
    let differs = |(written, found): &(&OsStr, &OsStr)| {
        let (written, found) = (text(written), text(found));
        let case_differs = |(a, b): (char, char)| a != b && a.to_lowercase().eq(b.to_lowercase());
        written.chars().zip(found.chars()).any(case_differs)
    };
    if let Some((_, found)) = parts.find(differs) {
        sink.report(diadem::FILE_NAME_CASE, || {
            let found = quote(text(found));
            Draft::new(
                name.span,
                format!(
                    "the data file {} exists only in another letter case, as {found}",
                    quote(name.value)
                ),
            )
            .help(format!(
                "write {found} or rename the file, so that it is found on every system"
            ))
        });
    }
}

fn real_path(path: &Path) -> Option<PathBuf> {
    // The folder of a bare file name is the empty path, which has no real path of its own.
    Path::new(".").join(path).canonicalize().ok()
}

fn lower_case(name: &OsStr) -> String {
    decode_lossless(name.as_encoded_bytes()).to_lowercase()
}
