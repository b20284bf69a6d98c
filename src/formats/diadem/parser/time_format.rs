//! Dates and times in ASCII files, read under the pattern of key 110.

use crate::formats::diadem::model::Stated;
use crate::memory::Growing;
use crate::source::number;

const DEFAULT_PATTERN: &[u8] = b"#dd.mm.yyyy hh:nn:ss";
const SECONDS_PER_DAY: f64 = 86_400.0;

/// A pattern such as `#dd.mm.yy+1900 hh:nn`.
pub struct TimeFormat {
    /// `None` if the header has no key 110.
    pub stated: Option<Stated<String>>,
    parts: Vec<Part>,
    /// What is added to the year.
    century: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// A number, with the most digits that it takes.
    Number(Unit, usize),
    /// The digits after the second's decimal sign.
    Fraction,
    Blank,
    Literal(u8),
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Year,
    Month,
    Day,
    Week,
    Hour,
    Minute,
    Second,
}

/// Why a text is no date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BadDate {
    /// It does not follow the pattern.
    Form,
    /// It names this unit with a number that does not exist.
    Impossible(&'static str, u32),
}

impl Default for TimeFormat {
    fn default() -> Self {
        let (parts, century) = compile(DEFAULT_PATTERN).unwrap_or_default();
        Self {
            stated: None,
            parts,
            century,
        }
    }
}

impl TimeFormat {
    /// `None` if the pattern has letters of unknown meaning.
    pub fn new(pattern: Stated<&[u8]>) -> Option<Self> {
        let (parts, century) = compile(pattern.value)?;
        let stated = Stated {
            value: crate::wording::quote(pattern.value),
            span: pattern.span,
        };
        Some(Self {
            stated: Some(stated),
            parts,
            century,
        })
    }

    /// Seconds that put dates in order. The time of day, or the second's fraction, may be left out.
    pub fn read(&self, mut text: &[u8]) -> Result<f64, BadDate> {
        // A leap year, so that a pattern without a year admits 29 February.
        let mut numbers = [0, 1, 1, 1, 0, 0, 0];
        let mut fraction = 0.0;
        for (index, part) in self.parts.iter().enumerate() {
            if text.is_empty()
                && (*part == Part::Blank || self.parts.get(index + 1) == Some(&Part::Fraction))
            {
                break;
            }
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let taken = match *part {
                Part::Number(Unit::Year, width) if digits < width => 0,
                Part::Number(unit, width) => {
                    numbers[unit as usize] =
                        number::digits_value(&text[..digits.min(width)]) as u32;
                    digits.min(width)
                }
                Part::Fraction => {
                    fraction = text[..digits]
                        .iter()
                        .rfold(0.0, |sum, digit| (sum + f64::from(digit - b'0')) / 10.0);
                    digits
                }
                Part::Blank => text.len() - text.trim_ascii_start().len(),
                Part::Literal(byte) => usize::from(
                    text.first()
                        .is_some_and(|first| first.eq_ignore_ascii_case(&byte)),
                ),
            };
            text = text
                .get(taken..)
                .filter(|_| taken > 0)
                .ok_or(BadDate::Form)?;
        }
        if !text.is_empty() {
            return Err(BadDate::Form);
        }
        numbers[Unit::Year as usize] += self.century;
        Ok(seconds(numbers)? + fraction)
    }
}

fn compile(pattern: &[u8]) -> Option<(Vec<Part>, u32)> {
    const MOST_PARTS: usize = 64;
    let mut rest = pattern.strip_prefix(b"#").unwrap_or(pattern).trim_ascii();
    let (mut parts, mut century) = (Vec::new(), 0);
    while let Some(letter) = rest.first().map(u8::to_ascii_lowercase) {
        let mut taken = rest
            .iter()
            .take_while(|byte| byte.to_ascii_lowercase() == letter)
            .count();
        let last_unit = parts.iter().rev().find_map(|part| match part {
            Part::Number(unit, _) => Some(*unit),
            _ => None,
        });
        match (letter, rest.get(1..5)) {
            (b'+', Some(digits))
                if last_unit == Some(Unit::Year) && digits.iter().all(u8::is_ascii_digit) =>
            {
                (century, taken) = (number::digits_value(digits) as u32, 5);
            }
            // Some writers end the pattern with `ns`, for nanoseconds.
            (b'n', _) if last_unit == Some(Unit::Second) && rest.eq_ignore_ascii_case(b"ns") => {
                parts.push_with_room(Part::Fraction);
                taken = rest.len();
            }
            _ => {
                let part = part(letter, taken, last_unit)?;
                taken = if matches!(part, Part::Literal(_)) {
                    1
                } else {
                    taken
                };
                parts.push_with_room(part);
            }
        }
        rest = rest.get(taken..).filter(|_| parts.len() <= MOST_PARTS)?;
    }
    parts
        .iter()
        .any(|part| matches!(part, Part::Number(..)))
        .then_some((parts, century))
}

