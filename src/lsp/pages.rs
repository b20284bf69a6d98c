//! The rules' pages as files, since an editor can open only what has an address.

use std::path::PathBuf;
use std::{env, fs};

use lsp_types::Uri;

use super::uri;
use crate::finding::Rule;

/// Writes a rule's page to the user's cache, unless it is there. `None` if that cannot be done.
pub fn address(rule: Rule) -> Option<Uri> {
    let folder =
        |variable| Some(PathBuf::from(env::var_os(variable)?)).filter(|path| path.is_absolute());
    let cache = folder("XDG_CACHE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(folder("HOME")?.join(".cache")))?;
    let path = cache.join(format!("meshvet/{}/{rule}.md", env!("CARGO_PKG_VERSION")));
    if !fs::read(&path).is_ok_and(|page| page == rule.page().as_bytes()) {
        fs::create_dir_all(path.parent()?).ok()?;
        fs::write(&path, rule.page()).ok()?;
    }
    Some(uri::from_path(&path))
}
