//! `--show-files`: what a run would check, and why it would pass over the rest.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::{display_path, write_json};
use crate::engine::LeftOut;

/// The paths that a run comes upon.
#[derive(Default)]
pub struct Files {
    pub checked: Vec<PathBuf>,
    pub skipped: Vec<PathBuf>,
    pub left_out: Vec<(PathBuf, LeftOut)>,
}

impl Files {
    /// One bare path to a line, for other programs to read.
    pub fn write_checked(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.checked.iter()).try_for_each(|path| writeln!(out, "{}", display_path(path)))
    }

    /// A line for each path that is not checked.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        (self.others()).map(|(path, status)| format!("{status}: {}", display_path(path)))
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let checked = self.checked.iter().map(|path| (path, "checked"));
        let files: Vec<_> = (checked.chain(self.others()))
            .map(|(path, status)| json!({"path": path.to_string_lossy(), "status": status}))
            .collect();
        write_json(&json!({"version": 1, "files": files}), out)
    }

    /// Each with the name of the total that counts it.
    fn others(&self) -> impl Iterator<Item = (&PathBuf, &'static str)> {
        let left_out = self.left_out.iter().map(|(path, reason)| match reason {
            LeftOut::Excluded => (path, "excluded"),
            LeftOut::Ignored => (path, "ignored"),
            LeftOut::Unfollowed => (path, "unfollowed"),
        });
        self.skipped
            .iter()
            .map(|path| (path, "skipped"))
            .chain(left_out)
    }
}
