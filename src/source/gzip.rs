//! Unpacking gzip within a bound.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use super::Source;

/// Whether the content starts as a gzip stream does.
pub fn is_packed(source: &Source) -> io::Result<bool> {
    Ok(source.head(2)? == [0x1f, 0x8b])
}

/// The first `length` bytes inside a gzip stream, or as many as can be unpacked.
pub fn peek(source: &Source, length: u64) -> Source {
    let mut bytes = Vec::new();
    // Damage is reported when the whole is unpacked; what came before it still shows the format.
    let _ = MultiGzDecoder::new(source.reader())
        .take(length)
        .read_to_end(&mut bytes);
    Source::from_bytes(source.path(), bytes)
}

/// The content of a gzip stream. More than `limit` bytes is an error of kind `FileTooLarge`,
/// and a damaged stream one of kind `InvalidData`.
pub fn unpack(source: &Source, limit: u64) -> io::Result<Source> {
    let stream = MultiGzDecoder::new(source.reader()).take(limit.saturating_add(1));
    let mut unpacked =
        Source::from_reader(source.path(), stream).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::new(ErrorKind::InvalidData, "it ends early"),
            ErrorKind::InvalidInput => io::Error::new(ErrorKind::InvalidData, error),
            _ => error,
        })?;
    if unpacked.len() > limit {
        return Err(ErrorKind::FileTooLarge.into());
    }
    unpacked.packed = true;
    Ok(unpacked)
}
