//! A cell that has a size, but next to no height.

use super::SLIVER;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::vector::{cross, dot, mean, sub};
use crate::mesh::whole::{Space, Standing, least_height};
use crate::mesh::{Form, Kind, Mesh, solid};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::rules::whole::near;
use crate::wording::{count, measure};

/// The least height as a part of the extent. Below it, a stiffness matrix loses all its digits.
const LEAST_HEIGHT: f64 = 1e-8;

pub fn check(checker: &MeshChecker<'_>, standings: &[Standing], sink: &mut Sink) {
    if !checker.applies(SLIVER) {
        return;
    }
    let (mesh, space) = (&*checker.mesh, checker.space());
    let pieces = parallel::map_ranges(standings.len(), |cells| {
        let mut least_height = least_height(mesh, &space);
        let thin = solid::not_stout(&checker.whole.is_stout, cells).filter(|&cell| {
            standings[cell] == Standing::Straight && !is_plainly_thick(mesh, &space, cell)
        });
        let measured = thin.map(|cell| (cell, least_height(cell)));
        measured
            .filter(|(_, [height, extent])| *height < LEAST_HEIGHT * extent)
            .collect::<Vec<_>>()
    });
    let slivers = pieces.concat();
    let ratio = |(_, [height, extent]): &&(usize, [f64; 2])| height / extent;
    let Some(&(worst, [height, extent])) =
        slivers.iter().min_by(|a, b| ratio(a).total_cmp(&ratio(b)))
    else {
        return;
    };
    sink.report_cases(SLIVER, "cell", slivers.len() as u64, || {
        let cell = Kind::Cell.at(worst);
        let vertices = mesh.vertices(cell);
        let middle = mean(vertices.iter().map(|&vertex| mesh.point(vertex))).unwrap_or_default();
        let message = format!(
            "{} near {} is a sliver: its height is {}, or {} of its extent; the limit is {LEAST_HEIGHT:e}",
            checker.title(cell),
            near(checker, middle, cell),
            measure(space.unscaled(height)),
            measure(height / extent),
        );
        let others = slivers.iter().filter(|(other, _)| *other != worst);
        let others = others.map(|&(other, _)| Highlight::Further(Kind::Cell.at(other)));
        let noun = checker.origin.noun(Kind::Cell);
        Draft::new(checker.origin.record(cell), message)
            .label(format!("the thinnest of {}", count(slivers.len(), noun)))
            .related_all(vertices.iter().map(|&vertex| checker.vertex_label(vertex as usize)))
            .help(
                "its corners are all but flat, as a mesher leaves them on a regular grid of points; \
                 optimise or remesh there",
            )
            .figure(checker.figure([cell], others))
    });
}

/// Whether the edges at one corner span so much that no more need be measured.
#[inline(always)]
fn is_plainly_thick(mesh: &Mesh, space: &Space<'_>, cell: usize) -> bool {
    const PLAIN: f64 = 100.0 * LEAST_HEIGHT;
    let (shape, parts) = (mesh.shapes[cell], mesh.cells.get(cell));
    let step = |from: u32, to: u32| sub(space.point(to), space.point(from));
    if shape.dimension() == 2 {
        let [origin, a, b] = match parts {
            [a, b, c, ..] if mesh.form == Form::Corners => [b.0, a.0, c.0],
            &[first, second, _] => {
                let ([a, b], [c, d]) = (mesh.ends(first), mesh.ends(second));
                [a, b, if c == b { d } else { c }]
            }
            _ => return false,
        };
        let (a, b) = (step(origin, a), step(origin, b));
        return dot(cross(a, b), cross(a, b)) > (PLAIN * (dot(a, a) + dot(b, b))).powi(2);
    }
    let of_frame = || {
        let frame = shape
            .corner_frames()
            .first()
            .filter(|_| mesh.form == Form::Corners)?;
        Some(frame.map(|corner| parts[corner].0))
    };
    mesh.tetrahedron(cell)
        .or_else(of_frame)
        .is_some_and(|[origin, a, b, c]| {
            let (a, b, c) = (step(origin, a), step(origin, b), step(origin, c));
            let (volume, edges) = (
                dot(cross(a, b), c).powi(2),
                dot(a, a) + dot(b, b) + dot(c, c),
            );
            let faces = || {
                [cross(a, b), cross(b, c), cross(c, a)]
                    .iter()
                    .map(|&face| dot(face, face))
                    .sum::<f64>()
            };
            volume > PLAIN.powi(2) * edges.powi(3) || volume > PLAIN.powi(2) * edges * faces()
        })
}
