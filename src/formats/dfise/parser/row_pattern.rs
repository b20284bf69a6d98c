//! How the rows of a plot lie on its lines, given the number of values on each line.
//!
//! Line breaks mean nothing to readers, but a writer wraps every row alike.

/// The first line that departs from the way in which the other rows are wrapped.
#[derive(Clone, Copy)]
pub struct Departure {
    pub line: usize,
    /// Counted from 1.
    pub row: usize,
    /// The number of values that the other rows have on this line.
    pub expected: u32,
    /// Whether at least half of all lines belong to rows that are wrapped alike, and values are out
    /// of place by them. A row that is merely wrapped otherwise moves none.
    pub shifts_values: bool,
}

/// Whether every row is wrapped as the first is, or the lines hold several rows each.
pub fn is_regular(widths: &[u32], columns: usize) -> bool {
    match lines_of_row(widths.iter(), columns) {
        Some(lines) => first_unlike(widths, &widths[..lines]).is_none(),
        None => columns == 0 || is_aligned(widths, columns),
    }
}

/// Whether each line lies within one row, or holds whole rows.
fn is_aligned(widths: &[u32], columns: usize) -> bool {
    let add = |filled: usize, &width: &u32| {
        let end = filled + width as usize;
        let rest = end.checked_rem(columns)?;
        (end <= columns || filled == 0 && rest == 0).then_some(rest)
    };
    widths.iter().try_fold(0, add).is_some()
}

pub fn departure(widths: &[u32], columns: usize) -> Option<Departure> {
    let first = lines_of_row(widths.iter(), columns).map(|lines| &widths[..lines]);
    let last =
        lines_of_row(widths.iter().rev(), columns).map(|lines| &widths[widths.len() - lines..]);
    let unwrapped = [columns as u32];
    let ((rows, has_shifted_row), pattern) = [Some(&unwrapped[..]), last, first]
        .into_iter()
        .flatten()
        .map(|pattern| (rows_like(widths, pattern), pattern))
        .filter(|&((rows, _), _)| rows > 0)
        .max_by_key(|((rows, _), pattern)| rows * pattern.len())?;
    let line = first_unlike(widths, pattern)?;
    // Among lines of one width, a row may seem to start anywhere.
    let is_telling = pattern.iter().any(|&width| width != pattern[0]);
    Some(Departure {
        line,
        row: line / pattern.len() + 1,
        expected: pattern[line % pattern.len()],
        shifts_values: rows > 1
            && 2 * rows * pattern.len() >= widths.len()
            && (has_shifted_row && is_telling || !is_aligned(widths, columns)),
    })
}

/// The length of the rows, if by their lines all have one value more or fewer than `columns`.
pub fn other_length(widths: &[u32], columns: usize) -> Option<usize> {
    [columns + 1, columns - 1].into_iter().find(|&length| {
        lines_of_row(widths.iter(), length).is_some_and(|lines| {
            widths.len() > lines
                && widths.len().is_multiple_of(lines)
                && first_unlike(widths, &widths[..lines]).is_none()
        })
    })
}

/// How many of the first lines hold just `length` values.
fn lines_of_row<'a>(widths: impl Iterator<Item = &'a u32>, length: usize) -> Option<usize> {
    let sums = widths.scan(0, |sum, &width| {
        *sum += width as usize;
        (*sum <= length).then_some(*sum)
    });
    (1..)
        .zip(sums)
        .find(|&(_, sum)| sum == length)
        .map(|(lines, _)| lines)
}

fn first_unlike(widths: &[u32], pattern: &[u32]) -> Option<usize> {
    (widths.iter().zip(pattern.iter().cycle())).position(|(width, expected)| width != expected)
}

/// The number of rows that are wrapped by `pattern`, and whether one of them starts where readers
/// are within a row. Goes on from where a comparison has failed, so that the time stays linear.
fn rows_like(mut widths: &[u32], pattern: &[u32]) -> (usize, bool) {
    let sum = |widths: &[u32]| widths.iter().map(|&width| width as usize).sum::<usize>();
    let (columns, mut values) = (sum(pattern), 0_usize);
    let (mut rows, mut is_shifted) = (0, false);
    while !widths.is_empty() {
        let alike = widths
            .iter()
            .zip(pattern)
            .take_while(|(a, b)| a == b)
            .count();
        if alike == pattern.len() {
            rows += 1;
            is_shifted |= !values.is_multiple_of(columns);
        }
        let (passed, rest) = widths.split_at(alike.max(1));
        (values, widths) = (values + sum(passed), rest);
    }
    (rows, is_shifted)
}
