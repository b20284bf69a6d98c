//! Types that VTK does not know, and numbers of points that a type forbids.

use rustc_hash::FxHashMap;

use crate::finding::{Draft, Sink};
use crate::formats::vtk::OFFSETS;
use crate::formats::vtk::cell_type::CellType;
use crate::formats::vtk::cells::{Cell, Cells, Types};
use crate::formats::vtk::model::Piece;
use crate::rules::syntax::MALFORMED_RECORD;
use crate::wording::{choices, count};

pub fn check(piece: &Piece<'_>, cells: &Cells<'_>, sink: &mut Sink) {
    let Types::Listed(types) = cells.types else {
        return;
    };
    // The first cell and the number of cells, for each pair of type and count.
    let (mut misfits, mut places) = (Vec::<(Cell<'_>, u64)>::new(), FxHashMap::default());
    for cell in cells.iter().filter(|cell| {
        cell.number.is_some()
            && cell
                .kind()
                .is_none_or(|kind| !kind.allows(cell.range.len()))
    }) {
        let at = *places
            .entry((cell.number, cell.kind().map(|_| cell.range.len())))
            .or_insert(misfits.len());
        match misfits.get_mut(at) {
            Some((_, cases)) => *cases += 1,
            None => misfits.push((cell, 1)),
        }
    }
    if let [(first, 1), (second, 1)] = &misfits[..]
        && let Some(draft) = wrong_offset(piece, first, second)
    {
        return sink.report(OFFSETS, || draft);
    }
    for (cell, cases) in misfits {
        sink.report(MALFORMED_RECORD, || {
            let (number, points, type_span) = (
                types.values[cell.index],
                cell.range.len(),
                types.span(cell.index),
            );
            let fitting: Vec<_> = (1..=37)
                .filter_map(CellType::of)
                .filter(|kind| kind.points == Some(points))
                .take(3)
                .collect();
            let help = match fitting.is_empty() {
                true => "correct the type, or the points of the cell".into(),
                false => format!(
                    "a cell of {} has the type {}",
                    count(points, "point"),
                    choices(
                        fitting
                            .iter()
                            .map(|kind| format!("{} ({})", kind.number, kind.name))
                    )
                ),
            };
            let draft = match cell.kind() {
                None => Draft::new(
                    type_span,
                    format!(
                        "{} has the type {number}, which VTK does not know",
                        cell.title()
                    ),
                ),
                Some(kind) => {
                    let due = kind.points.map_or_else(
                        || format!("at least {}", kind.shape.corners().unwrap_or_default()),
                        |due| due.to_string(),
                    );
                    let message = format!(
                        "{} has {}, but its type {number} ({}) takes {due}",
                        cell.title(),
                        count(points, "point"),
                        kind.name
                    );
                    Draft::new(cell.span(), message).related(type_span, "its type")
                }
            };
            let label = if cases > 1 {
                format!("the first of {cases} such cells")
            } else {
                String::new()
            };
            draft.label(label).amount(cases).help(help)
        });
    }
}

/// The finding for two neighbours, of which one has the points that the other lacks.
fn wrong_offset(piece: &Piece<'_>, first: &Cell<'_>, second: &Cell<'_>) -> Option<Draft> {
    let offsets = piece.blocks.first()?.offsets.as_ref()?;
    let due = first.range.start + first.kind()?.points?;
    (second.index == first.index + 1 && due + second.kind()?.points? == second.range.end).then(
        || {
            let message = format!(
                "by {}, cell {} ends at {}, but by its type at {due}",
                offsets.head.title, first.index, first.range.end
            );
            Draft::new(
                offsets.span(first.index + usize::from(!piece.is_xml)),
                message,
            )
            .help(format!(
                "write {due}, unless the types of this cell and the next are wrong"
            ))
        },
    )
}
