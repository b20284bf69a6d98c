//! Paths as seen from another folder. Links are not followed, so a file stays where it was named.

use std::path::{self, Component, Path, PathBuf};

/// `path` from the root, without `.` and `..`.
pub fn absolute(path: &Path) -> PathBuf {
    let whole = path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let mut plain = PathBuf::new();
    for component in whole.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}

/// The way from the absolute `folder` to `path`.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let path = absolute(path);
    let mut way = PathBuf::new();
    for ancestor in folder.ancestors() {
        if let Ok(rest) = path.strip_prefix(ancestor) {
            way.extend(rest);
            return way;
        }
        way.push("..");
    }
    path
}

/// `path` as a message names it: from the working folder.
pub fn shown(path: &Path) -> PathBuf {
    let way = relative(path, &absolute(Path::new(".")));
    if way.as_os_str().is_empty() {
        ".".into()
    } else {
        way
    }
}

/// A path as it is written on every system.
pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(path::MAIN_SEPARATOR, "/")
}

/// A path as the path of a URI.
pub fn percent_encoded(path: &Path) -> String {
    let encode = |&byte: &u8| match char::from(byte) {
        plain if plain.is_ascii_alphanumeric() || "-._~".contains(plain) => plain.to_string(),
        separator if path::is_separator(separator) => "/".into(),
        _ => format!("%{byte:02X}"),
    };
    path.as_os_str()
        .as_encoded_bytes()
        .iter()
        .map(encode)
        .collect()
}

/// The root of the Git repository in which `folder` lies.
pub fn git_root(folder: &Path) -> Option<PathBuf> {
    let folder = absolute(folder);
    folder
        .ancestors()
        .find(|folder| folder.join(".git").exists())
        .map(Path::to_owned)
}

/// The absolute folder that holds `path`.
pub fn folder_of(path: &Path) -> PathBuf {
    let mut folder = absolute(path);
    folder.pop();
    folder
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_relative_path_may_lead_upward() {
        let from_ci = |path: &str| relative(path.as_ref(), "/repo/ci".as_ref());
        assert_eq!(from_ci("/repo/ci/./a/../b.inp"), Path::new("b.inp"));
        assert_eq!(from_ci("/repo/meshes/b.inp"), Path::new("../meshes/b.inp"));
    }
}
