//! The binary number types.

use std::ops::RangeInclusive;

/// `TWOC16` is read as `Int16`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryType {
    Int16,
    Int32,
    Word8,
    Word16,
    Word32,
    /// Twelve bits in two bytes. Where they lie is not documented, so values are not read.
    Twoc12,
    Real32,
    Real48,
    Real64,
    MsReal32,
}

const REAL48_FRACTION_BITS: u32 = 39;
const MS_REAL32_FRACTION_BITS: u32 = 23;
const F64_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

impl BinaryType {
    /// The bytes of one value.
    pub fn width(self) -> usize {
        match self {
            Self::Word8 => 1,
            Self::Int16 | Self::Word16 | Self::Twoc12 => 2,
            Self::Int32 | Self::Word32 | Self::Real32 | Self::MsReal32 => 4,
            Self::Real48 => 6,
            Self::Real64 => 8,
        }
    }

    pub fn is_integer(self) -> bool {
        !matches!(
            self,
            Self::Real32 | Self::Real48 | Self::Real64 | Self::MsReal32
        )
    }

    /// What `value` may have become when it was stored in this type.
    pub fn stored_forms(self, value: f64) -> RangeInclusive<f64> {
        let rounded = match self {
            Self::Real32 | Self::MsReal32 => f64::from(value as f32),
            Self::Real48 => {
                // Pascal's libraries differ in whether they round or cut.
                let last_bit = 1_u64 << (F64_FRACTION_BITS - REAL48_FRACTION_BITS);
                let cut = |bits: u64| f64::from_bits(bits & !(last_bit - 1));
                let (down, near) = (
                    cut(value.to_bits()),
                    cut(value.to_bits().wrapping_add(last_bit / 2)),
                );
                return down.min(near)..=down.max(near);
            }
            _ => value,
        };
        let fits = rounded.is_finite() == value.is_finite();
        if fits {
            rounded..=rounded
        } else {
            value..=value
        }
    }
}

/// Turbo Pascal's real, from its little-endian bytes.
pub fn real48([exponent, a, b, c, d, e]: [u8; 6]) -> f64 {
    classic_real(
        exponent,
        u64::from_le_bytes([a, b, c, d, e, 0, 0, 0]),
        REAL48_FRACTION_BITS,
    )
}

/// Microsoft's binary format, from its little-endian bytes.
pub fn ms_real32([a, b, c, exponent]: [u8; 4]) -> f64 {
    classic_real(
        exponent,
        u32::from_le_bytes([a, b, c, 0]).into(),
        MS_REAL32_FRACTION_BITS,
    )
}

/// ±(1 + fraction) × 2^(exponent − 129), with the sign in the bit above the fraction.
fn classic_real(exponent: u8, signed_fraction: u64, fraction_bits: u32) -> f64 {
    const BIAS_DIFFERENCE: u64 = 1023 - 129;
    if exponent == 0 {
        return 0.0;
    }
    let sign = signed_fraction >> fraction_bits;
    let fraction =
        (signed_fraction & ((1 << fraction_bits) - 1)) << (F64_FRACTION_BITS - fraction_bits);
    f64::from_bits(
        sign << 63 | (u64::from(exponent) + BIAS_DIFFERENCE) << F64_FRACTION_BITS | fraction,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_values_that_pascal_and_basic_write() {
        assert_eq!(real48([0x81, 0, 0, 0, 0, 0]), 1.0);
        assert_eq!(real48([0x84, 0, 0, 0, 0, 0x20]), 10.0);
        assert_eq!(real48([0x82, 0, 0, 0, 0, 0xa0]), -2.5);
        assert!(
            (real48([0x82, 0x21, 0xa2, 0xda, 0x0f, 0x49]) - std::f64::consts::PI).abs() < 2e-12
        );
        assert_eq!(real48([0, 1, 2, 3, 4, 5]), 0.0);
        assert_eq!(ms_real32([0, 0, 0, 0x80]), 0.5);
        assert_eq!(ms_real32([0, 0, 0x20, 0x84]), 10.0);
        assert_eq!(ms_real32([0, 0, 0xa0, 0x82]), -2.5);
    }
}
