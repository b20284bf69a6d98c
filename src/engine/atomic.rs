//! Writing a file so that it holds either all of the new content or all of the old.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// New content that is safely on disk beside its file. Dropping it leaves no trace.
pub struct Staged {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Staged {
    /// Writes the content for `path`, or for the file to which it links.
    pub fn write(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        let target = follow_links(path)?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        // Unlike tempfile's own, this file gets the permissions of any new one.
        let temporary = tempfile::Builder::new()
            .prefix(".meshvet-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            inherit(temporary.as_file(), &old)?;
        }
        let mut out = BufWriter::new(temporary.as_file());
        write(&mut out)?;
        // Some file systems tell of a full disk only now.
        out.into_inner()?.sync_all()?;
        Ok(Self { temporary, target })
    }

    /// Puts the new content in the place of the old.
    pub fn commit(self) -> io::Result<()> {
        self.temporary.persist(self.target)?;
        Ok(())
    }
}

/// Whether a path is `-`, a pipe, a device or an open descriptor, none of which can be replaced.
pub fn is_stream(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/stderr"]
        .map(Path::new)
        .contains(&path)
        || ["/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|folder| path.starts_with(folder))
        || path.metadata().is_ok_and(|metadata| !metadata.is_file())
}

/// Unlike `canonicalize`, this also follows a link to a file that is yet to be made.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = path.read_link() else {
            return Ok(path);
        };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("it is a loop of links"))
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may keep another user's ownership, and only a member the group.
        let _ = fchown(file, Some(old.uid()), None);
        let _ = fchown(file, None, Some(old.gid()));
    }
    file.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_halfway_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("report");
        fs::write(&path, "old").unwrap();
        let staged = Staged::write(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(staged.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
