//! The globs of a configuration, which read like the lines of a `.gitignore`.

use std::path::Path;

use globset::{GlobBuilder, GlobSet};

/// A glob for paths that are relative to the configuration's folder.
pub struct Pattern {
    /// A set matches plain names and extensions without compiling a regular expression.
    glob: GlobSet,
    /// Whether it was written after a `!`.
    pub negated: bool,
}

impl Pattern {
    pub fn new(written: &str) -> Result<Self, String> {
        let pattern = written
            .strip_prefix('!')
            .unwrap_or(written)
            .replace('\\', "/");
        let pattern = pattern.trim_end_matches('/');
        if pattern.is_empty() {
            return Err("it is empty".into());
        }
        let glob = if pattern.contains('/') {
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
            negated: written.starts_with('!'),
        })
    }

    /// Whether the glob fits this very path.
    pub fn fits(&self, path: &Path) -> bool {
        path.file_name().is_some() && self.glob.is_match(path)
    }

    /// Whether the pattern takes in a file, by its own name or that of a folder above it.
    pub fn covers(&self, path: &Path) -> bool {
        path.ancestors().any(|path| self.fits(path)) != self.negated
    }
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
            ("./old", "a/old/c.inp", false),
            ("/old", "old/c.inp", true),
            ("old/*.inp", "old/a/c.inp", false),
            ("old/**/*.inp", "old/a/c.inp", true),
            ("old\\*.inp", "old/c.inp", true),
            ("../meshes/*", "../meshes/c.inp", true),
            (".*", "../c.inp", false),
            ("!new", "old/c.inp", true),
        ] {
            let covered = Pattern::new(pattern).unwrap().covers(path.as_ref());
            assert_eq!(covered, covers, "{pattern} {path}");
        }
    }
}
