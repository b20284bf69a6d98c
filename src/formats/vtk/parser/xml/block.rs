//! A block of binary data: its base64, its size header, and the compressors.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use base64::engine::general_purpose::PAD_INDIFFERENT;
use base64::engine::{Engine, GeneralPurpose};

use crate::formats::vtk::model::Value;
use crate::formats::vtk::parser::values::{BYTES_PER_PIECE, Decoded};
use crate::memory;
use crate::parallel;
use crate::reading::binary::{ByteOrder, Cursor, Scalar};

static BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    PAD_INDIFFERENT.with_decode_allow_trailing_bits(true),
);

/// No LZ4 block grows by more than this.
const LZ4_RATIO: u64 = 255;

#[derive(Clone, Copy, PartialEq)]
pub enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

/// How the blocks of a file are written.
#[derive(Clone, Copy, PartialEq)]
pub struct Framing {
    pub header: Scalar,
    pub order: ByteOrder,
    pub compressor: Option<Compressor>,
    pub size: Size,
}

/// What the header of a plain block counts. Only bytes are right.
#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Bytes,
    Values,
    Absent,
}

/// Bytes as they are stored, up to the next block.
#[derive(Clone, Copy)]
pub struct Stored<'a> {
    bytes: &'a [u8],
    is_base64: bool,
    /// How many bytes of the first group of base64 belong to a header.
    skipped: usize,
}

/// A block whose header has been read.
pub struct Block<'a> {
    pub body: Stored<'a>,
    /// The bytes of the body that the header claims.
    pub stored: u64,
    /// What they unpack to.
    pub size: u64,
    /// Each packed part of the body, with the size that it unpacks to.
    parts: Vec<(Range<usize>, u64)>,
}

pub enum Damage {
    Base64,
    /// The number of a packed part.
    Part(usize),
}

impl<'a> Stored<'a> {
    pub fn new(bytes: &'a [u8], is_base64: bool) -> Self {
        let bytes = if is_base64 { bytes.trim_ascii() } else { bytes };
        Self {
            bytes,
            is_base64,
            skipped: 0,
        }
    }

    pub fn len(self) -> u64 {
        let padding = self
            .bytes
            .iter()
            .rev()
            .take_while(|&&byte| byte == b'=')
            .count();
        match self.is_base64 {
            true => ((self.bytes.len() - padding) * 3 / 4).saturating_sub(self.skipped) as u64,
            false => self.bytes.len() as u64,
        }
    }

    pub fn has_blanks(self) -> bool {
        self.is_base64 && memchr::memchr3(b' ', b'\n', b'\t', self.bytes).is_some()
    }

    /// Whether `length` bytes are all that there is.
    pub fn ends_at(self, length: u64) -> bool {
        let rest = self
            .bytes
            .get(length as usize..)
            .filter(|_| !self.is_base64);
        length == self.len() || rest.is_some_and(|rest| rest.trim_ascii().is_empty())
    }

    fn read(self, range: Range<usize>) -> Option<Cow<'a, [u8]>> {
        if !self.is_base64 {
            return self.bytes.get(range).map(Cow::Borrowed);
        }
        let (start, end) = (range.start + self.skipped, range.end + self.skipped);
        let groups = self
            .bytes
            .get(start / 3 * 4..self.bytes.len().min(end.div_ceil(3) * 4))?;
        let mut bytes = BASE64
            .decode(groups)
            .ok()
            .filter(|bytes| bytes.len() >= start % 3 + range.len())?;
        bytes.drain(..start % 3);
        bytes.truncate(range.len());
        Some(bytes.into())
    }

    /// What follows a header, which base64 may encode apart or together with it.
    fn after(self, header: usize) -> Self {
        // Padding further on in the group is that of a body of one byte.
        let first_padding = (4 * header).div_ceil(3);
        let (start, skipped) = match self.bytes.get(first_padding) {
            _ if !self.is_base64 => (header, 0),
            Some(b'=') => (header.div_ceil(3) * 4, 0),
            _ => (header / 3 * 4, header % 3),
        };
        Self {
            bytes: self.bytes.get(start..).unwrap_or_default(),
            skipped,
            ..self
        }
    }
}

