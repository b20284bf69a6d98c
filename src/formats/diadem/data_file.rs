//! The check of one data file, from opening it to closing it.

use std::cell::Cell;
use std::io::{self, ErrorKind};
use std::iter::zip;
use std::sync::Arc;

use super::parser::scan::text::Scanned;
use super::parser::scan::{self, Plan};
use super::run::Placed;
use super::search::Found;
use super::{file_name, rules};
use crate::finding::{Draft, Rule, Sink, Stopped};
use crate::formats::diadem;
use crate::options::Options;
use crate::reading::Context;
use crate::reading::text::{describe_damage, lfs_pointer};
use crate::rules::file;
use crate::source::damage::{self, Damage};
use crate::source::lines::line_around;
use crate::source::{FileId, Source, Span, SpoolError, gzip};
use crate::wording::quote;

/// An open data file that findings may point into.
pub struct DataFile {
    /// Its name in the header, quoted.
    pub name: String,
    source: Arc<Source>,
    id: FileId,
    is_cited: Cell<bool>,
}

impl DataFile {
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// A place in this file, for a finding. That keeps the file open until the report is made.
    pub fn cite(&self, span: Span) -> Span {
        self.is_cited.set(true);
        span.in_file(self.id)
    }
}

/// Why the check of a data file ends that of its header.
enum Critical {
    Unreadable(io::Error),
    Content(Rule, Box<Draft>),
}

