//! The formats: each recognises its files, parses them, and hands its model to the rules.

mod abaqus;
mod dfise;
mod diadem;
pub mod foreign;
mod gmsh;
mod standard;
mod stl;
mod ucd;
mod visart;
mod vtk;

use std::cmp::Reverse;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::finding::{Rule, Stopped};
use crate::reading::navigation::{Cursor, Section};
use crate::reading::{Context, Definition, RunCache};
use crate::source::{Source, damage, gzip};

/// The files that a decoded one names.
type NamedFiles = fn(&Source, &RunCache) -> Vec<PathBuf>;

/// Of two formats that a file resembles equally, the earlier takes it.
static REGISTRY: &[&Reader] = &[
    &standard::READER,
    &ucd::READER,
    &dfise::READER,
    &visart::READER,
    &stl::READER,
    &diadem::READER,
    &abaqus::READER,
    &gmsh::READER,
    &vtk::READER,
];

/// What the engine needs of a format.
struct Reader {
    name: &'static str,
    /// The format in a sentence: "an AVS UCD file".
    title: &'static str,
    /// The extensions for which a folder is searched, in lower case.
    extensions: &'static [&'static str],
    /// The rules for this format alone.
    rules: &'static [Rule],
    /// Judges the decoded start of a file, which may end within a line.
    recognise: fn(&[u8]) -> Likeness,
    /// Parses a file and runs the rules on it.
    check: fn(&Source, &mut Context<'_>) -> Result<(), Stopped>,
    /// Finds what the name under an editor's cursor refers to.
    definition: fn(&Source, Cursor<'_>, &mut Context<'_>) -> Option<Definition>,
    particulars: Particulars,
}

/// What only some formats need of the engine.
struct Particulars {
    /// The extensions that no other program uses, so that any other content is damage.
    own_extensions: &'static [&'static str],
    /// The extensions under which an empty file is damage.
    never_empty: &'static [&'static str],
    /// The extensions under which an empty file is likelier a failed export than another program's.
    rarely_empty: &'static [&'static str],
    /// The extensions of files that build on others, and are checked after them.
    dependent_extensions: &'static [&'static str],
    /// Whether a file with this start may still show the format further on.
    may_show_later: fn(&[u8]) -> bool,
    /// Whether content that is recognised counts only under one of the format's extensions.
    needs_extension: Option<fn(&[u8]) -> bool>,
    /// Recognises content without a signature by its start and length. It is asked only where the
    /// file's name or an option says this format.
    fits_if_named: Option<Fits>,
    /// The data files that a decoded file names, which cannot be checked without it.
    data_files: Option<NamedFiles>,
    /// Whether a file with this start may be a part of another, whose check then covers it.
    may_be_included: Option<fn(&[u8]) -> bool>,
    /// Whether a part of a deck under its extensions is a lookalike, unless a deck includes it.
    skips_lone_parts: bool,
    /// The rules for a named file that is not there, which a document without a folder is spared.
    missing_file_rules: &'static [Rule],
    /// The sections of a file, for an editor's outline.
    outline: fn(&Source, &mut Context<'_>) -> Option<Vec<Section>>,
}

impl Particulars {
    const NONE: Self = Self {
        own_extensions: &[],
        never_empty: &[],
        rarely_empty: &[],
        dependent_extensions: &[],
        may_show_later: |_| false,
        needs_extension: None,
        fits_if_named: None,
        data_files: None,
        may_be_included: None,
        skips_lone_parts: false,
        missing_file_rules: &[],
        outline: |_, _| None,
    };
}

/// Tells from its start and its length whether a file is in a format.
type Fits = fn(&[u8], u64) -> bool;

/// How much the start of a file looks like a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    No,
    /// The first line is wrong or missing, but what follows is unmistakable.
    Damaged,
    Yes,
}

