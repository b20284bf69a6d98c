//! The entries that implicit and explicit channels have in common.

use super::entries::{Broken, Entries, stated_or, value_or};
use super::words::{ANSWERS, MONOTONIES};
use crate::formats::diadem::keys::Key;
use crate::formats::diadem::model::{Channel, Printed, Scale, Stated};
use crate::source::number;

pub const EVERY: &str = "every channel";

pub fn read_channel<'t>(
    entries: &mut Entries<'_, 't>,
    length: Result<Stated<u64>, Broken>,
) -> Result<Channel<'t>, Broken> {
    if entries.block.entry(Key::NAME).is_none() {
        // The values can be checked without a name, so its absence breaks nothing else.
        _ = entries.required(Key::NAME, EVERY, |entries, key| entries.text(key));
    }
    // The free variables are read only for their faults.
    (270..=275).for_each(|key| _ = entries.real(Key(key)));
    (280..=284).for_each(|key| _ = entries.integer(Key(key)));
    let offset = value_or(entries.finite_real(Key::OFFSET), Ok(0.0));
    let factor = stated_or(entries.finite_real(Key::FACTOR), 1.0);
    let text = |key| {
        entries
            .text(key)
            .ok()
            .flatten()
            .map(|text| text.value)
            .unwrap_or_default()
    };
    Ok(Channel {
        name: text(Key::NAME),
        unit: text(Key::UNIT),
        scale: offset
            .ok()
            .zip(factor.ok())
            .map(|(offset, factor)| Scale { offset, factor }),
        minimum: read_extreme(entries, Key::MINIMUM),
        maximum: read_extreme(entries, Key::MAXIMUM),
        has_no_values: entries.word(Key::HAS_NO_VALUES, ANSWERS).ok().flatten(),
        monotony: entries.word(Key::MONOTONY, MONOTONIES).ok().flatten(),
        length: length?,
    })
}

fn read_extreme(entries: &mut Entries<'_, '_>, key: Key) -> Option<Stated<Printed>> {
    let Stated {
        value: number,
        span,
    } = entries.real(key).ok()??;
    let resolution = resolution(span.of(entries.text));
    Some(Stated {
        value: Printed { number, resolution },
        span,
    })
}

/// One unit of the last digit of a printed real.
fn resolution(token: &[u8]) -> f64 {
    let is_sign = |byte: &u8| matches!(byte, b'+' | b'-');
    let unsigned = token
        .get(token.iter().take_while(|byte| is_sign(byte)).count()..)
        .unwrap_or_default();
    let (mantissa, exponent) = unsigned.split_at(
        unsigned
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
            .count(),
    );
    let decimals = mantissa
        .iter()
        .skip_while(|byte| **byte != b'.')
        .skip(1)
        .count();
    let exponent = number::integer(exponent).or_else(|| number::integer(exponent.get(1..)?));
    10_f64.powf(exponent.unwrap_or(0) as f64 - decimals as f64)
}