impl From<io::Error> for Critical {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

pub fn check(found: &Found<'_>, context: &mut Context<'_>) -> Result<(), Stopped> {
    let name = quote(found.name.value);
    let source = match open(found, context.options) {
        Ok(source) => Arc::new(source),
        Err(error) if SpoolError::is_cause_of(&error) => return Err(context.unreadable(&error)),
        Err(error) => return report_unopened(found, &error, &mut context.sink),
    };
    let id = context.attach(Arc::clone(&source));
    let file = DataFile {
        name,
        source,
        id,
        is_cited: Cell::new(false),
    };
    // What is found in a file that changes meanwhile may be false, so it is held back until the end.
    let mut sink = context.sink.fork();
    let examined = examine(&file, found, context.options.figures, &mut sink);
    let examined = match examined {
        _ if file.source.require_unchanged().is_err() => {
            Err(io::Error::other("it changed while it was read").into())
        }
        examined => examined,
    };
    match examined {
        Ok(()) => context.sink.absorb(sink),
        Err(Critical::Content(rule, draft)) => {
            return Err(context.sink.stop(
                rule,
                draft.related(found.name.span, "the header names the file here"),
            ));
        }
        Err(Critical::Unreadable(error)) => {
            let draft = Draft::new(
                found.name.span,
                format!("the data file {} cannot be read: {error}", file.name),
            );
            return Err(context.sink.stop(
                file::UNREADABLE,
                draft.help("check it again once nothing writes to it"),
            ));
        }
    }
    if !file.is_cited.get() {
        // A header may name more files than a process can hold open.
        context.attached.pop();
    }
    Ok(())
}

fn open(found: &Found<'_>, options: &Options) -> io::Result<Source> {
    let mut source = if found.is_text {
        options.open_text(&found.path)?
    } else {
        Source::open(&found.path)?
    };
    if gzip::is_packed(&source)? {
        match gzip::unpack(&source, |packed| options.limits.unpacked_from(packed)) {
            Ok(unpacked) => source = unpacked,
            // Binary values may start with the two bytes that mark gzip.
            Err(error)
                if error.kind() == ErrorKind::InvalidData
                    && !found.is_text
                    && !file_name::is_packed(&found.path) => {}
            Err(error) => return Err(error),
        }
    }
    if found.is_text {
        return source.decoded();
    }
    source.mark_binary();
    Ok(source)
}

fn report_unopened(found: &Found<'_>, error: &io::Error, sink: &mut Sink) -> Result<(), Stopped> {
    const REGULAR: &str = "key 211 must name a regular file that can be read";
    let file = format!("the data file {}", quote(found.name.value));
    let draft = |message: String, help: &str| Draft::new(found.name.span, message).help(help);
    let message = match error.kind() {
        ErrorKind::InvalidData => {
            let message = format!("the gzip stream of {file} is broken: {error}");
            return Err(sink.stop(file::CORRUPT, draft(message, "copy or pack the file again")));
        }
        ErrorKind::FileTooLarge => {
            let help = "if the file is trusted, unpack it or raise `limits.unpack-ratio` and \
                        `limits.unpacked-size`";
            return Err(sink.stop(
                file::LIMIT_EXCEEDED,
                draft(format!("in {file}, {error}"), help),
            ));
        }
        ErrorKind::PermissionDenied => format!("there is no permission to read {file}"),
        _ => format!("{file} cannot be read: {error}"),
    };
    sink.report(diadem::MISSING_DATA_FILE, || draft(message, REGULAR));
    Ok(())
}

fn examine(
    file: &DataFile,
    found: &Found<'_>,
    figures: bool,
    sink: &mut Sink,
) -> Result<(), Critical> {
    refuse_lfs_pointer(file)?;
    let channels = rules::place_channels(file, &found.channels, sink);
    if found.is_text {
        examine_text(file, &channels, figures, sink)
    } else {
        Ok(examine_binary(file, &channels, figures, sink)?)
    }
}

fn examine_binary(
    file: &DataFile,
    channels: &[Placed<'_>],
    figures: bool,
    sink: &mut Sink,
) -> io::Result<()> {
    let overlapping = rules::check_overlaps(file, channels, file.source.len(), sink);
    let apart: Vec<_> = zip(channels, overlapping)
        .filter(|(_, overlaps)| !overlaps)
        .map(|(placed, _)| *placed)
        .collect();
    let plan = Plan::new(apart.len(), figures);
    let scan = |plan| scan::binary::scan(&file.source, &apart, plan);
    let scan_reversed = || scan(plan.in_other_byte_order());
    let statistics = rules::check_byte_order(file, &apart, scan(plan)?, scan_reversed, sink)?;
    rules::check_values(file, &apart, &statistics, figures, sink);
    Ok(())
}

/// Only the scan tells how many lines there are, so the checks on the layout follow it.
fn examine_text(
    file: &DataFile,
    channels: &[Placed<'_>],
    figures: bool,
    sink: &mut Sink,
) -> Result<(), Critical> {
    let plan = Plan::new(channels.len(), figures);
    let (statistics, lines, end) = match scan::text::scan(file, channels, plan, sink)? {
        Scanned::Damaged(damage, base) => return Err(damaged(file, damage, base)),
        Scanned::Values {
            statistics,
            lines,
            end,
        } => (statistics, lines, end),
    };
    rules::report_short_file(file, channels, lines, end, sink);
    let overlapping = rules::check_overlaps(file, channels, lines, sink);
    let statistics: Vec<_> = zip(statistics, overlapping)
        .map(|(statistics, overlaps)| statistics.filter(|_| !overlaps))
        .collect();
    rules::check_values(file, channels, &statistics, figures, sink);
    Ok(())
}

fn refuse_lfs_pointer(file: &DataFile) -> Result<(), Critical> {
    const HEAD: usize = 64;
    let head = file.source.head(HEAD)?;
    if !damage::is_lfs_pointer(&head) {
        return Ok(());
    }
    let first_line = file.cite(line_around(&head, 0).into());
    let draft = lfs_pointer(&format!("the data file {}", file.name), first_line);
    Err(Critical::Content(file::LFS_POINTER, draft.into()))
}

fn damaged(file: &DataFile, damage: Damage, base: u64) -> Critical {
    let subject = format!("the ASCII data file {}", file.name);
    let (rule, mut draft) = describe_damage(&subject, damage, base);
    draft.span = draft.span.map(|span| file.cite(span));
    if rule == file::CORRUPT
        && let Some(help) = &mut draft.help
    {
        help.push_str("; if it is a binary file, correct the data type in key 214");
    }
    Critical::Content(rule, draft.into())
}