impl Framing {
    /// Reads the header of a block whose values are `width` bytes wide, if it is all there.
    pub fn open<'a>(self, stored: Stored<'a>, width: usize) -> Option<Block<'a>> {
        let header = |numbers: u64| {
            let length = numbers
                .checked_mul(self.header.size() as u64)
                .filter(|&length| length <= stored.len())? as usize;
            memory::require(numbers as usize, 3 * size_of::<(Range<usize>, u64)>());
            let bytes = stored.read(0..length)?;
            let array = Cursor {
                bytes: &bytes,
                at: 0,
                order: self.order,
            }
            .array(self.header, numbers)?;
            Some((
                Vec::from_iter((0..array.len()).map(|at| array.integer(at) as u64)),
                stored.after(length),
            ))
        };
        if self.compressor.is_none() {
            let (size, body) = match self.size {
                Size::Absent => (stored.len(), stored),
                Size::Bytes => header(1).map(|(numbers, body)| (numbers[0], body))?,
                Size::Values => header(1)
                    .map(|(numbers, body)| (numbers[0].saturating_mul(width as u64), body))?,
            };
            return Some(Block {
                body,
                stored: size,
                size,
                parts: Vec::new(),
            });
        }
        let (numbers, body) = header(header(1)?.0[0].checked_add(3)?)?;
        let mut block = Block {
            body,
            stored: 0,
            size: 0,
            parts: Vec::new(),
        };
        for (at, &packed) in numbers.iter().enumerate().skip(3) {
            let is_partial = at + 1 == numbers.len() && numbers[2] > 0;
            let (start, size) = (block.stored, numbers[1 + usize::from(is_partial)]);
            (block.stored, block.size) =
                (start.checked_add(packed)?, block.size.saturating_add(size));
            block
                .parts
                .push((start as usize..block.stored as usize, size));
        }
        Some(block)
    }

    /// Whether the start of a block that lies within its body is what the compressor writes.
    pub fn is_packer_of(self, block: &Block<'_>) -> bool {
        let (Some(compressor), Some((range, size))) = (self.compressor, block.parts.first()) else {
            return true;
        };
        let start = block.body.read(0..range.end.min(2)).unwrap_or_default();
        match (compressor, &*start) {
            (Compressor::Zlib, &[method, flags]) => {
                method & 0x0f == 8 && u16::from_be_bytes([method, flags]) % 31 == 0
            }
            (Compressor::Lzma, start) => start == b"\xfd7",
            (Compressor::Lz4, _) if *size > 1 << 24 => true,
            _ => (block.body.read(range.clone()))
                .is_some_and(|packed| compressor.unpack(&packed, *size, &mut |_| ()).is_some()),
        }
    }

    /// Decodes a block that lies within its body, in parallel pieces.
    pub fn decode<T: Value>(self, block: &Block<'_>, scalar: Scalar) -> Result<Decoded<T>, Damage> {
        let Some(compressor) = self.compressor else {
            let pieces = parallel::ranges(block.size as usize, BYTES_PER_PIECE);
            return Decoded::gather(pieces.into_iter(), |piece, decoded| {
                decoded.add(
                    &block.body.read(piece).ok_or(Damage::Base64)?,
                    scalar,
                    self.order,
                );
                Ok(())
            });
        };
        // Eight parts of one size end at a whole value, whatever that size is.
        let is_large = |size: u64| size >= BYTES_PER_PIECE as u64 && size.is_multiple_of(8);
        let together = if block.parts.first().is_some_and(|part| is_large(part.1)) {
            1
        } else {
            8
        };
        Decoded::gather(
            parallel::ranges(block.parts.len(), together).into_iter(),
            |parts, decoded| {
                let mut pending = Vec::new();
                for part in parts {
                    let (range, size) = block.parts[part].clone();
                    let packed = block.body.read(range).ok_or(Damage::Base64)?;
                    let mut take = |bytes: &[u8]| {
                        pending.extend_from_slice(bytes);
                        decoded.add(&pending, scalar, self.order);
                        pending.drain(..pending.len() - pending.len() % scalar.size());
                    };
                    compressor
                        .unpack(&packed, size, &mut take)
                        .ok_or(Damage::Part(part))?;
                }
                Ok(())
            },
        )
    }
}

impl Block<'_> {
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }
}

impl Compressor {
    pub const NAMES: [(&str, Self); 3] = [
        ("vtkZLibDataCompressor", Self::Zlib),
        ("vtkLZ4DataCompressor", Self::Lz4),
        ("vtkLZMADataCompressor", Self::Lzma),
    ];

    /// Hands over the content piece by piece; `None` unless it is sound and has `size` bytes.
    fn unpack(self, packed: &[u8], size: u64, take: &mut dyn FnMut(&[u8])) -> Option<()> {
        let mut stream: Box<dyn Read> = match self {
            _ if size == 0 => return Some(()),
            Self::Zlib => Box::new(flate2::bufread::ZlibDecoder::new(packed)),
            Self::Lzma => Box::new(lzma_rust2::XzReader::new(packed, false)),
            Self::Lz4 => {
                let room = size.min(LZ4_RATIO * packed.len() as u64) as usize;
                memory::require(room, 2);
                let mut bytes = vec![0; room];
                let length = lz4_flex::block::decompress_into(packed, &mut bytes).ok()?;
                return (length as u64 == size)
                    .then(|| bytes.chunks(BYTES_PER_PIECE).for_each(take));
            }
        };
        let (mut buffer, mut left) = (vec![0; size.min(BYTES_PER_PIECE as u64) as usize], size);
        loop {
            let length = stream.read(&mut buffer).ok()?;
            if length == 0 {
                return (left == 0).then_some(());
            }
            left = left.checked_sub(length as u64)?;
            take(&buffer[..length]);
        }
    }
}
