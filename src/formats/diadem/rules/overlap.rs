//! Channels that read the same bytes or fields, without bit masks to share them out.

use crate::finding::{Draft, Sink};
use crate::formats::diadem::DataFile;
use crate::formats::diadem::run::{Placed, Run};
use crate::source::Span;

/// Reports overlaps, and tells for each channel whether it takes part in one.
///
/// Two sweeps stand in for comparing all pairs. The first puts together the channels in one
/// column of a block; the second, neighbours in the file whatever their strides.
pub fn check_overlaps(
    file: &DataFile,
    channels: &[Placed<'_>],
    extent: u64,
    sink: &mut Sink,
) -> Vec<bool> {
    let column = |placed: &Placed<'_>| {
        placed
            .stored
            .column()
            .map_or(1, |column| column.number.value)
    };
    let is_candidate = |placed: &Placed<'_>| {
        placed.stored.effective_mask().is_none() && placed.run.end() <= extent
    };
    let candidates: Vec<_> = (0..channels.len())
        .filter(|&index| is_candidate(&channels[index]))
        .collect();
    let mut pairs = sweep(channels, candidates.clone(), |placed| {
        (
            column(placed),
            placed.run.step,
            placed.run.start % placed.run.step,
        )
    });
    pairs.extend(sweep(channels, candidates, column));
    pairs.sort_unstable();

    let mut overlapping = vec![false; channels.len()];
    for (later, earlier, shared) in pairs {
        // One length that is too great runs into many channels, and is still one fault.
        if !overlapping[later] && !overlapping[earlier] {
            sink.report(crate::formats::diadem::OVERLAPPING_CHANNELS, || {
                describe(file, &channels[earlier], &channels[later], shared)
            });
        }
        (overlapping[later], overlapping[earlier]) = (true, true);
    }
    overlapping
}

/// The overlaps within each lane, as the later channel, the earlier one, and a place in both.
fn sweep<L: Ord>(
    channels: &[Placed<'_>],
    mut order: Vec<usize>,
    lane: impl Fn(&Placed<'_>) -> L,
) -> Vec<(usize, usize, u64)> {
    order.sort_by_key(|&index| (lane(&channels[index]), channels[index].run.start));
    let mut pairs = Vec::new();
    for members in order.chunk_by(|&a, &b| lane(&channels[a]) == lane(&channels[b])) {
        let mut furthest = members[0];
        for (&previous, &current) in members.iter().zip(&members[1..]) {
            let run = channels[current].run;
            let overlap = |other: usize| {
                Some((
                    current.max(other),
                    current.min(other),
                    shared_place(channels[other].run, run)?,
                ))
            };
            pairs.extend(overlap(previous).or_else(|| overlap(furthest)));
            if run.end() > channels[furthest].run.end() {
                furthest = current;
            }
        }
    }
    pairs
}

fn shared_place(a: Run, b: Run) -> Option<u64> {
    /// Runs of unlike steps may pass each other many times before they meet.
    const MOST_TRIES: usize = 256;
    let (sparse, dense) = if a.step > b.step { (a, b) } else { (b, a) };
    let tries = if a.step == b.step { 2 } else { MOST_TRIES };
    let mut places = sparse
        .touching(dense.start..dense.end())
        .take(tries)
        .map(|index| sparse.position(index));
    places.find_map(|place| {
        let index = dense
            .touching(place..place.saturating_add(sparse.width))
            .next()?;
        Some(place.max(dense.position(index)))
    })
}

fn describe(file: &DataFile, earlier: &Placed<'_>, later: &Placed<'_>, shared: u64) -> Draft {
    let position = |placed: &Placed<'_>| {
        placed
            .stored
            .column()
            .map_or(placed.stored.first.span, |column| column.number.span)
    };
    let number = |placed: &Placed<'_>| placed.run.touching(shared..shared + 1).start + 1;
    let (channel, other) = (&later.stored.channel, &earlier.stored.channel);
    let message = format!(
        "{channel} overlaps {other} in {}: its value {} is read from the same place as value {} of the other",
        file.name,
        number(later),
        number(earlier)
    );
    let bytes = file.source().is_binary().then(|| {
        (
            file.cite(Span::new(shared, shared + later.run.width)),
            "both channels read this".into(),
        )
    });
    Draft::new(position(later), message)
        .related(position(earlier), format!("{other} starts here"))
        .related_all(bytes)
        .help("correct the position or length of one of them; until then neither is compared with its data")
}
