//! From offsets to lines and columns, in one sweep over the file and without an index.

use std::io;

use super::{Encoding, Source, character_start};

const BYTES_PER_PIECE: usize = 1 << 18;

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The offset in the file as stored, after unpacking gzip.
    pub byte: u64,
    /// Counted from 1; `None` in binary data.
    pub line: Option<u64>,
    /// Counted from 1, in characters; `None` in binary data.
    pub column: Option<u64>,
}

/// The position of each of the ascending `offsets`.
pub fn locate(source: &Source, offsets: &[u64]) -> io::Result<Vec<Position>> {
    if source.is_binary() {
        let position = |&offset: &u64| Position {
            byte: offset.min(source.len()),
            line: None,
            column: None,
        };
        return Ok(offsets.iter().map(position).collect());
    }
    let mut sweep = Sweep {
        encoding: source.encoding(),
        ..Sweep::default()
    };
    let mut offset = 0;
    let mut positions = Vec::with_capacity(offsets.len());
    for &target in offsets {
        let target = target.min(source.len());
        while offset < target {
            let wanted = (target - offset).min(BYTES_PER_PIECE as u64) as usize;
            // One byte more shows whether the piece ends inside a character or a CRLF.
            let piece = source.read(offset, wanted + 1)?;
            let length = if wanted == BYTES_PER_PIECE {
                character_start(&piece, wanted)
            } else {
                wanted
            };
            sweep.pass(&piece, length);
            offset += length as u64;
        }
        positions.push(sweep.position());
    }
    Ok(positions)
}

/// What lies before the current offset.
#[derive(Default)]
struct Sweep {
    encoding: Encoding,
    stored_bytes: u64,
    line_ends: u64,
    characters_in_line: u64,
}

impl Sweep {
    fn pass(&mut self, piece: &[u8], length: usize) {
        let passed = &piece[..length];
        let is_lone_return = |&at: &usize| piece.get(at + 1) != Some(&b'\n');
        self.line_ends += memchr::memchr_iter(b'\n', passed).count() as u64;
        self.line_ends += memchr::memchr_iter(b'\r', passed)
            .filter(is_lone_return)
            .count() as u64;
        let last_end = memchr::memrchr2_iter(b'\n', b'\r', passed)
            .find(|at| passed[*at] == b'\n' || is_lone_return(at));
        if last_end.is_some() {
            self.characters_in_line = 0;
        }
        for chunk in passed[last_end.map_or(0, |at| at + 1)..].utf8_chunks() {
            self.characters_in_line +=
                (chunk.valid().chars().count() + chunk.invalid().len()) as u64;
        }
        self.stored_bytes += match self.encoding {
            Encoding::Utf16 { .. } => passed.iter().map(|&byte| utf16_bytes_led_by(byte)).sum(),
            _ => length as u64,
        };
    }

    fn position(&self) -> Position {
        Position {
            byte: self.encoding.mark_length() + self.stored_bytes,
            line: Some(self.line_ends + 1),
            column: Some(self.characters_in_line + 1),
        }
    }
}

fn utf16_bytes_led_by(utf8_byte: u8) -> u64 {
    match utf8_byte {
        0x80..=0xbf => 0,
        0xf0.. => 4,
        _ => 2,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(stored: &[u8], offset: u64) -> (u64, u64, u64) {
        let source = Source::from_bytes("f".as_ref(), stored.to_vec())
            .decoded()
            .unwrap();
        let position = locate(&source, &[offset]).unwrap()[0];
        (
            position.byte,
            position.line.unwrap(),
            position.column.unwrap(),
        )
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(place(b"a\nb\r\nc\rde", 8), (8, 4, 2));
    }

    #[test]
    fn columns_count_characters_in_utf8_and_latin1() {
        assert_eq!(place("äö x".as_bytes(), 5), (5, 1, 4));
        assert_eq!(place(b"\xe4\xf6 x", 3), (3, 1, 4));
    }

    #[test]
    fn bytes_count_in_the_stored_file() {
        assert_eq!(place(b"\xef\xbb\xbfab", 1), (4, 1, 2));
        let encoding = Encoding::Utf16 {
            big_endian: true,
            marked: true,
        };
        assert_eq!(
            place(&encoding.encode("\u{feff}ä😀\nx".into()), 7),
            (10, 2, 1)
        );
    }

    #[test]
    fn a_line_end_between_two_pieces_counts_once() {
        let text = [vec![b'x'; BYTES_PER_PIECE - 1], b"\r\nab".to_vec()].concat();
        assert_eq!(
            place(&text, BYTES_PER_PIECE as u64 + 2),
            (BYTES_PER_PIECE as u64 + 2, 2, 2)
        );
    }
}
