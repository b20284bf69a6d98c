//! Polygons and polyhedra that are not one closed piece, and the one change that would close them.
//!
//! Both are open where a vertex or edge lies in an odd number of their parts. Adding or removing a
//! part flips that for each of its own, so one search serves both.

use std::collections::BTreeSet;

use crate::figure::Highlight;
use crate::finding::Draft;
use crate::mesh::{Entity, Health, Kind, Part};
use crate::rules::MeshChecker;
use crate::wording::{count, plural};

/// A wider gap is not the work of one wrong part, and looking for one would be slow.
const WIDEST_GAP: usize = 64;

/// Says which part to add, remove or replace, given the `odd` vertices or edges of `open`.
pub fn suggest(checker: &MeshChecker<'_>, open: Entity, odd: &[usize]) -> Option<String> {
    if odd.len() > WIDEST_GAP {
        return None;
    }
    let mesh = &*checker.mesh;
    let kind = mesh.part_kind(open);
    let gap: BTreeSet<usize> = odd.iter().copied().collect();
    let listed = indices(mesh.parts(open));
    let rim = |part: usize| indices(mesh.parts(kind.at(part)));
    // The part that is not listed and has exactly these vertices or edges.
    let filling = |gap: &BTreeSet<usize>| {
        let users = checker.users(mesh.part_kind(kind.at(0)).at(*gap.first()?));
        users.take(WIDEST_GAP * WIDEST_GAP).find(|&part| {
            mesh.health_of(part) != Health::Broken
                && !listed.contains(&part.index)
                && rim(part.index) == *gap
        })
    };

    let at_gap = listed.iter().copied().filter(|&part| {
        mesh.parts(kind.at(part))
            .iter()
            .any(|end| gap.contains(&end.index()))
    });
    let mut replacements = Vec::new();
    for stray in at_gap.take(WIDEST_GAP) {
        let rest = &gap ^ &rim(stray);
        if rest.is_empty() && listed.len() > 1 {
            return Some(format!(
                "it would be closed without {}",
                checker.title(kind.at(stray))
            ));
        }
        replacements.extend(filling(&rest).map(|part| (part, stray)));
    }
    let is_new = |&&(part, stray): &&(Entity, usize)| {
        let mended = &listed ^ &BTreeSet::from([part.index, stray]);
        !checker
            .users(part)
            .take(WIDEST_GAP)
            .any(|other| other.kind == open.kind && indices(mesh.parts(other)) == mended)
    };
    match replacements.iter().find(is_new) {
        Some(&(part, stray)) => Some(format!(
            "{} would close it in place of {}",
            checker.title(part),
            checker.title(kind.at(stray))
        )),
        None => filling(&gap).map(|part| format!("{} would close it", checker.title(part))),
    }
}

fn indices(parts: &[Part]) -> BTreeSet<usize> {
    parts.iter().map(|part| part.index()).collect()
}

/// A polygon or solid whose parts make several pieces. `starts` has a position in each.
pub fn disconnected(checker: &MeshChecker<'_>, entity: Entity, starts: &[usize]) -> Draft {
    let (piece, help) = match checker.mesh.part_kind(entity) {
        Kind::Face => (
            "shell",
            "make a solid of each shell; cut a solid with a cavity in two",
        ),
        _ => (
            "loop",
            "make a face of each loop; cut a face with a hole in two",
        ),
    };
    let parts = plural(checker.origin.noun(checker.mesh.part_kind(entity)));
    let pieces = count(starts.len(), &format!("separate {piece}"));
    let message = format!(
        "the {parts} of {} make {pieces}, not one",
        checker.title(entity)
    );
    let label = |(&at, number)| {
        let label = format!("{piece} {number} starts here");
        (checker.origin.part(entity, at), label)
    };
    let highlight = |&at: &usize| Highlight::Entity(checker.mesh.part(entity, at));
    Draft::new(checker.origin.record(entity), message)
        .related_all(starts.iter().zip(1..).map(label))
        .help(help)
        .figure(checker.figure([entity], starts.iter().map(highlight)))
}
