//! The faces of polyhedra, in each of their three layouts, and whether they close.

use std::ops::Range;

use super::counts::{Tally, report_length};
use crate::finding::{Draft, Habit, Sink};
use crate::formats::vtk::OFFSETS;
use crate::formats::vtk::cell_type::POLYHEDRON;
use crate::formats::vtk::cells::{Cell, Cells, Polyhedra, Types};
use crate::formats::vtk::model::{Indices, Piece, Value};
use crate::parallel;
use crate::rules::syntax::MALFORMED_RECORD;
use crate::rules::topology::OPEN_POLYHEDRON;
use crate::wording::{count, list};

/// A face serves two cells. Far more uses would make the work grow faster than the file.
const MOST_USES: usize = 16;

pub fn gather<'a>(piece: &'a Piece<'a>, cells: &Cells<'a>, sink: &mut Sink) -> Polyhedra<'a> {
    let mut found = Polyhedra::default();
    if !matches!(cells.types, Types::Listed(types) if types.values.contains(&POLYHEDRON)) {
        return found;
    }
    let mut polyhedra = cells.iter().filter(|cell| cell.number == Some(POLYHEDRON));
    let named = |name: &str| piece.faces.iter().find(|array| array.head.name == name);
    let stream = named("faces").zip(named("faceoffsets"));
    let shared = [
        "face_connectivity",
        "face_offsets",
        "polyhedron_to_faces",
        "polyhedron_offsets",
    ]
    .map(named);
    let ends = shared[3].or(stream.map(|(_, ends)| ends));
    if let (Some(ends), Some(block)) = (ends, piece.blocks.first())
        && ends
            .len
            .is_some_and(|len| len < cells.iter().count() as u64)
    {
        report_length(ends, &Tally::of(block.count, true), "cell", true, 1, sink);
        return found;
    }
    match (stream, shared) {
        _ if piece
            .faces
            .iter()
            .any(|array| array.len.is_none() || array.values.contains(&i32::LOST)) => {}
        _ if !piece.is_xml => {
            polyhedra.for_each(|cell| found.add_stream(&cell, cell.array, cell.range.clone(), sink))
        }
        (_, [Some(points), Some(face_ends), Some(faces), Some(ends)]) => {
            let mut budget = MOST_USES * (points.values.len() + 1);
            for cell in polyhedra {
                let first = found.faces.len();
                let Some(own) = stretch(ends, cell.index, None, faces, sink) else {
                    break;
                };
                let mut face = |at: usize| {
                    let face = stretch(face_ends, faces.values[at] as usize, None, points, sink)?;
                    budget = budget
                        .checked_sub(face.len())
                        .or_else(|| report_overused(faces, at, sink))?;
                    Some(face)
                };
                let Some(own) = own.map(&mut face).collect::<Option<Vec<_>>>() else {
                    break;
                };
                found.faces.extend(own);
                found.cells.push((cell.index, first..found.faces.len()));
            }
            found.array = Some(points);
        }
        (Some((faces, ends)), _) => {
            let mut start = 0;
            for cell in polyhedra {
                let Some(own) = stretch(ends, cell.index, Some(start), faces, sink) else {
                    break;
                };
                start = own.end as i32;
                found.add_stream(&cell, faces, own, sink);
            }
        }
        _ => {
            if let Some(cell) = polyhedra.next() {
                let message = format!(
                    "{} is a polyhedron, but the piece lacks arrays for its faces",
                    cell.title()
                );
                sink.report(MALFORMED_RECORD, || {
                    Draft::new(cell.span(), message)
                        .help("write `faces` and `faceoffsets` among the `Cells`")
                });
            }
        }
    }
    found
}

/// The stretch of `items` that ends at entry `at` of `ends`. It starts at the entry before, unless
/// `start` is given.
fn stretch(
    ends: &Indices<'_>,
    at: usize,
    start: Option<i32>,
    items: &Indices<'_>,
    sink: &mut Sink,
) -> Option<Range<usize>> {
    let end = ends.values.get(at).copied();
    let start = start
        .or_else(|| ends.values.get(at.checked_sub(1)?).copied())
        .unwrap_or_default();
    let range = end.filter(|&end| 0 <= start && start <= end && end as usize <= items.values.len());
    if range.is_none() {
        sink.report_once(OFFSETS, "faces", || {
            let (title, held) = (&ends.head.title, count(items.values.len(), "value"));
            let draft = match end {
                Some(end) => Draft::new(
                    ends.span(at),
                    format!(
                        "value {at} of {title} is {end}, after {start}, but {} holds {held}",
                        items.head.title
                    ),
                ),
                None => Draft::new(
                    ends.head.span,
                    format!(
                        "{title} holds {}, but value {} is needed",
                        count(ends.values.len(), "value"),
                        at as i64
                    ),
                ),
            };
            draft.help("write where the entries of each cell or face end, in rising order")
        });
    }
    range.map(|end| start as usize..end as usize)
}

