//! The files that a Git repository tracks, read from its index.
//!
//! Git itself is often missing in a CI image, or refuses a checkout that another user owns.
//! The layout is that of `gitformat-index`, versions 2 to 4.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::engine::paths;

/// The paths of a repository's tracked files, from its root.
pub struct Tracked(Option<BTreeSet<String>>);

impl Tracked {
    pub fn read(git_folder: &Path) -> Self {
        Self(read_names(git_folder))
    }

    /// Whether a file, or any file in a folder, is tracked. If the index cannot be read, all may be.
    pub fn holds(&self, way: &Path) -> bool {
        let Some(names) = &self.0 else {
            return true;
        };
        let name = paths::with_slashes(way);
        let folder = format!("{name}/");
        let next = names.range(folder.clone()..).next();
        names.contains(&name) || next.is_some_and(|next| next.starts_with(&folder))
    }
}

fn read_names(git_folder: &Path) -> Option<BTreeSet<String>> {
    let parse = |index: &[u8]| [20, 32].into_iter().find_map(|hash| names(index, hash));
    let (mut all, base) = match fs::read(git_folder.join("index")) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Some(BTreeSet::new()),
        index => parse(&index.ok()?)?,
    };
    // A split index holds only the changes to a shared one.
    if let Some(base) = base {
        all.extend(parse(&fs::read(git_folder.join(format!("sharedindex.{base}"))).ok()?)?.0);
    }
    Some(all)
}

/// The names in an index with hashes of this length, and the hash of the index on which it builds.
fn names(index: &[u8], hash_length: usize) -> Option<(BTreeSet<String>, Option<String>)> {
    const FILE_STATUS: usize = 40;
    const HAS_MORE_FLAGS: usize = 0x4000;
    const NAME_LENGTH: usize = 0x0fff;
    let number = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0, |high, &low| high << 8 | usize::from(low))
    };
    let (header, mut rest) = index.strip_prefix(b"DIRC")?.split_at_checked(8)?;
    let version = Some(number(&header[..4])).filter(|version| (2..=4).contains(version))?;
    let (mut all, mut name) = (BTreeSet::new(), Vec::new());
    for _ in 0..number(&header[4..]) {
        let mut at = FILE_STATUS + hash_length;
        let flags = number(rest.get(at..at + 2)?);
        at += if flags & HAS_MORE_FLAGS == 0 { 2 } else { 4 };
        // Version 4 says how much of the name before to drop.
        let dropped = if version == 4 {
            offset(rest, &mut at)?
        } else {
            name.len()
        };
        name.truncate(name.len().checked_sub(dropped)?);
        let end = at + memchr::memchr(0, rest.get(at..)?)?;
        name.extend(&rest[at..end]);
        if flags & NAME_LENGTH != name.len().min(NAME_LENGTH) {
            return None;
        }
        all.insert(String::from_utf8_lossy(&name).into_owned());
        rest = rest.get((end + 1).next_multiple_of(if version == 4 { 1 } else { 8 })..)?;
    }
    let mut base = None;
    while rest.len() != hash_length {
        let (header, after) = rest.split_at_checked(8)?;
        let (extension, after) = after.split_at_checked(number(&header[4..]))?;
        if header.starts_with(b"link") {
            let hash = extension.get(..hash_length)?.iter();
            base = Some(hash.map(|byte| format!("{byte:02x}")).collect());
        }
        rest = after;
    }
    Some((all, base))
}

/// A number of varying length, as Git writes the offsets of a pack.
fn offset(bytes: &[u8], at: &mut usize) -> Option<usize> {
    let mut value = 0_usize;
    loop {
        let byte = *bytes.get(*at)?;
        *at += 1;
        value = value.checked_mul(0x80)? | usize::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(value);
        }
        value = value.checked_add(1)?;
    }
}
