//! The releases of the standard (appendix C).

use std::fmt;

/// A release in hundredths: 122 is 1.22.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Release(u16);

impl Release {
    pub const LOGICALS: Self = Self(102);
    /// Brought the present table of locations, and groups without data.
    pub const HULLS: Self = Self(110);
    /// Brought irregular meshes, point sets and part meshes.
    pub const PART_MESHES: Self = Self(120);
    pub const HULLS_BY_DIMENSION: Self = Self(121);
    pub const NEW_SERIES: Self = Self(122);
    pub const SUBDIVISION: Self = Self(130);

    pub const LATEST: Self = Self::SUBDIVISION;
    pub const KNOWN: [Self; 7] = [
        Self(101),
        Self::LOGICALS,
        Self::HULLS,
        Self::PART_MESHES,
        Self::HULLS_BY_DIMENSION,
        Self::NEW_SERIES,
        Self::SUBDIVISION,
    ];

    /// Reads "1.22", and "1.3" as 1.30. A writer in C may pad it with NUL bytes.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let digits = match *text.split(|&byte| byte == 0).next()? {
            [units, b'.', tenths] => [units, tenths, b'0'],
            [units, b'.', tenths, hundredths] => [units, tenths, hundredths],
            _ => return None,
        };
        let add = |sum: u16, digit: &u8| {
            digit
                .is_ascii_digit()
                .then(|| sum * 10 + u16::from(digit - b'0'))
        };
        digits.iter().try_fold(0, add).map(Self)
    }
}

impl fmt::Display for Release {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}
