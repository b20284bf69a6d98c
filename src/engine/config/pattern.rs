//! The globs of a configuration, which read like the lines of a `.gitignore`.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet};

use crate::engine::paths;

/// A glob, with the folder from which it starts.
#[derive(Clone)]
pub struct Pattern {
    /// A set matches plain names and extensions without compiling a regular expression.
    glob: GlobSet,
    folder: PathBuf,
    /// Whether it was written before a `/`.
    is_for_folders: bool,
    /// Whether it was written after a `!`.
    pub negated: bool,
}

impl Pattern {
    /// `folder` is absolute.
    pub fn new(written: &str, folder: &Path) -> Result<Self, String> {
        let whole = written
            .strip_prefix('!')
            .unwrap_or(written)
            .replace('\\', "/");
        let pattern = whole.trim_end_matches('/');
        if pattern.is_empty() {
            return Err("it is empty".into());
        }
        let glob = if let Some(rest) = below(folder, pattern) {
            rest
        } else if pattern.contains('/') {
            pattern
                .trim_start_matches("./")
                .trim_start_matches('/')
                .to_owned()
        } else {
            format!("**/{pattern}")
        };
        let glob = GlobBuilder::new(&glob).literal_separator(true).build();
        Ok(Self {
            glob: glob
                .and_then(|glob| GlobSet::new([glob]))
                .map_err(|error| error.kind().to_string())?,
            folder: folder.to_owned(),
            is_for_folders: whole.ends_with('/'),
            negated: written.starts_with('!'),
        })
    }

    /// Whether the glob fits this very file or folder.
    pub fn fits(&self, path: &Path, is_folder: bool) -> bool {
        self.fits_way(&paths::relative(path, &self.folder), is_folder)
    }

    /// Whether the pattern takes in a file, by its own name or that of a folder above it.
    pub fn covers(&self, path: &Path) -> bool {
        let way = paths::relative(path, &self.folder);
        let mut ways = way.ancestors().enumerate();
        ways.any(|(height, way)| self.fits_way(way, height > 0)) != self.negated
    }

    fn fits_way(&self, way: &Path, is_folder: bool) -> bool {
        (is_folder || !self.is_for_folders) && way.file_name().is_some() && self.glob.is_match(way)
    }
}

/// Whether the last of some patterns that fits a file or folder takes it in.
pub fn last_fits(patterns: &[Pattern], path: &Path, is_folder: bool) -> Option<bool> {
    let last = patterns
        .iter()
        .rfind(|pattern| pattern.fits(path, is_folder));
    last.map(|pattern| !pattern.negated)
}

/// The rest of an absolute glob that starts with `folder`.
fn below(folder: &Path, glob: &str) -> Option<String> {
    let glob = Some(Path::new(glob)).filter(|glob| glob.is_absolute())?;
    let real = folder.canonicalize().ok()?;
    let mut starts = glob.ancestors().skip(1);
    let start = starts.find(|start| start.canonicalize().is_ok_and(|start| start == real))?;
    Some(paths::with_slashes(glob.strip_prefix(start).ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slash_anchors_a_pattern_and_a_folder_covers_its_files() {
        for (pattern, path, covers) in [
            ("*.inp", "a/b/c.inp", true),
            ("old", "a/old/c.inp", true),
            ("old/", "old/c.inp", true),
            ("c.inp/", "old/c.inp", false),
            ("./old", "a/old/c.inp", false),
            ("/old", "old/c.inp", true),
            ("old/*.inp", "old/a/c.inp", false),
            ("old/**/*.inp", "old/a/c.inp", true),
            ("old\\*.inp", "old/c.inp", true),
            ("../meshes/*", "../meshes/c.inp", true),
            (".*", "../c.inp", false),
            ("!new", "old/c.inp", true),
        ] {
            let here = paths::absolute(".".as_ref());
            let covered = Pattern::new(pattern, &here).unwrap().covers(path.as_ref());
            assert_eq!(covered, covers, "{pattern} {path}");
        }
    }
}
