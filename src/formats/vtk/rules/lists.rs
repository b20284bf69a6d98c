//! Cuts the lists of a piece into cells, and holds them to their counts and types.

use super::counts::{Tally, report_length, report_own_count, witness};
use super::{offsets, polyhedra};
use crate::finding::{Draft, Sink};
use crate::formats::vtk::UNPORTABLE;
use crate::formats::vtk::cell_type::CellType;
use crate::formats::vtk::cells::{Cells, List, Types};
use crate::formats::vtk::model::{
    Block, Dataset, Family, Indices, Owner, Piece, Value, counted_bounds,
};
use crate::reading::Count;
use crate::reading::count::{miscount, remedy, rewritten};
use crate::rules::syntax::{COUNT_MISMATCH, MALFORMED_RECORD};
use crate::wording::count;

/// The bounds of the cells of a block, if they can be told, and their number.
pub type Split = (Option<Vec<u32>>, Tally);

pub fn split<'a>(piece: &'a Piece<'a>, sink: &mut Sink) -> (Cells<'a>, Tally) {
    let mut cells = Cells::default();
    let mut total = Tally {
        numbers: vec![0; 2],
        span: None,
        is_sure: !piece.is_damaged,
    };
    if lacks_a_section(piece, sink) {
        return (cells, Tally::default());
    }
    for block in &piece.blocks {
        let (bounds, tally) = match (&block.connectivity, &block.offsets) {
            (Some(list), Some(offsets)) => offsets::split(piece, block, list, offsets, sink),
            (Some(list), None) => split_counted(piece, block, list, sink),
            (None, _) => (None, Tally::of(block.count, block.count.value == 0)),
        };
        for (sum, number) in total.numbers.iter_mut().zip(tally.numbers.iter().cycle()) {
            *sum = sum.saturating_add(*number);
        }
        total.span = total.span.filter(|_| block.count.value == 0).or(tally.span);
        total.is_sure &= tally.is_sure;
        if let (Some(bounds), Some(array)) = (bounds, &block.connectivity) {
            cells.lists.push(List {
                family: block.family,
                array,
                bounds,
                is_counted: block.offsets.is_none(),
            });
        }
    }
    if piece.is_damaged && (piece.blocks.is_empty() || piece.dataset == Dataset::Polygonal) {
        total.numbers.clear();
    }
    cells.types = match &piece.types {
        Some(types) if !piece.blocks.is_empty() => check_types(piece, types, &mut total, sink),
        None if piece.dataset == Dataset::Polygonal => Types::Implied,
        _ => Types::Unknown,
    };
    cells.polyhedra = polyhedra::gather(piece, &cells, sink);
    (cells, total)
}

/// Reports a legacy grid with only one of `CELLS` and `CELL_TYPES`.
fn lacks_a_section(piece: &Piece<'_>, sink: &mut Sink) -> bool {
    let cells = piece
        .blocks
        .iter()
        .find(|block| block.family == Family::Cells);
    let (span, message) = match (cells, &piece.types) {
        _ if piece.is_xml => return false,
        (Some(cells), None) if cells.count.value > cells.offsets.is_some().into() => {
            (cells.count.span, "the file has CELLS but no CELL_TYPES")
        }
        (None, Some(types)) if !types.values.is_empty() => {
            (types.head.span, "the file has CELL_TYPES but no CELLS")
        }
        _ => return false,
    };
    // The values of a section that has lost its heading have made the points too many.
    let is_long = piece.points.as_ref().is_some_and(|points| {
        points.len
            > points
                .head
                .tuples
                .map(|stated| points.head.values(stated.value))
    });
    if !piece.is_damaged && (cells.is_some() || !is_long) {
        sink.report(MALFORMED_RECORD, || {
            Draft::new(span, message)
                .help("VTK silently shows no cells; write both, with one type for each cell")
        });
    }
    true
}

