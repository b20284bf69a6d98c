//! Counts against values. A file states each count several times, so one slip must give one finding.

use crate::finding::{Draft, Sink};
use crate::formats::vtk::model::{Array, Owner, Piece};
use crate::reading::Count;
use crate::reading::count::{miscount, remedy, stale};
use crate::rules::syntax::{COUNT_MISMATCH, SURPLUS_DATA};
use crate::source::Span;
use crate::wording::count;

/// How many points or cells a piece has.
#[derive(Clone, Default)]
pub struct Tally {
    /// The likeliest number, then any that a reported count gave. Empty if nothing is known.
    pub numbers: Vec<u64>,
    /// What states it.
    pub span: Option<Span>,
    /// Whether the records are all there and no more, so that each has its right index.
    pub is_sure: bool,
}

impl Tally {
    pub fn of(stated: Count, is_sure: bool) -> Self {
        Self {
            numbers: vec![stated.value],
            span: Some(stated.span),
            is_sure,
        }
    }

    /// After a finding that `found` records contradict their count.
    pub fn disputed(stated: Count, found: Option<u64>, is_stale: bool) -> Self {
        let mut tally = Self::of(stated, is_stale);
        tally.numbers.extend(found);
        tally.numbers.rotate_right(is_stale.into());
        tally
    }

    pub fn sure(&self) -> Option<u64> {
        self.numbers.first().copied().filter(|_| self.is_sure)
    }
}

pub fn points(piece: &Piece<'_>, sink: &mut Sink) -> Tally {
    let Some(array) = &piece.points else {
        return match piece.point_count {
            Some(stated) => Tally::of(stated, stated.value == 0),
            None if piece.is_xml || piece.is_damaged => Tally::default(),
            None => Tally {
                numbers: vec![0],
                span: None,
                is_sure: true,
            },
        };
    };
    let Some(stated) = piece.point_count.or(array.head.tuples) else {
        return Tally::default();
    };
    let (Some(len), found) = (array.len, array.tuples()) else {
        return Tally::of(stated, false);
    };
    if len == array.head.values(stated.value) {
        return Tally::of(stated, true);
    }
    if !piece.is_xml {
        let witness = (found.and_then(|found| witness(piece, Owner::Point, found))).or((found
            .is_some()
            && found == piece.lattice.count(Owner::Point))
        .then_some("DIMENSIONS agrees with the values"));
        report_own_count(array, stated, "point", witness, sink);
        return Tally::disputed(stated, found, witness.is_some());
    }
    if let Some(found) = found.filter(|&found| is_contradicted(piece, stated.value, found)) {
        let witness = witness(piece, Owner::Point, found);
        sink.report(COUNT_MISMATCH, || {
            miscount("NumberOfPoints", "point", stated, found, witness)
                .related(array.head.span, "the points")
        });
        return Tally::disputed(stated, Some(found), witness.is_some());
    }
    let tally = Tally::of(stated, len > array.head.values(stated.value));
    report_length(array, &tally, "point", true, 1, sink);
    tally
}

/// Whether all else in an XML piece sides with the `found` points, against their count.
fn is_contradicted(piece: &Piece<'_>, stated: u64, found: u64) -> bool {
    let mut arrays = piece
        .arrays(Owner::Point)
        .filter(|array| array.len.is_some())
        .peekable();
    if arrays.peek().is_some() {
        return arrays.all(|array| array.tuples() == Some(found));
    }
    let indices = piece
        .blocks
        .iter()
        .flat_map(|block| &block.connectivity)
        .flat_map(|list| &list.values);
    indices.max().is_none_or(|&highest| {
        (highest as u64) < found && (found < stated || highest as u64 >= stated)
    })
}

/// What else agrees that there are `found` points or cells.
pub fn witness(piece: &Piece<'_>, owner: Owner, found: u64) -> Option<&'static str> {
    let is_whole = owner == Owner::Point || piece.blocks.len() == 1;
    if owner == Owner::Cell
        && piece
            .types
            .as_ref()
            .is_some_and(|types| types.len == Some(found))
    {
        return Some("the cell types agree with the cells");
    }
    let agrees = piece
        .arrays(owner)
        .any(|array| array.tuples() == Some(found));
    (is_whole && agrees).then_some(
        [
            "the point data agree with the points",
            "the cell data agree with the cells",
        ][owner as usize],
    )
}

/// Reports an array whose values are not as many as its own heading states.
pub fn report_own_count<T>(
    array: &Array<'_, T>,
    stated: Count,
    noun: &str,
    witness: Option<&str>,
    sink: &mut Sink,
) {
    sink.report(COUNT_MISMATCH, || {
        let (title, len, due) = (
            &array.head.title,
            array.len.unwrap_or_default(),
            array.head.values(stated.value),
        );
        let draft = match array.tuples() {
            Some(found) => miscount(title, noun, stated, found, witness),
            None => Draft::new(
                stated.span,
                format!(
                    "{title} announces {}, which take {due} values, but holds {len}",
                    count(stated.value, noun)
                ),
            )
            .amount(len.abs_diff(due))
            .help(remedy("value", due, len)),
        };
        with_end(draft, array)
    });
}

/// Reports an array that has not one tuple for each point or cell. It stands for `alike` such arrays.
pub fn report_length<T>(
    array: &Array<'_, T>,
    tally: &Tally,
    noun: &str,
    may_be_long: bool,
    alike: usize,
    sink: &mut Sink,
) {
    let (len, number) = (array.len.unwrap_or_default(), tally.numbers[0]);
    let due = array.head.values(number);
    let describe = || {
        let message = format!(
            "{} holds {}, where {due} are due for {}",
            array.head.title,
            count(len, "value"),
            count(number, noun)
        );
        let help = match len
            .checked_div(number)
            .filter(|each| [3, 6, 9].contains(each) && each * number == len)
        {
            Some(each) => format!("it seems to have {each} components; declare them"),
            None => format!(
                "write {} for each {noun}",
                count(array.head.components, "value")
            ),
        };
        let label = if alike > 1 {
            format!("the first of {alike} arrays of this length")
        } else {
            String::new()
        };
        let draft = Draft::new(array.head.span, message)
            .label(label)
            .amount(len.abs_diff(due))
            .help(help);
        with_end(draft.related_if(tally.span, "counted here"), array)
    };
    match may_be_long && len > due {
        true => sink.report_once(SURPLUS_DATA, "array", describe),
        false => sink.report(COUNT_MISMATCH, describe),
    }
}

/// Offers the number that a second source agrees with, or else says what to do.
pub fn correct(
    draft: Draft,
    stated: Count,
    found: u64,
    witness: Option<&str>,
    help: &str,
) -> Draft {
    match witness {
        Some(witness) => stale(draft, witness, stated, found),
        None => draft.help(help),
    }
}

fn with_end<T>(draft: Draft, array: &Array<'_, T>) -> Draft {
    let last = array
        .len
        .and_then(|len| len.checked_sub(1))
        .filter(|_| array.run().is_some());
    draft.related_if(last.map(|last| array.span(last as usize)), "the last value")
}
