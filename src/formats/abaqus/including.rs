//! Which decks include which files.

use std::path::{Path, PathBuf};

use super::parser::includes::{self, project_of, unquoted};
use super::parser::recognition::{may_show_later, recognise};
use super::resolver::face_number;
use super::with_deck;
use crate::formats::{Likeness, extension};
use crate::options::Options;
use crate::reading::Context;
use crate::reading::search::{real_path, written_path};
use crate::source::{FileId, Source};

/// How much of a file shows whether it is a deck.
const HEAD: usize = 1 << 14;

/// The files that a decoded deck includes at any depth, as seen from its folder.
pub fn included_files(deck: &Source) -> Vec<PathBuf> {
    let is_deck = |head: Vec<u8>| may_show_later(&head) || recognise(&head) > Likeness::No;
    if !deck.head(HEAD).is_ok_and(is_deck) {
        return Vec::new();
    }
    let text = deck.text().unwrap_or_default();
    Context::silently(&Options::default(), |context| {
        let outline = includes::expand(deck, text, context).unwrap_or_default();
        let folder = deck.path().parent().unwrap_or(Path::new(""));
        let paths = context.attached.iter().map(|source| source.path());
        let found = paths.map(|path| path.strip_prefix(folder).unwrap_or(path).to_owned());
        // These may lie in `data-paths`.
        let others = outline
            .includes
            .iter()
            .filter(|(name, file)| name.file == FileId::default() && file.is_none());
        found
            .chain(others.map(|(name, _)| written_path(unquoted(name.of(text)))))
            .collect()
    })
}

/// Whether a deck beside or above a file includes it and names faces by their numbers, which
/// renumbering an element would move.
pub fn is_in_deck_that_names_faces(path: &Path) -> bool {
    let Some(real) = real_path(path) else {
        return false;
    };
    let project = project_of(real.parent().unwrap_or(&real));
    let folders = real.ancestors().skip(1).enumerate();
    let folders =
        folders.take_while(|(height, folder)| *height < 2 || folder.starts_with(&project));
    let files = folders
        .flat_map(|(_, folder)| folder.read_dir())
        .flatten()
        .flatten();
    let decks = files
        .map(|entry| entry.path())
        .filter(|other| *other != real && extension(other).as_deref() == Some("inp"));
    let names_faces = |other: PathBuf| {
        Context::silently(&Options::default(), |context| {
            let deck = context.unwrap_content(Source::open(&other).ok()?).ok()?;
            let is_it = |included: &PathBuf| {
                real_path(&other.with_file_name(included)).as_ref() == Some(&real)
            };
            included_files(&deck).iter().any(is_it).then_some(())?;
            with_deck(&deck, context, |deck, _, _| {
                deck.references
                    .iter()
                    .any(|each| each.label.and_then(face_number).is_some())
            })
            .ok()
        })
    };
    decks.filter_map(names_faces).any(|names_faces| names_faces)
}
