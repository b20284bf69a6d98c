//! What a format's check works with besides its file.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::finding::{Draft, Sink, Stopped};
use crate::memory;
use crate::mesh::statistics::MeshStats;
use crate::options::{Limits, Options};
use crate::rules::{MeshChecker, NamedCells, file, quality};
use crate::source::{FileId, Source, SpoolError, gzip, printable};

/// The state of one file's check.
pub struct Context<'a> {
    pub sink: Sink,
    pub options: &'a Options,
    pub cache: &'a RunCache,
    /// The other files that findings point into; the first has the id 1.
    pub attached: Vec<Arc<Source>>,
    /// Whether the file holds data for a grid that was not at hand.
    pub lacks_grid: bool,
    /// What the machine, and not the file, has done to end the check.
    pub machine_error: Option<String>,
    pub meshes: Vec<MeshStats>,
}

impl<'a> Context<'a> {
    pub fn new(sink: Sink, options: &'a Options, cache: &'a RunCache) -> Self {
        Self {
            sink,
            options,
            cache,
            attached: Vec::new(),
            lacks_grid: false,
            machine_error: None,
            meshes: Vec::new(),
        }
    }

    /// Runs `read` on a file whose faults are not wanted, such as the grid of a dataset.
    pub fn silently<T>(options: &Options, read: impl FnOnce(&mut Context<'_>) -> T) -> T {
        read(&mut Context::silent(options, &RunCache::default()))
    }

    /// A context that keeps no findings.
    pub fn silent(options: &'a Options, cache: &'a RunCache) -> Self {
        Self::new(Sink::new(|_| 0), options, cache)
    }

    /// Keeps the figures of a checked mesh if they are wanted. `describe` gives the name that tells
    /// it from the other meshes of its file, and its groups.
    pub fn note_mesh<'g>(
        &mut self,
        checker: &MeshChecker<'_>,
        describe: impl FnOnce() -> (Option<String>, Vec<NamedCells<'g>>),
    ) {
        if self.options.stats || self.options.figures && quality::is_wanted(&self.sink) {
            let (name, groups) = describe();
            let name = name.map(|name| printable(name.as_bytes()));
            self.meshes.push(MeshStats {
                name,
                ..checker.statistics(groups)
            });
        }
    }

    /// Lets findings point into another file, through `Span::in_file`.
    pub fn attach(&mut self, source: Arc<Source>) -> FileId {
        let id = self.next_id();
        self.attached.push(source);
        id
    }

    /// Lets `check` point into another file, which is opened only if something is found.
    pub fn attach_on_demand(
        &mut self,
        open: impl FnOnce(&Self) -> Option<Source>,
        check: impl FnOnce(FileId, &mut Sink),
    ) {
        let mut sink = self.sink.fork();
        check(self.next_id(), &mut sink);
        if !sink.is_empty()
            && let Some(source) = open(self)
        {
            self.attach(Arc::new(source));
        }
        self.sink.absorb(sink);
    }

    fn next_id(&self) -> FileId {
        FileId(self.attached.len() as u32 + 1)
    }

    /// Unpacks a file if it is gzipped, and decodes it.
    pub fn unwrap_content(&mut self, stored: Source) -> Result<Source, Stopped> {
        if !gzip::is_packed(&stored).map_err(|error| self.unreadable(&error))? {
            return stored.decoded().map_err(|error| self.unreadable(&error));
        }
        let limits = self.options.limits;
        let unpacked = gzip::unpack(&stored, |packed| limits.unpacked_from(packed));
        unpacked
            .and_then(Source::decoded)
            .map_err(|error| match error.kind() {
                ErrorKind::FileTooLarge => {
                    let help = "if the file is trusted, unpack it or raise `limits.unpack-ratio` \
                                and `limits.unpacked-size`";
                    self.sink.stop(
                        file::LIMIT_EXCEEDED,
                        Draft::unplaced(error.to_string()).help(help),
                    )
                }
                ErrorKind::InvalidData => {
                    let draft = Draft::unplaced(format!("the gzip stream is broken: {error}"));
                    self.sink
                        .stop(file::CORRUPT, draft.help("copy or pack the file again"))
                }
                _ => self.unreadable(&error),
            })
    }

    /// The whole content of a file whose model lives in memory.
    pub fn bytes<'s>(&mut self, source: &'s Source) -> Result<&'s [u8], Stopped> {
        let limit = self.options.limits.file_size.min(Limits::ADDRESSABLE_BYTES);
        if source.len() > limit {
            let message = format!(
                "the file has {} bytes, and the limit is {limit}",
                source.len()
            );
            let help = "`limits.file-size` can be set up to 4 GiB; split a larger file";
            return Err(self
                .sink
                .stop(file::LIMIT_EXCEEDED, Draft::unplaced(message).help(help)));
        }
        source.bytes().map_err(|error| self.unreadable(&error))
    }

    /// Stops if a file holds more records of one kind than the limit allows.
    pub fn admit_entities(&mut self, count: usize, noun: &str) -> Result<(), Stopped> {
        /// For the tables by which names are resolved.
        const BYTES_EACH: usize = 48;
        let limit = self.options.limits.entities.min(i32::MAX as u64);
        if count as u64 <= limit {
            memory::require(count, BYTES_EACH);
            return Ok(());
        }
        let message = format!(
            "the file has {}, and the limit is {limit}",
            crate::wording::count(count, noun)
        );
        Err(self.sink.stop(
            file::LIMIT_EXCEEDED,
            Draft::unplaced(message).help("raise `limits.entities`"),
        ))
    }

    /// Reports that the checked file could not be read.
    pub fn unreadable(&mut self, error: &io::Error) -> Stopped {
        if SpoolError::is_cause_of(error) {
            self.machine_error = Some(error.to_string());
            let help = "set `TMPDIR` to a folder with room for the unpacked file";
            let draft = Draft::unplaced(error.to_string()).help(help);
            return self.sink.stop(file::UNREADABLE, draft);
        }
        let (rule, message) = match error.kind() {
            ErrorKind::OutOfMemory => (
                file::LIMIT_EXCEEDED,
                "there is not enough memory to check the file".into(),
            ),
            ErrorKind::NotFound => (file::UNREADABLE, "the file does not exist".into()),
            ErrorKind::PermissionDenied => (
                file::UNREADABLE,
                "there is no permission to read the file".into(),
            ),
            _ => (
                file::UNREADABLE,
                format!("the file cannot be read: {error}"),
            ),
        };
        let mut draft = Draft::unplaced(message);
        draft.help = match error.kind() {
            ErrorKind::NotSeekable => Some("hand a stream to `meshvet check -` on standard input"),
            ErrorKind::ResourceBusy => Some("check it again when its writer has finished"),
            _ => None,
        }
        .map(String::from);
        self.sink.stop(rule, draft)
    }
}

type Slot = Arc<OnceLock<Arc<dyn Any + Send + Sync>>>;

/// What one run has learnt about files that several others refer to.
#[derive(Default)]
pub struct RunCache {
    slots: Arc<Mutex<HashMap<(TypeId, PathBuf), Slot>>>,
    /// Whether datasets may follow, for which a grid should leave what they need of it.
    pub expects_datasets: bool,
}

impl RunCache {
    /// The same cache for content that may never be written, and so must leave nothing of itself.
    pub fn for_trial(&self) -> Self {
        Self {
            slots: Arc::clone(&self.slots),
            expects_datasets: false,
        }
    }

    /// The `T` for `path`, which is made only once however many threads ask.
    pub fn get_or_make<T: Any + Send + Sync>(
        &self,
        path: &Path,
        make: impl FnOnce() -> T,
    ) -> Option<Arc<T>> {
        let key = (
            TypeId::of::<T>(),
            path.canonicalize().unwrap_or_else(|_| path.to_owned()),
        );
        let slot = Arc::clone(
            self.slots
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(key)
                .or_default(),
        );
        Arc::clone(slot.get_or_init(|| Arc::new(make())))
            .downcast()
            .ok()
    }
}
