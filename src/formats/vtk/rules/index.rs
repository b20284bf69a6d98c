//! An index file against the files that it names. Their own faults come with their own check.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::finding::Draft;
use crate::formats::vtk::model::{Declaration, Index};
use crate::formats::vtk::{EXTENSIONS, MISSING_FILE, UNPORTABLE, WRONG_PATH};
use crate::reading::Context;
use crate::rules::names::UNDEFINED;
use crate::source::Span;
use crate::wording::quote;

/// Gives the arrays of a piece, unless it is empty or cannot be read.
pub type ReadPiece = fn(&Path, &mut Context<'_>) -> Option<Vec<Declaration>>;

pub fn check(index: &Index, own: &Path, read_piece: ReadPiece, context: &mut Context<'_>) {
    let mut seen = FxHashSet::default();
    let files = index.files.iter().filter(|(name, _)| seen.insert(name));
    let (present, missing): (Vec<_>, Vec<_>) = files
        .map(|(name, span)| (name, *span, beside(own, name)))
        .partition(|(.., path)| path.as_ref().is_some_and(|path| path.is_file()));
    for (name, span, path) in missing {
        let describe = |problem: &str| Draft::new(span, format!("{} {problem}", quote(name)));
        match path.as_ref().map(|_| mended(own, name)) {
            None => context.sink.report_once(MISSING_FILE, "file", || {
                describe("is an absolute path or a URL, which meshvet does not follow").help("write the path from this file's folder, so that it holds on every machine")
            }),
            Some(Some(meant)) => context.sink.report_once(WRONG_PATH, "file", || {
                describe(&format!("does not exist, but {} does", quote(&meant))).help("write the path from this file's folder, with its extension").suggest(Some(meant))
            }),
            Some(None) if index.is_parallel && !present.is_empty() => context.sink.report_once(UNDEFINED, "piece", || {
                describe("does not exist, though other pieces do").help("ParaView shows nothing without it; restore the piece, or write the step again")
            }),
            Some(None) => context.sink.report_once(MISSING_FILE, "file", || {
                describe("does not exist").help("put the file beside its index, unless results are kept elsewhere on purpose")
            }),
        }
    }
    // Each piece is read once, and each array is reported once.
    let (mut read, mut open) = (FxHashSet::default(), Vec::from_iter(&index.arrays));
    for (name, span, path) in present {
        if let Some(path) =
            path.filter(|path| !open.is_empty() && read.insert(path.canonicalize().ok()))
            && let Some(held) =
                Context::silently(context.options, |silent| read_piece(&path, silent))
        {
            let held: FxHashMap<_, _> = held
                .iter()
                .map(|array| ((array.owner, &array.name), &array.form))
                .collect();
            open.retain(|array| {
                compare(
                    array,
                    held.get(&(array.owner, &array.name)).copied(),
                    (name, span),
                    context,
                )
            });
        }
    }
}

/// Tells whether a piece has an array in the form that its index declares.
fn compare(
    array: &Declaration,
    held: Option<&String>,
    (piece, span): (&str, Span),
    context: &mut Context<'_>,
) -> bool {
    let (title, piece) = (
        format!("the {} array {}", array.owner.noun(), quote(&array.name)),
        quote(piece),
    );
    match held {
        Some(form) if *form == array.form => return true,
        // VTK gives ghost flags only to the pieces that need them.
        None if array.name == "vtkGhostType" => return true,
        Some(form) => context.sink.report_once(UNPORTABLE, "type", || {
            Draft::new(
                array.span,
                format!(
                    "{title} is declared as {}, but {piece} has {form}",
                    array.form
                ),
            )
            .related(span, "this piece")
            .help("declare it as the pieces have it; older versions of VTK crash otherwise")
        }),
        None => context.sink.report_once(UNDEFINED, "array", || {
            Draft::new(
                array.span,
                format!("{title} is declared, but {piece} does not have it"),
            )
            .related(span, "this piece")
            .help("write the array in each piece, or remove its declaration")
        }),
    }
    false
}

/// The path of a file that an index names; `None` for an absolute path or a URL.
pub fn beside(index: &Path, name: &str) -> Option<PathBuf> {
    let is_absolute = name.starts_with(['/', '\\'])
        || name.as_bytes().get(1) == Some(&b':')
        || name.contains("://");
    (!is_absolute).then(|| index.with_file_name(name.replace('\\', "/")))
}

/// The name of a file that exists with leading folders dropped, or with the extension mended.
fn mended(index: &Path, name: &str) -> Option<String> {
    const MOST_FOLDERS: usize = 16;
    let tails = name
        .rmatch_indices(['/', '\\'])
        .take(MOST_FOLDERS)
        .map(|(at, _)| &name[at + 1..]);
    let is_other_file = |name: &String| {
        beside(index, name).is_some_and(|path| {
            path.is_file() && path.canonicalize().ok() != index.canonicalize().ok()
        })
    };
    let spellings = |tail: &str| {
        let tail = tail.trim();
        let stem = EXTENSIONS
            .iter()
            .filter_map(|extension| tail.strip_suffix(extension))
            .min_by_key(|stem| stem.len());
        let stem = stem.unwrap_or(tail).trim_end_matches('.');
        let mended = EXTENSIONS[..5]
            .iter()
            .map(|extension| format!("{stem}.{extension}"));
        Vec::from_iter([tail.to_owned()].into_iter().chain(mended))
    };
    [name]
        .into_iter()
        .chain(Vec::from_iter(tails).into_iter().rev())
        .flat_map(spellings)
        .find(is_other_file)
}
