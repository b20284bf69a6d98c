//! What `.gitignore` and its like keep out of a folder search. As in Git, that is never a tracked file.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{self, Gitignore, GitignoreBuilder};

use super::index::Tracked;
use crate::engine::paths;

/// The ignore files that hold in one folder.
#[derive(Clone, Default)]
pub struct Ignores {
    /// A later one goes before an earlier.
    lists: Vec<Rc<Gitignore>>,
    repository: Option<Rc<Repository>>,
    /// Whether the user's global file and `.git/info/exclude` count, which no checkout shares.
    takes_personal: bool,
}

struct Repository {
    root: PathBuf,
    git_folder: PathBuf,
    tracked: OnceCell<Tracked>,
}

impl Ignores {
    /// Those of an absolute folder, with all that it inherits.
    pub fn of(folder: &Path, takes_personal: bool) -> Self {
        let mut ignores = Self {
            takes_personal,
            ..Self::default()
        };
        ignores.add(
            folder,
            gitignore::gitconfig_excludes_path().filter(|_| takes_personal),
        );
        let above: Vec<_> = folder.ancestors().collect();
        (above.into_iter().rev()).fold(ignores, |ignores, folder| ignores.enter(folder))
    }

    /// Those of an absolute folder that lies in this one.
    pub fn enter(&self, folder: &Path) -> Self {
        let mut inner = self.clone();
        if let Some(git_folder) = git_folder(folder) {
            // No file above the root of a repository has a say in it.
            inner.lists.clear();
            if self.takes_personal {
                let common = fs::read_to_string(git_folder.join("commondir")).unwrap_or_default();
                let own = git_folder.join(common.trim_end()).join("info/exclude");
                inner.add(
                    folder,
                    gitignore::gitconfig_excludes_path()
                        .into_iter()
                        .chain([own]),
                );
            }
            inner.repository = Some(Rc::new(Repository {
                root: folder.to_owned(),
                git_folder,
                tracked: OnceCell::new(),
            }));
        }
        inner.add(
            folder,
            [".gitignore", ".ignore"].map(|name| folder.join(name)),
        );
        inner
    }

    /// Whether a pattern fits this very entry of the folder, given by its absolute path.
    pub fn lists(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self
            .lists
            .iter()
            .rev()
            .map(|list| list.matched(path, is_folder));
        (verdicts.find(|verdict| !verdict.is_none())).is_some_and(|verdict| verdict.is_ignore())
    }

    /// Whether Git tracks a file, or anything in a folder.
    pub fn is_tracked(&self, path: &Path) -> bool {
        self.repository.as_ref().is_some_and(|repository| {
            let tracked =
                (repository.tracked).get_or_init(|| Tracked::read(&repository.git_folder));
            tracked.holds(&paths::relative(path, &repository.root))
        })
    }

    fn add(&mut self, folder: &Path, files: impl IntoIterator<Item = PathBuf>) {
        for file in files.into_iter().filter(|file| file.is_file()) {
            let mut builder = GitignoreBuilder::new(folder);
            // A line that cannot be read hides nothing.
            builder.add(file);
            self.lists.extend(builder.build().map(Rc::new));
        }
    }
}

/// Where Git keeps its data, if `folder` is the root of a repository, a work tree or a submodule.
fn git_folder(folder: &Path) -> Option<PathBuf> {
    let git = folder.join(".git");
    if !git.is_file() {
        return git.is_dir().then_some(git);
    }
    let pointer = fs::read_to_string(git).ok()?;
    Some(folder.join(pointer.strip_prefix("gitdir:")?.trim()))
}
