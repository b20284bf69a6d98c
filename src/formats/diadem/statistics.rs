//! What a scan keeps of a channel's values. All are as stored, before scaling.

use std::ops::{Range, RangeInclusive};

/// One value, and where it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// Its place in the channel, from 0.
    pub index: u64,
    pub value: f64,
    /// Its bytes in the data file.
    pub start: u64,
    pub end: u64,
}

impl Point {
    pub fn new(index: u64, value: f64, bytes: Range<u64>) -> Self {
        Self {
            index,
            value,
            start: bytes.start,
            end: bytes.end,
        }
    }
}

/// The first of some values, and how many there are.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub first: Option<Point>,
    pub count: u64,
}

/// The landmarks of the proper values: those that are finite and no NoValue.
#[derive(Clone, Copy)]
pub struct Summary {
    pub first: Point,
    pub last: Point,
    pub least: Point,
    pub greatest: Point,
    /// The first two neighbours of which the later is greater.
    pub rise: Option<[Point; 2]>,
    pub fall: Option<[Point; 2]>,
}

/// The summary of a stretch of a channel.
pub struct Statistics {
    pub summary: Option<Summary>,
    pub no_values: Tally,
    pub non_finite: Tally,
    /// The least and greatest value of each section of the channel, if a plot may be wanted.
    pub outline: Vec<[Point; 2]>,
    values_per_section: Option<u64>,
    /// The stored forms of the NoValue; NaN at both ends if the NoValue is NaN.
    no_value: RangeInclusive<f64>,
}

impl Statistics {
    pub fn new(no_value: Option<RangeInclusive<f64>>, values_per_section: Option<u64>) -> Self {
        Self {
            summary: None,
            no_values: Tally::default(),
            non_finite: Tally::default(),
            outline: Vec::new(),
            values_per_section,
            no_value: no_value.unwrap_or(f64::INFINITY..=0.0),
        }
    }

    pub fn is_no_value(&self, value: f64) -> bool {
        self.no_value.contains(&value) || value.is_nan() && self.no_value.start().is_nan()
    }

    /// Takes in the next value.
    #[inline(always)]
    pub fn add(&mut self, point: Point) {
        if self.no_value.contains(&point.value) || !point.value.is_finite() {
            return self.add_improper(point);
        }
        match &mut self.summary {
            Some(summary) => summary.add(point),
            None => self.summary = Some(Summary::of(point)),
        }
        if self.values_per_section.is_some() {
            self.add_to_outline([point; 2]);
        }
    }

    /// Takes in the stretch that follows this one.
    pub fn append(&mut self, later: Self) {
        match (&mut self.summary, later.summary) {
            (Some(summary), Some(later)) => summary.append(later),
            (summary, later) => *summary = summary.or(later),
        }
        self.no_values.append(later.no_values);
        self.non_finite.append(later.non_finite);
        for section in later.outline {
            self.add_to_outline(section);
        }
    }

    #[cold]
    fn add_improper(&mut self, point: Point) {
        let tally = if self.is_no_value(point.value) {
            &mut self.no_values
        } else {
            &mut self.non_finite
        };
        tally.append(Tally {
            first: Some(point),
            count: 1,
        });
    }

    #[inline(never)]
    fn add_to_outline(&mut self, [low, high]: [Point; 2]) {
        let section = |point: &Point| point.index / self.values_per_section.unwrap_or(1);
        match self.outline.last_mut() {
            Some([least, greatest]) if section(least) == section(&low) => {
                widen(least, greatest, low, high)
            }
            _ => self.outline.push([low, high]),
        }
    }
}

impl Tally {
    fn append(&mut self, later: Self) {
        self.first = self.first.or(later.first);
        self.count += later.count;
    }
}

impl Summary {
    fn of(point: Point) -> Self {
        Self {
            first: point,
            last: point,
            least: point,
            greatest: point,
            rise: None,
            fall: None,
        }
    }

    #[inline(always)]
    fn add(&mut self, point: Point) {
        if self.rise.is_none() && point.value > self.last.value {
            self.rise = Some([self.last, point]);
        }
        if self.fall.is_none() && point.value < self.last.value {
            self.fall = Some([self.last, point]);
        }
        widen(&mut self.least, &mut self.greatest, point, point);
        self.last = point;
    }

    fn append(&mut self, later: Self) {
        self.add(later.first);
        widen(
            &mut self.least,
            &mut self.greatest,
            later.least,
            later.greatest,
        );
        self.rise = self.rise.or(later.rise);
        self.fall = self.fall.or(later.fall);
        self.last = later.last;
    }
}

/// Of equal values the earlier one stays.
#[inline(always)]
fn widen(least: &mut Point, greatest: &mut Point, low: Point, high: Point) {
    if low.value < least.value {
        *least = low;
    }
    if high.value > greatest.value {
        *greatest = high;
    }
}
