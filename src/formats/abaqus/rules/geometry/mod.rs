//! The mesh of one scope: the solver's test of each element, then the shared rules as they hold here.

mod cells;
mod conversion;
mod inside_out;
mod jacobian;
mod misshapen;
mod moved;
mod narrowing;
mod overlays;
mod shapes;

use crate::finding::Sink;
use crate::formats::abaqus::element_type::{ElementType, Family};
use crate::formats::abaqus::model::{Facts, Scope};
use crate::formats::abaqus::numbering::Numbering;
use crate::mesh::{Handedness, Health, Kind};
use crate::reading::Context;
use crate::rules::geometry::inverted;
use crate::rules::{MeshChecker, NamedCells};
use crate::source::decode_lossless;
use cells::Cells;
use shapes::Judge;

/// What the rest of the deck means for a mesh.
#[derive(Clone, Copy)]
pub struct Setting<'d, 'a> {
    pub is_job: bool,
    pub facts: &'d Facts<'a>,
    /// Whether a deck that includes this one names faces by their numbers.
    pub are_faces_named_elsewhere: &'d dyn Fn() -> bool,
}

/// What the names of a deck say about the elements of one scope, by their indices.
#[derive(Default)]
pub struct Uses<'a> {
    /// The reference through which each has its section; empty outside a job.
    pub sections: Vec<u32>,
    /// A bit for each face that is named by its number; empty if there is none.
    pub named_faces: Vec<u8>,
    /// The element sets, if statistics are wanted.
    pub sets: Vec<NamedCells<'a>>,
}

pub fn check(
    scope: &mut Scope<'_>,
    numberings: [Numbering; 2],
    uses: Uses<'_>,
    setting: Setting<'_, '_>,
    context: &mut Context<'_>,
) {
    let (options, facts, is_job) = (context.options, setting.facts, setting.is_job);
    let is_wanted = |kind: ElementType| kind.has_geometry() || options.stats && kind.is_listed();
    let (mut mesh, elements) = conversion::take_mesh(scope, numberings, is_wanted);
    let (cells, sink) = (Cells { scope, elements }, &mut context.sink);
    let has = |family| {
        cells
            .blocks()
            .any(|(block, _)| block.element_type.family == family)
    };

    let off_plane = misshapen::off_plane(&mesh, &cells, &options.tolerances);
    // Gmsh and Neper tag the faces of solids with plane elements.
    let are_planes_signed = off_plane.is_empty() && (is_job || !has(Family::Solid));
    let is_plane =
        are_planes_signed && has(Family::Plane) && !has(Family::Solid) && !has(Family::Surface);
    mesh.space = is_plane.then_some(2);
    let judge = Judge {
        tolerances: &options.tolerances,
        are_planes_signed,
        is_refined: facts.is_refined,
    };
    let (mut senses, mut exceptions) = judge.all(&mesh, &cells);
    let mut checker = MeshChecker::new(&mut mesh, &cells, options);
    if is_job {
        misshapen::report_off_plane(&checker, &cells, &off_plane, sink);
    }
    moved::check(
        &mut checker,
        &cells,
        judge,
        &mut senses,
        &mut exceptions,
        sink,
    );
    exceptions.extend(misshapen::loops(checker.mesh, &cells));
    misshapen::report(&mut checker, &cells, &exceptions, facts.is_refined, sink);

    let are_compared = checker.dimension == 3 || checker.dimension == 2 && !has(Family::Surface);
    let layers = match are_compared {
        true => overlays::layers(
            checker.mesh,
            &cells,
            checker.dimension,
            &senses,
            &uses.sections,
        ),
        false => Vec::new(),
    };
    // Elements that the mesh lacks may fill its holes and join its bodies.
    let is_incomplete = cells.elements.is_some()
        || !layers.is_empty()
        || scope.elements.is_open
        || facts.missing_include.is_some();
    let narrowing = narrowing::of(are_compared, facts.has_joins || is_incomplete);
    let mut checker = checker.narrowed(narrowing.clone());
    checker.is_incomplete = is_incomplete;
    let mut negative = Vec::new();
    if layers.is_empty() {
        negative = run_shared_rules(&mut checker, |cell| senses[cell], are_compared, sink);
    }
    for (index, layer) in layers.iter().enumerate() {
        let (cells, mut mesh) = cells.select(checker.mesh, layer);
        let narrowing = if index == 0 {
            narrowing.clone()
        } else {
            narrowing::for_overlay(narrowing.clone())
        };
        let mut checker = MeshChecker::new(&mut mesh, &cells, options).narrowed(narrowing);
        checker.is_incomplete = true;
        let found = run_shared_rules(&mut checker, |cell| senses[layer[cell]], true, sink);
        negative.extend(found.into_iter().map(|cell| layer[cell]));
    }
    if !negative.is_empty() {
        negative.sort_unstable();
        // What is not at hand may name faces too.
        let may_renumber = !facts.has_point_values
            && facts.missing_include.is_none()
            && facts.template.is_none()
            && !(setting.are_faces_named_elsewhere)();
        inside_out::report(
            &checker,
            &cells,
            &negative,
            may_renumber.then_some(&uses.named_faces),
            is_job,
            sink,
        );
    }
    if !checker.mesh.points.is_empty() {
        let in_cells = |(_, elements): NamedCells<'_>| {
            Vec::from_iter(
                elements
                    .into_iter()
                    .filter_map(|element| cells.cell(element)),
            )
        };
        let sets = uses.sets.into_iter().map(|set| (set.0, in_cells(set)));
        context.note_mesh(&checker, || {
            (
                scope.name.map(|name| decode_lossless(name.text)),
                sets.collect(),
            )
        });
    }
}

/// Gives the cells that are inside out for no reason that those rules have reported.
fn run_shared_rules(
    checker: &mut MeshChecker<'_>,
    sense: impl Fn(usize) -> Handedness,
    are_compared: bool,
    sink: &mut Sink,
) -> Vec<usize> {
    let health = checker.mesh.health[Kind::Cell].iter().copied().enumerate();
    let before: Vec<(usize, Health)> = health
        .filter(|&(cell, _)| sense(cell) == Handedness::Left)
        .collect();
    checker.check(sink);
    let is_unexplained = |&(cell, health): &(usize, Health)| {
        (checker.mesh.health[Kind::Cell][cell] == health).then_some(cell)
    };
    let mut negative = before.iter().filter_map(is_unexplained).collect();
    if are_compared {
        inverted::leave_out_folds(checker, &mut negative);
    }
    negative
}
