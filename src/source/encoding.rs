//! Byte-order marks and UTF-16.

use std::io::{self, BufReader, Bytes, Read};

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// ASCII, UTF-8 or a one-byte code page, without a byte-order mark.
    #[default]
    Plain,
    /// UTF-8 after a byte-order mark.
    MarkedUtf8,
    /// UTF-16 in either byte order, with or without a byte-order mark.
    Utf16 { big_endian: bool, marked: bool },
}

impl Encoding {
    pub fn detect(head: &[u8]) -> Self {
        match head {
            [0xef, 0xbb, 0xbf, ..] => Self::MarkedUtf8,
            [0xff, 0xfe, ..] => Self::Utf16 {
                big_endian: false,
                marked: true,
            },
            [0xfe, 0xff, ..] => Self::Utf16 {
                big_endian: true,
                marked: true,
            },
            _ if is_widened_ascii(head, 0) => Self::Utf16 {
                big_endian: false,
                marked: false,
            },
            _ if is_widened_ascii(head, 1) => Self::Utf16 {
                big_endian: true,
                marked: false,
            },
            _ => Self::Plain,
        }
    }

    /// The length of the byte-order mark in the stored file.
    pub fn mark_length(self) -> u64 {
        match self {
            Self::MarkedUtf8 => 3,
            Self::Utf16 { marked: true, .. } => 2,
            _ => 0,
        }
    }

    /// `text` as a file of this encoding stores it.
    pub fn encode(self, content: Vec<u8>) -> Vec<u8> {
        let Self::Utf16 { big_endian, .. } = self else {
            return content;
        };
        let bytes = if big_endian {
            u16::to_be_bytes
        } else {
            u16::to_le_bytes
        };
        String::from_utf8_lossy(&content)
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    }
}

/// Whether the first characters are all text with a NUL beside each, the text at `lane`.
fn is_widened_ascii(head: &[u8], lane: usize) -> bool {
    let is_text = |byte: u8| byte >= b' ' || byte.is_ascii_whitespace();
    head.len() >= 16
        && head[..16]
            .chunks(2)
            .all(|unit| is_text(unit[lane]) && unit[1 - lane] == 0)
}

/// Reads UTF-16 as UTF-8. Each unpaired surrogate becomes U+FFFD, so units can be counted back.
pub struct Utf16Reader<R> {
    bytes: Bytes<BufReader<R>>,
    big_endian: bool,
    decoded: io::Cursor<String>,
}

impl<R: Read> Utf16Reader<R> {
    const UNITS_PER_PIECE: usize = 1 << 14;

    pub fn new(reader: R, big_endian: bool) -> Self {
        Self {
            bytes: BufReader::new(reader).bytes(),
            big_endian,
            decoded: io::Cursor::default(),
        }
    }

    fn decode_piece(&mut self) -> io::Result<String> {
        let mut units = Vec::new();
        while let (Some(first), Some(second)) = (self.bytes.next(), self.bytes.next()) {
            let pair = [first?, second?];
            let unit = if self.big_endian {
                u16::from_be_bytes(pair)
            } else {
                u16::from_le_bytes(pair)
            };
            units.push(unit);
            let opens_pair = (0xd800..0xdc00).contains(&unit);
            if units.len() >= Self::UNITS_PER_PIECE + usize::from(opens_pair) {
                break;
            }
        }
        Ok(String::from_utf16_lossy(&units))
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decoded = io::Cursor::new(self.decode_piece()?);
        }
        self.decoded.read(buffer)
    }
}
