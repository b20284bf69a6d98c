//! Unpacking gzip within a bound.

use std::io::{self, ErrorKind, Read, Take};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::Source;

/// Whether the content starts as a gzip stream does.
pub fn is_packed(source: &Source) -> io::Result<bool> {
    Ok(source.head(2)? == [0x1f, 0x8b])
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
    let _ = MultiGzDecoder::new(source.reader())
        .take(length as u64)
        .read_to_end(&mut bytes);
    Source::from_bytes(source.path(), bytes).decoded().map(Some)
}

/// The content of a gzip stream, whose first `n` bytes may unpack to `allowance(n)`. More is an
/// error of kind `FileTooLarge`, and a damaged stream one of kind `InvalidData`.
pub fn unpack(source: &Source, allowance: impl Fn(u64) -> u64) -> io::Result<Source> {
    let stream = Bounded {
        decoder: MultiGzDecoder::new(source.reader().take(u64::MAX)),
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

struct Bounded<R, A> {
    /// Its input counts down from `u64::MAX`, and so tells how much has been read.
    decoder: MultiGzDecoder<Take<R>>,
    allowance: A,
    unpacked: u64,
}

impl<R: Read, A: Fn(u64) -> u64> Read for Bounded<R, A> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.decoder.read(buffer)?;
        self.unpacked += length as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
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
