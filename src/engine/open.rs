//! From a stored file to its content and format.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use super::config::Config;
use super::headers::Headers;
use super::{Input, Settings, guarded};
use crate::finding::{Draft, Stopped};
use crate::formats::{Format, foreign};
use crate::reading::Context;
use crate::reading::text::lfs_pointer;
use crate::rules::file;
use crate::source::lines::{lines, trimmed};
use crate::source::{Source, Span, damage, gzip};

/// How much of a file recognition looks at, unless that is all comments.
const HEAD: usize = 1 << 14;
const LONGEST_HEAD: usize = 1 << 24;

/// What an opened file turns out to be.
pub enum Identity {
    Format(Format),
    /// Nothing, under a name that promises a mesh.
    Empty,
    /// In another format, or in one that is switched off.
    Skipped,
}

/// The format that the start of a stored file shows, without a finding if it shows none.
pub fn recognise(path: &Path) -> Option<Format> {
    let head = read_head(&gzip::open_start(path, HEAD).ok()?).ok()?;
    // A panic comes again in the file's own check, which reports it.
    guarded(|| Format::recognise(&head)).ok()?
}

/// Whether a check would pass a file over, which its start shows.
pub fn is_skipped(mut input: Input, settings: &Settings) -> bool {
    let identity = Context::silently(&settings.options, |context| {
        guarded(|| {
            identify(
                &open(&mut input, settings, context)?,
                &input,
                settings,
                context,
            )
        })
    });
    matches!(identity, Ok(Ok(Identity::Skipped)))
}

/// Opens an input, unpacked and decoded.
pub fn open(
    input: &mut Input,
    settings: &Settings,
    context: &mut Context<'_>,
) -> Result<Source, Stopped> {
    let stored = input
        .content
        .take()
        .unwrap_or_else(|| Source::open(&input.path));
    let stored = stored.map_err(|error| context.unreadable(&error))?;
    if let Some((format, fits)) = Format::hinted(&input.path, settings.format)
        && settings.checks(format)
    {
        // The free header of a binary file may look like UTF-16, or start with a byte-order mark.
        let head = stored
            .head(HEAD)
            .map_err(|error| context.unreadable(&error))?;
        return match fits(&head, stored.len()) && !gzip::unpacks(&stored) {
            true => Ok(stored),
            false => context.unwrap_content(stored),
        };
    }
    // Another program's archive is skipped on its first bytes, however large it is.
    let is_unwanted =
        |head: &[u8]| Format::recognise(head).is_none_or(|format| !settings.checks(format));
    if settings.format.is_none()
        && let Some(start) =
            gzip::peek(&stored, HEAD).map_err(|error| context.unreadable(&error))?
        && start
            .bytes()
            .is_ok_and(|head| has_content(head) && is_unwanted(head))
    {
        return Ok(start);
    }
    context.unwrap_content(stored)
}

pub fn identify(
    source: &Source,
    input: &Input,
    settings: &Settings,
    context: &mut Context<'_>,
) -> Result<Identity, Stopped> {
    let (given, path) = (settings.format, &input.path);
    let is_on = |format: &Format| settings.checks(*format);
    if given.is_some_and(|format| !is_on(&format)) {
        return Ok(Identity::Skipped);
    }
    let head = read_head(source).map_err(|error| context.unreadable(&error))?;
    let first_line = || first_line(source, &head);
    if damage::is_lfs_pointer(&head)
        && (given.is_some() || Format::using(path).any(|format| is_on(&format)))
    {
        let draft = lfs_pointer("the file", first_line());
        return Err(context.sink.stop(file::LFS_POINTER, draft));
    }
    let hinted = Format::hinted(path, given).filter(|(_, fits)| fits(&head, source.len()));
    let recognised = (hinted.map(|(format, _)| format))
        .or_else(|| Format::recognise(&head))
        .or_else(|| recognise_further(source, &head, input))
        .filter(|&format| given.is_some() || !is_lookalike(source, format, path));
    match recognised.filter(|_| given.is_none() || given == recognised) {
        Some(format) if is_on(&format) => return Ok(Identity::Format(format)),
        Some(_) => return Ok(Identity::Skipped),
        None => {}
    }
    let is_empty = is_blank(source, &head).map_err(|error| context.unreadable(&error))?;
    let promised = given.or_else(|| Format::promised_by(path, is_empty).filter(is_on));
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
    if is_empty && Format::using(path).any(|format| is_on(&format) && format.is_rarely_empty(path))
    {
        let help = "a failed export leaves such a file; restore it or write it again, or delete it";
        (context.sink).report(file::EMPTY, || describe(String::new()).help(help));
        return Ok(Identity::Empty);
    }
    if input.named {
        let draft = describe("the file is in none of the formats that meshvet checks".into());
        context.sink.report(file::UNKNOWN_FORMAT, || {
            draft.help("it was skipped; leave it off the command line, or add `--skip-unknown`")
        });
    }
    Ok(Identity::Skipped)
}

/// Whether a file holds nothing but blanks and NUL bytes.
fn is_blank(source: &Source, head: &[u8]) -> io::Result<bool> {
    let (mut piece, mut done) = (Cow::Borrowed(head), 0);
    while !piece.is_empty() {
        if (piece.iter()).any(|byte| !byte.is_ascii_whitespace() && *byte != 0) {
            return Ok(false);
        }
        done += piece.len() as u64;
        piece = source.read(done, LONGEST_HEAD)?.into();
    }
    Ok(true)
}

/// What tells a format from its lookalikes may lie far down. Past the longest head, it is trusted to come.
fn is_lookalike(source: &Source, format: Format, path: &Path) -> bool {
    let is_lone_part = || (Headers::default().naming(path, &Config::default())).is_empty();
    format.counts_only_if_included(path) && is_lone_part()
        || format.lookalike_test(path).is_some_and(|test| {
            (source.head(LONGEST_HEAD)).is_ok_and(|head| head.len() < LONGEST_HEAD && test(&head))
        })
}

fn recognise_further(source: &Source, head: &[u8], input: &Input) -> Option<Format> {
    let longer = Format::may_show_later(&input.path, head).then(|| source.head(LONGEST_HEAD));
    Format::recognise(&longer?.ok()?)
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
