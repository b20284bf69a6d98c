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

/// The value of up to seven digits that `bytes` start with, and how many they are. Without any, the
/// value means nothing.
#[inline(always)]
pub fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let word = u64::from_le_bytes(bytes) ^ (EACH * 0x30);
    let others = (word.wrapping_add(EACH * 0x76) | word) & (EACH * 0x80) | 1 << 63;
    let last_bit = others.trailing_zeros();
    (
        eight_digits(word.wrapping_shl(71 - last_bit)),
        last_bit as usize / 8,
    )
}

/// The value of the digits in the bytes of a word, lowest byte first: pairs, then fours, then all.
#[inline(always)]
pub fn eight_digits(word: u64) -> u64 {
    let pairs = (word & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00ff_00ff_00ff_00ff).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_ffff_0000_ffff).wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The real that `text` starts with, as C writes it, and its length.
#[inline(always)]
pub fn leading_real(text: &[u8]) -> Option<(f64, usize)> {
    (text.first_chunk().and_then(short_real)).or_else(|| fast_float2::parse_partial(text).ok())
}

/// A real as `%f` and `%e` write it, with up to 14 decimals. If its digits and its power of ten are
/// both exact as doubles, one division or product rounds it rightly.
#[inline(always)]
fn short_real(text: &[u8; 32]) -> Option<(f64, usize)> {
    const POWERS: [f64; 23] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
        1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];
    const SHIFTS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let (is_negative, digit) = (text[0] == b'-', |at: usize| text[at].wrapping_sub(b'0'));
    let mut at = usize::from(is_negative);
    let mut digits = u64::from(Some(digit(at)).filter(|&digit| digit < 10)?);
    at += 1;
    while at < 4 && digit(at) < 10 {
        (digits, at) = (10 * digits + u64::from(digit(at)), at + 1);
    }
    // Longer reals mostly show here, before any work is lost.
    (text[at] == b'.' && !(digit(at + 13) < 10 && digit(at + 14) < 10 && digit(at + 15) < 10))
        .then_some(())?;
    let first_decimal = at + 1;
    at = first_decimal;
    while at <= first_decimal + 7 && digit(at) < 10 {
        let (value, length) = leading_digits(*text[at..].first_chunk()?);
        (digits, at) = (digits * SHIFTS[length] + value, at + length);
    }
    let mut power = -((at - first_decimal) as i32);
    if matches!(text[at], b'e' | b'E') {
        let [tens, ones] = [digit(at + 2), digit(at + 3)];
        (matches!(text[at + 1], b'+' | b'-') && tens < 10 && ones < 10).then_some(())?;
        let exponent = i32::from(10 * tens + ones);
        power += if text[at + 1] == b'-' {
            -exponent
        } else {
            exponent
        };
        at += 4;
    }
    (digit(at) > 9 && digits <= 1 << 53).then_some(())?;
    let (size, scale) = (
        digits as i64 as f64,
        POWERS.get(power.unsigned_abs() as usize)?,
    );
    let size = if power < 0 {
        size / scale
    } else {
        size * scale
    };
    Some((
        f64::from_bits(size.to_bits() | u64::from(is_negative) << 63),
        at,
    ))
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
    fn a_short_real_is_read_as_any_other() {
        let (mut rng, mut short) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let mut digits =
                |most| String::from_iter((0..rng.usize(..most)).map(|_| rng.digit(10)));
            let (whole, decimals, exponent) = (digits(6), digits(19), digits(4));
            let sign = rng.choice(["", "-", "+"]).unwrap();
            let mark = rng.choice([" ", " ", "e+", "E-", "e", "."]).unwrap();
            let text = format!("{sign}{whole}.{decimals}{mark}{exponent}{:40}", "");
            let bits = |(value, length): (f64, usize)| (value.to_bits(), length);
            let due = fast_float2::parse_partial(&text).ok().map(bits);
            assert_eq!(leading_real(text.as_bytes()).map(bits), due, "{text}");
            short += usize::from(short_real(text.as_bytes().first_chunk().unwrap()).is_some());
        }
        assert!(short > 1000, "{short}");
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
