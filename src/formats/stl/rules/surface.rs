//! What keeps a surface from bounding a body: rims, branching edges, and facing inward.

use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::formats::stl::{BRANCHING_EDGE, INSIDE_OUT, OPEN_SURFACE};
use crate::mesh::adjacency::Side;
use crate::mesh::{Kind, Part};
use crate::rules::{MeshChecker, Surface};
use crate::wording::{count, list, measure};

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let Some(surface) = checker.surface() else {
        return;
    };
    // A facet that could not be read leaves a rim.
    if !checker.is_incomplete {
        check_rims(checker, surface, sink);
    }
    check_branches(checker, surface, sink);
    check_sense(checker, surface, sink);
}

fn check_rims(checker: &MeshChecker<'_>, surface: &Surface, sink: &mut Sink) {
    const MOST_EDGES_DRAWN: usize = 256;
    let (rims, boundary) = (surface.rims(checker.mesh), &surface.boundary);
    let Some(first) = rims.first() else { return };
    sink.report(OPEN_SURFACE, || {
        let edges: usize = rims.iter().map(|rim| rim.edges).sum();
        let message = format!(
            "the surface is open: it has {} with {}",
            count(rims.len(), "rim"),
            count(edges, "edge"),
        );
        let (facet, ends) = (boundary.cell(first.side), boundary.corners.get(first.side));
        let facet = Kind::Cell.at(facet);
        let on_rims =
            (0..boundary.len()).filter(|side| surface.hole_edges.binary_search(side).is_err());
        let drawn = (on_rims.clone().take(MOST_EDGES_DRAWN))
            .map(|side| Highlight::Side(boundary.side(side)));
        let further = on_rims.map(|side| Kind::Cell.at(boundary.cell(side)));
        let further = further
            .filter(|&other| other != facet)
            .map(Highlight::Further);
        Draft::new(checker.origin.record(facet), message)
            .label(format!(
                "{} has no neighbour at {}",
                checker.title(facet),
                edge_title(checker, [ends[0].0, ends[1].0])
            ))
            .help("that is right for a patch or a baffle; a body must be closed to have an inside")
            .amount(edges)
            .figure(checker.figure([facet], drawn.chain(further)))
    });
}

fn check_branches(checker: &MeshChecker<'_>, surface: &Surface, sink: &mut Sink) {
    let (edges, facets) = (
        &surface.sheets.branching_edges,
        &surface.sheets.branching_cells,
    );
    let Some(first) = (0..edges.len()).min_by_key(|&edge| facets.get(edge)[0]) else {
        return;
    };
    sink.report_cases(BRANCHING_EDGE, "edge", edges.len() as u64, || {
        let (ends @ [from, to], facets) = (edges[first], facets.get(first));
        let facet = |part: &Part| Kind::Cell.at(part.index());
        let message = format!(
            "{} lies in {}: {}",
            edge_title(checker, ends),
            count(facets.len(), "facet"),
            list(facets.iter().map(|part| checker.origin.name(facet(part)))),
        );
        let label = |other| (checker.origin.record(other), checker.title(other));
        let edge = Highlight::Side(Side::Corners([from, to, u32::MAX, u32::MAX]));
        Draft::new(checker.origin.record(facet(&facets[0])), message)
            .related_all(facets[1..].iter().map(facet).map(label))
            .help("the inside is unclear there; remove inner walls, or unite the bodies that touch")
            .figure(checker.figure(facets.iter().map(facet), [edge]))
    });
}

fn check_sense(checker: &MeshChecker<'_>, surface: &Surface, sink: &mut Sink) {
    let mut inward = surface.closed_sheets(checker.mesh);
    inward.retain(|sheet| sheet.volume < 0.0 && !sheet.is_cavity);
    sink.report_cases(INSIDE_OUT, "surface", inward.len() as u64, || {
        let facet = Kind::Cell.at(inward[0].cell);
        let message = format!(
            "the closed surface of {} that starts with {} faces inward: its volume is {}",
            count(inward[0].cells, "facet"),
            checker.title(facet),
            measure(inward[0].volume),
        );
        Draft::new(checker.origin.record(facet), message)
            .help(
                "seen from outside, vertices must run counter-clockwise; a mirrored body needs its \
                 facets turned over",
            )
            .figure(checker.figure([facet], [Highlight::InsideOut]))
    });
}

fn edge_title(checker: &MeshChecker<'_>, ends: [u32; 2]) -> String {
    let [from, to] = ends.map(|end| checker.origin.name(Kind::Vertex.at(end as usize)));
    format!("the edge from {from} to {to}")
}
