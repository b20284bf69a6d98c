//! Writing a file so that it holds either all of the new content or all of the old.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::source::printable;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// New content that is safely on disk beside its file. Dropping it leaves no trace.
pub struct Staged {
    temporary: NamedTempFile,
    target: PathBuf,
    /// Whether it has the old file's owner, group and attributes, and so can take its place.
    is_alike: bool,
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
        if old.is_some() {
            // The right to write in a folder is enough to replace any file in it.
            File::options().write(true).open(&target)?;
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        // Unlike tempfile's own, this file gets the permissions of any new one.
        let temporary = tempfile::Builder::new()
            .prefix(".meshvet-")
            .make_in(folder, |path| File::create_new(path))?;
        let is_alike = old.map_or(Ok(true), |old| inherit(temporary.as_file(), &target, &old))?;
        let mut out = BufWriter::new(temporary.as_file());
        write(&mut out)?;
        // Some file systems tell of a full disk only now.
        out.into_inner()?.sync_all()?;
        Ok(Self {
            temporary,
            target,
            is_alike,
        })
    }

    /// Puts the new content in the place of the old.
    pub fn commit(self) -> io::Result<()> {
        if self.is_alike {
            self.temporary.persist(self.target)?;
            return Ok(());
        }
        // A colleague's file keeps its owner only if it is written in place.
        let mut target = File::options().write(true).open(&self.target)?;
        overwrite(&mut target, self.temporary.as_file()).or_else(|error| {
            let (_, copy) = self.temporary.keep()?;
            let copy = printable(copy.as_os_str().as_encoded_bytes());
            let reason = format!("{error}; if that has damaged it, {copy} holds the new content");
            Err(io::Error::other(reason))
        })
    }
}

/// What the file gains is written first, so that a full disk shows before any old byte is touched.
fn overwrite(target: &mut File, mut new: &File) -> io::Result<()> {
    let old_length = target.seek(io::SeekFrom::End(0))?;
    new.seek(io::SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut new, target).and_then(|_| target.sync_all()) {
        return target.set_len(old_length).and(Err(error));
    }
    new.rewind()?;
    target.rewind()?;
    let length = io::copy(&mut new, target)?;
    target.set_len(length)?;
    target.sync_all()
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
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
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

/// Gives `file` what decides who may use the file at `path`, and tells whether all of it was taken.
#[cfg(unix)]
fn inherit(file: &File, path: &Path, old: &Metadata) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only root may keep another user's ownership, and only a member the group.
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
    file.set_permissions(old.permissions())?;
    let new = file.metadata()?;
    let has_owner = (new.uid(), new.gid()) == (old.uid(), old.gid());
    Ok(copy_attributes(path, file).is_ok() && has_owner)
}

#[cfg(not(unix))]
fn inherit(file: &File, _: &Path, old: &Metadata) -> io::Result<bool> {
    file.set_permissions(old.permissions()).map(|()| true)
}

/// Extended attributes, among which Linux keeps the ACL.
#[cfg(unix)]
fn copy_attributes(path: &Path, file: &File) -> io::Result<()> {
    use xattr::FileExt;
    // A file system that cannot list attributes has none.
    let (old, new) = (xattr::list(path), file.list_xattr());
    // The new file may have some of its own, such as the folder's default ACL.
    for name in old.into_iter().chain(new).flatten() {
        match xattr::get(path, &name)? {
            value if value == file.get_xattr(&name)? => {}
            Some(value) => file.set_xattr(&name, &value)?,
            None => file.remove_xattr(&name)?,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_written_in_place_may_grow_or_shrink() {
        let file = NamedTempFile::new().unwrap();
        for content in ["first", "a longer one", "end"] {
            let mut staged = Staged::write(file.path(), |out| write!(out, "{content}")).unwrap();
            staged.is_alike = false;
            staged.commit().unwrap();
            assert_eq!(io::read_to_string(file.reopen().unwrap()).unwrap(), content);
        }
    }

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
