//! One state of one document, and its check.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use lsp_types::Uri;

use super::storage::Storage;
use super::text::Text;
use super::uri;
use crate::engine::{
    self, Baselines, Discovery, FileOutcome, Overrides, Resolver, Settings, SetupError,
    check_bytes, check_path, paths, report_once,
};
use crate::formats::Format;
use crate::report::internal_error;
use crate::rules::file;

/// A document's text at one version. It is checked once.
pub struct Snapshot {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    checked: OnceLock<Result<Checked, String>>,
}

/// What came of a check.
pub struct Checked {
    pub path: PathBuf,
    /// `None` for a binary file, which is checked as stored since the editor shows only a likeness.
    pub storage: Option<Storage>,
    /// The checks of the files that name this one, then its own. None if it is excluded.
    pub runs: Vec<Run>,
}

/// The check of one file.
pub struct Run {
    pub outcome: FileOutcome,
    pub settings: Settings,
}

impl Snapshot {
    pub fn new(uri: Uri, version: i32, text: Text) -> Arc<Self> {
        Arc::new(Self {
            uri,
            version,
            text,
            checked: OnceLock::new(),
        })
    }

    /// The check, or why there was none. The first call blocks, so it is not for the main loop.
    pub fn checked(&self) -> &Result<Checked, String> {
        self.checked.get_or_init(|| {
            let checked = guarded(|| self.check())?.map_err(|error| error.to_string())?;
            let failure = checked.runs.iter().find_map(|Run { outcome, .. }| {
                let bug = outcome.internal_error.as_deref().map(internal_error);
                bug.or_else(|| outcome.machine_error.clone())
            });
            failure.map_or(Ok(checked), Err)
        })
    }

    /// The configuration is read anew, so it is never out of date.
    fn check(&self) -> Result<Checked, SetupError> {
        let Some(path) = uri::to_path(&self.uri) else {
            return self.check_alone();
        };
        let resolver = hook_resolver();
        let text = self.text.content();
        // The protocol carries only Unicode, so binary data do not arrive as they are stored.
        let is_binary = text.contains('\0') && path.is_file();
        let (storage, bytes) = Storage::imitate(&path, text);
        let mut runs = Vec::new();
        if !resolver.is_excluded(&path)? {
            let inputs = Discovery::of_paths(std::slice::from_ref(&path), &resolver)?.inputs;
            for input in inputs
                .iter()
                .filter(|input| !is_same_file(&input.path, &path))
            {
                let mut settings = resolver.settings(&input.path)?;
                settings.options.unsaved = (!is_binary).then(|| (path.clone(), bytes[..].into()));
                let outcome = check_path(&input.path, &settings);
                runs.push(Run { outcome, settings });
            }
            let settings = resolver.settings(&path)?;
            let outcome = if is_binary {
                check_path(&path, &settings)
            } else {
                check_bytes(&path, bytes, &settings)
            };
            runs.push(Run::own(outcome, settings));
            report_once(&mut Vec::from_iter(
                runs.iter_mut().map(|run| &mut run.outcome),
            ));
        }
        let storage = (!is_binary).then_some(storage);
        Ok(Checked {
            path,
            storage,
            runs,
        })
    }

    /// A document that is no file, such as an old revision, has no other files beside it.
    fn check_alone(&self) -> Result<Checked, SetupError> {
        let (resolver, original) = (hook_resolver(), uri::original_path(&self.uri));
        let path = uri::path_to_nowhere(&self.uri);
        let mut runs = Vec::new();
        if !resolver.is_excluded(&original)? {
            let mut settings = resolver.settings(&original)?;
            settings.options.grid = None;
            settings.options.data_paths.clear();
            settings
                .ignore
                .extend(Format::all().flat_map(Format::missing_file_rules));
            let outcome = check_bytes(&path, self.text.content(), &settings);
            runs.push(Run::own(outcome, settings));
        }
        let storage = Some(Storage::AsItIs);
        Ok(Checked {
            path,
            storage,
            runs,
        })
    }
}

impl Checked {
    /// Whether a path, as a check names it, is the document.
    pub fn is_at(&self, path: &Path) -> bool {
        is_same_file(path, &self.path)
    }
}

impl Run {
    /// Opening a file in another format is no request to check it.
    fn own(mut outcome: FileOutcome, settings: Settings) -> Self {
        outcome
            .findings
            .retain(|finding| finding.rule != file::UNKNOWN_FORMAT);
        Self { outcome, settings }
    }
}

/// Keeps a panic from costing more than one answer.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    engine::guarded(work).map_err(|message| internal_error(&message))
}

/// With the options of the pre-commit hook, so that a file leads to the same checks as there.
fn hook_resolver() -> Resolver {
    let overrides = Overrides {
        force_exclude: true,
        skip_unknown: true,
        ..Overrides::default()
    };
    Resolver::new(overrides, Baselines::default())
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| {
        path.canonicalize()
            .unwrap_or_else(|_| paths::absolute(path))
    };
    one == other || real(one) == real(other)
}
