//! Indices of points that do not exist.

use rustc_hash::FxHashMap;

use super::counts::Tally;
use crate::finding::{Draft, Sink};
use crate::formats::vtk::cells::Cells;
use crate::formats::vtk::model::{Piece, Value};
use crate::rules::names::UNDEFINED;
use crate::wording::count;

/// More missing points than this have one cause, and get one finding.
const MOST_APART: usize = 10;

/// Tells whether the other indices can be taken to mean the points that they name.
pub fn check(piece: &Piece<'_>, cells: &Cells<'_>, points: &Tally, sink: &mut Sink) -> bool {
    let Some(&number) = points.numbers.iter().max() else {
        return false;
    };
    let arrays = cells.lists.iter().map(|list| list.array);
    let highest = |values: &[i32]| values.iter().fold(0, |most, &value| most.max(value as u32));
    if (arrays.chain(cells.polyhedra.array))
        .all(|array| u64::from(highest(&array.values)) < number.min(1 << 31))
    {
        return number > 0;
    }
    // The first use of each missing index, and the number of its uses.
    let (mut missing, mut places, mut least) = (Vec::new(), FxHashMap::default(), i32::MAX);
    for (cell, array, range) in cells.mentions() {
        for (at, &index) in range
            .clone()
            .zip(&array.values[range])
            .filter(|(_, index)| **index != i32::LOST)
        {
            least = least.min(index);
            if index as u64 >= number {
                let place = *places.entry(index).or_insert(missing.len());
                missing.extend((place == missing.len()).then_some((cell, array, at, 0_u64)));
                missing[place].3 += 1;
            }
        }
    }
    let counts_from_one =
        least == 1 && places.len() == 1 && places.keys().all(|&index| index as u64 == number);
    let is_one_fault = counts_from_one || missing.len() > MOST_APART || number == 0;
    for &(cell, array, at, uses) in missing
        .iter()
        .take(if is_one_fault { 1 } else { MOST_APART })
    {
        sink.report(UNDEFINED, || {
            let (index, span) = (array.values[at], array.span(at));
            let user = cells.get(cell).map_or_else(String::new, |cell| cell.title());
            let beyond = if index.abs() == i32::MAX { " or beyond" } else { "" };
            let draft = Draft::new(span, format!("{user} refers to point {index}{beyond}, but there are {}", count(number, "point")));
            let help = match number {
                0 if !piece.is_xml => "write the POINTS before the cells".into(),
                _ if counts_from_one => format!("the indices run from 1 to {number}, but VTK counts from 0; subtract 1 from each"),
                _ => "VTK counts the points from 0; correct the index, or add the point".into(),
            };
            let (label, amount) = match missing.len() {
                all if all > 1 && is_one_fault => (format!("the first of {all} missing points"), all as u64),
                _ if uses > 1 => (format!("the first of {uses} uses"), uses),
                _ => (String::new(), 1),
            };
            draft.label(label).amount(amount).related_if(points.span, "counted here").help(help)
        });
    }
    !is_one_fault
}
