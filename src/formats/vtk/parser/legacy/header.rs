//! The first lines of a legacy file: signature, title, encoding and kind of dataset.

use super::keyword::{self, DATASETS, starts_with};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::Likeness;
use crate::formats::vtk::SIGNATURE;
use crate::formats::vtk::model::Dataset;
use crate::formats::vtk::parser::{report_not_checked, truncated};
use crate::reading::run::{Word, Words};
use crate::rules::{file, syntax};
use crate::source::lines::{last_line, line_end, past_line_feed, trimmed};
use crate::source::{Span, number};
use crate::wording::quote;

const FIRST_WORDS: &str = "# vtk DataFile Version";

pub struct Header {
    /// `None` if it cannot be read, so that either layout of cells will do.
    pub has_offsets: Option<bool>,
    pub signature: Span,
    pub dataset: Dataset,
    pub heading: Span,
    /// Where the body starts.
    pub end: usize,
}

pub fn recognise(head: &[u8]) -> Likeness {
    let has_dataset = |word: Word<'_>| {
        Words::new(head, word.end()..head.len())
            .next()
            .is_some_and(|next| starts_with(next.text, "DATASET"))
    };
    match is_signed(head) {
        true => Likeness::Yes,
        false if encoding(head, 0).is_some_and(has_dataset) => Likeness::Damaged,
        false => Likeness::No,
    }
}

/// Whether the first line is the signature, however it is spelt and spaced.
pub fn is_signed(head: &[u8]) -> bool {
    let line = &head[..line_end(head, 0).min(80)];
    let letters: Vec<u8> = line
        .iter()
        .copied()
        .filter(|byte| !b" \t".contains(byte))
        .collect();
    starts_with(&letters, "#vtkDataFile")
}

pub fn is_binary(bytes: &[u8]) -> bool {
    (encoding(bytes, 2).or_else(|| encoding(bytes, 0)))
        .is_some_and(|word| starts_with(word.text, "BINARY"))
}

/// The `ASCII` or `BINARY` among the first five lines, from line `skipped` on.
fn encoding(head: &[u8], skipped: usize) -> Option<Word<'_>> {
    let starts = std::iter::successors(Some(0), |&start| Some(past_line_feed(head, start)));
    let first_word = |start: usize| Words::new(head, start..line_end(head, start)).next();
    let is_followed = |word: &Word<'_>| {
        skipped > 0
            || Words::new(head, word.end()..head.len())
                .next()
                .is_some_and(opens_body)
    };
    (starts.take(5).skip(skipped).filter_map(first_word))
        .find(|word| is_encoding(*word) && is_followed(word))
}

fn is_encoding(word: Word<'_>) -> bool {
    starts_with(word.text, "ASCII") || starts_with(word.text, "BINARY")
}

fn opens_body(word: Word<'_>) -> bool {
    starts_with(word.text, "DATASET") || starts_with(word.text, "FIELD")
}

/// `None` for a dataset that is not checked.
pub fn parse(text: &[u8], sink: &mut Sink) -> Result<Option<Header>, Stopped> {
    let (signature, title) = (trimmed(text, 0..line_end(text, 0)), past_line_feed(text, 0));
    let has_offsets = read_signature(text, signature, sink);
    let start = match encoding(text, 0) {
        Some(word) if !is_signed(text) => word.start,
        Some(word) if word.start < past_line_feed(text, title) => {
            let draft = Draft::new(
                word.span(),
                "the file has no title line, so readers take this one for it",
            );
            return Err(sink.stop(
                file::CORRUPT,
                draft.help("write a title, or an empty line, as line 2"),
            ));
        }
        Some(word)
            if text[title..].starts_with(b"\r") | text[title..].starts_with(b"\n")
                && !text[title..word.start].trim_ascii().is_empty() =>
        {
            let draft = Draft::new(
                title..title,
                "a blank line stands above the title, so readers take that for the next line",
            );
            let help = "remove it; if every second line is blank, the line ends were doubled";
            return Err(sink.stop(file::CORRUPT, draft.help(help)));
        }
        _ => past_line_feed(text, title),
    };
    let mut words = Words::new(text, start..text.len());
    let mut expect = |due: &str, fits: &dyn Fn(Word<'_>) -> bool| match words.next() {
        Some(word) if fits(word) => Ok(word),
        Some(word) if word.end() < text.len() => {
            let guess = super::guess(DATASETS, word);
            let help = guess.map_or("the header is the signature, one line of title, `ASCII` or `BINARY`, and `DATASET` with its kind".into(), |name| format!("write `{name}`"));
            let draft = Draft::new(
                word.span(),
                format!("{} stands where {due} is due", quote(word.text)),
            );
            Err(sink.stop(file::CORRUPT, draft.help(help).suggest(guess)))
        }
        _ => Err(sink.stop(file::TRUNCATED, truncated(last_line(text), "its header"))),
    };
    expect("`ASCII` or `BINARY`", &is_encoding)?;
    let first = expect("`DATASET`", &opens_body)?;
    let mut header = Header {
        has_offsets,
        signature,
        dataset: Dataset::Field,
        heading: first.span(),
        end: first.start,
    };
    if starts_with(first.text, "DATASET") {
        let kind = expect("a kind of dataset", &|word| {
            keyword::find(DATASETS, word.text).is_some()
        })?;
        let Some((name, Some(dataset))) = keyword::find(DATASETS, kind.text) else {
            report_not_checked(kind.span(), kind.text, sink);
            return Ok(None);
        };
        super::report_extra_letters(kind, name, sink);
        (header.dataset, header.heading, header.end) =
            (dataset, first.span().to(kind.span()), kind.end());
    }
    Ok(Some(header))
}

/// Tells whether the version has `OFFSETS`.
fn read_signature(text: &[u8], line: Span, sink: &mut Sink) -> Option<bool> {
    let is_exact = text.starts_with(FIRST_WORDS.as_bytes());
    let digit = line
        .of(text)
        .iter()
        .position(u8::is_ascii_digit)
        .filter(|_| is_signed(text));
    let version =
        digit.and_then(|at| Words::new(text, line.start as usize + at..line.end as usize).next());
    if !is_exact && line.end as usize != text.len() {
        sink.report(SIGNATURE, || {
            let draft = Draft::new(
                line,
                format!("the file does not start with `{FIRST_WORDS}`"),
            )
            .help("VTK compares these words letter by letter, and reads nothing otherwise");
            match version {
                Some(version) => draft.fix(
                    "correct the first line",
                    0..version.start,
                    format!("{FIRST_WORDS} "),
                ),
                None => draft,
            }
        });
    }
    let major_and_minor = |word: Word<'_>| {
        let mut parts = word
            .text
            .split(|byte| !byte.is_ascii_digit())
            .map(number::integer);
        Some((parts.next()??, parts.next().flatten().unwrap_or_default()))
    };
    let number = version.and_then(major_and_minor);
    if is_exact && number.is_none_or(|number| number > (5, 1)) {
        sink.report(syntax::UNKNOWN_VERSION, || {
            Draft::new(
                version.map_or(line, Word::span),
                "the version is none of 1.0 to 5.1",
            )
            .help("write 5.1 if the cells have `OFFSETS`, and 4.2 if not")
        });
    }
    number.map(|(major, _)| major >= 5)
}
