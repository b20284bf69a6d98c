//! From a stored file to its content and format.

use std::io;
use std::path::Path;

use super::{Input, guarded};
use crate::finding::{Draft, Stopped};
use crate::formats::{Context, Format, extension, foreign, has_known_extension};
use crate::rules::file;
use crate::source::lines::{lines, trimmed};
use crate::source::{Source, Span, damage, gzip};

/// How much of a file recognition looks at, unless that is all comments.
const HEAD: usize = 1 << 14;
const LONGEST_HEAD: usize = 1 << 24;

/// The format that the start of a stored file shows, without a finding if it shows none.
pub fn recognise(path: &Path) -> Option<Format> {
    let mut stored = Source::open(path).ok()?;
    if gzip::is_packed(&stored).ok()? {
        stored = gzip::peek(&stored, HEAD as u64);
    }
    let head = read_head(&stored.decoded().ok()?).ok()?;
    // A panic comes again in the file's own check, which reports it.
    guarded(|| Format::recognise(&head)).ok()?
}

/// Opens an input, unpacked and decoded.
pub fn open(
    input: &mut Input,
    format: Option<Format>,
    context: &mut Context<'_>,
) -> Result<Source, Stopped> {
    let stored = input
        .content
        .take()
        .unwrap_or_else(|| Source::open(&input.path));
    let stored = stored.map_err(|error| context.unreadable(&error))?;
    if format.is_none() && gzip::is_packed(&stored).is_ok_and(|packed| packed) {
        // Another program's archive is skipped on its first bytes, however large it is.
        let start = gzip::peek(&stored, HEAD as u64)
            .decoded()
            .map_err(|error| context.unreadable(&error))?;
        if start
            .bytes()
            .is_ok_and(|head| has_content(head) && Format::recognise(head).is_none())
        {
            return Ok(start);
        }
    }
    context.unwrap_content(stored)
}

/// The format in which to read a file, or `None` if it is to be skipped.
pub fn identify(
    source: &Source,
    input: &Input,
    given: Option<Format>,
    context: &mut Context<'_>,
) -> Result<Option<Format>, Stopped> {
    let head = read_head(source).map_err(|error| context.unreadable(&error))?;
    let first_line = || first_line(source, &head);
    if damage::is_lfs_pointer(&head) && (given.is_some() || has_known_extension(&input.path)) {
        let draft = Draft::new(
            first_line(),
            "the file is a Git LFS pointer, and its content has not been fetched",
        );
        let help = "run `git lfs pull`; in GitHub Actions, check out with `lfs: true`";
        return Err(context.sink.stop(file::LFS_POINTER, draft.help(help)));
    }
    let recognised = Format::recognise(&head).or_else(|| recognise_further(source, &head, input));
    if recognised.is_some() && (given.is_none() || given == recognised) {
        return Ok(recognised);
    }
    let is_empty = source.len() == head.len() as u64
        && head
            .iter()
            .all(|byte| byte.is_ascii_whitespace() || *byte == 0);
    let promised = given.or_else(|| promised_by_extension(input, is_empty));
    let looks = recognised
        .map(Format::title)
        .or_else(|| foreign::describe(&head));
    let describe = |problem: String| match looks {
        _ if head.is_empty() => Draft::unplaced("the file is empty"),
        _ if is_empty => Draft::new(
            first_line(),
            "the file holds nothing but blanks or NUL bytes",
        ),
        Some(looks) => Draft::new(first_line(), format!("{problem}: it looks like {looks}")),
        None => Draft::new(first_line(), problem),
    };
    if let Some(format) = promised {
        let help = "restore the file or write it again; if it is meant to be something else, rename or exclude it";
        return Err(context.sink.stop(
            file::CORRUPT,
            describe(format!("the file is not {}", format.title())).help(help),
        ));
    }
    if input.named {
        let draft = describe("the file is in none of the formats that meshvet checks".into());
        context.sink.report(file::UNKNOWN_FORMAT, || {
            draft.help("it was skipped; exclude it to pass over it in silence")
        });
    }
    Ok(None)
}

/// A UCD file that has lost its header is a table of numbers up to its first cell.
fn recognise_further(source: &Source, head: &[u8], input: &Input) -> Option<Format> {
    let ucd: Format = "ucd".parse().ok()?;
    let may_be_ucd = ucd.extensions().contains(&extension(&input.path)?.as_str())
        && foreign::describe(head) == Some(foreign::NUMBER_TABLE);
    let longer = may_be_ucd.then(|| source.head(LONGEST_HEAD))?.ok()?;
    Format::recognise(&longer)
}

/// Only `.ucd` and `.visart` belong to one format alone.
fn promised_by_extension(input: &Input, is_empty: bool) -> Option<Format> {
    let extension = extension(&input.path)?;
    let promises = matches!(extension.as_str(), "ucd" | "visart") || extension == "std" && is_empty;
    extension.parse().ok().filter(|_| promises)
}

fn read_head(source: &Source) -> io::Result<Vec<u8>> {
    let mut length = HEAD;
    loop {
        let head = source.head(length)?;
        // Content in the first half leaves room for the lines that must follow it.
        if head.len() < length || length >= LONGEST_HEAD || has_content(&head[..length / 2]) {
            return Ok(head);
        }
        length *= 4;
    }
}

/// Whether there is anything but comments, blanks and NUL bytes.
fn has_content(head: &[u8]) -> bool {
    let first_sign = |line: &[u8]| {
        line.iter()
            .copied()
            .find(|byte| !byte.is_ascii_whitespace() && *byte != 0)
    };
    lines(head).any(|line| first_sign(&head[line]).is_some_and(|sign| sign != b'#'))
}

fn first_line(source: &Source, head: &[u8]) -> Span {
    if head.contains(&0) {
        source.mark_binary();
        return (0..head.len().min(16)).into();
    }
    let mut lines = lines(head).map(|line| trimmed(head, line));
    lines.find(|line| line.end > line.start).unwrap_or_default()
}
