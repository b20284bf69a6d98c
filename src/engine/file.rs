//! The check of one file, from its path to its outcome.

use std::io;

use super::{FileOutcome, Input, Settings, open, resolve};
use crate::finding::{Sink, Stopped};
use crate::formats::{Context, RunCache};
use crate::source::Source;

pub fn check(mut input: Input, settings: &Settings, cache: &RunCache) -> FileOutcome {
    let new_context = || {
        let capacities = settings.clone();
        Context::new(
            Sink::new(move |rule| capacities.capacity(rule)),
            &settings.options,
            cache,
        )
    };
    let mut context = new_context();
    let mut outcome = FileOutcome {
        path: input.path.clone(),
        format: settings.format,
        ..FileOutcome::default()
    };
    let source = open::open(&mut input, settings.format, &mut context).ok();
    outcome.stopped = source
        .as_ref()
        .is_none_or(|source| examine(source, &input, &mut context, &mut outcome).is_err());

    let settled = if source.as_ref().is_some_and(Source::has_changed) {
        Err(io::Error::other("it changed while it was read"))
    } else {
        resolve::settle(context, source.as_ref(), settings, &mut outcome)
    };
    if let Err(error) = settled {
        // What was found in a file that cannot be read again may be false, so only that is said.
        let mut context = new_context();
        context.unreadable(&error);
        outcome = FileOutcome {
            path: outcome.path,
            format: outcome.format,
            stopped: true,
            ..FileOutcome::default()
        };
        outcome.internal_error = resolve::settle(context, None, settings, &mut outcome)
            .err()
            .map(|error| error.to_string());
    }
    outcome
}

fn examine(
    source: &Source,
    input: &Input,
    context: &mut Context<'_>,
    outcome: &mut FileOutcome,
) -> Result<(), Stopped> {
    outcome.format = open::identify(source, input, outcome.format, context)?;
    outcome.skipped = outcome.format.is_none();
    outcome
        .format
        .map_or(Ok(()), |format| format.check(source, context))
}
