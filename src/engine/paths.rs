//! Paths as seen from another folder. A file stays where it was named: links are followed only
//! to see that two names mean one folder.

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

/// The way from the absolute `folder` to `path`: the one that climbs least, if either is behind a link.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let path = absolute(path);
    let plain = way(&path, folder);
    if !plain.starts_with("..") {
        return plain;
    }
    let Ok(real_folder) = folder.canonicalize() else {
        return plain;
    };
    let parents = path.ancestors().skip(usize::from(!path.is_dir()));
    let mut ways = Vec::new();
    for parent in parents {
        if let (Ok(real), Ok(rest)) = (parent.canonicalize(), path.strip_prefix(parent)) {
            ways.push(way(&real.join(rest), &real_folder));
            if real == parent {
                break;
            }
        }
    }
    let climbs = |way: &PathBuf| way.iter().take_while(|step| *step == "..").count();
    let best = ways.into_iter().rev().min_by_key(climbs);
    best.filter(|best| climbs(best) < climbs(&plain))
        .unwrap_or(plain)
}

fn way(path: &Path, folder: &Path) -> PathBuf {
    let mut way = PathBuf::new();
    for ancestor in folder.ancestors() {
        if let Ok(rest) = path.strip_prefix(ancestor) {
            way.extend(rest);
            return way;
        }
        way.push("..");
    }
    path.to_owned()
}

/// `path` from the root, spelt as the working folder is, so that both share their folders above.
pub fn normal(path: &Path) -> PathBuf {
    absolute(&shown(path))
}

/// Where a file is or will be stored, with every link followed.
pub fn real(path: &Path) -> PathBuf {
    let path = super::atomic::follow_links(path).unwrap_or_else(|_| path.to_owned());
    let path = Path::new(".").join(path);
    let resolve = |existing: &Path| {
        let mut real = existing.canonicalize().ok()?;
        real.extend(path.strip_prefix(existing).ok()?);
        Some(real)
    };
    absolute(&path.ancestors().find_map(resolve).unwrap_or(path.clone()))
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
