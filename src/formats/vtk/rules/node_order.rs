//! Types whose cells all list their points in another program's order.

use crate::finding::{Draft, Sink};
use crate::formats::vtk::NODE_ORDER;
use crate::formats::vtk::cell_type::{CellType, Form, mid_edges};
use crate::formats::vtk::origin::PieceOrigin;
use crate::mesh::mid_edges::{nearest, offset};
use crate::mesh::outline::{self, Outline};
use crate::mesh::{Health, Kind, Mesh, Origin, Shape, Tolerances, solid};
use crate::parallel;

/// Reports each such type, and leaves its cells out of later checks.
pub fn check(mesh: &mut Mesh, origin: &PieceOrigin<'_>, tolerances: &Tolerances, sink: &mut Sink) {
    const TYPES: [i32; 12] = [8, 9, 11, 12, 22, 23, 24, 25, 26, 27, 28, 29];
    let mut by_type: [Vec<usize>; TYPES.len()] = Default::default();
    let has_order = |&cell: &usize| {
        let shape = mesh.shapes[cell];
        matches!(shape, Shape::Quadrilateral | Shape::Hexahedron)
            || Some(mesh.cells.get(cell).len()) > shape.corners()
    };
    for cell in parallel::filter(mesh.shapes.len(), has_order) {
        let points = mesh.cells.get(cell);
        let is_placed = || {
            points.iter().all(|point| {
                mesh.health[Kind::Vertex][point.index()] == Health::Sound
                    && mesh.point(point.0).iter().all(|value| value.is_finite())
            })
        };
        if mesh.health[Kind::Cell][cell] == Health::Sound
            && let Some(at) = origin
                .cell(cell)
                .and_then(|cell| TYPES.iter().position(|&number| Some(number) == cell.number))
            && is_placed()
        {
            by_type[at].push(cell);
        }
    }
    for (kind, cells) in TYPES
        .into_iter()
        .filter_map(CellType::of)
        .zip(by_type)
        .filter(|(_, cells)| !cells.is_empty())
    {
        let Some((problem, help)) = swapped_corners(mesh, &cells, kind, tolerances)
            .or_else(|| moved_mid_edges(mesh, &cells, kind))
        else {
            continue;
        };
        sink.report_cases(NODE_ORDER, kind.name, cells.len() as u64, || {
            let first = Kind::Cell.at(cells[0]);
            Draft::new(
                origin.record(first),
                format!(
                    "every cell of type {} ({}) {problem}",
                    kind.number, kind.name
                ),
            )
            .label(origin.title(first))
            .help(help)
        });
        cells
            .iter()
            .for_each(|&cell| mesh.mark(Kind::Cell.at(cell), Health::Broken));
    }
}

fn swapped_corners(
    mesh: &Mesh,
    cells: &[usize],
    kind: CellType,
    tolerances: &Tolerances,
) -> Option<(&'static str, String)> {
    let is_solid = kind.shape == Shape::Hexahedron;
    let is_sound = |cell: usize, is_swapped: bool| {
        let corners = mesh.shaping_parts(cell);
        let mut alone = Mesh {
            shapes: vec![kind.shape],
            ..Mesh::default()
        };
        alone.points.extend(
            (0..corners.len())
                .map(|at| mesh.point(corners[at ^ usize::from(is_swapped && at % 4 >= 2)].0)),
        );
        alone
            .cells
            .push((0..corners.len() as u32).map(crate::mesh::Part));
        match is_solid {
            true => matches!(
                solid::measure(&alone, 0, tolerances),
                solid::Verdict::Sound(_)
            ),
            false => matches!(
                outline::measure(
                    &alone,
                    Kind::Cell.at(0),
                    &mut Outline::new(&alone),
                    tolerances
                ),
                outline::Verdict::Sound(_)
            ),
        }
    };
    let is_mended = |&cell: &usize| !is_sound(cell, false) && is_sound(cell, true);
    if !(is_solid || kind.shape == Shape::Quadrilateral) || !cells.iter().all(is_mended) {
        return None;
    }
    let swap = format!(
        "swap the points at positions 2 and 3{}, counted from 0",
        if is_solid { ", and 6 and 7" } else { "" }
    );
    Some(match (kind.form, kind.number) {
        (Form::Rows, number) => (
            "lists its corners round the rim, not row by row, and so is crossed",
            format!("give them the type {}, or {swap}", number + 1),
        ),
        (_, number @ (9 | 12)) => (
            "lists its corners row by row, not round the rim, and so is crossed",
            format!("{swap}, or give them the type {}", number - 1),
        ),
        _ => (
            "lists its corners row by row, not round the rim, and so is crossed",
            swap,
        ),
    })
}

fn moved_mid_edges(mesh: &Mesh, cells: &[usize], kind: CellType) -> Option<(&'static str, String)> {
    let (edges, corners) = (mid_edges(kind.shape), kind.shape.corners()?);
    // For each edge, the position of the point that lies on it.
    let order = |cell: usize| {
        let point = |at: usize| mesh.point(mesh.cells.get(cell)[at].0);
        let mut order = vec![0; edges.len()];
        for (at, &own) in (corners..).zip(edges) {
            let nearest = nearest(point, at, edges);
            let is_moved = offset(point, at, nearest) < offset(point, at, own);
            let meant = if is_moved { nearest } else { own };
            order[edges.iter().position(|&edge| edge == meant)?] = at;
        }
        (!order.contains(&0) && !order.is_sorted()).then_some(order)
    };
    let first = (22..=27)
        .contains(&kind.number)
        .then(|| order(cells[0]))??;
    cells.iter().all(|&cell| order(cell).as_ref() == Some(&first)).then(|| {
        let positions: Vec<_> = first.iter().map(usize::to_string).collect();
        ("lists its mid-edge points in another order than VTK's", format!("after the corners, write the points that now stand at positions {}, counted from 0", positions.join(" ")))
    })
}