fn check_types<'a>(
    piece: &Piece<'_>,
    types: &'a Indices<'a>,
    cells: &mut Tally,
    sink: &mut Sink,
) -> Types<'a> {
    let (Some(len), Some(&number)) = (types.len, cells.numbers.first()) else {
        return Types::Unknown;
    };
    let fits = cells.numbers.contains(&len);
    match types.head.tuples {
        Some(stated) if stated.value != len && !(fits && cells.numbers.contains(&stated.value)) => {
            report_own_count(
                types,
                stated,
                "type",
                fits.then_some("the cells agree with the types"),
                sink,
            );
        }
        _ if !fits => report_length(types, cells, "cell", piece.is_xml, 1, sink),
        _ => {}
    }
    if !fits && !piece.is_xml {
        cells.numbers.push(len);
    }
    let is_aligned = cells.is_sure && (len == number || piece.is_xml && len > number);
    let is_uniform = types.values.iter().all(|&each| each == types.values[0]);
    if is_aligned || is_uniform {
        Types::Listed(types)
    } else {
        Types::Unknown
    }
}

/// A legacy list in which each cell starts with its number of points.
fn split_counted(
    piece: &Piece<'_>,
    block: &Block<'_>,
    list: &Indices<'_>,
    sink: &mut Sink,
) -> Split {
    let (stated, title) = (block.count, block.title);
    let (Some(len), Some(size)) = (list.len, list.head.tuples) else {
        return (None, Tally::of(stated, false));
    };
    let walked = counted_bounds(&list.values);
    let found = walked.as_ref().ok().map(|bounds| bounds.len() as u64 - 1);
    if (found != Some(stated.value) || len != size.value)
        && let Some(bounds) = split_by_lines(list, stated.value, found.is_some(), sink)
    {
        let is_sure = bounds.len() as u64 == stated.value + 1;
        return (Some(bounds), Tally::of(stated, is_sure));
    }
    let (Ok(steps) | Err(steps)) = &walked;
    if len != size.value
        && let Some(draft) = lost_step(piece, block, list, steps)
    {
        sink.report(COUNT_MISMATCH, || draft);
        return (None, Tally::of(stated, false));
    }
    let (bounds, found) = match walked {
        Ok(bounds) => (bounds, found.unwrap_or_default()),
        Err(_) if len != size.value => {
            report_own_count(list, size, "value", None, sink);
            return (None, Tally::of(stated, false));
        }
        Err(bounds) => {
            let (cell, at) = (bounds.len() - 1, bounds[bounds.len() - 1] as usize);
            if !list.values.contains(&i32::LOST) {
                sink.report(COUNT_MISMATCH, || {
                    let message = format!("cell {cell} of {title} announces {}, but {} are left", count(list.values[at], "point"), count(len - at as u64 - 1, "value"));
                    Draft::new(list.span(at), message).help("each cell starts with its number of points; this one or an earlier one is wrong")
                });
            }
            return (None, Tally::of(stated, false));
        }
    };
    let witness = match (found == stated.value, len == size.value) {
        (true, true) => return (Some(bounds), Tally::of(stated, true)),
        (true, false) => {
            sink.report(COUNT_MISMATCH, || describe_size(block, size, len));
            return (Some(bounds), Tally::of(stated, true));
        }
        (false, true) => Some("the size agrees with the cells"),
        (false, false) => witness(piece, Owner::Cell, found),
    };
    let describe = || miscount(title, "cell", stated, found, witness);
    if len != size.value {
        let draft = Draft::new(
            stated.span.to(size.span),
            format!(
                "{title} announces {} in {}, but holds {found} in {len}",
                count(stated.value, "cell"),
                count(size.value, "value")
            ),
        );
        let both = [(stated.span, found), (size.span, len)]
            .map(|(span, number)| (span, number.to_string().into_bytes()));
        sink.report(COUNT_MISMATCH, || match witness {
            Some(witness) => draft
                .help(format!("{witness}, so these counts are stale"))
                .fix_all(format!("write {found} {len}"), both),
            None => draft
                .help(remedy("cell", stated.value, found))
                .amount(found.abs_diff(stated.value)),
        });
    } else if block.family == Family::Cells {
        sink.report(COUNT_MISMATCH, describe);
    } else {
        sink.report_once(UNPORTABLE, "first number", describe);
    }
    (
        Some(bounds),
        Tally::disputed(stated, Some(found), witness.is_some()),
    )
}

