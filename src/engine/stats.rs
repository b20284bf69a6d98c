//! Checks that also give the figures of each mesh.

use std::path::Path;

use super::{FileOutcome, Settings, check_bytes, check_path};

/// As [`check_path`], with [`FileOutcome::meshes`] filled in.
pub fn stats_path(path: impl AsRef<Path>, settings: &Settings) -> FileOutcome {
    check_path(path, &with_stats(settings))
}

/// As [`check_bytes`], with [`FileOutcome::meshes`] filled in.
pub fn stats_bytes(
    path: impl AsRef<Path>,
    bytes: impl Into<Vec<u8>>,
    settings: &Settings,
) -> FileOutcome {
    check_bytes(path, bytes, &with_stats(settings))
}

fn with_stats(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    settings.options.stats = true;
    settings
}
