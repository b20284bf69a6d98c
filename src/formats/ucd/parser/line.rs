//! What a line looks like. UCD has no keywords, so sections are told apart by the shape of their lines.

use super::cell_type::CellType;
use crate::reading::{Field, Fields};
use crate::source::lines::{line_around, line_end, next_line};
use crate::source::misprint::{Misprint, numbers_in};
use crate::source::{Span, number};

/// Bounds the search for the end of a line of sizes that is wrapped.
const MOST_WRAPPED_SIZES: usize = 1024;

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a [u8],
    pub first: Field<'a>,
}

impl<'a> Line<'a> {
    /// The first such line from `offset` on.
    pub fn first(text: &'a [u8], offset: usize) -> Option<Self> {
        let first = Fields::new(text, offset..text.len())
            .before_records()
            .next_record()?;
        Some(Self { text, first })
    }

    /// The line that starts with `#`, if one is the first from `offset` on that is not blank.
    pub fn hashed(text: &'a [u8], offset: usize) -> Option<Self> {
        let first = Fields::new(text, offset..text.len()).wrapped().next()?;
        (first.text[0] == b'#').then_some(Self { text, first })
    }

    pub fn next(self) -> Option<Self> {
        Self::first(self.text, self.after())
    }

    /// This line and those that follow.
    pub fn onward(self) -> impl Iterator<Item = Self> + Clone {
        std::iter::successors(Some(self), |line| line.next())
    }

    pub fn start(self) -> usize {
        self.first.start
    }

    pub fn end(self) -> usize {
        line_end(self.text, self.start())
    }

    /// The offset past the line end.
    pub fn after(self) -> usize {
        next_line(self.text, self.start())
    }

    pub fn content(self) -> &'a [u8] {
        self.text[self.start()..self.end()].trim_ascii_end()
    }

    pub fn span(self) -> Span {
        (self.start()..self.start() + self.content().len()).into()
    }

    /// Whether the file ends in this line, as one that is cut off mostly does.
    pub fn is_unfinished(self) -> bool {
        self.end() == self.text.len()
    }

    /// The fields up to a closing comment.
    pub fn fields(self) -> impl Iterator<Item = Field<'a>> + Clone {
        Fields::new(self.text, self.start()..self.text.len())
            .take_while(|field| field.text[0] != b'#')
    }

    pub fn width(self) -> usize {
        self.fields().count()
    }

    /// The width that the line would have if no numbers had run together.
    pub fn numbers(self) -> usize {
        self.fields().map(|field| numbers_in(field.text)).sum()
    }

    /// Whether the line above reads the same.
    pub fn is_copy(self) -> bool {
        let above = self.text[..self.start()].trim_ascii_end();
        above[line_around(above, above.len())].trim_ascii() == self.content()
    }

    pub fn id(self) -> Option<i64> {
        self.first.integer().ok()
    }

    /// Whether a real stands first, where a record would have its id.
    pub fn is_continuation(self) -> bool {
        self.id().is_none() && self.first.real().is_ok()
    }

    pub fn is_integers(self) -> bool {
        self.fields().all(|field| field.integer().is_ok())
    }

    /// Whether half of the fields are no numbers, not even damaged ones, or a word and a comma make a label.
    pub fn is_prose(self) -> bool {
        let balance: i64 = self
            .fields()
            .take(64)
            .map(|field| if is_number_like(field) { 1 } else { -1 })
            .sum();
        balance <= 0
            || !is_number_like(self.first)
                && self.content().contains(&b',')
                && self.fields().all(|field| !is_decimal_comma(field))
    }

    /// An id and three coordinates, of which some may be damaged.
    pub fn is_node(self) -> bool {
        self.id().is_some()
            && self.fields().take(5).count() == 4
            && self.fields().all(is_number_like)
    }

    /// The type of a cell, with its position, even if a field before it is lost or spare.
    pub fn cell_type(self) -> Option<(usize, &'static CellType)> {
        let mut near_start = self.fields().enumerate().take(4).skip(1);
        near_start.find_map(|(position, field)| Some((position, CellType::parse(field.text)?.0)))
    }

    /// A cell without a flaw in its fields.
    pub fn is_cell(self) -> bool {
        let is_whole = |(position, cell_type): (usize, &'static CellType)| {
            position == 2 && self.width() == 3 + cell_type.nodes
        };
        self.cell_type().is_some_and(is_whole)
            && self
                .fields()
                .enumerate()
                .all(|(position, field)| position == 2 || field.integer().is_ok())
    }

    /// A number of components, and as many sizes.
    pub fn is_sizes(self) -> bool {
        self.is_integers()
            && self
                .id()
                .is_some_and(|components| components > 0 && components == self.width() as i64 - 1)
    }

    /// A name, a comma and perhaps a unit.
    pub fn is_label(self) -> bool {
        self.content().contains(&b',') && self.is_prose()
    }

    /// The label below this line. It may start with `#`, as a comment does.
    fn label_below(self) -> Option<Self> {
        let hashed = Self::hashed(self.text, self.after());
        (hashed.filter(|line| line.content().contains(&b',')))
            .or_else(|| self.next().filter(|next| next.is_label()))
    }

    /// The last line of sizes that start here and are wrapped, if a label for each follows.
    pub fn end_of_wrapped_sizes(self) -> Option<Self> {
        let components = usize::try_from(self.id()?).ok()?;
        if components > MOST_WRAPPED_SIZES || self.width() > components {
            return None;
        }
        let mut fields = 0;
        let last = (self.onward().take_while(|line| line.is_integers())).find(|line| {
            fields += line.width();
            fields > components
        })?;
        let labels = std::iter::successors(last.label_below(), |label| label.label_below());
        (fields == components + 1 && labels.take(fields).count() == components).then_some(last)
    }

    /// Whether a data section starts here beyond doubt.
    pub fn starts_data(self) -> bool {
        self.is_sizes() && self.label_below().is_some() || self.end_of_wrapped_sizes().is_some()
    }

    /// Two integers, as a step has them before its nodes and before its data.
    pub fn is_counts(self) -> bool {
        self.fields().take(3).count() == 2 && self.is_integers()
    }

    /// Whether the counts of a step's values stand here, with the first section below them.
    pub fn starts_values(self) -> bool {
        self.is_counts() && self.next().is_some_and(Self::starts_data)
    }

    /// Whether the counts of a step's geometry stand here, with the first nodes below them.
    pub fn starts_geometry(self) -> bool {
        let is_geometry = |line: Self| line.is_node() && !line.starts_data() || line.is_cell();
        self.is_counts()
            && self
                .onward()
                .skip(1)
                .take(2)
                .filter(|line| is_geometry(*line))
                .count()
                == 2
    }

    /// `step1` or `step 1`, and perhaps a title.
    pub fn is_step(self) -> bool {
        match self.first.text.split_at_checked(4) {
            Some((word, number)) => {
                word.eq_ignore_ascii_case(b"step") && number.iter().all(u8::is_ascii_digit)
            }
            None => false,
        }
    }
}

fn is_decimal_comma(field: Field<'_>) -> bool {
    Misprint::of(field.text) == Misprint::DecimalComma
}

/// Whether a field is a number, or what damage leaves of one.
pub fn is_number_like(field: Field<'_>) -> bool {
    let digits = || {
        field
            .text
            .iter()
            .filter(|byte| byte.is_ascii_digit())
            .count()
    };
    field.is_digits()
        || 2 * digits() >= field.text.len()
        || number::real(field.text).is_some()
        || (digits() > 0 || field.text[0] == b'*') && Misprint::of(field.text) != Misprint::Unknown
}
