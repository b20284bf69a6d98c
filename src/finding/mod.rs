//! Findings: how parsers and rules state them, and how reports receive them.

mod class;
mod draft;
pub mod figure;
mod fingerprint;
mod habit;
#[macro_use]
mod rule;
mod sink;

use std::path::PathBuf;

pub use class::Class;
pub(crate) use draft::{Draft, DraftFix};
pub(crate) use figure::*;
pub(crate) use fingerprint::Fingerprint;
pub(crate) use habit::Habit;
pub(crate) use rule::Declaration;
pub use rule::Rule;
pub(crate) use sink::{Reported, Sink, Stopped};

use crate::source::{Excerpt, Position};

/// One fault in one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that the file breaks.
    pub rule: Rule,
    /// How bad it is: the rule's class, or the one that the settings give it.
    pub class: Class,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong. Its label may be empty.
    pub location: Location,
    /// Other records that take part in the fault.
    pub related: Vec<Location>,
    /// What to do about it.
    pub help: Option<String>,
    /// The edit that mends it, where there is one right answer and a trial has borne it out.
    pub fix: Option<Fix>,
    /// What a picture of the fault needs, if the settings asked for figures.
    pub figure: Option<Figure>,
    /// What `--fix` will do, also where that cannot be offered as text.
    pub(crate) fix_title: Option<String>,
    /// A guess at what should stand at `location`, which is never applied unasked.
    pub(crate) suggestion: Option<String>,
    pub(crate) fingerprint: Fingerprint,
    /// How many cases the one finding stands for.
    pub(crate) cases: u64,
    pub(crate) amount: Option<u64>,
}

/// A labelled place in a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Location {
    /// The file: the checked one, or one that it refers to.
    pub path: PathBuf,
    /// `None` where the file has no content to point at.
    pub extent: Option<Extent>,
    /// What this place has to do with the fault.
    pub label: String,
    /// The content around the place.
    pub excerpt: Option<Excerpt>,
}

/// A stretch of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The first byte.
    pub start: Position,
    /// The byte after the last.
    pub end: Position,
}

/// A change to the finding's file that mends the fault and loses no data.
///
/// Apply either `edits`, or the one replacement that `extent` and `replacement` make of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What the change does, as a command: "add the colon".
    pub title: String,
    /// What is replaced, from the first edit to the last; empty for an insertion.
    pub extent: Extent,
    /// What takes its place.
    pub replacement: String,
    /// The same change, without the long stretches that stay. In order and apart; never none.
    pub edits: Vec<Edit>,
}

/// One replacement of a [`Fix`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced; empty for an insertion.
    pub extent: Extent,
    /// What takes its place.
    pub replacement: String,
}
