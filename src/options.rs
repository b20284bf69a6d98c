//! The values that parsers and rules take from outside.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use crate::mesh::Tolerances;
pub use crate::mesh::quality::QualityLimits;
use crate::source::Source;

/// What a check needs to know besides the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How near to zero counts as zero.
    pub tolerances: Tolerances,
    /// The worst cells that the rules on quality let pass.
    pub quality: QualityLimits,
    /// How much is read before a file is given up.
    pub limits: Limits,
    /// The grid of a DF-ISE dataset, in place of the one found beside it.
    pub grid: Option<PathBuf>,
    /// Folders besides its own in which a DIAdem header's data files, or the files that a deck
    /// includes, may lie.
    pub data_paths: Vec<PathBuf>,
    /// Whether findings carry the data for a picture.
    pub figures: bool,
    /// Whether the outcome carries the figures of each mesh.
    pub(crate) stats: bool,
    /// A file that is being edited, and the bytes that saving would give it.
    pub(crate) unsaved: Option<(PathBuf, Arc<[u8]>)>,
}

impl Options {
    /// Opens a text file that the checked one names, as [`Source::open`] does unless it is being edited.
    pub(crate) fn open_text(&self, path: &Path) -> io::Result<Source> {
        match &self.unsaved {
            Some((edited, bytes)) if edited.canonicalize().ok() == Some(path.canonicalize()?) => {
                Ok(Source::from_bytes(path, bytes.to_vec()))
            }
            _ => Source::open(path),
        }
    }
}

/// Bounds on what a file may ask of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes of a file that is held in memory whole. Never more than 4 GiB, whatever is set.
    pub file_size: u64,
    /// The bytes that gzip may unpack to.
    pub unpacked_size: u64,
    /// How many times its own size gzip may unpack to, once that passes 256 MiB.
    pub unpack_ratio: u64,
    /// How deep blocks may lie within blocks.
    pub nesting: usize,
    /// The records of one kind in one file. Never more than 2^31 - 1, whatever is set.
    pub entities: u64,
    /// The characters of an information line in a standard file.
    pub information_length: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: Self::ADDRESSABLE_BYTES,
            unpacked_size: 64 << 30,
            unpack_ratio: 250,
            nesting: 64,
            entities: 500_000_000,
            information_length: 255,
        }
    }
}

impl Limits {
    /// Models keep 32-bit offsets.
    pub(crate) const ADDRESSABLE_BYTES: u64 = u32::MAX as u64;

    /// The most that this much of a gzip file may unpack to.
    pub(crate) fn unpacked_from(&self, packed: u64) -> u64 {
        // Room for a file that starts with a large field of zeros.
        const ALWAYS_ALLOWED: u64 = 256 << 20;
        packed
            .saturating_mul(self.unpack_ratio)
            .max(ALWAYS_ALLOWED)
            .min(self.unpacked_size)
    }
}
