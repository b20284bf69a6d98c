//! A binary file whose values have the stated extremes only in the other byte order.

use std::io;
use std::iter::zip;

use super::claims::rounded;
use super::extremes::{Extreme, extremes};
use crate::finding::{Draft, Sink};
use crate::formats::diadem::model::{ByteOrder, Stored};
use crate::formats::diadem::run::Placed;
use crate::formats::diadem::statistics::Statistics;
use crate::formats::diadem::{DataFile, WRONG_BYTE_ORDER};
use crate::source::Span;
use crate::wording::real;

/// The statistics of each channel that can be decoded.
type Scan = Vec<Option<Statistics>>;

/// Reports a wrong byte order, and gives the statistics in the right one. `scan_reversed` reads
/// the file again, which only a file with a false extreme needs.
pub fn check_byte_order(
    file: &DataFile,
    channels: &[Placed<'_>],
    as_stated: Scan,
    scan_reversed: impl FnOnce() -> io::Result<Scan>,
    sink: &mut Sink,
) -> io::Result<Scan> {
    let stated_fits: Vec<_> = fits(channels, &as_stated).collect();
    if !stated_fits.contains(&Fit::Contradicted) {
        return Ok(as_stated);
    }
    let reversed = scan_reversed()?;
    let both: Vec<_> = zip(stated_fits, fits(channels, &reversed)).collect();
    let needs_reversing = |fit: &(Fit, Fit)| *fit == (Fit::Contradicted, Fit::Confirmed);
    let Some(first) = both.iter().position(needs_reversing) else {
        return Ok(as_stated);
    };
    let is_mixed = both.contains(&(Fit::Confirmed, Fit::Contradicted));
    sink.report_once(WRONG_BYTE_ORDER, "data file", || {
        describe(
            file,
            channels[first].stored,
            as_stated[first].as_ref(),
            is_mixed,
        )
    });
    let chosen = zip(both, zip(as_stated, reversed)).map(|(fit, (as_stated, reversed))| {
        if is_mixed && !needs_reversing(&fit) {
            as_stated
        } else {
            reversed
        }
    });
    Ok(chosen.collect())
}

/// What the stated extremes of a channel say of one way to read it.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Confirmed,
    Contradicted,
    Open,
}

fn fits(channels: &[Placed<'_>], scan: &Scan) -> impl Iterator<Item = Fit> {
    zip(channels, scan).map(|(Placed { stored, .. }, statistics)| {
        let Some(statistics) = statistics.as_ref().filter(|_| stored.width() > 1) else {
            return Fit::Open;
        };
        let mut stated = comparable(stored, statistics);
        let has_only_nan = statistics.summary.is_none() && statistics.non_finite.count > 0;
        if has_only_nan || !stated.clone().all(Extreme::holds) {
            Fit::Contradicted
        } else if stated.any(Extreme::confirms_reading) {
            Fit::Confirmed
        } else {
            Fit::Open
        }
    })
}

fn comparable(
    stored: &Stored<'_>,
    statistics: &Statistics,
) -> impl Iterator<Item = Extreme> + Clone + use<> {
    extremes(&stored.channel, Some(stored), statistics)
        .into_iter()
        .flatten()
}

fn describe(
    file: &DataFile,
    stored: &Stored<'_>,
    as_stated: Option<&Statistics>,
    is_mixed: bool,
) -> Draft {
    let (channel, order) = (&stored.channel, stored.byte_order());
    let (declared, actual, word) = match order.map(|order| order.value) {
        Some(ByteOrder::Big) => ("big-endian", "little-endian", "High -> Low"),
        _ => ("little-endian", "big-endian", "Low -> High"),
    };
    let key = order
        .map(|order| order.span)
        .filter(|span| *span != Span::default());
    let source = if key.is_some() {
        "key 112 says"
    } else {
        "a header without key 112 means"
    };
    let message = format!(
        "{channel} has its stated extremes only if {} is read as {actual}, but {source} {declared}",
        file.name
    );
    let false_extremes = as_stated
        .into_iter()
        .flat_map(|statistics| comparable(stored, statistics))
        .filter(|extreme| !extreme.holds());
    let labels = false_extremes.map(|extreme| {
        let label = format!(
            "read as {declared}, the {} is {}, not {}",
            extreme.name(),
            rounded(extreme.actual()),
            real(extreme.stated.value.number)
        );
        (extreme.stated.span, label)
    });
    let help = if is_mixed {
        format!("other channels of the file are {declared}; write all in one byte order")
    } else {
        format!("write `112,{word}` in the global block; it applies to every data file")
    };
    Draft::new(key.unwrap_or(stored.coding.span), message)
        .related_all(labels)
        .help(help)
}
