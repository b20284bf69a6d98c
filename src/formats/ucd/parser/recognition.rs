//! Tells UCD from the tables of numbers and the input decks that share its extensions.

use std::ops::RangeInclusive;

use super::binary;
use super::cell_type::CellType;
use super::line::{Line, is_number_like};
use super::steps::Cycle;
use crate::formats::Likeness;

/// How many numbered nodes make a mesh likely where no cell is in sight.
const CONVINCING_RUN: usize = 16;

/// An id and two or three coordinates.
const POINT_WIDTHS: RangeInclusive<usize> = 3..=4;

pub(in crate::formats) fn recognise(head: &[u8]) -> Likeness {
    if binary::is_plausible(head) || is_step_data(head) {
        return Likeness::Yes;
    }
    let Some(first) = Line::first(head, 0).filter(|_| !head.contains(&0)) else {
        return Likeness::No;
    };

    if has_steps(first) || is_control_file(first) || is_header(first) {
        // To UCD, the keywords of a standard file are comments, and its header and vertices look right.
        let has_comments = head[first.start()..].contains(&b'#');
        if has_comments {
            Likeness::Damaged
        } else {
            Likeness::Yes
        }
    } else if has_nodes_and_cells(first) || is_damaged_header(first) || follows_stray_line(first) {
        Likeness::Damaged
    } else {
        Likeness::No
    }
}

/// Whether a text has nothing of UCD but counts and numbers, as the input of many other programs has.
/// Just the points that the header announces are more than that.
pub fn is_mere_numbers(text: &[u8]) -> bool {
    let Some(header) = Line::first(text, 0).filter(|_| !text.contains(&0)) else {
        return false;
    };
    let has_only_nodes = header
        .fields()
        .skip(1)
        .all(|count| count.integer().is_ok_and(|count| count == 0));
    let is_points = || {
        let mut body = header.onward().skip(1);
        let nodes = body.try_fold(0, |nodes, line| line.is_node().then_some(nodes + 1));
        has_only_nodes && nodes == header.id()
    };
    let is_telling = |line: Line<'_>| {
        line.cell_type().is_some()
            || line.is_sizes() && line.starts_data()
            || Cycle::of(line).is_some()
            || line.is_step()
    };
    !header.onward().any(is_telling) && !is_points()
}

/// The binary file of one step that a control file names.
pub fn is_step_data(head: &[u8]) -> bool {
    (head.starts_with(b"AVS UCD") || head.starts_with(b"AVSUC64"))
        && head.iter().take(128).any(|&byte| byte == 0)
}

/// A cycle, and then the names of files.
pub fn is_control_file(first: Line<'_>) -> bool {
    let is_file_name =
        |line: Line<'_>| line.content().contains(&b'.') && line.is_prose() && line.width() == 1;
    Cycle::of(first).is_some() && first.next().is_some_and(is_file_name)
}

/// Two of the three opening lines of the multi-step form, of which one may be damaged or lost.
pub fn has_steps(first: Line<'_>) -> bool {
    let opening = || first.onward().take(3);
    let has_count = first.first.is_digits() && first.width() == 1;
    let has_cycle = opening().take(2).any(|line| Cycle::of(line).is_some());
    let has_sizes = |step: Line<'_>| {
        step.next()
            .is_some_and(|sizes| sizes.width() == 2 && sizes.is_integers())
    };
    let has_step = opening().any(|line| line.is_step() && has_sizes(line));
    usize::from(has_count) + usize::from(has_cycle) + usize::from(has_step) >= 2
}

