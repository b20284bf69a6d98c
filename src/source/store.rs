//! Where bytes are kept: in memory, or in a file that is read in pieces.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::time::SystemTime;
use std::{env, fmt};

use memmap2::MmapMut;

use super::oddities::{self, BYTES_PER_BLOCK, Oddities};
use crate::parallel;

/// A file up to this size is read at once.
const SMALL_FILE: u64 = 1 << 18;

/// A stream longer than this goes to a temporary file, so that memory stays bounded.
const LONGEST_SPOOL_IN_MEMORY: u64 = 32 << 20;

const BYTES_PER_READ: usize = 2 << 20;

pub enum Store {
    Memory(Vec<u8>),
    Disk {
        file: File,
        length: u64,
        modified: Option<SystemTime>,
    },
}

impl Store {
    pub fn open(path: &Path) -> io::Result<Self> {
        // Asked before opening, because opening a pipe waits for its writer.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::new(
                ErrorKind::NotSeekable,
                "it is not a regular file",
            ));
        }
        let store = Self::on_disk(File::open(path)?)?;
        if store.len() > SMALL_FILE {
            return Ok(store);
        }
        let mut bytes = vec![0; store.len() as usize];
        store.read_exact_at(0, &mut bytes)?;
        store.require_unchanged()?;
        Ok(Self::Memory(bytes))
    }

    pub fn spool(mut reader: impl Read) -> io::Result<Self> {
        let mut start = Vec::new();
        reader
            .by_ref()
            .take(LONGEST_SPOOL_IN_MEMORY)
            .read_to_end(&mut start)?;
        if (start.len() as u64) < LONGEST_SPOOL_IN_MEMORY {
            return Ok(Self::Memory(start));
        }
        let mut file = tempfile::tempfile().map_err(SpoolError::wrap)?;
        let mut piece = start;
        while !piece.is_empty() {
            file.write_all(&piece).map_err(SpoolError::wrap)?;
            piece.clear();
            (reader.by_ref().take(BYTES_PER_READ as u64)).read_to_end(&mut piece)?;
        }
        Self::on_disk(file)
    }

    fn on_disk(file: File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        Ok(Self::Disk {
            file,
            length: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::Disk { length, .. } => *length,
        }
    }

    /// Fills `buffer`, which the caller has kept within the store's length.
    pub fn read_exact_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        match self {
            Self::Memory(bytes) => {
                buffer.copy_from_slice(&bytes[offset as usize..][..buffer.len()]);
                Ok(())
            }
            Self::Disk { file, .. } => read_file_at(file, offset, buffer).map_err(|error| {
                if error.kind() == ErrorKind::UnexpectedEof {
                    changed()
                } else {
                    error
                }
            }),
        }
    }

    /// Everything from `start` on, and its oddities, which cost little while a block is in the cache.
    pub fn load(&self, start: u64) -> io::Result<(MmapMut, Oddities)> {
        let length = usize::try_from(self.len().saturating_sub(start))
            .map_err(|_| ErrorKind::OutOfMemory)?;
        // A failed allocation aborts the process, so ask first for what the file and its model take.
        MmapMut::map_anon(length.saturating_mul(3))?;
        // Fresh memory, not the file's own pages, which could change under the parser.
        let mut bytes = MmapMut::map_anon(length)?;
        // Only a hint, which saves a page fault for every 4 KiB.
        #[cfg(target_os = "linux")]
        bytes.advise(memmap2::Advice::HugePage).ok();
        let reads = parallel::map_chunks_mut(&mut bytes, BYTES_PER_READ, |offset, piece| {
            let mut odd = Vec::new();
            let starts = (offset..).step_by(BYTES_PER_BLOCK);
            for (block, at) in piece.chunks_mut(BYTES_PER_BLOCK).zip(starts) {
                self.read_exact_at(start + at as u64, block)?;
                odd.extend(oddities::holds_any(block).then_some(at..at + block.len()));
            }
            Ok(odd)
        });
        let odd: Vec<_> = reads.into_iter().collect::<io::Result<_>>()?;
        Ok((bytes, Oddities(odd.concat())))
    }

    pub fn require_unchanged(&self) -> io::Result<()> {
        if self.has_changed() {
            Err(changed())
        } else {
            Ok(())
        }
    }

    fn has_changed(&self) -> bool {
        match self {
            Self::Memory(_) => false,
            Self::Disk {
                file,
                length,
                modified,
            } => file
                .metadata()
                .is_ok_and(|now| now.len() != *length || now.modified().ok() != *modified),
        }
    }
}

/// A failure of the temporary folder, for which no file is to blame.
#[derive(Debug)]
pub struct SpoolError(io::Error);

impl SpoolError {
    fn wrap(error: io::Error) -> io::Error {
        io::Error::other(Self(error))
    }

    /// Whether this is what lies behind `error`.
    pub fn is_cause_of(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Self>())
    }
}

impl fmt::Display for SpoolError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let folder = super::printable(env::temp_dir().as_os_str().as_encoded_bytes());
        write!(
            formatter,
            "the temporary folder {folder} cannot be written to: {}",
            self.0
        )
    }
}

impl std::error::Error for SpoolError {}

fn changed() -> io::Error {
    io::Error::new(ErrorKind::ResourceBusy, "it changed while it was read")
}

#[cfg(unix)]
fn read_file_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(windows)]
fn read_file_at(file: &File, mut offset: u64, mut buffer: &mut [u8]) -> io::Result<()> {
    while !buffer.is_empty() {
        let length = std::os::windows::fs::FileExt::seek_read(file, buffer, offset)?;
        if length == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        buffer = &mut buffer[length..];
        offset += length as u64;
    }
    Ok(())
}
