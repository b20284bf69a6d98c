//! One state of one document, and its check.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use lsp_types::Uri;

use super::text::Text;
use super::uri;
use crate::engine::{self, FileOutcome, Resolver, Settings, SetupError, check_bytes, check_path};
use crate::report::internal_error;

/// A document's text at one version. It is checked once, by whichever thread asks first.
pub struct Snapshot {
    pub uri: Uri,
    pub version: i32,
    pub text: Arc<Text>,
    verdict: OnceLock<Verdict>,
}

/// What came of a check.
pub enum Verdict {
    /// The findings point into the snapshot's text.
    Text(FileOutcome),
    /// The findings point into the stored file, of which the editor shows only a likeness.
    Stored(FileOutcome),
    /// The configuration excludes the document, or it is in none of the formats.
    PassedOver,
    /// Why there was no check.
    Failed(String),
}

impl Snapshot {
    pub fn new(uri: Uri, version: i32, text: Arc<Text>) -> Arc<Self> {
        Arc::new(Self {
            uri,
            version,
            text,
            verdict: OnceLock::new(),
        })
    }

    /// Blocks until the check is done, so it is not for the main loop.
    pub fn verdict(&self) -> &Verdict {
        let check = || guarded(|| self.check()).and_then(|verdict| verdict);
        self.verdict
            .get_or_init(|| check().unwrap_or_else(Verdict::Failed))
    }

    fn check(&self) -> Result<Verdict, String> {
        let path = uri::to_path(&self.uri).unwrap_or_else(|| uri::file_name(&self.uri));
        let Some(settings) = settings_for(&path).map_err(|error| error.to_string())? else {
            return Ok(Verdict::PassedOver);
        };
        // The protocol carries only Unicode, so binary data do not arrive as they are stored.
        let is_binary = self.text.as_str().contains('\0') && path.is_file();
        let outcome = if is_binary {
            check_path(&path, &settings)
        } else {
            check_bytes(&path, self.text.as_str(), &settings)
        };
        match &outcome.internal_error {
            Some(error) => Err(internal_error(error)),
            None if outcome.skipped => Ok(Verdict::PassedOver),
            None if is_binary => Ok(Verdict::Stored(outcome)),
            None => Ok(Verdict::Text(outcome)),
        }
    }
}

/// Keeps a panic from costing more than one answer.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    engine::guarded(work).map_err(|message| internal_error(&message))
}

/// `None` for an excluded file. The configuration is read anew, so it is never out of date.
fn settings_for(path: &Path) -> Result<Option<Settings>, SetupError> {
    let resolver = Resolver::default();
    let is_wanted = !resolver.is_excluded(path)?;
    is_wanted.then(|| resolver.settings(path)).transpose()
}