/// Whether a line holds counts, and the lines after it are what they announce.
fn is_header(header: Line<'_>) -> bool {
    if !(4..=6).contains(&header.width()) || !header.fields().all(|field| field.is_digits()) {
        return false;
    }
    let counts: Vec<i64> = header
        .fields()
        .filter_map(|field| field.integer().ok())
        .collect();
    let Some(next) = header.next() else {
        return counts == [0; 5];
    };
    if counts[0] == 0 && (next.is_cell() || counts[1] == 0 && next.starts_data()) {
        return true;
    }
    // A table of four columns has a first line of four numbers too.
    if counts.len() == 4 {
        let run = numbered_run(next, POINT_WIDTHS);
        let is_small = counts[2..].iter().all(|&values| values < 1000);
        return is_small
            && (run >= CONVINCING_RUN && counts[0] >= run as i64
                || run > 1 && counts == [run as i64, 0, 0, 0])
            || has_nodes_and_cells(header);
    }
    let sample = || {
        next.onward()
            .take(4.min(counts[0].max(1) as usize))
            .filter(|line| !line.is_unfinished() || line.is_node())
    };
    let mut ids: Vec<_> = sample()
        .filter(|line| line.is_node())
        .map(Line::id)
        .collect();
    ids.dedup();
    // In a table of five numbered columns, the first line would be part of the run.
    let has_wide_nodes =
        || (CONVINCING_RUN as i64..=counts[0]).contains(&(numbered_run(next, 5..=5) as i64));
    2 * ids.len() >= sample().count().max(1)
        || numbered_run(next, POINT_WIDTHS) >= CONVINCING_RUN
        || has_wide_nodes()
        || has_type_after_nodes(next, counts[0])
        || has_nodes_and_cells(header)
}

/// Whether a reader that goes by fields finds a cell's type after so many `nodes`.
fn has_type_after_nodes(first: Line<'_>, nodes: i64) -> bool {
    let mut fields = first.onward().flat_map(Line::fields);
    let numbers = usize::try_from(nodes).unwrap_or(0).saturating_mul(4);
    nodes > 0
        && fields.by_ref().take(numbers).all(is_number_like)
        && fields
            .nth(2)
            .is_some_and(|word| CellType::parse(word.text).is_some())
}

/// How many lines from `first` on are so many numbers, with ids that count up from 0 or 1.
fn numbered_run(first: Line<'_>, widths: RangeInclusive<usize>) -> usize {
    let Some(start @ (0 | 1)) = first.id() else {
        return 0;
    };
    let is_point =
        |line: Line<'_>| widths.contains(&line.width()) && line.fields().all(is_number_like);
    first
        .onward()
        .zip(start..)
        .take_while(|&(line, id)| line.id() == Some(id) && is_point(line))
        .count()
}

/// Whether a whole cell follows lines of numbers, with hardly any other line before it.
fn has_nodes_and_cells(first: Line<'_>) -> bool {
    const MOST_OTHER_LINES: usize = 3;
    let (mut numbers, mut others) = (0, 0);
    for line in first.onward() {
        match () {
            () if line.is_cell() => return numbers > 0,
            () if !line.is_prose() => numbers += 1,
            () if others == MOST_OTHER_LINES => break,
            () => others += 1,
        }
    }
    false
}

/// Whether the second line is a header, and the first perhaps a comment without its sign.
fn follows_stray_line(first: Line<'_>) -> bool {
    let has_nodes = |header: Line<'_>| {
        header
            .next()
            .is_some_and(|next| are_its_nodes(next, header))
    };
    first.is_prose()
        && first
            .next()
            .is_some_and(|header| header.width() == 5 && is_header(header) && has_nodes(header))
}

/// Mostly counts, unlike the numbered nodes below.
fn is_damaged_header(first: Line<'_>) -> bool {
    let counts = first.fields().filter(|field| field.is_digits()).count();

    first.width() == 5 && counts >= 3 && first.next().is_some_and(|next| are_its_nodes(next, first))
}

/// Whether many numbered nodes start at `first`, or just as many as `header` announces.
fn are_its_nodes(first: Line<'_>, header: Line<'_>) -> bool {
    let run = numbered_run(first, POINT_WIDTHS);
    first.is_node() && (run >= CONVINCING_RUN || run > 1 && header.id() == Some(run as i64))
}
