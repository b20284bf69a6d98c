//! The bytes of a file: storage, gzip, encodings, spans, lines and numbers. Knows no format.

pub mod damage;
mod encoding;
mod excerpt;
pub mod gzip;
pub mod lines;
mod locate;
pub mod misprint;
pub mod number;
mod oddities;
mod printable;
mod span;
mod store;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub use encoding::Encoding;
pub use excerpt::Excerpt;
pub use locate::{Position, locate};
pub use oddities::Oddities;
pub use printable::{character_start, decode_lossless, printable, without_log_commands};
pub use span::{FileId, Span};
pub use store::SpoolError;
use store::Store;

/// DOS editors end a text file with this byte.
const DOS_END_OF_FILE: u8 = 0x1a;

/// A file's content, in memory or on disk.
///
/// Offsets count in the content: after unpacking and decoding, and without a byte-order mark.
/// [`locate`] turns them into offsets in the stored file.
pub struct Source {
    path: PathBuf,
    store: Store,
    /// The length of a byte-order mark that is still in the store.
    skipped: u64,
    encoding: Encoding,
    packed: bool,
    binary: AtomicBool,
    loaded: OnceLock<memmap2::MmapMut>,
    oddities: OnceLock<Oddities>,
}

impl Source {
    /// Opens a regular file as it is stored, neither unpacked nor decoded.
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self::new(path, Store::open(path)?))
    }

    /// Takes bytes that stand for the file at `path`.
    pub fn from_bytes(path: &Path, bytes: Vec<u8>) -> Self {
        Self::new(path, Store::Memory(bytes))
    }

    /// Takes a stream that stands for the file at `path`. A long one goes to a temporary file.
    pub fn from_reader(path: &Path, reader: impl Read) -> io::Result<Self> {
        Ok(Self::new(path, Store::spool(reader)?))
    }

    fn new(path: &Path, store: Store) -> Self {
        Self {
            path: path.to_owned(),
            store,
            skipped: 0,
            encoding: Encoding::Plain,
            packed: false,
            binary: AtomicBool::new(false),
            loaded: OnceLock::new(),
            oddities: OnceLock::new(),
        }
    }

    /// Drops a byte-order mark and turns UTF-16 into UTF-8. Other content stays as it is.
    pub fn decoded(mut self) -> io::Result<Self> {
        self.encoding = Encoding::detect(&self.head(64)?);
        self.skipped = self.encoding.mark_length();
        if let Encoding::Utf16 { big_endian, .. } = self.encoding {
            self.store = Store::spool(encoding::Utf16Reader::new(self.reader(), big_endian))?;
            self.skipped = 0;
        }
        Ok(self)
    }

    /// The path by which findings name this file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How the stored text is encoded.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether the stored file is gzipped.
    pub fn is_packed(&self) -> bool {
        self.packed
    }

    /// Makes findings in this file show byte offsets and hex excerpts in place of lines. What
    /// was decoded from UTF-16 stays text, since only text leads back to the stored bytes.
    pub fn mark_binary(&self) {
        let is_stored = !matches!(self.encoding, Encoding::Utf16 { .. });
        self.binary.store(is_stored, Ordering::Relaxed);
    }

    /// Whether a parser has found the content to be binary.
    pub fn is_binary(&self) -> bool {
        self.binary.load(Ordering::Relaxed)
    }

    /// The length of the content in bytes.
    pub fn len(&self) -> u64 {
        self.store.len().saturating_sub(self.skipped)
    }

    /// The length of the content as text: without a DOS end-of-file byte.
    pub fn text_len(&self) -> io::Result<u64> {
        let tail = self.read(self.len().saturating_sub(3), 3)?;
        Ok(self.len() - (tail.len() - without_dos_end(&tail).len()) as u64)
    }

    /// Fills `buffer` from `offset`, or as much of it as the content reaches; returns how much.
    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.len().saturating_sub(offset).min(buffer.len() as u64) as usize;
        if length == 0 {
            return Ok(0);
        }
        match self.loaded.get() {
            Some(all) => buffer[..length].copy_from_slice(&all[offset as usize..][..length]),
            None => self
                .store
                .read_exact_at(offset + self.skipped, &mut buffer[..length])?,
        }
        Ok(length)
    }

    /// At most `length` bytes from `offset`.
    pub fn read(&self, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.len().saturating_sub(offset).min(length as u64) as usize];
        self.read_at(offset, &mut bytes)?;
        Ok(bytes)
    }

    /// At most `length` bytes from the start.
    pub fn head(&self, length: usize) -> io::Result<Vec<u8>> {
        self.read(0, length)
    }

    /// The content as a stream.
    pub fn reader(&self) -> impl Read + '_ {
        Reader {
            source: self,
            offset: 0,
        }
    }

    /// The whole content, read into memory on the first call.
    pub fn bytes(&self) -> io::Result<&[u8]> {
        if let Store::Memory(bytes) = &self.store {
            return Ok(&bytes[self.skipped as usize..]);
        }
        if let Some(all) = self.loaded.get() {
            return Ok(all);
        }
        let (all, oddities) = self.store.load(self.skipped)?;
        self.oddities.get_or_init(|| oddities);
        Ok(self.loaded.get_or_init(|| all))
    }

    /// The whole content as text: without a DOS end-of-file byte.
    pub fn text(&self) -> io::Result<&[u8]> {
        self.bytes().map(without_dos_end)
    }

    /// The oddities of [`Self::text`], once that has been read.
    pub fn oddities(&self) -> &Oddities {
        (self.oddities).get_or_init(|| Oddities::find(self.text().unwrap_or_default()))
    }

    /// Fails if the file on disk has been written to since it was opened.
    pub fn require_unchanged(&self) -> io::Result<()> {
        self.store.require_unchanged()
    }
}

fn without_dos_end(text: &[u8]) -> &[u8] {
    match text {
        [rest @ .., DOS_END_OF_FILE]
        | [rest @ .., DOS_END_OF_FILE, b'\n' | b'\r']
        | [rest @ .., DOS_END_OF_FILE, b'\r', b'\n'] => rest,
        _ => text,
    }
}

struct Reader<'a> {
    source: &'a Source,
    offset: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read_at(self.offset, buffer)?;
        self.offset += length as u64;
        Ok(length)
    }
}
