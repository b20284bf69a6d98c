//! One node that is out of place and has spoilt several elements, which then get one finding.
//!
//! The shared rules find such a node by the corners of cells. This goes by the solver's test, and so
//! also holds for mid-side nodes and for elements that are only distorted.

use std::collections::{BTreeMap, HashSet};

use super::cells::Cells;
use super::shapes::{Exception, Judge};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::vector::{between, length, mean, sub};
use crate::mesh::{Handedness, Health, Kind, Mesh, Part, Point};
use crate::rules::MeshChecker;
use crate::rules::geometry::TANGLED_CELL;
use crate::wording::{coordinates, count, measure};

/// More faulty elements than this have another cause, and no node of more is tried.
const MOST_CELLS: usize = 1000;

/// Reports each such node, and takes its cells out of the `senses` and `exceptions`.
pub fn check(
    checker: &mut MeshChecker<'_>,
    cells: &Cells<'_, '_>,
    judge: Judge<'_>,
    senses: &mut [Handedness],
    exceptions: &mut Vec<(usize, Exception)>,
    sink: &mut Sink,
) {
    // Cells that are only inside out and straight overlap their neighbours, which the shared rules see.
    let is_fault = |&&(cell, exception): &&(usize, Exception)| match exception {
        Exception::Unmeasurable | Exception::Distorted(_) => senses[cell] == Handedness::Left,
        _ => true,
    };
    let mut faulty: HashSet<usize> = exceptions
        .iter()
        .filter(is_fault)
        .map(|(cell, _)| *cell)
        .take(MOST_CELLS + 1)
        .collect();
    if faulty.is_empty() || faulty.len() > MOST_CELLS || judge.is_refined {
        return;
    }
    let stars = stars(checker.mesh, &faulty);
    let turned = stars
        .values()
        .flatten()
        .filter(|&&cell| senses[cell] == Handedness::Left);
    faulty.extend(turned);
    let spoilt = |star: &[usize], faulty: &HashSet<usize>| {
        Vec::from_iter(star.iter().copied().filter(|cell| faulty.contains(cell)))
    };
    let mut trials = Vec::new();
    for (&node, star) in &stars {
        let (place, mended) = (checker.mesh.points[node], spoilt(star, &faulty).len());
        let Some(home) = home(checker.mesh, cells, node, star)
            .filter(|_| mended > 1 && star.len() <= MOST_CELLS)
        else {
            continue;
        };
        checker.mesh.points[node] = home;
        if star
            .iter()
            .all(|&cell| judge.is_sound(checker.mesh, cell, cells.element_type(cell)))
        {
            trials.push((mended, length(sub(place, home)), node, home));
        }
        checker.mesh.points[node] = place;
    }
    trials.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    for (mended, distance, node, home) in trials {
        let spoilt = spoilt(&stars[&node], &faulty);
        if spoilt.len() == mended {
            sink.report(TANGLED_CELL, || {
                describe(checker, node, home, distance, &spoilt)
            });
            for &cell in &stars[&node] {
                faulty.remove(&cell);
                senses[cell] = Handedness::Unknown;
                checker.mesh.mark(Kind::Cell.at(cell), Health::Broken);
            }
        }
    }
    exceptions.retain(|&(cell, _)| checker.mesh.health[Kind::Cell][cell] != Health::Broken);
}

/// The sound cells at each node of the `faulty` ones.
fn stars(mesh: &Mesh, faulty: &HashSet<usize>) -> BTreeMap<usize, Vec<usize>> {
    let mut is_suspect = vec![false; mesh.points.len()];
    faulty
        .iter()
        .flat_map(|&cell| mesh.cells.get(cell))
        .for_each(|node| is_suspect[node.index()] = true);
    let mut stars: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (cell, nodes) in mesh
        .cells
        .iter()
        .enumerate()
        .filter(|(cell, _)| mesh.health[Kind::Cell][*cell] == Health::Sound)
    {
        for node in nodes.iter().filter(|node| is_suspect[node.index()]) {
            let star = stars.entry(node.index()).or_default();
            star.extend((star.last() != Some(&cell)).then_some(cell));
        }
    }
    stars
}

/// Where a node would lie if its edges were straight, or else amid its neighbours.
fn home(mesh: &Mesh, cells: &Cells<'_, '_>, node: usize, star: &[usize]) -> Option<Point> {
    let (node, point) = (Part(node as u32), |node: Part| mesh.point(node.0));
    let mut places = Vec::new();
    for &cell in star.iter().take(MOST_CELLS) {
        let (element_type, nodes) = (cells.element_type(cell), mesh.cells.get(cell));
        let at = |position: usize| nodes[element_type.position_in_file(position)];
        let edges = element_type.mid_sides();
        for (middle, ends) in (nodes.len() - edges.len()..nodes.len()).map(at).zip(edges) {
            places.extend(match ends.map(at) {
                [from, to] if middle == node => Some(between(point(from), point(to), 0.5)),
                [own, other] | [other, own] if own == node => {
                    Some(between(point(other), point(middle), 2.0))
                }
                _ => None,
            });
        }
        let straight = element_type
            .shape
            .edges()
            .filter(|_| edges.is_empty())
            .flat_map(|[a, b]| [[a, b], [b, a]]);
        places.extend(
            straight
                .filter(|[own, _]| nodes[*own] == node)
                .map(|[_, other]| point(nodes[other])),
        );
    }
    mean(places.into_iter())
}

fn describe(
    checker: &MeshChecker<'_>,
    node: usize,
    home: Point,
    distance: f64,
    spoilt: &[usize],
) -> Draft {
    let (place, node) = (
        coordinates(checker.mesh.points[node]),
        Kind::Vertex.at(node),
    );
    let cells = || spoilt.iter().map(|&cell| Kind::Cell.at(cell));
    let message = format!(
        "{} at {place} has tangled {}: it lies {} from where they would be sound",
        checker.title(node),
        count(spoilt.len(), "element"),
        measure(distance)
    );
    Draft::new(checker.origin.record(node), message)
        .related_all(cells().take(3).map(|cell| {
            (
                checker.origin.record(cell),
                format!("{} is tangled by it", checker.title(cell)),
            )
        }))
        .help(format!(
            "look for a wrong digit, sign or exponent in its coordinates; it belongs near ({})",
            home.map(measure).join(", ")
        ))
        .figure(checker.figure(cells(), [Highlight::Entity(node), Highlight::Home(home)]))
}
