//! The dimension in `Info`, against the coordinates and the blocks.

use super::bulk::DIALECT;
use super::document::Document;
use super::syntax::Block;
use crate::finding::{Draft, Sink};
use crate::reading::Count;
use crate::reading::count::stale;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::wording::count;

/// The dimension of the mesh, and the number of coordinates that its vertices have.
pub fn find(
    document: &Document<'_>,
    counts: &[Option<Count>; 6],
    sink: &mut Sink,
) -> (usize, usize) {
    let fields = |name: &str| {
        DIALECT.fields(
            document.text,
            document
                .data
                .block(name)
                .map(Block::body)
                .unwrap_or_default(),
        )
    };
    let has = |name: &str| fields(name).next().is_some();
    let shown = if has("Faces") {
        3
    } else {
        1 + usize::from(has("Edges"))
    };
    let Some(stated) = counts[0] else {
        return (shown, shown);
    };
    let dimension = stated.value as usize;
    let in_first_line = 1 + fields("Vertices")
        .skip(1)
        .take(3)
        .take_while(|field| !field.starts_line)
        .count();
    let vertices = counts[1].map_or(0, |count| count.value);
    if in_first_line == dimension && shown == dimension || vertices == 0 {
        return (dimension, dimension);
    }
    let numbers =
        fields("Vertices").try_fold(0_u64, |found, field| field.c_real().map(|_| found + 1));
    let fits = |&each: &usize| {
        vertices
            .checked_mul(each as u64)
            .is_some_and(|expected| Some(expected) == numbers)
    };
    // A wrong count of vertices can divide the numbers evenly too, but not against the lines.
    let Some(coordinates) = (1..=3)
        .find(fits)
        .filter(|&each| each != dimension && (each == in_first_line || each == shown))
    else {
        return (dimension, dimension);
    };
    sink.report(COUNT_MISMATCH, || {
        let message = format!(
            "`dimension` is {dimension}, but each vertex has {}",
            count(coordinates, "coordinate")
        );
        let draft = Draft::new(stated.span, message).related_if(
            fields("Vertices").next().map(|first| first.span()),
            "the first vertex starts here",
        );
        // Counts of edges or faces that a lower dimension lacks show that their blocks are lost.
        let is_lost = |count: &Option<Count>| count.is_some_and(|count| count.value > 0);
        match shown == coordinates && !counts[1 + coordinates..4].iter().any(is_lost) {
            true => stale(
                draft,
                "the other blocks agree with the vertices",
                stated,
                coordinates as u64,
            ),
            false => draft.help(format!(
                "readers take {} for a vertex; write that many",
                count(dimension, "number")
            )),
        }
    });
    (
        if shown == coordinates {
            shown
        } else {
            dimension
        },
        coordinates,
    )
}
