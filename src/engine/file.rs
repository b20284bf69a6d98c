//! The check of one file, from its path to its outcome.

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;

use super::baseline::{Ledger, Standing};
use super::open::{self, Identity};
use super::{FileOutcome, Input, Settings, paths, resolve};
use crate::finding::{Reported, Rule, Sink, Stopped};
use crate::formats::Format;
use crate::memory;
use crate::reading::{Context, RunCache};
use crate::source::Source;

/// A file whose findings are still drafts, without those that the baseline knows.
pub struct Examined {
    /// The file itself, if it could be opened, and then those that it refers to.
    pub sources: Vec<Arc<Source>>,
    pub reported: Vec<Reported>,
    ledger: Ledger,
    outcome: FileOutcome,
}

impl Examined {
    pub fn new(mut input: Input, settings: &Settings, cache: &RunCache) -> Self {
        let mut context = new_context(settings, cache);
        let mut outcome = FileOutcome {
            path: input.path.clone(),
            format: settings.format,
            ..FileOutcome::default()
        };
        let source = open::open(&mut input, settings, &mut context).ok();
        outcome.stopped = source.as_ref().is_none_or(|source| {
            memory::catching(|| examine(source, &input, settings, &mut context, &mut outcome))
                .unwrap_or_else(|_| Err(context.unreadable(&ErrorKind::OutOfMemory.into())))
                .is_err()
        });
        if outcome.format.is_some_and(Format::has_includes) {
            let included = context.attached.iter();
            outcome.included = included.map(|source| paths::real(source.path())).collect();
        }
        outcome.lacks_grid = context.lacks_grid;
        outcome.meshes = context.meshes;
        outcome.machine_error = context.machine_error;
        let mut examined = Self {
            sources: source
                .map(Arc::new)
                .into_iter()
                .chain(context.attached)
                .collect(),
            reported: context.sink.finish(),
            ledger: Ledger::new(&settings.known),
            outcome,
        };
        match examined.sift(settings) {
            Ok(()) => examined,
            Err(error) => Self::unreadable(&examined.outcome.path, &error, settings),
        }
    }

    /// What was found in a file that cannot be read again may be false, so only that is said.
    pub fn unreadable(path: &Path, error: &io::Error, settings: &Settings) -> Self {
        let cache = RunCache::default();
        let mut context = new_context(settings, &cache);
        context.unreadable(error);
        Self {
            sources: Vec::new(),
            reported: context.sink.finish(),
            ledger: Ledger::new(&settings.known),
            outcome: FileOutcome {
                path: path.to_owned(),
                stopped: true,
                ..FileOutcome::default()
            },
        }
    }

    /// The number of cases of each rule, also of one that is switched off.
    pub fn cases(&self) -> HashMap<Rule, u64> {
        let cases = |reported: &Reported| {
            let folded: u64 = reported.drafts.iter().map(|(_, cases)| cases - 1).sum();
            (reported.rule, reported.total + folded)
        };
        self.reported.iter().map(cases).collect()
    }

    pub fn settle(self, settings: &Settings) -> FileOutcome {
        let Self {
            sources,
            reported,
            ledger,
            mut outcome,
        } = self;
        let settled = sources
            .first()
            .map_or(Ok(()), |source| source.require_unchanged())
            .and_then(|()| resolve::settle(reported, &sources, settings, &mut outcome));
        if let Err(error) = settled {
            // This ends, since without a source there is nothing left to read.
            return Self::unreadable(&outcome.path, &error, settings).settle(settings);
        }
        outcome.standing = Standing::of(ledger, &outcome, settings);
        outcome
    }

    fn sift(&mut self, settings: &Settings) -> io::Result<()> {
        self.reported
            .iter_mut()
            .filter(|reported| settings.known.concerns(reported.rule))
            .try_for_each(|reported| self.ledger.sift(reported, &self.sources))
    }
}

fn new_context<'a>(settings: &'a Settings, cache: &'a RunCache) -> Context<'a> {
    let capacities = settings.clone();
    Context::new(
        Sink::new(move |rule| capacities.capacity(rule)),
        &settings.options,
        cache,
    )
}

fn examine(
    source: &Source,
    input: &Input,
    settings: &Settings,
    context: &mut Context<'_>,
    outcome: &mut FileOutcome,
) -> Result<(), Stopped> {
    match open::identify(source, input, settings, context)? {
        Identity::Format(format) => {
            outcome.format = Some(format);
            return format.check(source, context);
        }
        Identity::Empty => {}
        Identity::Skipped => (outcome.format, outcome.skipped) = (None, true),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_that_grows_or_shrinks_while_it_is_read_gets_only_that_finding() {
        let text = format!("#VERSION: 2.1\n{}", "## a comment\n".repeat(30_000));
        for length in [text.len() + 1, 20] {
            let file = tempfile::NamedTempFile::new().unwrap();
            fs::write(&file, &text).unwrap();
            let input = Input::with_content(file.path(), Source::open(file.path()));
            file.as_file().set_len(length as u64).unwrap();
            let settings = Settings::default();
            let outcome = Examined::new(input, &settings, &RunCache::default()).settle(&settings);
            let messages: Vec<_> = outcome
                .findings
                .iter()
                .map(|found| &found.message)
                .collect();
            assert_eq!(
                messages,
                ["the file cannot be read: it changed while it was read"]
            );
        }
    }
}
