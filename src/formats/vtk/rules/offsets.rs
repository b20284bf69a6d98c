//! Cells by their offsets: XML lists where each ends, and legacy 5.1 a 0 before that.

use super::counts::{Tally, report_length, report_own_count, witness};
use super::lists::Split;
use crate::finding::{Draft, Sink};
use crate::formats::vtk::cell_type::CellType;
use crate::formats::vtk::model::{Block, Indices, Owner, Piece, Value};
use crate::formats::vtk::{MIXED_INDEX_TYPES, OFFSETS};
use crate::reading::Count;
use crate::reading::count::miscount;
use crate::rules::syntax::{COUNT_MISMATCH, SURPLUS_DATA};
use crate::wording::count;

pub fn split(
    piece: &Piece<'_>,
    block: &Block<'_>,
    list: &Indices<'_>,
    offsets: &Indices<'_>,
    sink: &mut Sink,
) -> Split {
    let lead = usize::from(!piece.is_xml);
    let stated = Count {
        value: block.count.value.saturating_sub(lead as u64),
        ..block.count
    };
    let unknown = (None, Tally::of(stated, false));
    let (Some(len), Some(_), false) = (list.len, offsets.len, offsets.values.contains(&i32::LOST))
    else {
        return unknown;
    };
    if list.head.kind != offsets.head.kind && stated.value > 0 {
        sink.report_once(MIXED_INDEX_TYPES, "array", || {
            Draft::new(offsets.head.span, "the offsets have another type than the connectivity, which ParaView 5.8 and 5.9 refuse")
                .related(list.head.span, "the connectivity")
                .help("give both the same type")
        });
    }
    if let Some(draft) = misconception(piece, offsets, stated.value, len) {
        sink.report_once(OFFSETS, "convention", || draft);
        return (
            None,
            Tally::disputed(stated, Some(offsets.values.len() as u64), false),
        );
    }
    let all = offsets.values.get(lead..).unwrap_or_default();
    let (found, is_complete) = (
        all.len() as u64,
        all.last().map_or(0, |&last| last as u64) == len,
    );
    let mut tally = Tally::of(stated, true);
    if offsets.len != Some(block.count.value) {
        let is_contradicted = match &piece.types {
            Some(types) => types.len == Some(found),
            None => witness(piece, Owner::Cell, stated.value).is_none(),
        };
        let witness = witness(piece, Owner::Cell, found).filter(|_| is_complete);
        if !piece.is_xml {
            report_own_count(offsets, block.count, "offset", witness, sink);
            tally = Tally::disputed(stated, Some(found), witness.is_some());
        } else if is_complete && is_contradicted {
            sink.report(COUNT_MISMATCH, || {
                miscount(block.title, "cell", stated, found, witness)
                    .related(offsets.head.span, "their offsets")
            });
            tally = Tally::disputed(stated, Some(found), witness.is_some());
        } else {
            report_length(offsets, &tally, "cell", true, 1, sink);
            tally.is_sure = found > stated.value;
        }
    }
    let Some(ends) = tally.sure().and_then(|cells| all.get(..cells as usize)) else {
        return (None, tally);
    };
    let last = ends.last().map_or(0, |&last| last as u64);
    if let Some(size) = list.head.tuples.filter(|size| size.value != len) {
        report_own_count(
            list,
            size,
            "index",
            (last == len).then_some("the last offset agrees with the indices"),
            sink,
        );
        tally.is_sure = last == len;
    }
    if !tally.is_sure || !check_ends(piece, list, offsets, ends, sink) {
        return (
            None,
            Tally {
                is_sure: false,
                ..tally
            },
        );
    }
    (
        Some([0].iter().chain(ends).map(|&end| end as u32).collect()),
        tally,
    )
}

/// The finding for offsets that their writer has taken for something else.
fn misconception(piece: &Piece<'_>, offsets: &Indices<'_>, cells: u64, len: u64) -> Option<Draft> {
    let (&first, &last) = offsets.values.first().zip(offsets.values.last())?;
    let starts_empty = piece
        .types
        .as_ref()
        .map_or(last as u64 == len, |types| types.values.first() == Some(&0));
    let has_spare = offsets.len > Some(cells);
    let problem = match offsets
        .values
        .iter()
        .map(|&size| i64::from(size))
        .sum::<i64>()
        == len as i64
    {
        true if last as u64 != len && first > 0 => "gives the number of points of each cell",
        _ if piece.is_xml && first == 0 && len > 0 && (has_spare || !starts_empty) => {
            "gives where each cell starts"
        }
        _ if !piece.is_xml && first != 0 => "does not start with 0",
        _ => return None,
    };
    let help = match piece.is_xml {
        true => "write where each cell ends, and no 0 before them: `3 6` for two triangles",
        false => {
            "write 0 and then where each cell ends, and count them all: `0 3 6` for two triangles"
        }
    };
    let shown: Vec<_> = offsets.values.iter().take(4).map(i32::to_string).collect();
    Some(
        Draft::new(
            offsets.span(0),
            format!(
                "{} {problem}: it starts with {}",
                offsets.head.title,
                shown.join(" ")
            ),
        )
        .help(help),
    )
}

/// Whether the `ends` of the cells rise, and stay within their `list`.
fn check_ends(
    piece: &Piece<'_>,
    list: &Indices<'_>,
    offsets: &Indices<'_>,
    ends: &[i32],
    sink: &mut Sink,
) -> bool {
    let (len, lead) = (list.values.len() as i32, usize::from(!piece.is_xml));
    let start = |cell: usize| cell.checked_sub(1).map_or(0, |before| ends[before]);
    let fits_type = |cell: usize| {
        let kind = piece
            .types
            .as_ref()
            .and_then(|types| CellType::of(*types.values.get(cell)?));
        let points = kind.map_or(Some(ends[0] as usize), |kind| kind.points);
        points.is_none_or(|points| i64::from(ends[cell]) - i64::from(start(cell)) == points as i64)
    };
    let last = ends.last().copied().unwrap_or_default();
    let fault = (0..ends.len()).find(|&cell| ends[cell] < start(cell) || ends[cell] > len);
    if fault.is_none() && last == len {
        return true;
    }
    let describe_length = || {
        let message = format!(
            "{} holds {}, but the offsets end at {last}",
            list.head.title,
            count(len, "index")
        );
        Draft::new(list.head.span, message)
            .related(
                offsets.span((ends.len() + lead).saturating_sub(1)),
                "the last offset",
            )
            .amount(last.abs_diff(len))
            .help("write the points of each cell, without their number before them")
    };
    match fault {
        None if piece.is_xml => sink.report_once(SURPLUS_DATA, "array", describe_length),
        _ if (0..ends.len()).all(|cell| fits_type(cell) && start(cell) <= ends[cell]) => {
            sink.report(COUNT_MISMATCH, describe_length)
        }
        _ => sink.report(OFFSETS, || {
            let cell = fault.unwrap_or(ends.len() - 1);
            let problem = match ends[cell] {
                end if end < start(cell) => format!("before its start at {}", start(cell)),
                _ => format!("but the connectivity holds {}", count(len, "index")),
            };
            Draft::new(
                offsets.span(cell + lead),
                format!(
                    "by {}, cell {cell} ends at {}, {problem}",
                    offsets.head.title, ends[cell]
                ),
            )
            .help("each offset is the one before it plus the cell's number of points")
        }),
    }
    fault.is_none() && piece.is_xml
}