/// The finding for a list with a value lost or put in, after which indices are taken for the numbers
/// of points. The first cell that does not fit its type shows the place.
fn lost_step(
    piece: &Piece<'_>,
    block: &Block<'_>,
    list: &Indices<'_>,
    bounds: &[u32],
) -> Option<Draft> {
    let (types, size) = (&piece.types.as_ref()?.values, list.head.tuples?);
    let len = list.values.len() as u64;
    let cells = bounds.len() as u64 - 1;
    // Among several types, a cell that is lost whole makes later ones misfit too.
    let are_cells_whole = 2 * cells.abs_diff(block.count.value) <= len.abs_diff(size.value);
    if are_cells_whole && types.iter().any(|&each| each != types[0]) {
        return None;
    }
    let misfit = |(cell, (&start, &number)): (usize, (&u32, &i32))| {
        let (due, found) = (
            CellType::of(number)?.points?,
            list.values.get(start as usize)?,
        );
        (due as i32 != *found).then_some((cell, start as usize, due))
    };
    let (cell, start, due) = bounds.iter().zip(types).enumerate().find_map(misfit)?;
    // A writer may have both the size and the type wrong.
    if cell == 0 && cells == block.count.value {
        return None;
    }
    let message = format!(
        "{} announces {}, but holds {len}",
        block.title,
        count(size.value, "value")
    );
    let label = format!("cell {cell} should start here, with its {due} points");
    let draft = Draft::new(size.span, message).related(list.span(start), label);
    let help = "look for a value that is lost or spare in that cell or the one before";
    Some(draft.amount(len.abs_diff(size.value)).help(help))
}

fn describe_size(block: &Block<'_>, size: Count, len: u64) -> Draft {
    let message = format!(
        "{} gives the size {}, but its {} take {len} values",
        block.title,
        size.value,
        count(block.count.value, "cell")
    );
    rewritten(Draft::new(size.span, message), size.span, len)
        .amount(len.abs_diff(size.value))
        .help(format!(
            "the size counts every value, also the number of points before each cell; write {len}"
        ))
}

/// Where the file has a line for each cell, reports those whose first number is not their length.
fn split_by_lines(
    list: &Indices<'_>,
    stated: u64,
    is_walkable: bool,
    sink: &mut Sink,
) -> Option<Vec<u32>> {
    let run = list.run()?;
    let (mut bounds, mut end) = (vec![0], None);
    for (at, word) in run.words().enumerate() {
        if end
            .replace(word.end())
            .is_some_and(|end| run.text[end..word.start].contains(&b'\n'))
        {
            bounds.push(at as u32);
        }
    }
    bounds.push(end.map(|_| list.values.len() as u32)?);
    let listed = |cell: usize| (bounds[cell + 1] - bounds[cell] - 1) as i32;
    let announced = |cell: usize| list.values[bounds[cell] as usize];
    let (lines, misfits) = (
        bounds.len() - 1,
        Vec::from_iter((0..bounds.len() - 1).filter(|&cell| announced(cell) != listed(cell))),
    );
    let (is_each_line, is_mostly_sound) = (lines as u64 == stated, 2 * misfits.len() <= lines);
    if misfits.is_empty() || !(is_each_line || is_mostly_sound && !is_walkable) {
        return None;
    }
    // A line that was broken in two, or two that were joined, is one fault.
    let shown = if is_each_line {
        &misfits[..]
    } else {
        &misfits[..1]
    };
    for &cell in shown.iter().filter(|&&cell| announced(cell) != i32::LOST) {
        sink.report_habit(COUNT_MISMATCH, "cell", || {
            let span = list
                .span(bounds[cell] as usize)
                .to(list.span(bounds[cell + 1] as usize - 1));
            Draft::new(
                span,
                format!(
                    "cell {cell} announces {}, but lists {}",
                    count(announced(cell), "point"),
                    listed(cell)
                ),
            )
            .help("write the number of a cell's points, and then as many indices")
        });
    }
    // Where most lines are wrong, the others fit by chance.
    Some(if is_mostly_sound { bounds } else { vec![0] })
}
