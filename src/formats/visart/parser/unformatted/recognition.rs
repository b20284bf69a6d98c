//! Finding the byte order and the width of markers from the start of a file.

use super::{Markers, Unformatted};
use crate::finding::Draft;
use crate::formats::visart::model::Release;
use crate::formats::visart::parser::records::{Halt, Records, Resemblance};
use crate::rules::file;
use crate::source::Source;

/// The bytes of the key records of groups 1 to 3.
const ORIGIN_KEY: usize = 48;

/// How far into a file two of those must lie, if its first record is damaged.
const SEARCHED: usize = 512;

pub enum Framing {
    Marked(Markers),
    /// The values of a VISART file with nothing between its records.
    Unmarked,
}

impl Framing {
    pub fn markers(self) -> Result<Markers, Halt> {
        match self {
            Self::Marked(markers) => Ok(markers),
            Self::Unmarked => {
                let draft = Draft::new(
                    0..16,
                    "the records have no markers, so Fortran cannot tell where they end",
                );
                let help = "write the file with `ACCESS='SEQUENTIAL'`, or put each record's \
                            length before and after it";
                Err(Halt::critical(file::CORRUPT, draft.help(help)))
            }
        }
    }
}

pub fn recognise(head: &[u8]) -> Option<Framing> {
    let head = &head[..head.len().min(SEARCHED)];
    if !head.contains(&0) {
        return None;
    }
    let any = |test: fn(&[u8], Markers) -> bool| {
        Markers::ALL
            .into_iter()
            .find(|&markers| test(head, markers))
    };
    let marked = any(starts_with_file_group).or_else(|| any(holds_origin_groups));
    marked
        .map(Framing::Marked)
        .or_else(|| any(is_unmarked).map(|_| Framing::Unmarked))
}

fn starts_with_file_group(head: &[u8], markers: Markers) -> bool {
    let source = Source::from_bytes("".as_ref(), head.to_vec());
    let mut records = Unformatted::new(&source, markers);
    let Ok(Some(first)) = records.record_at(0) else {
        return false;
    };
    first.is_framed()
        && first.length == 16
        && records
            .resemblance(&first)
            .is_ok_and(|found| found == Resemblance::Certain)
}

fn holds_origin_groups(head: &[u8], markers: Markers) -> bool {
    let width = markers.width as usize;
    let is_key = |record: &&[u8]| {
        let (opening, content) = record.split_at(width);
        let (content, closing) = content.split_at(ORIGIN_KEY);
        markers.integer(opening) == ORIGIN_KEY as i64
            && opening == closing
            && matches!(
                (
                    markers.integer(&content[..4]),
                    markers.integer(&content[4..8])
                ),
                (1..=3, 0) | (3, 2)
            )
            && super::is_text(&content[8..])
    };
    head.windows(ORIGIN_KEY + 2 * width).filter(is_key).count() >= 2
}

fn is_unmarked(head: &[u8], markers: Markers) -> bool {
    let integer = |at: usize| head.get(at..at + 4).map(|bytes| markers.integer(bytes));
    matches!(
        [0, 4, 16, 20].map(integer),
        [Some(0), Some(1 | 2), Some(1), Some(0)]
    ) && Release::parse(head[8..16].trim_ascii()).is_some()
}
