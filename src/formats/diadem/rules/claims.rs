//! What a header says about a channel's values, against the values.

use std::iter::zip;

use super::extremes::extremes;
use crate::finding::{Draft, Figure, Sink};
use crate::formats::diadem::DataFile;
use crate::formats::diadem::model::{Channel, Monotony, Scale, Stored};
use crate::formats::diadem::run::Placed;
use crate::formats::diadem::statistics::{Point, Statistics, Summary};
use crate::rules::data;
use crate::source::Span;
use crate::wording::{count, real, significant};

/// `is_length_doubted` tells whether another channel is one value longer.
pub fn check_implicit(
    channel: &Channel<'_>,
    is_length_doubted: bool,
    figures: bool,
    sink: &mut Sink,
) {
    // An implicit channel is its own index, scaled; three values show all that it does.
    let last = channel.length.value - 1;
    let mut statistics = Statistics::new(None, Some(1));
    for index in [0, last.min(1), last] {
        statistics.add(Point::new(index, index as f64, 0..0));
    }
    let values = Values {
        channel,
        statistics: &statistics,
        origin: None,
        is_certain: !is_length_doubted,
        figures,
    };
    values.check_no_value_flag(sink);
    values.check_extremes_and_monotony(sink);
}

/// Checks the channels of a file that were read whole. `sink` holds this file's findings alone.
pub fn check_values(
    file: &DataFile,
    channels: &[Placed<'_>],
    statistics: &[Option<Statistics>],
    figures: bool,
    sink: &mut Sink,
) {
    let check = |is_certain, sink: &mut Sink| {
        for (placed, statistics) in zip(channels, statistics) {
            // Without a NoValue that can be read, no value is known to be a proper one.
            let (Some(statistics), Some(_)) = (statistics, placed.stored.no_value) else {
                continue;
            };
            let values = Values {
                channel: &placed.stored.channel,
                statistics,
                origin: Some((file, placed.stored)),
                is_certain,
                figures,
            };
            values.check_finite(sink);
            values.check_no_value_flag(sink);
            values.check_extremes_and_monotony(sink);
        }
    };
    let has_one_false_claim = || {
        let mut counter = Sink::new(|_| 0);
        check(false, &mut counter);
        counter.finish().iter().map(|rule| rule.total).sum::<u64>() == 1
    };
    // An edited line of text, spare bytes or a second finding point to the data, not the header.
    let end = channels.iter().map(|placed| placed.run.end()).max();
    let is_certain = file.source().is_binary()
        && end == Some(file.source().len())
        && sink.is_empty()
        && has_one_false_claim();
    check(is_certain, sink);
}

/// A channel with what is known of its values.
pub struct Values<'a> {
    pub channel: &'a Channel<'a>,
    statistics: &'a Statistics,
    /// `None` for an implicit channel.
    pub origin: Option<(&'a DataFile, &'a Stored<'a>)>,
    /// Whether nothing outside the channel hints that its values or their layout are wrong.
    pub is_certain: bool,
    figures: bool,
}

impl Values<'_> {
    fn check_finite(&self, sink: &mut Sink) {
        let tally = self.statistics.non_finite;
        let (Some(point), Some((file, _))) = (tally.first, self.origin) else {
            return;
        };
        sink.report_cases(data::NON_FINITE_VALUE, "value", tally.count, || {
            let what = if point.value.is_nan() {
                "NaN"
            } else {
                "infinite"
            };
            let message = format!("value {} of {} is {what}", point.index + 1, self.channel);
            Draft::new(file.cite(Span::new(point.start, point.end)), message).help(
                "write the NoValue for a value that was not measured; if there are many, check \
                 the data type and byte order",
            )
        });
    }

    fn check_no_value_flag(&self, sink: &mut Sink) {
        let (channel, tally) = (self.channel, self.statistics.no_values);
        let Some(flag) = channel
            .has_no_values
            .filter(|flag| flag.value != (tally.count > 0))
        else {
            return;
        };
        // The gaps may have been written as NaN, which has its own finding.
        if flag.value && self.statistics.non_finite.count > 0 {
            return;
        }
        sink.report(crate::formats::diadem::FALSE_NOVALUE_FLAG, || {
            match tally.first {
                Some(point) => Draft::new(
                    flag.span,
                    format!(
                        "{channel} is said to have no NoValues, but has {}",
                        tally.count
                    ),
                )
                .related_all(self.label(point, "the NoValue".into()))
                .help("write `252,Yes`, or readers take the NoValue for a measurement"),
                None => {
                    let no_value = self.origin.and_then(|(_, stored)| stored.no_value);
                    let lack = no_value.map_or("it is implicit".into(), |value| {
                        format!(
                            "none of its {} is {}",
                            count(channel.length.value, "value"),
                            real(value)
                        )
                    });
                    Draft::new(
                        flag.span,
                        format!("{channel} is said to have NoValues, but {lack}"),
                    )
                    .help("write `252,No`; if another number marks the gaps, give it in key 254")
                }
            }
        });
    }

    fn check_extremes_and_monotony(&self, sink: &mut Sink) {
        let scale = self.channel.scale.filter(|scale| scale.factor.value != 0.0);
        let (Some(mut summary), Some(scale)) = (self.statistics.summary, scale) else {
            return;
        };
        if scale.factor.value < 0.0 {
            std::mem::swap(&mut summary.rise, &mut summary.fall);
        }
        // The day from which DIAdem counts seconds is not certain enough to compare them with dates.
        if !self.holds_dates() {
            let stored = self.origin.map(|(_, stored)| stored);
            let [minimum, maximum] = extremes(self.channel, stored, self.statistics);
            for (extreme, opposite) in [(minimum, maximum), (maximum, minimum)] {
                if let Some(extreme) = extreme {
                    self.check_extreme(extreme, opposite, sink);
                }
            }
        }
        self.check_monotony(&summary, scale, sink);
    }

    fn check_monotony(&self, summary: &Summary, scale: Scale, sink: &mut Sink) {
        let Some(stated) = self.channel.monotony else {
            return;
        };
        let actual = match (summary.rise, summary.fall) {
            (None, None) => return,
            (Some(_), None) => "increasing",
            (None, Some(_)) => "decreasing",
            (Some(_), Some(_)) => "not monotone",
        };
        let (claim, verb, step) = match (stated.value, summary.rise, summary.fall) {
            (Monotony::Increasing, _, fall @ Some(_)) => ("increasing", "falls", fall),
            (Monotony::Decreasing, rise @ Some(_), _) => ("decreasing", "rises", rise),
            (Monotony::NotMonotone, _, None) if !self.has_reported_gaps() => {
                ("not monotone", "never falls", None)
            }
            (Monotony::NotMonotone, None, _) if !self.has_reported_gaps() => {
                ("not monotone", "never rises", None)
            }
            _ => return,
        };
        sink.report(crate::formats::diadem::FALSE_MONOTONY, || {
            let place = step.map_or(String::new(), |[before, after]| {
                let values = if self.holds_dates() {
                    String::new()
                } else {
                    format!(
                        " from {} to {}",
                        rounded(scale.apply(before.value)),
                        rounded(scale.apply(after.value))
                    )
                };
                format!("{values} at value {}", after.index + 1)
            });
            let limit = step.map(|[before, _]| ("the value before", scale.apply(before.value)));
            let labels = step
                .into_iter()
                .flatten()
                .filter_map(|point| self.label(point, self.scaled(point, scale)));
            Draft::new(
                stated.span,
                format!(
                    "{} is said to be {claim}, but it {verb}{place}",
                    self.channel
                ),
            )
            .related_all(labels)
            .help(format!("write `253,{actual}` if the values are right"))
            .figure(self.figure(scale, limit, step.map(|[_, after]| after)))
        });
    }

    /// Whether a value that has its own finding may have replaced the one that a claim rests on.
    pub fn has_reported_gaps(&self) -> bool {
        let denies_no_values = self.channel.has_no_values.is_some_and(|flag| !flag.value);
        self.statistics.non_finite.count > 0
            || denies_no_values && self.statistics.no_values.count > 0
    }

    fn holds_dates(&self) -> bool {
        self.origin
            .and_then(|(_, stored)| stored.notation())
            .is_some_and(|notation| notation.time.is_some())
    }

    pub fn scaled(&self, point: Point, scale: Scale) -> String {
        let value = scale.apply(point.value);
        match value == point.value {
            _ if self.holds_dates() => "this date".into(),
            true => rounded(value),
            false => format!("{}, stored as {}", rounded(value), rounded(point.value)),
        }
    }

    /// Labels a value in the data file.
    pub fn label(&self, point: Point, what: String) -> Option<(Span, String)> {
        let (file, _) = self.origin?;
        Some((
            file.cite(Span::new(point.start, point.end)),
            format!("value {} is {what}", point.index + 1),
        ))
    }

    pub fn figure(
        &self,
        scale: Scale,
        stated: Option<(&str, f64)>,
        offender: Option<Point>,
    ) -> Option<Figure> {
        self.figures
            .then(|| super::plot::plot(self.channel, self.statistics, scale, stated, offender))
    }
}

/// A value to 15 digits, as DIAdem prints it, which hides the noise of scaling.
pub fn rounded(value: f64) -> String {
    real(significant(value, 15))
}
