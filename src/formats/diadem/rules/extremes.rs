//! A stated minimum or maximum against the values, with room for rounding.

use super::claims::{Values, rounded};
use crate::finding::{Draft, Sink};
use crate::formats::diadem::model::{Printed, Scale, Stated};
use crate::formats::diadem::statistics::Point;
use crate::wording::real;

/// How far an extreme may be off for its size, since some writers compute it in single precision.
const RELATIVE_TOLERANCE: f64 = 1e-6;

/// The minimum or the maximum.
pub struct Extreme {
    name: &'static str,
    superlative: &'static str,
    /// The sign of a step outward from it.
    outward: f64,
}

pub const MINIMUM: Extreme = Extreme {
    name: "minimum",
    superlative: "least",
    outward: -1.0,
};
pub const MAXIMUM: Extreme = Extreme {
    name: "maximum",
    superlative: "greatest",
    outward: 1.0,
};

impl Values<'_> {
    pub fn check_extreme(
        &self,
        extreme: &Extreme,
        stated: Option<Stated<Printed>>,
        point: Point,
        scale: Scale,
        sink: &mut Sink,
    ) {
        let actual = scale.apply(point.value);
        let Some(Stated {
            value: printed,
            span,
        }) = stated.filter(|stated| !self.agrees(stated.value, point, scale))
        else {
            return;
        };
        let is_exceeded = (actual - printed.number) * extreme.outward > 0.0;
        if self.has_reported_gaps() && !is_exceeded {
            return;
        }
        sink.report(crate::formats::diadem::STALE_EXTREME, || {
            let (
                Extreme {
                    name, superlative, ..
                },
                actual_text,
            ) = (extreme, rounded(actual));
            let message = format!(
                "the {name} of {} is given as {}, but its {superlative} value is {actual_text}",
                self.channel,
                real(printed.number)
            );
            let is_one_step_on = self.origin.is_none()
                && self.agrees(
                    printed,
                    Point {
                        value: self.channel.length.value as f64,
                        ..point
                    },
                    scale,
                );
            let help = if is_one_step_on {
                format!(
                    "write {actual_text}: the last value is start + (length - 1) × step, one step \
                     short of this"
                )
            } else {
                format!(
                    "write {actual_text} if the values are right; otherwise check the length, \
                     type and scaling"
                )
            };
            let draft = Draft::new(span, message)
                .related_all(self.label(point, self.scaled(point, scale)))
                .help(help)
                .figure(self.figure(scale, Some((name, printed.number)), Some(point)));
            if self.is_certain && !self.has_reported_gaps() && actual.is_finite() {
                draft.fix(
                    format!("set the {name} to {actual_text}"),
                    span,
                    actual_text,
                )
            } else {
                draft
            }
        });
    }

    fn agrees(&self, printed: Printed, point: Point, scale: Scale) -> bool {
        let (actual, factor) = (scale.apply(point.value), scale.factor.value.abs());
        let error = (actual - printed.number).abs();
        let noise = RELATIVE_TOLERANCE * actual.abs().max(point.value.abs() * factor);
        // A writer may take the extremes before it rounds the values to whole steps.
        let is_quantised = factor != 1.0
            && self
                .origin
                .is_some_and(|(_, stored)| stored.holds_integers() && stored.mask.is_none());
        let step = if is_quantised { factor } else { 0.0 };
        error <= noise + step || error < printed.resolution * (1.0 - RELATIVE_TOLERANCE)
    }
}
