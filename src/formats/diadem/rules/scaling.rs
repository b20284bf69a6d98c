//! Factors and bit masks that cannot be meant.

use crate::finding::{Draft, Sink};
use crate::formats::diadem::model::{Channel, Scale, Stored};
use crate::wording::real;

pub fn check_factor(channel: &Channel<'_>, sink: &mut Sink) {
    if let Some(Scale { offset, factor }) = zero_scale(channel) {
        sink.report(crate::formats::diadem::ZERO_FACTOR, || {
            let message = format!(
                "the factor of {channel} is 0, so every value becomes {}",
                real(offset)
            );
            Draft::new(factor.span, message).help(
                "write 1 to leave the values as they are; a small factor may have been printed \
                 with too few decimals",
            )
        });
    }
}

/// An implicit channel may be constant on purpose, which it shows by one value or equal extremes.
pub fn check_step(channel: &Channel<'_>, sink: &mut Sink) {
    let extremes = channel.minimum.zip(channel.maximum);
    if channel.length.value == 1
        || extremes.is_some_and(|(least, greatest)| least.value.number == greatest.value.number)
    {
        return;
    }
    if let Some(Scale { offset, factor }) = zero_scale(channel) {
        sink.report(crate::formats::diadem::ZERO_FACTOR, || {
            let message = format!(
                "the step of {channel} is 0, so every value is {}",
                real(offset)
            );
            Draft::new(factor.span, message)
                .help("write the distance between two values, with enough decimals")
        });
    }
}

pub fn check_mask(stored: &Stored<'_>, sink: &mut Sink) {
    if let Some(mask) = stored.mask.filter(|_| !stored.holds_integers()) {
        sink.report(crate::formats::diadem::MASK_ON_REAL, || {
            Draft::new(
                mask.span,
                format!(
                    "{} has a bit mask, but its values are reals",
                    stored.channel
                ),
            )
            .related(stored.coding.span, "not an integer type")
            .help("remove key 215, or correct the data type")
        });
    }
}

fn zero_scale(channel: &Channel<'_>) -> Option<Scale> {
    channel.scale.filter(|scale| scale.factor.value == 0.0)
}
