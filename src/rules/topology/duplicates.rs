//! Two cells on the same parts.

use super::{DUPLICATE_BOUNDARY_CELL, DUPLICATE_CELL};
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::repeats::{self, mix};
use crate::mesh::{Health, Kind};
use crate::rules::MeshChecker;
use crate::wording::plural;

pub fn check(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    // Duplicates are in conflict at every side, so without a conflict only boundary cells are left.
    let may_have_duplicates = checker
        .conflict_filter
        .as_ref()
        .is_none_or(|filter| !filter.is_empty())
        || checker.has_unsound(Kind::Cell);
    let mesh = &*checker.mesh;
    let dimension = |cell: usize| mesh.shapes[cell].dimension();
    if !may_have_duplicates && !checker.has_boundary_cells() {
        return;
    }
    let key = |cell: usize| {
        let compared = if checker.narrowing.compares_all_nodes {
            mesh.cells.get(cell)
        } else {
            mesh.shaping_parts(cell)
        };
        let mut parts: Vec<usize> = compared.iter().map(|part| part.index()).collect();
        parts.sort_unstable();
        (dimension(cell), parts)
    };
    let hash = |cell: usize| {
        let is_due = (may_have_duplicates || dimension(cell) < checker.dimension)
            && mesh.health[Kind::Cell][cell] != Health::Broken;
        is_due.then(|| {
            mesh.shaping_parts(cell).iter().fold(0_u64, |sum, part| {
                sum.wrapping_add(mix(mix(part.index() as u64)))
            })
        })
    };
    let repeats = repeats::find(mesh.shapes.len(), hash, key);
    if repeats.is_empty() {
        return;
    }
    let is_highest = |&cell: &usize| dimension(cell) == checker.dimension;
    let distinct = (0..mesh.shapes.len()).filter(is_highest).count()
        - (repeats.iter().map(|&(_, later)| later))
            .filter(is_highest)
            .count();
    for (first, later) in repeats {
        let (first, later) = (Kind::Cell.at(first), Kind::Cell.at(later));
        let describe = || {
            let parts = plural(checker.origin.noun(checker.mesh.part_kind(later)));
            Draft::new(
                checker.origin.record(later),
                format!(
                    "{} has the same {parts} as {}",
                    checker.title(later),
                    checker.title(first)
                ),
            )
            .related(checker.origin.record(first), "first defined here")
            .help("remove one of the two")
            .figure(checker.figure([later, first], []))
        };
        if checker.mesh.shapes[later.index].dimension() < checker.dimension {
            sink.report_once(DUPLICATE_BOUNDARY_CELL, "cell", describe);
        } else {
            let noun = checker.origin.noun(Kind::Cell);
            sink.report_habit_among(DUPLICATE_CELL, noun, distinct, || {
                let help = "the mesh was written or merged twice; remove the copies";
                describe().habit(Habit::new(noun, "{cases} are listed again").help(help))
            });
            checker.mesh.mark(later, Health::Broken);
            checker.conflict_filter = None;
        }
    }
}