fn part(letter: u8, repeats: usize, last_unit: Option<Unit>) -> Option<Part> {
    let unit = match (letter, repeats) {
        (b'y', ..=4) => return Some(Part::Number(Unit::Year, repeats.max(2))),
        (b'm', ..=2) if last_unit == Some(Unit::Hour) => Unit::Minute,
        (b'm', ..=2) => Unit::Month,
        (b'd', ..=2) => Unit::Day,
        (b'k', ..=2) => Unit::Week,
        (b'h', ..=2) => Unit::Hour,
        (b'n', ..=2) => Unit::Minute,
        (b's', ..=2) => Unit::Second,
        (b'f', _) => return Some(Part::Fraction),
        (b' ', _) => return Some(Part::Blank),
        // The two letters of ISO 8601 stand for themselves.
        (b't' | b'z', 1) => return Some(Part::Literal(letter)),
        _ => return (!letter.is_ascii_alphabetic()).then_some(Part::Literal(letter)),
    };
    Some(Part::Number(unit, 2))
}

fn seconds([year, month, day, week, hour, minute, second]: [u32; 7]) -> Result<f64, BadDate> {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let months = [
        31,
        28 + u32::from(is_leap),
        31,
        30,
        31,
        30,
        31,
        31,
        30,
        31,
        30,
        31,
    ];
    let days_in_month = months
        .get((month as usize).wrapping_sub(1))
        .copied()
        .unwrap_or(0);
    let ranges = [
        ("month", month, 1..=12),
        ("day", day, 1..=days_in_month),
        ("week", week, 1..=53),
        ("hour", hour, 0..=if minute + second == 0 { 24 } else { 23 }),
        ("minute", minute, 0..=59),
        // Leap seconds exist.
        ("second", second, 0..=60),
    ];
    if let Some((unit, number, _)) = ranges
        .iter()
        .find(|(_, number, range)| !range.contains(number))
    {
        return Err(BadDate::Impossible(unit, *number));
    }
    let leap_days = year.div_ceil(4) - year.div_ceil(100) + year.div_ceil(400);
    let day_in_year = months[..month as usize - 1].iter().sum::<u32>() + day - 1;
    // A week places a date only where no day does.
    let day_in_year = if day_in_year == 0 {
        (week - 1) * 7
    } else {
        day_in_year
    };
    let days = year * 365 + leap_days + day_in_year;
    Ok(f64::from(days) * SECONDS_PER_DAY + f64::from(hour * 3600 + minute * 60 + second))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(pattern: &str, text: &str) -> Result<f64, BadDate> {
        let pattern = Stated {
            value: pattern.as_bytes(),
            span: Default::default(),
        };
        TimeFormat::new(pattern).unwrap().read(text.as_bytes())
    }

    #[test]
    fn every_spelling_of_one_moment_gives_the_same_seconds() {
        let moment = read("#dd.mm.yyyy hh:nn:ss", "05.03.1996 07:08:00");
        assert!(moment.is_ok());
        for (pattern, text) in [
            ("#dd.mm.yy+1900 hh:nn", "5.3.96 7:08"),
            ("#yyyymmddhhnnss", "19960305070800"),
            ("#yyyy-mm-ddThh:nn:ss.ffff", "1996-03-05T07:08:00"),
            ("#dd.mm.yyyy HH:MM:SS ns", "05.03.1996 07:08:00 000"),
        ] {
            assert_eq!(read(pattern, text), moment, "{pattern}");
        }
    }

    #[test]
    fn the_calendar_is_gregorian() {
        let day = |text| read("#dd.mm.yyyy", text).map(|seconds| seconds / SECONDS_PER_DAY);
        assert_eq!(day("01.01.2001").unwrap() - day("31.12.2000").unwrap(), 1.0);
        assert_eq!(day("01.03.2000").unwrap() - day("28.02.2000").unwrap(), 2.0);
        assert_eq!(day("29.02.1900"), Err(BadDate::Impossible("day", 29)));
        assert_eq!(day("01.13.2000"), Err(BadDate::Impossible("month", 13)));
        assert_eq!(day("01.01.200"), Err(BadDate::Form));
    }
}
