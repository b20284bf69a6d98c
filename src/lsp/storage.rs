//! How a document's text is stored, which the protocol does not tell and findings depend on.

use std::path::Path;

use lsp_types::{Position, Range};

use super::text::Unit;
use crate::finding::Extent;
use crate::source::{self, Encoding, Source, decode_lossless, gzip};

const MARK: char = '\u{feff}';

/// No line of text is longer, and reading one that is would only cost time.
const LONGEST_LINE: u64 = 1 << 16;

/// What saving makes of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    AsItIs,
    /// With a byte-order mark that the editor hides, or in UTF-16.
    Encoded(Encoding),
    /// In a code page with one byte for each character.
    Latin1,
}

impl Storage {
    /// The way of the file at `path`, and `text` stored in that way.
    pub fn imitate(path: &Path, text: String) -> (Self, Vec<u8>) {
        let Some(stored) = open(path) else {
            return (Self::AsItIs, text.into());
        };
        match encoding(&stored) {
            Encoding::Plain if !text.is_ascii() => Self::imitate_code_page(&stored, text),
            Encoding::Plain => (Self::AsItIs, text.into()),
            _ if text.starts_with(MARK) => (Self::AsItIs, text.into()),
            encoding => {
                let mark = (encoding.mark_length() > 0).then_some(MARK);
                let marked = String::from_iter(mark) + &text;
                (Self::Encoded(encoding), encoding.encode(marked.into()))
            }
        }
    }

    fn imitate_code_page(stored: &Source, text: String) -> (Self, Vec<u8>) {
        let bytes = match stored.bytes() {
            Ok(bytes) if str::from_utf8(bytes).is_err() => bytes,
            _ => return (Self::AsItIs, text.into()),
        };
        // An editor that takes the file for UTF-8 has lost its letters.
        if String::from_utf8_lossy(bytes) == text {
            return (Self::Latin1, bytes.into());
        }
        let byte = |character| u8::try_from(character).unwrap_or(b'\xbf');
        (Self::Latin1, text.chars().map(byte).collect())
    }

    /// The text that the editor would show for these bytes.
    pub fn text(self, bytes: &[u8]) -> Option<String> {
        match self {
            Self::AsItIs => String::from_utf8(bytes.into()).ok(),
            Self::Latin1 => Some(bytes.iter().copied().map(char::from).collect()),
            Self::Encoded(_) => {
                let decoded = Source::from_bytes("".as_ref(), bytes.into())
                    .decoded()
                    .ok()?;
                String::from_utf8(decoded.bytes().ok()?.into()).ok()
            }
        }
    }
}

/// Stretches of a file on disk, in the unit that was agreed. Binary data have only a start.
pub fn stored_ranges(path: &Path, unit: Unit) -> impl Fn(Extent) -> Range {
    let stored = open(path).map(|stored| (encoding(&stored), stored));
    move |extent| {
        let position = |at: source::Position| {
            let [line, characters] = [at.line, at.column].map(|number| number.unwrap_or(1) - 1);
            let units = stored
                .as_ref()
                .filter(|_| characters < LONGEST_LINE)
                .and_then(|(encoding, stored)| {
                    let before = text_before(stored, *encoding, at.byte, characters)?;
                    let before = before.chars().rev().take(characters as usize);
                    Some(before.map(|passed| unit.width(passed) as u64).sum())
                });
            Position::new(line as u32, units.unwrap_or(characters) as u32)
        };
        Range::new(position(extent.start), position(extent.end))
    }
}

/// Text that ends at `byte` and has at least this many characters.
fn text_before(stored: &Source, encoding: Encoding, byte: u64, characters: u64) -> Option<String> {
    let length = byte.min(4 * characters);
    let bytes = stored.read(byte - length, length as usize).ok()?;
    let Encoding::Utf16 { big_endian, .. } = encoding else {
        return Some(decode_lossless(&bytes));
    };
    let unit = if big_endian {
        u16::from_be_bytes
    } else {
        u16::from_le_bytes
    };
    let units: Vec<u16> = bytes
        .chunks_exact(2)
        .map(|pair| unit([pair[0], pair[1]]))
        .collect();
    Some(String::from_utf16_lossy(&units))
}

/// The bytes of a gzipped file say nothing of its text.
fn open(path: &Path) -> Option<Source> {
    let is_plain = |stored: &Source| gzip::is_packed(stored).is_ok_and(|is_packed| !is_packed);
    Source::open(path).ok().filter(is_plain)
}

fn encoding(stored: &Source) -> Encoding {
    Encoding::detect(&stored.head(64).unwrap_or_default())
}
