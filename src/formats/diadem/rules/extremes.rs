//! A stated minimum or maximum against the values, with room for rounding.

use super::claims::{Values, rounded};
use crate::finding::{Draft, Sink};
use crate::formats::diadem::model::{Channel, Printed, Scale, Stated, Stored};
use crate::formats::diadem::statistics::{Point, Statistics};
use crate::wording::real;

/// How far an extreme may be off for its size, since some writers compute it in single precision.
const RELATIVE_TOLERANCE: f64 = 1e-6;

/// The minimum or maximum that a header states, and the one that the values have.
#[derive(Clone, Copy)]
pub struct Extreme {
    pub stated: Stated<Printed>,
    point: Point,
    is_maximum: bool,
    scale: Scale,
    /// A writer may take the extremes before it rounds the values to whole steps.
    is_quantised: bool,
}

/// The minimum and the maximum, where they can be compared. An implicit channel is not `stored`.
pub fn extremes(
    channel: &Channel<'_>,
    stored: Option<&Stored<'_>>,
    statistics: &Statistics,
) -> [Option<Extreme>; 2] {
    [(false, channel.minimum), (true, channel.maximum)].map(|(is_maximum, stated)| {
        let scale = channel.scale.filter(|scale| scale.factor.value != 0.0)?;
        let (summary, factor) = (statistics.summary?, scale.factor.value);
        Some(Extreme {
            stated: stated?,
            point: if is_maximum == (factor > 0.0) {
                summary.greatest
            } else {
                summary.least
            },
            is_maximum,
            scale,
            is_quantised: factor.abs() != 1.0
                && stored.is_some_and(|stored| stored.holds_integers() && stored.mask.is_none()),
        })
    })
}

impl Extreme {
    pub fn name(self) -> &'static str {
        if self.is_maximum {
            "maximum"
        } else {
            "minimum"
        }
    }

    pub fn actual(self) -> f64 {
        self.scale.apply(self.point.value)
    }

    pub fn holds(self) -> bool {
        self.admits(self.point.value)
    }

    /// Whether it holds, and so bears out how the values were read. A stored 0 does not: it is 0
    /// in every type and byte order, and under every factor.
    pub fn confirms_reading(self) -> bool {
        self.holds() && !self.admits(0.0)
    }

    /// Whether the stated number may have been printed for this stored value.
    fn admits(self, stored: f64) -> bool {
        let (actual, factor) = (self.scale.apply(stored), self.scale.factor.value.abs());
        let Printed { number, resolution } = self.stated.value;
        let error = (actual - number).abs();
        let noise = RELATIVE_TOLERANCE * actual.abs().max(stored.abs() * factor);
        let step = if self.is_quantised { factor } else { 0.0 };
        error <= noise + step || error < resolution * (1.0 - RELATIVE_TOLERANCE)
    }

    /// How far the values go beyond the stated number; negative if they do not reach it.
    fn excess(self) -> f64 {
        let above = self.actual() - self.stated.value.number;
        if self.is_maximum { above } else { -above }
    }

    /// Whether the stated number is merely behind the values. One that no value reaches is the
    /// only record of a lost value, and a value far outside is rather damage or a NoValue.
    fn is_outgrown(self, opposite: Self) -> bool {
        let range = (self.stated.value.number - opposite.stated.value.number).abs();
        (0.0..range / 2.0).contains(&self.excess()) && self.is_scale_confirmed_by(opposite)
    }

    /// Whether the opposite extreme is right to its last digit, and would not be under the offset
    /// or the factor that makes this one right.
    fn is_scale_confirmed_by(self, opposite: Self) -> bool {
        let Printed { number, resolution } = opposite.stated.value;
        let is_right_after = |shift: f64| {
            (opposite.actual() + shift - number).abs()
                <= resolution / 2.0 + RELATIVE_TOLERANCE * number.abs()
        };
        let by_offset = self.stated.value.number - self.actual();
        let by_factor = by_offset * opposite.point.value / self.point.value;
        is_right_after(0.0) && !is_right_after(by_offset) && !is_right_after(by_factor)
    }
}

impl Values<'_> {
    pub fn check_extreme(&self, extreme: Extreme, opposite: Option<Extreme>, sink: &mut Sink) {
        if extreme.holds() || self.has_reported_gaps() && extreme.excess() < 0.0 {
            return;
        }
        sink.report(crate::formats::diadem::STALE_EXTREME, || {
            let Extreme {
                stated,
                point,
                scale,
                ..
            } = extreme;
            let (name, actual) = (extreme.name(), rounded(extreme.actual()));
            let superlative = if extreme.is_maximum {
                "greatest"
            } else {
                "least"
            };
            let message = format!(
                "the {name} of {} is given as {}, but its {superlative} value is {actual}",
                self.channel,
                real(stated.value.number)
            );
            let length = self.channel.length.value;
            let is_one_step_on =
                self.origin.is_none() && point.index + 1 == length && extreme.admits(length as f64);
            let help = match self.origin {
                _ if is_one_step_on => format!(
                    "write {actual}: the last value is start + (length - 1) × step, one step \
                     short of this"
                ),
                None => format!("write {actual} if the length, start and step are right"),
                Some(_) => format!(
                    "write {actual} if the values are right; otherwise check the length, \
                     type and scaling"
                ),
            };
            let draft = Draft::new(stated.span, message)
                .related_all(self.label(point, self.scaled(point, scale)))
                .help(help)
                .figure(self.figure(scale, Some((name, stated.value.number)), Some(point)));
            let is_merely_stale = match self.origin {
                None => is_one_step_on && opposite.is_none_or(Extreme::holds),
                Some(_) => opposite.is_some_and(|opposite| extreme.is_outgrown(opposite)),
            };
            if self.is_certain && is_merely_stale {
                draft.fix(format!("set the {name} to {actual}"), stated.span, actual)
            } else {
                draft
            }
        });
    }
}