/// One of the file formats that meshvet checks.
#[derive(Clone, Copy)]
pub struct Format(&'static Reader);

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        REGISTRY.iter().copied().map(Self)
    }

    /// The name used in options, configuration and reports.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The extensions for which a folder is searched, in lower case and without `.gz`.
    pub fn extensions(self) -> &'static [&'static str] {
        self.0.extensions
    }

    pub(crate) fn title(self) -> &'static str {
        self.0.title
    }

    pub(crate) fn rules(self) -> &'static [Rule] {
        self.0.rules
    }

    pub(crate) fn missing_file_rules(self) -> &'static [Rule] {
        self.0.particulars.missing_file_rules
    }

    /// The format that the decoded start of a file shows.
    pub(crate) fn recognise(head: &[u8]) -> Option<Self> {
        let likeliest = |head: &[u8]| {
            let judged = Self::all().map(|format| ((format.0.recognise)(head), format));
            judged
                .filter(|(likeness, _)| *likeness > Likeness::No)
                .min_by_key(|(likeness, _)| Reverse(*likeness))
        };
        likeliest(head)
            .or_else(|| likeliest(&damage::undamaged(head)))
            .map(|(_, format)| format)
    }

    /// The formats that use a path's extension.
    pub(crate) fn using(path: &Path) -> impl Iterator<Item = Self> {
        Self::all().filter(move |format| is_among(path, format.extensions()))
    }

    /// The format that is `given`, or else uses a path's extension, if it has content that only
    /// such a hint makes out, with its test of a file's start and length.
    pub(crate) fn hinted(path: &Path, given: Option<Self>) -> Option<(Self, Fits)> {
        let mut formats = given
            .into_iter()
            .chain(Self::using(path).filter(|_| given.is_none()));
        formats.find_map(|format| Some((format, format.0.particulars.fits_if_named?)))
    }

    /// The format that a file must have by its name alone.
    pub(crate) fn promised_by(path: &Path, is_empty: bool) -> Option<Self> {
        Self::all().find(|format| {
            let particulars = &format.0.particulars;
            is_among(path, particulars.own_extensions)
                || is_empty && is_among(path, particulars.never_empty)
        })
    }

    /// Whether an empty file of this name deserves a warning.
    pub(crate) fn is_rarely_empty(self, path: &Path) -> bool {
        is_among(path, self.0.particulars.rarely_empty)
    }

    /// The test for content that only resembles this format, unless the file's name vouches for it.
    pub(crate) fn lookalike_test(self, path: &Path) -> Option<fn(&[u8]) -> bool> {
        (self.0.particulars.needs_extension).filter(|_| !is_among(path, self.extensions()))
    }

    /// Whether a file under this name is of the format only if another one includes it.
    pub(crate) fn counts_only_if_included(self, path: &Path) -> bool {
        self.has_includes() && Self::using(path).any(|owner| owner.0.particulars.skips_lone_parts)
    }

    /// Whether the files that one of this format names are parts of it.
    pub(crate) fn has_includes(self) -> bool {
        self.0.particulars.may_be_included.is_some()
    }

    /// Whether a file whose start shows no format is worth reading further.
    pub(crate) fn may_show_later(path: &Path, head: &[u8]) -> bool {
        Self::using(path).any(|format| (format.0.particulars.may_show_later)(head))
    }

    pub(crate) fn check(self, source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
        (self.0.check)(source, context)
    }

    pub(crate) fn definition(
        self,
        source: &Source,
        cursor: Cursor<'_>,
        context: &mut Context<'_>,
    ) -> Option<Definition> {
        (self.0.definition)(source, cursor, context)
    }

    pub(crate) fn outline(
        self,
        source: &Source,
        context: &mut Context<'_>,
    ) -> Option<Vec<Section>> {
        (self.0.particulars.outline)(source, context)
    }
}

/// A path's extension in lower case, looking past `.gz`.
pub fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let (_, extension) = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?;
    Some(extension.to_owned())
}

/// Whether some format uses this path's extension.
pub fn has_known_extension(path: &Path) -> bool {
    Format::using(path).next().is_some()
}

/// Whether a file may build on others, which should be checked before it.
pub fn is_dependent(path: &Path) -> bool {
    Format::all().any(|format| is_among(path, format.0.particulars.dependent_extensions))
}

/// The data files that a stored file names, if it is a header.
pub fn data_file_names(path: &Path, cache: &RunCache) -> Vec<PathBuf> {
    const LONGEST_PACKED_HEADER: usize = 4 << 20;
    Format::using(path)
        .filter_map(|format| format.0.particulars.data_files)
        .flat_map(|names| {
            gzip::open_start(path, LONGEST_PACKED_HEADER).map(|header| names(&header, cache))
        })
        .flatten()
        .collect()
}

/// Whether a stored file starts as those do that other files include.
pub fn may_be_included(path: &Path) -> bool {
    const HEAD: usize = 1 << 14;
    let head = gzip::open_start(path, HEAD).and_then(|start| start.head(HEAD));
    let mut tests = Format::all().filter_map(|format| format.0.particulars.may_be_included);
    head.is_ok_and(|head| tests.any(|test| test(&head)))
}

fn is_among(path: &Path, extensions: &[&str]) -> bool {
    !extensions.is_empty()
        && extension(path).is_some_and(|extension| extensions.contains(&extension.as_str()))
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl fmt::Debug for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::all().find(|format| format.name() == name);
        known.ok_or_else(|| {
            format!(
                "a format is {}",
                crate::wording::choices(Self::all().map(Self::name))
            )
        })
    }
}