fn report_overused(faces: &Indices<'_>, at: usize, sink: &mut Sink) -> Option<usize> {
    sink.report(MALFORMED_RECORD, || {
        Draft::new(
            faces.span(at),
            "the polyhedra list the same faces over and over",
        )
        .help("a face belongs to at most two cells")
    });
    None
}

impl<'a> Polyhedra<'a> {
    /// Takes the number of faces, and then the number of points and the points of each.
    fn add_stream(
        &mut self,
        cell: &Cell<'_>,
        array: &'a Indices<'a>,
        range: Range<usize>,
        sink: &mut Sink,
    ) {
        let (first, values, mut at) = (
            self.faces.len(),
            &array.values[..range.end],
            range.start + 1,
        );
        while let Some(&points) = values
            .get(at)
            .filter(|&&points| (points as usize) < range.end - at)
        {
            self.faces.push(at + 1..at + 1 + points as usize);
            at += 1 + points as usize;
        }
        self.array = Some(array);
        if at == range.end && values[range.start] as usize == self.faces.len() - first {
            return self.cells.push((cell.index, first..self.faces.len()));
        }
        self.faces.truncate(first);
        if !values[range.start..].contains(&i32::LOST) {
            sink.report_habit(MALFORMED_RECORD, "faces", || {
                let span = array.span(range.start).to(array.span(range.end.saturating_sub(1)));
                Draft::new(span, format!("the {} of polyhedron {} are no list of faces", count(range.len(), "value"), cell.index))
                    .help("write the number of faces, and then for each its number of points and its points")
            });
        }
    }
}

/// Leaves out a polyhedron with an index that is not among the `points`, which has been reported.
pub fn check_closed(cells: &Cells<'_>, points: u64, sink: &mut Sink) {
    let polyhedra = &cells.polyhedra;
    let rim = |at: usize| {
        rim(
            polyhedra
                .faces_of(polyhedra.cells[at].0)
                .into_iter()
                .flatten(),
            points,
        )
    };
    for at in parallel::filter(polyhedra.cells.len(), |&at| !rim(at).is_empty()) {
        let Some(cell) = cells.get(polyhedra.cells[at].0) else {
            continue;
        };
        sink.report_habit_among(OPEN_POLYHEDRON, "cell", polyhedra.cells.len(), || {
            let edges = list(rim(at).iter().map(|[from, to]| format!("{from}-{to}")));
            let first_face = polyhedra
                .array
                .zip(polyhedra.faces[polyhedra.cells[at].1.clone()].first());
            Draft::new(
                cell.span(),
                format!(
                    "{} is not closed: only one of its faces has the edges between points {edges}",
                    cell.title()
                ),
            )
            .related_if(
                first_face.map(|(array, face)| array.span(face.start)),
                "its first face",
            )
            .help("add the face within these edges, or correct the points of one beside them")
            .habit(Habit::new("polyhedron", "{cases} are not closed"))
        });
    }
}

/// The edges that only one of the faces has.
fn rim<'a>(faces: impl Iterator<Item = &'a [i32]>, points: u64) -> Vec<[i32; 2]> {
    let ring = |face: &'a [i32]| {
        face.iter()
            .zip(face.iter().cycle().skip(1))
            .map(|(&a, &b)| [a.min(b), a.max(b)])
    };
    let mut edges: Vec<_> = faces.flat_map(ring).filter(|[a, b]| a != b).collect();
    edges.sort_unstable();
    let is_lost = edges
        .as_flattened()
        .iter()
        .any(|&index| index as u64 >= points);
    edges
        .chunk_by(|a, b| a == b)
        .filter(|alike| alike.len() == 1 && !is_lost)
        .map(|alike| alike[0])
        .collect()
}
