//! Point, cell and field arrays against the mesh and against each other.

use rustc_hash::FxHashMap;

use super::counts::{Tally, correct, report_length, report_own_count};
use crate::finding::{Draft, Habit, Sink};
use crate::formats::vtk::model::{Array, Data, Owner, Piece};
use crate::formats::vtk::{DUPLICATE_ARRAY, UNPORTABLE};
use crate::reading::count::rewritten;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::wording::{count, plural};

/// `tallies` are those of the points and of the cells.
pub fn check(piece: &Piece<'_>, tallies: [&Tally; 2], sink: &mut Sink) {
    let mut tallies = tallies.map(Tally::clone);
    for (at, data) in piece.data.iter().enumerate() {
        let Some(owner) = data.owner else {
            check_free_arrays(piece, data, sink);
            continue;
        };
        let tally = &mut tallies[owner as usize];
        let is_wrong = check_count(data, owner, tally, at + 1 == piece.data.len(), sink);
        check_arrays(piece, data, owner, &tallies, sink);
        // Both counts follow from the dimensions, which may be what is wrong.
        if is_wrong && piece.points.is_none() && piece.lattice.dimensions.is_some() {
            tallies = Default::default();
        }
    }
    [Owner::Point, Owner::Cell]
        .into_iter()
        .for_each(|owner| check_repeats(piece, owner, sink));
}

/// Reports a `POINT_DATA` or `CELL_DATA` with a wrong count, which its arrays may then have too.
fn check_count(
    data: &Data<'_>,
    owner: Owner,
    tally: &mut Tally,
    is_last: bool,
    sink: &mut Sink,
) -> bool {
    let Some(stated) = data
        .count
        .filter(|stated| !tally.numbers.contains(&stated.value))
    else {
        return false;
    };
    let Some(&number) = tally.numbers.first() else {
        *tally = Tally::of(stated, false);
        return false;
    };
    let (title, noun) = (["POINT_DATA", "CELL_DATA"][owner as usize], owner.noun());
    let message = format!(
        "{title} announces {}, but the mesh has {number}",
        count(stated.value, noun)
    );
    let draft = Draft::new(stated.span, message).related_if(tally.span, "counted here");
    if is_last && data.arrays.is_empty() {
        let draft = draft
            .help("no array follows, so nothing is lost; correct the count or remove the line");
        sink.report_once(UNPORTABLE, "empty section", || {
            if tally.is_sure {
                rewritten(draft, stated.span, number)
            } else {
                draft
            }
        });
    } else {
        let is_stale = tally.is_sure
            && !data.arrays.is_empty()
            && data
                .arrays
                .iter()
                .all(|array| array.tuples() == Some(number));
        let help = format!(
            "write the number of {}, and as many tuples in each array",
            plural(noun)
        );
        let draft = correct(
            draft,
            stated,
            number,
            is_stale.then_some("the arrays agree with the mesh"),
            &help,
        );
        sink.report(COUNT_MISMATCH, || {
            draft.amount(number.abs_diff(stated.value))
        });
    }
    tally.numbers.push(stated.value);
    true
}

fn check_arrays(
    piece: &Piece<'_>,
    data: &Data<'_>,
    owner: Owner,
    tallies: &[Tally; 2],
    sink: &mut Sink,
) {
    let (tally, other) = (&tallies[owner as usize], &tallies[1 - owner as usize]);
    let fits = |array: &Array<'_>| {
        tally
            .numbers
            .iter()
            .any(|&number| array.len == Some(array.head.values(number)))
    };
    let mut misfits = Vec::new();
    for array in data.arrays.iter().filter(|array| array.len.is_some()) {
        match array.head.tuples {
            Some(stated) if array.len != Some(array.head.values(stated.value)) => {
                // A count that was reported may stand in each heading.
                if fits(array) && tally.numbers.contains(&stated.value) {
                    continue;
                }
                let witness = fits(array).then_some("the values agree with the mesh");
                report_own_count(array, stated, "tuple", witness, sink);
            }
            _ if !tally.numbers.is_empty() && !fits(array) => misfits.push(array),
            _ => {}
        }
    }
    misfits.sort_by_key(|array| array.tuples());
    for alike in misfits.chunk_by(|a, b| a.tuples().is_some() && a.tuples() == b.tuples()) {
        let is_misplaced = alike[0].tuples() == other.numbers.first().copied();
        let is_one_fault = is_misplaced || alike.len() > Habit::MOST_SLIPS;
        for group in alike.chunks(if is_one_fault { alike.len() } else { 1 }) {
            let may_be_long = piece.is_xml || group.iter().all(|array| array.head.tuples.is_some());
            report_length(
                group[0],
                tally,
                owner.noun(),
                may_be_long,
                group.len(),
                sink,
            );
        }
    }
}

/// Arrays that belong to no point or cell can only contradict their own count.
fn check_free_arrays(piece: &Piece<'_>, data: &Data<'_>, sink: &mut Sink) {
    for array in &data.arrays {
        match (array.head.tuples, array.len) {
            (Some(stated), Some(len)) if len != array.head.values(stated.value) => {
                match piece.is_xml {
                    true => report_length(array, &Tally::of(stated, false), "tuple", true, 1, sink),
                    false => report_own_count(array, stated, "tuple", None, sink),
                }
            }
            _ => {}
        }
    }
}

fn check_repeats(piece: &Piece<'_>, owner: Owner, sink: &mut Sink) {
    let mut sections = piece.sections(owner).filter(|_| piece.is_xml);
    if let (Some(first), Some(later)) = (sections.next(), sections.next()) {
        return sink.report_once(DUPLICATE_ARRAY, "array", || {
            Draft::new(
                later.heading,
                format!(
                    "the piece has its {} data twice, and VTK keeps only the last",
                    owner.noun()
                ),
            )
            .related(first.heading, "these are lost")
            .help("put all arrays into one element")
        });
    }
    let mut seen = FxHashMap::default();
    for head in piece
        .arrays(owner)
        .map(|array| &array.head)
        .filter(|head| !head.name.is_empty())
    {
        if let Some(first) = seen.insert(&head.name, head.span) {
            sink.report_once(DUPLICATE_ARRAY, "array", || {
                Draft::new(
                    head.span,
                    format!(
                        "two {} arrays are named {}, and VTK keeps only one",
                        owner.noun(),
                        head.title
                    ),
                )
                .related(first, "first here")
                .help("rename one of the two, or remove it if it is a copy")
            });
        }
    }
}
