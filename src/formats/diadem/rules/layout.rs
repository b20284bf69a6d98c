//! Whether the channels of a data file can lie in it as the header says.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::finding::{Draft, Sink};
use crate::formats::diadem::DataFile;
use crate::formats::diadem::model::Stored;
use crate::formats::diadem::run::Placed;
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::{count, quote};

/// The channels that can be read, each with its place. A binary file holds all their values.
pub fn place_channels<'h>(
    file: &DataFile,
    channels: &[&'h Stored<'h>],
    sink: &mut Sink,
) -> Vec<Placed<'h>> {
    let mut channels: Vec<_> = channels
        .iter()
        .copied()
        .filter(|stored| has_distinct_separator(stored, sink))
        .collect();
    let block_length = agreed_block_length(file, &channels, sink);
    let columns = Columns::of(&channels);
    channels.retain(|stored| !stored.is_block || Some(stored.channel.length.value) == block_length);

    // The stride depends on the width alone, and the first width that gives none speaks for the file.
    let mut strides = BTreeMap::new();
    let mut placed = Vec::new();
    for stored in channels {
        let has_failed = strides.values().any(Option::is_none);
        let derive = || {
            (!has_failed)
                .then(|| derive_stride(file, stored, &columns, sink))
                .flatten()
        };
        let stride = stored
            .stride
            .or_else(|| *strides.entry(stored.width()).or_insert_with(derive));
        placed.extend(stride.map(|stride| Placed::new(stored, stride)));
    }
    if file.source().is_binary() {
        let size = file.source().len();
        // A size that gives no stride has been reported already.
        if strides.values().all(Option::is_some) {
            report_short_file(file, &placed, size, size, sink);
        }
        placed.retain(|placed| placed.run.end() <= size);
    }
    placed
}

