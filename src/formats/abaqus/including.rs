//! Which decks include which files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::model::Reference;
use super::parser::includes::{self, project_of, unquoted};
use super::parser::recognition::{may_show_later, recognise};
use super::resolver::face_number;
use super::with_deck;
use crate::formats::{Likeness, extension};
use crate::options::Options;
use crate::reading::search::{real_path, written_path};
use crate::reading::{Context, RunCache};
use crate::source::{FileId, Source};

/// How much of a file shows whether it is a deck.
const HEAD: usize = 1 << 14;

/// The files that a decoded deck includes at any depth, as seen from its folder.
pub fn included_files(deck: &Source, cache: &RunCache) -> Vec<PathBuf> {
    let is_deck = |head: Vec<u8>| may_show_later(&head) || recognise(&head) > Likeness::No;
    if !deck.head(HEAD).is_ok_and(is_deck) {
        return Vec::new();
    }
    let text = deck.text().unwrap_or_default();
    let options = Options::default();
    let context = &mut Context::silent(&options, cache);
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
}

/// Whether a deck beside or above a file includes it and names faces by their numbers, which
/// renumbering an element would move.
pub fn is_in_deck_that_names_faces(path: &Path, cache: &RunCache) -> bool {
    let Some(real) = real_path(path) else {
        return false;
    };
    let project = project_of(real.parent().unwrap_or(&real));
    let folders = real.ancestors().skip(1).enumerate();
    let folders =
        folders.take_while(|(height, folder)| *height < 2 || folder.starts_with(&project));
    folders
        .filter_map(|(_, folder)| cache.get_or_make(folder, || Includers::in_folder(folder, cache)))
        .any(|includers| {
            (includers.0.get(&real).into_iter().flatten()).any(|deck| names_faces(deck))
        })
}

/// By the real path of a file, the other decks in one folder that include it.
struct Includers(HashMap<PathBuf, Vec<PathBuf>>);

impl Includers {
    fn in_folder(folder: &Path, cache: &RunCache) -> Self {
        let mut includers = HashMap::<_, Vec<_>>::new();
        let files = folder.read_dir().into_iter().flatten().flatten();
        let decks = files.map(|entry| entry.path());
        for deck in decks.filter(|path| extension(path).as_deref() == Some("inp")) {
            let included = with_opened(&deck, |deck, _| Some(included_files(deck, cache)));
            let included = included.into_iter().flatten();
            for file in included.filter_map(|file| real_path(&deck.with_file_name(file))) {
                let decks = includers.entry(file.clone()).or_default();
                decks.extend((file != deck).then(|| deck.clone()));
            }
        }
        Self(includers)
    }
}

fn names_faces(deck: &Path) -> bool {
    let has_face = |each: &Reference<'_>| each.label.and_then(face_number).is_some();
    let names_any = with_opened(deck, |deck, context| {
        with_deck(deck, context, |deck, _, _| {
            deck.references.iter().any(has_face)
        })
        .ok()
    });
    names_any == Some(true)
}

fn with_opened<T>(
    path: &Path,
    read: impl FnOnce(&Source, &mut Context<'_>) -> Option<T>,
) -> Option<T> {
    Context::silently(&Options::default(), |context| {
        let source = context.unwrap_content(Source::open(path).ok()?).ok()?;
        read(&source, context)
    })
}
