//! Abaqus and CalculiX input decks: the mesh and the names that refer to it, through included files.

mod element_type;
mod including;
mod line;
mod model;
mod navigation;
mod numbering;
mod parser;
mod records;
mod resolver;
mod rules;

use std::cell::LazyCell;

use super::{Particulars, Reader};
use crate::finding::Stopped;
use crate::reading::Context;
use crate::reading::blanks::with_plain_blanks;
use crate::source::{FileId, Source};
use model::Deck;
use parser::includes::{self, Outline};
use parser::recognition::{is_prose, may_be_included, may_show_later, recognise};

declare_rules! { "abaqus":
    NO_SECTION = "no-section",
    TOO_MANY_ENTRIES = "too-many-entries",
    NEGATIVE_JACOBIAN = "negative-jacobian",
    UNCLOSED_SCOPE = "unclosed-scope",
    INCLUDE_CYCLE = "include-cycle",
    MISSING_INCLUDE = "missing-include",
    LONG_NUMBER = "long-number",
    WIDE_LINE = "wide-line",
    NUMBER_BELOW_ONE = "number-below-one",
    REDEFINED = "redefined",
    UNDEFINED_MEMBER = "undefined-member",
    EMPTY_SET = "empty-set",
    WRONG_SCOPE = "wrong-scope",
    DISTORTED_ELEMENT = "distorted-element",
    TWO_SECTIONS = "two-sections",
}

pub(super) static READER: Reader = Reader {
    name: "abaqus",
    title: "an Abaqus or CalculiX input deck",
    extensions: &["inp"],
    rules: RULES,
    recognise,
    check,
    definition: navigation::definition,
    particulars: Particulars {
        may_show_later,
        needs_extension: Some(is_prose),
        data_files: Some(including::included_files),
        may_be_included: Some(may_be_included),
        missing_file_rules: &[MISSING_INCLUDE],
        outline: navigation::outline,
        ..Particulars::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let cache = context.cache;
    let is_named = LazyCell::new(|| including::is_in_deck_that_names_faces(source.path(), cache));
    with_deck(source, context, |deck, _, context| {
        rules::check(deck, &|| *is_named, context)
    })?
}

/// Reads a deck with the files that it includes, and hands it to `work`.
fn with_deck<T>(
    source: &Source,
    context: &mut Context<'_>,
    work: impl FnOnce(Deck<'_>, &Outline, &mut Context<'_>) -> T,
) -> Result<T, Stopped> {
    let text = context.text(source)?;
    let outline = includes::expand(source, text, context)?;
    let included = context.attached.clone();
    let sources = [source]
        .into_iter()
        .chain(included.iter().map(|source| &**source));
    let texts = Vec::from_iter(sources.zip(0..).map(|(source, id)| {
        let text = source.text().unwrap_or_default();
        let file = (source.oddities(), FileId(id));
        with_plain_blanks(text, file, &mut context.sink, line::is_free_text)
    }));
    let texts = Vec::from_iter(texts.iter().map(|text| &**text));
    let deck = parser::parse(&outline, &texts, &mut context.sink)?;
    Ok(work(deck, &outline, context))
}
