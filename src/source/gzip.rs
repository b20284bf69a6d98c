//! Unpacking gzip within a bound.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Take};
use std::path::Path;

use flate2::bufread::GzDecoder;

use super::Source;

/// Whether the content starts as a gzip stream does.
pub fn is_packed(source: &Source) -> io::Result<bool> {
    Ok(source.head(2)? == [0x1f, 0x8b])
}

/// Whether something unpacks, so that the first two bytes are no accident.
pub fn unpacks(source: &Source) -> bool {
    peek(source, 1).is_ok_and(|start| start.is_some_and(|start| start.len() > 0))
}

/// A file, decoded, to look at its start: if it is packed, only `length` bytes are unpacked.
pub fn open_start(path: &Path, length: usize) -> io::Result<Source> {
    let stored = Source::open(path)?;
    peek(&stored, length)?.map_or_else(|| stored.decoded(), Ok)
}

/// Up to `length` bytes from inside a gzip stream, decoded; `None` if the content is not packed.
pub fn peek(source: &Source, length: usize) -> io::Result<Option<Source>> {
    if !is_packed(source)? {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    // Damage is reported when the whole is unpacked; what came before it still shows the format.
    let _ = Members::new(source.reader())
        .take(length as u64)
        .read_to_end(&mut bytes);
    Source::from_bytes(source.path(), bytes).decoded().map(Some)
}

/// The content of a gzip stream, whose first `n` bytes may unpack to `allowance(n)`. More is an
/// error of kind `FileTooLarge`, and a damaged stream one of kind `InvalidData`.
pub fn unpack(source: &Source, allowance: impl Fn(u64) -> u64) -> io::Result<Source> {
    let stream = Bounded {
        decoder: Members::new(source.reader()),
        allowance,
        unpacked: 0,
    };
    let mut unpacked =
        Source::from_reader(source.path(), stream).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::new(ErrorKind::InvalidData, "it ends early"),
            ErrorKind::InvalidInput => io::Error::new(ErrorKind::InvalidData, error),
            _ => error,
        })?;
    unpacked.packed = true;
    Ok(unpacked)
}

/// The members of a gzip file as one stream. Zeros after a member pad it to a block, as tapes do.
struct Members<R> {
    /// `None` after the last. Its input counts down from `u64::MAX`.
    current: Option<GzDecoder<BufReader<Take<R>>>>,
    /// How much of the file has been read.
    packed: u64,
}

impl<R: Read> Members<R> {
    fn new(reader: R) -> Self {
        let input = BufReader::with_capacity(32 << 10, reader.take(u64::MAX));
        Self {
            current: Some(GzDecoder::new(input)),
            packed: 0,
        }
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.current {
            let length = member.read(buffer)?;
            self.packed = u64::MAX - member.get_ref().get_ref().limit();
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let has_more = skip_zeros(member.get_mut())?;
            let ended = self.current.take().filter(|_| has_more);
            self.current = ended.map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Tells whether anything follows them.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

struct Bounded<R, A> {
    decoder: Members<R>,
    allowance: A,
    unpacked: u64,
}

impl<R: Read, A: Fn(u64) -> u64> Read for Bounded<R, A> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.decoder.read(buffer)?;
        self.unpacked += length as u64;
        let packed = self.decoder.packed;
        if self.unpacked > (self.allowance)(packed) {
            let reason = format!(
                "{packed} bytes of gzip unpack to more than {}",
                (self.allowance)(packed)
            );
            return Err(io::Error::new(ErrorKind::FileTooLarge, reason));
        }
        Ok(length)
    }
}
