//! Elements whose Jacobian is negative throughout, and the renumbering that mends them.

use std::collections::HashMap;

use super::cells::Cells;
use super::misshapen::suspect;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::formats::abaqus::NEGATIVE_JACOBIAN;
use crate::formats::abaqus::element_type::ElementType;
use crate::formats::abaqus::line::Stretch;
use crate::mesh::{Kind, Origin, Shape, mid_edges};
use crate::rules::MeshChecker;
use crate::rules::geometry::INVERTED_CELL;
use crate::source::Span;
use crate::wording::count;

/// A mid-side node further out than this part of its edge may be what turns the Jacobian, and
/// renumbering would hide it.
const MOST_BULGE: f64 = 0.5;

/// Reports the `negative` cells, which are in order. `named_faces` has a bit for each face of an
/// element that must keep its number; without it nothing is renumbered.
pub fn report(
    checker: &MeshChecker<'_>,
    cells: &Cells<'_, '_>,
    negative: &[usize],
    named_faces: Option<&[u8]>,
    is_job: bool,
    sink: &mut Sink,
) {
    let astray = |cell: usize| suspect(checker.mesh, cells, cell, MOST_BULGE);
    let describe = |some: &[usize], message: Option<String>| {
        let (first, file) = (
            Kind::Cell.at(some[0]),
            cells.record(Kind::Cell.at(some[0])).file,
        );
        let edit = |&cell: &usize| {
            mirror(
                cells,
                cell,
                named_faces?.get(cells.element(cell)).copied().unwrap_or(0),
            )
        };
        let edits: Vec<_> = some
            .iter()
            .filter(|&&cell| astray(cell).is_none())
            .filter_map(edit)
            .filter(|(span, _)| span.file == file)
            .collect();
        let (how, mut help) = match checker.mesh.shapes[first.index].dimension() {
            3 => ("is numbered inside out", "list its nodes in mirrored order, so that its first face runs counter-clockwise seen from the rest".to_owned()),
            _ => ("runs clockwise", "list its corners counter-clockwise in the xy plane".to_owned()),
        };
        if let Some((_, node)) = astray(some[0]) {
            let node = checker.title(Kind::Vertex.at(node));
            help = format!(
                "{node} lies far from the middle of its edge; look at it, and at the order of the mid-side nodes"
            );
        } else if edits.is_empty() {
            help += "; that changes the numbers of its faces, so look at the surfaces and loads that name them";
        }
        let own = format!(
            "{} {how}, so its Jacobian is negative",
            checker.title(first)
        );
        let draft = match message {
            Some(message) => {
                Draft::new(cells.record(first), message).label(format!("the first: {own}"))
            }
            None => Draft::new(cells.record(first), own),
        };
        draft
            .help(help)
            .fix_all(
                format!(
                    "renumber {} in mirrored order",
                    count(edits.len(), "element")
                ),
                edits,
            )
            .figure(checker.figure([first], [Highlight::InsideOut]))
    };
    if !is_job {
        return sink.report_cases(INVERTED_CELL, "element", negative.len() as u64, || {
            describe(negative, None)
        });
    }

    let mut types: Vec<(String, usize, Vec<usize>)> = Vec::new();
    let mut places = HashMap::new();
    for (block, range) in cells.blocks().filter(|_| !negative.is_empty()) {
        let name = block.line.word("TYPE");
        let place = *places.entry(name.clone()).or_insert(types.len());
        types.extend((place == types.len()).then(|| (name, 0, Vec::new())));
        let [from, to] =
            [range.start, range.end].map(|end| negative.partition_point(|&cell| cell < end));
        types[place].1 += range.len();
        types[place].2.extend(&negative[from..to]);
    }
    for (name, all, found) in types {
        if found.len() > 1 && found.len() == all || found.len() > Habit::MOST_SLIPS.max(all / 2) {
            let share = if found.len() == all {
                "all".into()
            } else {
                format!("{} of the", found.len())
            };
            let message = format!(
                "{share} {all} elements of type {name}{} have a negative Jacobian",
                cells.scope.within()
            );
            sink.report(NEGATIVE_JACOBIAN, || {
                describe(&found, Some(message)).amount(found.len())
            });
        } else {
            found
                .iter()
                .for_each(|&cell| sink.report(NEGATIVE_JACOBIAN, || describe(&[cell], None)));
        }
    }
}

/// The orders of a shape's corners that turn it over and leave the most faces their numbers.
#[rustfmt::skip]
fn mirrors(shape: Shape) -> &'static [&'static [usize]] {
    match shape {
        Shape::Triangle => &[&[0, 2, 1], &[1, 0, 2], &[2, 1, 0]],
        Shape::Quadrilateral => &[&[0, 3, 2, 1], &[1, 0, 3, 2], &[3, 2, 1, 0]],
        Shape::Tetrahedron => &[
            &[0, 2, 1, 3], &[1, 0, 2, 3], &[2, 1, 0, 3], &[0, 1, 3, 2], &[0, 3, 2, 1], &[3, 1, 2, 0],
        ],
        Shape::Prism => &[
            &[3, 4, 5, 0, 1, 2], &[0, 2, 1, 3, 5, 4], &[1, 0, 2, 4, 3, 5], &[2, 1, 0, 5, 4, 3],
        ],
        Shape::Hexahedron => &[
            &[4, 5, 6, 7, 0, 1, 2, 3], &[1, 0, 3, 2, 5, 4, 7, 6], &[3, 2, 1, 0, 7, 6, 5, 4],
        ],
        _ => &[],
    }
}

/// An order of all nodes that turns an element over and leaves the `named` faces where they are.
fn mirrored_order(element_type: ElementType, named: u8) -> Option<Vec<usize>> {
    let faces = element_type.faces().iter().enumerate();
    let kept = faces.filter(|(face, _)| named >> face & 1 == 1);
    let stays =
        |order: &[usize], face: &[usize]| face.iter().all(|&corner| face.contains(&order[corner]));
    let corners = mirrors(element_type.shape)
        .iter()
        .find(|order| kept.clone().all(|(_, face)| stays(order, face)))?;
    mid_edges::following(corners, element_type.mid_sides())
}

/// One edit for a whole record, which moves its numbers and leaves what lies between them.
fn mirror(cells: &Cells<'_, '_>, cell: usize, named_faces: u8) -> Option<(Span, Vec<u8>)> {
    let order = mirrored_order(cells.element_type(cell), named_faces)?;
    let (elements, element) = (&cells.scope.elements, cells.element(cell));
    let fields: Vec<Stretch<'_>> = elements.fields(element).skip(1).take(order.len()).collect();
    let (text, mut done) = (elements.text(element), fields.first()?.start as usize);
    let mut replacement = Vec::new();
    for (field, &from) in fields.iter().zip(&order) {
        replacement.extend(
            [
                text.between(done, field.start as usize).text,
                fields.get(from)?.text,
            ]
            .concat(),
        );
        done = field.end();
    }
    Some((fields[0].span().to(fields.last()?.span()), replacement))
}
