//! Boundary conditions against each other and against the mesh.

use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::formats::standard::{
    Block, CONDITION_ON_INNER_FACE, CONFLICTING_CONDITIONS, Locator, REPEATED_CONDITION,
};
use crate::mesh::names::NameIndex;
use crate::mesh::{Health, Kind};
use crate::rules::MeshChecker;

pub fn check(checker: &MeshChecker<'_>, locator: &Locator<'_>, faces: &NameIndex, sink: &mut Sink) {
    let model = locator.model;
    let [dirichlet, _] = [Block::Dirichlet, Block::Neumann].map(|block| {
        let index = NameIndex::of(&model[block].names);
        check_repeats(locator, block, &index, sink);
        check_outer(checker, locator, block, faces, sink);
        index
    });
    for (name, neumann) in model[Block::Neumann].names.iter().zip(&model.conditions[1]) {
        let Some(other) = dirichlet.find(*name) else {
            continue;
        };
        let mut pairs = model.conditions[0][other]
            .freedoms
            .iter()
            .zip(&neumann.freedoms)
            .zip(1..);
        if let Some((((first, _), (second, _)), number)) =
            pairs.find(|((first, second), _)| first.1 && second.1)
        {
            sink.report(CONFLICTING_CONDITIONS, || {
                Draft::new(
                    *first.max(second),
                    format!(
                        "degree of freedom {number} of face {name} has both a Dirichlet and a \
                         Neumann condition"
                    ),
                )
                .related(*first.min(second), "the other condition")
                .help("leave it open in one of the two, with a lone `0`")
            });
        }
    }
}

fn check_repeats(locator: &Locator<'_>, block: Block, index: &NameIndex, sink: &mut Sink) {
    for (first, later) in index.repeated() {
        sink.report(REPEATED_CONDITION, || {
            Draft::new(
                locator.line(block, later),
                format!(
                    "face {} has two {}s",
                    locator.model[block].names[later],
                    block.noun()
                ),
            )
            .related(locator.line(block, first), "the first")
            .help("only one of them takes effect; correct the face's name or remove one")
        });
    }
}

fn check_outer(
    checker: &MeshChecker<'_>,
    locator: &Locator<'_>,
    block: Block,
    faces: &NameIndex,
    sink: &mut Sink,
) {
    for (record, name) in locator.model[block].names.iter().enumerate() {
        let Some(face) = faces.find(*name).map(|face| Kind::Face.at(face)) else {
            continue;
        };
        let solids: Vec<_> = checker
            .users(face)
            .take(3)
            .filter(|&solid| checker.mesh.health_of(solid) != Health::Broken)
            .collect();
        if solids.len() == 2 {
            sink.report(CONDITION_ON_INNER_FACE, || {
                let between = checker.titles(Kind::Cell, solids.iter().map(|solid| solid.index));
                Draft::new(
                    locator.line(block, record),
                    format!(
                        "face {name} has a {}, but lies between {between}",
                        block.noun()
                    ),
                )
                .related_all(solids.iter().map(|&solid| {
                    (
                        checker.origin.record(solid),
                        format!("{} has the face", checker.title(solid)),
                    )
                }))
                .help(
                    "a boundary condition belongs on the outside; correct the name, unless it is \
                     meant for an interface",
                )
                .figure(checker.figure(solids.iter().copied(), [Highlight::Entity(face)]))
            });
        }
    }
}