/// Reports, once, the channels that reach past a file's `extent` in bytes or lines. `end` is the
/// offset at which its content ends.
pub fn report_short_file(
    file: &DataFile,
    channels: &[Placed<'_>],
    extent: u64,
    end: u64,
    sink: &mut Sink,
) {
    let mut short = channels.iter().filter(|placed| placed.run.end() > extent);
    let Some(Placed { stored, run }) = short.next() else {
        return;
    };
    sink.report(syntax::COUNT_MISMATCH, || {
        let unit = if file.source().is_binary() {
            "byte"
        } else {
            "line"
        };
        let mut message = format!(
            "{} has {}, but {} holds only {} of them",
            stored.channel,
            count(run.length, "value"),
            file.name,
            run.held_by(extent),
        );
        match short.count() {
            0 => {}
            others => {
                message += &format!(
                    ", and is too short for {} as well",
                    count(others, "other channel")
                )
            }
        }
        let need = format!(
            "the last value would end at {unit} {}, and the file has {}",
            run.end(),
            count(extent, unit)
        );
        cut_off(
            file,
            end,
            Draft::new(stored.channel.length.span, message)
                .label(need)
                .amount(
                    channels
                        .iter()
                        .map(|placed| u128::from(placed.run.length - placed.run.held_by(extent)))
                        .sum::<u128>(),
                ),
        )
    });
}

fn cut_off(file: &DataFile, end: u64, draft: Draft) -> Draft {
    let last_byte = (end > 0).then(|| {
        (
            file.cite(Span::new(end - 1, end)),
            "the data end here".into(),
        )
    });
    draft.related_all(last_byte).help(
        "if the data file was cut off, copy it again; otherwise correct the channel's length, \
         position or type",
    )
}

fn has_distinct_separator(stored: &Stored<'_>, sink: &mut Sink) -> bool {
    let (Some(notation), Some(column)) = (stored.notation(), stored.column()) else {
        return true;
    };
    let (separator, decimal_sign) = (column.separator, notation.decimal_sign);
    if separator.value != decimal_sign.value {
        return true;
    }
    sink.report_once(
        crate::formats::diadem::AMBIGUOUS_SEPARATOR,
        "channel",
        || {
            let message = format!(
                "{} has {} as both its separator and its decimal sign",
                stored.channel,
                quote([separator.value])
            );
            let stated = Some(decimal_sign.span).filter(|span| span.end > 0);
            Draft::new(separator.span, message)
            .related_all(stated.map(|span| (span, "the decimal sign".into())))
            .help(
                "correct key 230 or 231; if the file does use one sign for both, export it again \
                 with `;` between the values",
            )
        },
    );
    false
}

/// The length that the block channels of a file agree on, or that most do. The others are reported.
fn agreed_block_length(file: &DataFile, channels: &[&Stored<'_>], sink: &mut Sink) -> Option<u64> {
    let blocks: Vec<_> = channels.iter().filter(|stored| stored.is_block).collect();
    let mut votes = BTreeMap::new();
    for stored in &blocks {
        *votes.entry(stored.channel.length.value).or_insert(0_usize) += 1;
    }
    let row: u64 = blocks.iter().map(|stored| stored.width()).sum();
    let fills_file = |length: u64| {
        file.source().is_binary() && length.checked_mul(row) == Some(file.source().len())
    };
    let support = |length: u64| (votes.get(&length).copied().unwrap_or(0), fills_file(length));
    let model = &blocks
        .iter()
        .min_by_key(|stored| Reverse(support(stored.channel.length.value)))?
        .channel;
    let length = model.length.value;
    for stored in blocks
        .iter()
        .filter(|stored| stored.channel.length.value != length)
    {
        let channel = &stored.channel;
        sink.report(crate::formats::diadem::UNEQUAL_LENGTHS, || {
            let message = format!(
                "{channel} has {}, but {model} in the same block file has {length}",
                count(channel.length.value, "value")
            );
            Draft::new(channel.length.span, message)
                .related(model.length.span, count(length, "value"))
                .help(format!(
                    "each row of {} holds one value of every channel, so give them all the same \
                     length",
                    file.name
                ))
        });
    }
    let (votes, fills_file) = support(length);
    (2 * votes > blocks.len() || fills_file).then_some(length)
}

/// The block channels without a stride, by the width of their values.
struct Columns<'h>(BTreeMap<u64, (FxHashSet<u64>, &'h Stored<'h>)>);

impl<'h> Columns<'h> {
    fn of(channels: &[&'h Stored<'h>]) -> Self {
        let mut by_width = BTreeMap::new();
        for &stored in channels.iter().filter(|stored| stored.stride.is_none()) {
            let (positions, last) = by_width
                .entry(stored.width())
                .or_insert((FxHashSet::default(), stored));
            positions.insert(stored.first.value);
            if stored.first.value > last.first.value {
                *last = stored;
            }
        }
        Self(by_width)
    }
}

/// The stride as readers derive it: the file's size over the bytes of one channel.
fn derive_stride(
    file: &DataFile,
    stored: &Stored<'_>,
    columns: &Columns<'_>,
    sink: &mut Sink,
) -> Option<u64> {
    const HELP: &str = "give the stride in key 222 if the file has a preamble or spare bytes; \
                        otherwise correct the length, position or type";
    let (size, width, length) = (file.source().len(), stored.width(), stored.channel.length);
    let (positions, last) = columns.0.get(&width)?;
    let channel_size = length.value.saturating_mul(width);
    let (stride, spare) = (size / channel_size, size % channel_size);
    let (bytes, values) = (
        count(size, "byte"),
        format!(
            "{} of {}",
            count(length.value, "value"),
            count(width, "byte")
        ),
    );
    if stride < positions.len() as u64 {
        sink.report(syntax::COUNT_MISMATCH, || {
            let needed = channel_size.saturating_mul(positions.len() as u64);
            let message = format!(
                "{} has {bytes}, but needs {needed} for {} with {values}",
                file.name,
                count(positions.len(), "channel")
            );
            cut_off(
                file,
                size,
                Draft::new(length.span, message).amount(needed.saturating_sub(size)),
            )
        });
    } else if spare > 0 {
        sink.report(crate::formats::diadem::UNDERIVABLE_STRIDE, || {
            let message = format!(
                "the stride of {} cannot be derived: the {bytes} of {} are no multiple of {values}",
                stored.channel, file.name
            );
            Draft::new(length.span, message)
                .label(format!("{} left over", count(spare, "byte")))
                .help(HELP)
        });
    } else if last.first.value > stride {
        sink.report(crate::formats::diadem::UNDERIVABLE_STRIDE, || {
            let message = format!(
                "{} starts at record {}, but the {bytes} of {} give rows of only {}",
                last.channel,
                last.first.value,
                file.name,
                count(stride, "record")
            );
            Draft::new(last.first.span, message)
                .related(last.channel.length.span, values)
                .help(HELP)
        });
    } else {
        return Some(stride);
    }
    None
}
