//! Why a token is not the number that was expected.

use super::{decode_lossless, number};

/// The likely cause of an unreadable number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misprint {
    DecimalComma,
    TypographicMinus,
    NonBreakingSpace,
    CommaSeparator,
    OverflowStars,
    LetterForDigit { letter: char, digit: char },
    RealForInteger,
    RunTogether,
    Unknown,
}

impl Misprint {
    pub fn of(token: &[u8]) -> Self {
        const LONGEST_NUMBER: usize = 256;
        const LOOKALIKES: [(char, char); 6] = [
            ('O', '0'),
            ('o', '0'),
            ('l', '1'),
            ('I', '1'),
            ('S', '5'),
            ('B', '8'),
        ];
        let token = &token[..token.len().min(LONGEST_NUMBER)];
        // The plain case comes first and allocates nothing, since a file may hold millions.
        if token
            .iter()
            .all(|byte| byte.is_ascii_graphic() && !b",;*+-.OolISB".contains(byte))
        {
            return if number::real(token).is_some() {
                Self::RealForInteger
            } else {
                Self::Unknown
            };
        }
        if number::real(token).is_some() {
            return Self::RealForInteger;
        }
        if token.windows(2).any(|pair| pair == b"**") || token == b"*" {
            return Self::OverflowStars;
        }
        if is_real_with(token, b',', b'.') && !token.ends_with(b",") {
            return Self::DecimalComma;
        }
        if !token.is_ascii() {
            let text = decode_lossless(token);
            if text.contains(['\u{a0}', '\u{202f}']) {
                return Self::NonBreakingSpace;
            }
            // 0x96 is the en dash of Windows-1252.
            if text.contains([
                '\u{2212}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}', '\u{96}',
            ]) {
                return Self::TypographicMinus;
            }
        }
        let fields = || token.split(|byte| b",;".contains(byte));
        if fields().count() > 1
            && fields().all(|field| field.is_empty() || number::real(field).is_some())
        {
            return Self::CommaSeparator;
        }
        let lookalike = LOOKALIKES
            .into_iter()
            .find(|&(letter, digit)| is_real_with(token, letter as u8, digit as u8))
            // Alone, these two are names rather than slips.
            .filter(|_| !matches!(token, b"B" | b"S"));
        if let Some((letter, digit)) = lookalike {
            return Self::LetterForDigit { letter, digit };
        }
        if numbers_in(token) > 1 {
            Self::RunTogether
        } else {
            Self::Unknown
        }
    }

    /// The cause, as it follows a colon in a message.
    pub fn cause(self) -> Option<String> {
        Some(match self {
            Self::DecimalComma => "it has a decimal comma".into(),
            Self::TypographicMinus => "it has a typographic minus sign".into(),
            Self::NonBreakingSpace => "it holds a non-breaking space".into(),
            Self::CommaSeparator => "it has a comma or semicolon as a separator".into(),
            Self::OverflowStars => {
                "Fortran writes stars for a value that overflows its field".into()
            }
            Self::LetterForDigit { letter, digit } => {
                format!("it has the letter {letter} for the digit {digit}")
            }
            Self::RunTogether => "numbers have run together".into(),
            Self::RealForInteger | Self::Unknown => return None,
        })
    }

    /// A colon and the cause, if one is known.
    pub fn after_colon(self) -> String {
        (self.cause()).map_or(String::new(), |cause| format!(": {cause}"))
    }

    /// What to do about it.
    pub fn remedy(self) -> String {
        match self {
            Self::DecimalComma => {
                "write a decimal point; export with the C or an English locale".into()
            }
            Self::TypographicMinus => "write the ASCII sign `-`".into(),
            Self::NonBreakingSpace => "write a plain space".into(),
            Self::CommaSeparator => "separate values by blanks".into(),
            Self::OverflowStars => "the value is lost; widen the field in the program that wrote \
                                    it and write the file again"
                .into(),
            Self::LetterForDigit { letter, digit } => format!("write {digit} in place of {letter}"),
            Self::RealForInteger => {
                "write a whole number, without a decimal point or exponent".into()
            }
            Self::RunTogether => {
                "put a blank between them; in the program that writes them, widen the field".into()
            }
            Self::Unknown => "put the number back, or write the file again from its source".into(),
        }
    }

    /// The [`habit`](Self::habit) that a token shows. Far cheaper than its cause, if there is none.
    pub fn habit_of(token: &[u8]) -> Option<&'static str> {
        let may_show = |byte: &u8| matches!(byte, b',' | b';' | 0x80..);
        token
            .iter()
            .any(may_show)
            .then(|| Self::of(token).habit())?
    }

    /// A name for a cause that a locale or editor brings to a whole file at once.
    pub fn habit(self) -> Option<&'static str> {
        match self {
            Self::DecimalComma => Some("decimal comma"),
            Self::TypographicMinus => Some("typographic minus"),
            Self::NonBreakingSpace => Some("non-breaking space"),
            Self::CommaSeparator => Some("comma separator"),
            _ => None,
        }
    }
}

/// How many numbers have run together in a token; 1 if it is anything else.
pub fn numbers_in(token: &[u8]) -> usize {
    if number::real(token).is_some() {
        return 1;
    }
    let is_within = |before: &u8, byte: &u8| *byte != b'-' || b"EeDd".contains(before);
    let numbers = token
        .chunk_by(is_within)
        .map(|piece| (number::real(piece).map(|_| 1)).or_else(|| unsigned_numbers_in(piece)));
    numbers.sum::<Option<usize>>().unwrap_or(1).max(1)
}

/// Reals that fill their fields touch without a sign, and show only by their decimal points.
fn unsigned_numbers_in(piece: &[u8]) -> Option<usize> {
    let mut parts = piece.split(|&byte| byte == b'.');
    number::integer(parts.next()?)?;
    let is_decimals =
        |part: &[u8]| part.len() > 1 && part[0].is_ascii_digit() && number::c_real(part).is_some();
    parts.try_fold(0, |numbers, part| is_decimals(part).then_some(numbers + 1))
}

fn is_real_with(token: &[u8], wrong: u8, right: u8) -> bool {
    token.contains(&wrong) && {
        let mended: Vec<u8> = token
            .iter()
            .map(|&byte| if byte == wrong { right } else { byte })
            .collect();
        number::real(&mended).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_the_cause() {
        let cases = [
            ("-0,5E+01", Misprint::DecimalComma),
            ("−0.5", Misprint::TypographicMinus),
            ("1\u{a0}2", Misprint::NonBreakingSpace),
            ("0.5,", Misprint::CommaSeparator),
            ("****", Misprint::OverflowStars),
            (
                "0.5OO",
                Misprint::LetterForDigit {
                    letter: 'O',
                    digit: '0',
                },
            ),
            ("2.0", Misprint::RealForInteger),
            ("0.5-0.25", Misprint::RunTogether),
            ("1-1.0E+00-1.5E-003", Misprint::RunTogether),
            ("100.250100.500", Misprint::RunTogether),
            ("1.2.3", Misprint::Unknown),
            ("B", Misprint::Unknown),
            ("logout", Misprint::Unknown),
        ];
        for (token, misprint) in cases {
            assert_eq!(Misprint::of(token.as_bytes()), misprint, "{token}");
            assert_eq!(Misprint::habit_of(token.as_bytes()), misprint.habit());
        }
    }
}
