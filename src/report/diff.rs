//! What fixing would change, as a unified diff.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag};

use super::display_path;
use crate::engine::Change;
use crate::source::lines::{lines, next_line};
use crate::source::{Encoding, Source, decode_lossless, printable};

const CONTEXT_LINES: usize = 3;

/// The most characters of a line that is not written byte for byte.
const LONGEST_SHOWN: usize = 1000;

/// After this the diff is still right, but may not be the shortest.
const PATIENCE: Duration = Duration::from_secs(2);

/// Where a diff goes, which decides how far it may hold the file's own bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// Every byte stays, so that `patch` applies it.
    File,
    /// It may end in `patch` or in a log: only lines that could do harm are made printable.
    Pipe,
    Terminal,
}

pub fn write(
    path: &Path,
    change: &Change,
    reader: Reader,
    color: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (before, after) = (as_text(&change.before)?, as_text(&change.after)?);
    let (old, new) = (whole_lines(&before), whole_lines(&after));
    let name = name(path, reader);
    // `patch` takes a name up to the first blank, unless a tab follows it.
    let end = if name.contains(' ') { "\t" } else { "" };
    writeln!(out, "--- {name}{end}\n+++ {name}{end}")?;
    let deadline = Instant::now().checked_add(PATIENCE);
    let operations = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        writeln!(out, "{}", UnifiedHunkHeader::new(&hunk))?;
        for change in hunk
            .iter()
            .flat_map(|operation| operation.iter_changes(&old, &new))
        {
            write_line(change.tag(), change.value(), reader, color, out)?;
        }
    }
    Ok(())
}

/// A name that is not safe to print is quoted as in C, which `patch` and Git both read.
fn name(path: &Path, reader: Reader) -> String {
    let (shown, bytes) = (display_path(path), path.as_os_str().as_encoded_bytes());
    let is_plain = shown.as_bytes() == bytes && !shown.starts_with(['"', ' ']);
    if is_plain || reader == Reader::Terminal {
        return shown;
    }
    let escape = |&byte: &u8| match char::from(byte) {
        plain if plain.is_ascii_alphanumeric() || "/._-".contains(plain) => plain.to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().map(escape).collect::<String>())
}

fn write_line(
    tag: ChangeTag,
    line: &[u8],
    reader: Reader,
    color: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let content = &line[lines(line).next().unwrap_or_default()];
    let shown = printable(content);
    // GitHub's runner skips the blank that starts a context line before it looks for `::`.
    let is_command = shown.trim_start().starts_with("::");
    let is_harmless = !is_command
        && shown == decode_lossless(content).replace('\t', " ")
        && !line.ends_with(b"\r");
    if !color && (reader == Reader::File || reader == Reader::Pipe && is_harmless) {
        write!(out, "{tag}")?;
        out.write_all(line)?;
        if !line.ends_with(b"\n") {
            writeln!(out, "\n\\ No newline at end of file")?;
        }
        return Ok(());
    }
    let shown = match shown.char_indices().nth(LONGEST_SHOWN) {
        Some((end, _)) => format!("{}…", &shown[..end]),
        None => shown,
    };
    let shown = if is_command {
        shown.replacen("::", "∷", 1)
    } else {
        shown.replace('\u{feff}', "<BOM>")
    };
    match tag {
        ChangeTag::Delete if color => writeln!(out, "\x1b[31m-{shown}\x1b[0m"),
        ChangeTag::Insert if color => writeln!(out, "\x1b[32m+{shown}\x1b[0m"),
        _ => writeln!(out, "{tag}{shown}"),
    }
}

/// UTF-16 has no lines that a diff could show, so it is decoded.
fn as_text(stored: &[u8]) -> io::Result<Cow<'_, [u8]>> {
    if !matches!(Encoding::detect(stored), Encoding::Utf16 { .. }) {
        return Ok(stored.into());
    }
    let source = Source::from_bytes(Path::new(""), stored.to_vec()).decoded()?;
    Ok(source.bytes()?.to_vec().into())
}

/// Each line with its line end.
fn whole_lines(text: &[u8]) -> Vec<&[u8]> {
    lines(text)
        .map(|line| &text[line.start..next_line(text, line.end)])
        .collect()
}
