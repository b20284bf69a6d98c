//! Numbers as C and Fortran write them.

/// An integer with an optional sign. One beyond 64 bits saturates, so it is out of every range.
#[inline]
pub fn integer(token: &[u8]) -> Option<i64> {
    let (negative, digits) = match token {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let value = digits_value(digits);
    Some(if negative { -value } else { value })
}

/// The value of digits that a lexer has already matched; saturates like [`integer`].
#[inline(always)]
pub fn digits_value(digits: &[u8]) -> i64 {
    const DIGITS_THAT_ALWAYS_FIT: usize = 18;
    if let (Some(first), Some(last), ..=8) =
        (digits.first_chunk(), digits.last_chunk(), digits.len())
    {
        // The two halves overlap where there are fewer than eight digits.
        let [first, last] = [
            u64::from(u32::from_le_bytes(*first)),
            u64::from(u32::from_le_bytes(*last)),
        ];
        return eight_digits(first << (8 * (8 - digits.len())) | last << 32) as i64;
    }
    if let (Some(first), Some(last), 9..=16) =
        (digits.first_chunk(), digits.last_chunk(), digits.len())
    {
        let upper = eight_digits(u64::from_le_bytes(*first) << (8 * (16 - digits.len())));
        return (upper * 100_000_000 + eight_digits(u64::from_le_bytes(*last))) as i64;
    }
    let digit = |byte: &u8| i64::from(byte & 0x0f);
    if digits.len() <= DIGITS_THAT_ALWAYS_FIT {
        return digits
            .iter()
            .fold(0, |value, byte| value * 10 + digit(byte));
    }
    digits.iter().fold(0, |value: i64, byte| {
        value.saturating_mul(10).saturating_add(digit(byte))
    })
}

/// The value of the digits that `bytes` start with, and how many they are. Without any, the value
/// means nothing.
#[inline(always)]
pub fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let word = u64::from_le_bytes(bytes) ^ (EACH * 0x30);
    let others = (word.wrapping_add(EACH * 0x76) | word) & (EACH * 0x80);
    let length = others.trailing_zeros() / 8;
    (
        eight_digits(word.wrapping_shl(64 - 8 * length)),
        length as usize,
    )
}

/// The value of the digits in the bytes of a word, lowest byte first: pairs, then fours, then all.
#[inline(always)]
pub fn eight_digits(word: u64) -> u64 {
    let pairs = (word & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00ff_00ff_00ff_00ff).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_ffff_0000_ffff).wrapping_mul(10_000 << 32 | 1) >> 32
}

/// A real as C reads it, NaN and infinity included. Overflow gives infinity.
#[inline]
pub fn c_real(token: &[u8]) -> Option<f64> {
    fast_float2::parse(token)
        .ok()
        .or_else(|| spelled_non_finite(token))
}

/// A real as C or Fortran reads it.
#[inline]
pub fn real(token: &[u8]) -> Option<f64> {
    c_real(token).or_else(|| fortran_real(token))
}

/// A real that only Fortran reads: with `D` or `Q` for `E`, or with only a sign before the
/// exponent, as in `0.1-100`.
#[cold]
pub fn fortran_real(token: &[u8]) -> Option<f64> {
    let split = 1 + token
        .get(1..)?
        .iter()
        .position(|byte| !byte.is_ascii_digit() && *byte != b'.')?;
    let (mantissa, rest) = token.split_at(split);
    let exponent = match rest {
        [b'D' | b'd' | b'Q' | b'q', exponent @ ..] => exponent,
        [b'+' | b'-', ..] if mantissa.contains(&b'.') => rest,
        _ => return None,
    };
    integer(exponent)?;
    fast_float2::parse([mantissa, b"e", exponent].concat()).ok()
}

/// NaN with a payload, and the spellings of Microsoft's C library such as `1.#QNAN`.
#[cold]
fn spelled_non_finite(token: &[u8]) -> Option<f64> {
    let (sign, word) = match token {
        [b'-', word @ ..] => (-1.0, word),
        [b'+', word @ ..] | word => (1.0, word),
    };
    let starts = |prefix: &str| {
        word.get(..prefix.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    if starts("1.#INF") {
        return Some(sign * f64::INFINITY);
    }
    (["1.#QNAN", "1.#SNAN", "1.#IND"].into_iter().any(starts)
        || starts("nan(") && word.ends_with(b")"))
    .then_some(f64::NAN)
}

/// Whether the `#` at `hash` is that of Microsoft's `1.#QNAN`.
pub fn is_within_number(text: &[u8], hash: usize) -> bool {
    text[..hash].ends_with(b"1.") && text.get(hash + 1).is_some_and(u8::is_ascii_uppercase)
}

/// How many digits a real shows, from its first that is not zero.
pub fn significant_digits(token: &[u8]) -> usize {
    let unsigned = token.iter().skip_while(|byte| matches!(byte, b'+' | b'-'));
    let mantissa = unsigned.take_while(|byte| byte.is_ascii_digit() || **byte == b'.');
    mantissa
        .filter(|byte| byte.is_ascii_digit())
        .skip_while(|byte| **byte == b'0')
        .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_c_and_fortran_reals() {
        let cases = [
            ("+.5", 0.5),
            ("5.", 5.0),
            ("7.0D-01", 0.7),
            ("-0.25-119", -0.25e-119),
            ("1q2", 100.0),
            ("1e400", f64::INFINITY),
        ];
        for (token, value) in cases {
            assert_eq!(real(token.as_bytes()), Some(value), "{token}");
        }
        assert!(real(b"-1.#QNAN").unwrap().is_nan());
    }

    #[test]
    fn refuses_what_neither_reads() {
        for token in [
            "", ".", "-", "1,5", "1.0E", "1.0D", "3-4", "1.2.3", "0x10", "1.0-2.0",
        ] {
            assert_eq!(real(token.as_bytes()), None, "{token}");
        }
    }

    #[test]
    fn integers_of_every_length_keep_their_value() {
        for length in 1..=18 {
            let token = &"908172635445362718"[..length];
            assert_eq!(integer(token.as_bytes()), token.parse().ok(), "{token}");
        }
    }

    #[test]
    fn integers_saturate() {
        assert_eq!(integer(b"-007"), Some(-7));
        assert_eq!(integer(b"9999999999999999999999999"), Some(i64::MAX));
        assert_eq!(integer(b"1.0"), None);
    }

    #[test]
    fn trailing_zeros_are_significant_and_leading_ones_are_not() {
        assert_eq!(significant_digits(b"-0.001200E+05"), 4);
    }
}
