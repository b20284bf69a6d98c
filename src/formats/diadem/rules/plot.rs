//! The picture of a channel whose values contradict its header.

use crate::finding::{Figure, Plot, Sample};
use crate::formats::diadem::model::{Channel, Scale};
use crate::formats::diadem::statistics::{Point, Statistics};
use crate::wording::shorten;

pub fn plot(
    channel: &Channel<'_>,
    statistics: &Statistics,
    scale: Scale,
    stated: Option<(&str, f64)>,
    offender: Option<Point>,
) -> Figure {
    let sample = |point: Point| Sample {
        number: point.index + 1,
        value: scale.apply(point.value),
    };
    // The first rise and fall may be too small to be any section's extreme.
    let landmarks = statistics.summary.into_iter().flat_map(|summary| {
        [
            Some([summary.first, summary.last]),
            summary.rise,
            summary.fall,
        ]
    });
    let points = statistics
        .outline
        .iter()
        .copied()
        .chain(landmarks.flatten())
        .flatten();
    let mut samples: Vec<_> = points
        .map(sample)
        .filter(|sample| sample.value.is_finite())
        .collect();
    samples.sort_by_key(|sample| sample.number);
    samples.dedup_by_key(|sample| sample.number);
    Figure::Plot(Plot {
        title: match channel.unit {
            [] => shorten(channel.name),
            unit => format!("{} ({})", shorten(channel.name), shorten(unit)),
        },
        samples,
        stated: stated
            .filter(|(_, value)| value.is_finite())
            .map(|(name, value)| (name.into(), value)),
        offender: offender
            .map(sample)
            .filter(|sample| sample.value.is_finite()),
    })
}
