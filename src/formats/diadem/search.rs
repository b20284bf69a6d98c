//! Finding the data files that a header names, without looking outside the allowed folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::file_name::report_other_spelling;
use super::model::{Header, Stated, Stored};
use crate::finding::{Draft, Sink};
use crate::formats::diadem;
use crate::reading::Context;
use crate::reading::search::{Miss, Place, Search, folded, written_path};
use crate::source::decode_lossless;
use crate::wording::quote;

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
    let own = header_path.parent().unwrap_or(Path::new(""));
    let data_paths = context.options.data_paths.iter().map(PathBuf::as_path);
    let folders: Vec<&Path> = std::iter::once(own).chain(data_paths).collect();
    let search = Search::within(&folders, context.cache);
    let mut places: FxHashMap<&[u8], Option<Place>> = FxHashMap::default();
    let mut indices = FxHashMap::default();
    let mut files = Vec::new();
    for reference in &header.explicit {
        let name = reference.file_name;
        let place = places
            .entry(name.value)
            .or_insert_with(|| find(&search, &folders, header_path, name, &mut context.sink));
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

fn find(
    search: &Search<'_>,
    folders: &[&Path],
    header: &Path,
    name: Stated<&[u8]>,
    sink: &mut Sink,
) -> Option<Place> {
    let written = written_path(name.value);
    let shown = quote(name.value);
    match search.find(folders, &written) {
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
            let help = match folder.and_then(|folder| near_name(search, header, &folder, &written))
            {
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

/// The file that was probably meant: the one named after the header, or one with a like name.
fn near_name(search: &Search<'_>, header: &Path, folder: &Path, written: &Path) -> Option<String> {
    let header_name = folded(header.file_name()?);
    let renamed = Path::new(&header_name).with_extension(written.extension().unwrap_or_default());
    let is_header = |name: &OsStr| folded(name).ends_with(".dat");
    let may_be_meant = |name: &OsStr| !is_header(name) || is_header(written.as_os_str());
    let renamed = search
        .listing(folder)
        .get(&folded(renamed.as_os_str()))
        .cloned();
    let near = renamed.or_else(|| search.near_name(folder, written, may_be_meant))?;
    (folded(&near) != header_name).then(|| decode_lossless(near.as_encoded_bytes()))
}
