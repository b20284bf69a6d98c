//! `file:` URIs and the paths that they stand for.

use std::path::{Path, PathBuf};

use lsp_types::Uri;

use crate::engine::paths;

/// The path of a `file:` URI. Other schemes name nothing on this machine.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file:")?;
    let local = ["//localhost/", "///"]
        .iter()
        .find(|host| rest.starts_with(**host))
        .map_or(rest, |host| &rest[host.len() - 1..]);
    Some(native_path(unescape(local)))
}

/// The path in a URI of another scheme. That of an old revision is the one of the file today.
pub fn original_path(uri: &Uri) -> PathBuf {
    let address = uri.0.split(['?', '#']).next().unwrap_or_default();
    native_path(unescape(
        address.split_once(':').map_or(address, |(_, path)| path),
    ))
}

/// A path with the file name of a URI, in a folder that does not exist.
pub fn path_to_nowhere(uri: &Uri) -> PathBuf {
    Path::new("<no folder>").join(
        original_path(uri)
            .file_name()
            .unwrap_or("untitled".as_ref()),
    )
}

pub fn from_path(path: &Path) -> Uri {
    let escaped = paths::percent_encoded(&paths::absolute(path));
    Uri(match escaped.strip_prefix("//") {
        Some(share) => format!("file://{share}"),
        None => format!("file:///{}", escaped.trim_start_matches('/')),
    })
}

fn unescape(text: &str) -> Vec<u8> {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let escaped = part
            .split_at_checked(2)
            .and_then(|(digits, rest)| Some((u8::from_str_radix(digits, 16).ok()?, rest)));
        let (byte, rest) = escaped.unwrap_or((b'%', part));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    bytes
}

#[cfg(unix)]
fn native_path(bytes: Vec<u8>) -> PathBuf {
    use std::os::unix::ffi::OsStringExt;
    std::ffi::OsString::from_vec(bytes).into()
}

/// A URI has a slash before the drive letter, and a path has none.
#[cfg(not(unix))]
fn native_path(bytes: Vec<u8>) -> PathBuf {
    let path = match bytes.as_slice() {
        [b'/', _, b':', ..] => &bytes[1..],
        _ => &bytes,
    };
    String::from_utf8_lossy(path).into_owned().into()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn any_path_survives_the_round_trip() {
        let path = native_path(b"/a b/100%/#1?\xe4.std".to_vec());
        assert_eq!(from_path(&path).0, "file:///a%20b/100%25/%231%3F%E4.std");
        assert_eq!(to_path(&from_path(&path)), Some(path));
    }

    #[test]
    fn every_spelling_of_a_local_file_is_understood() {
        for uri in ["file:///5%/%c3%a4", "file://localhost/5%25/ä", "file:/5%/ä"] {
            assert_eq!(to_path(&uri.into()), Some("/5%/ä".into()));
        }
        assert_eq!(to_path(&"git:/a/b.std?ref".into()), None);
        assert_eq!(
            original_path(&"git:/a/b.std?ref".into()),
            Path::new("/a/b.std")
        );
    }
}
