//! Two cells on the same parts.

use super::{DUPLICATE_BOUNDARY_CELL, DUPLICATE_CELL};
use crate::finding::{Draft, Sink};
use crate::mesh::repeats::{self, mix};
use crate::mesh::{Health, Kind};
use crate::rules::Survey;
use crate::wording::plural;

/// Checks the boundary cells, and those of the highest dimension too if they `may_have_twins`.
/// Returns whether one of the latter has.
pub fn check(survey: &mut Survey<'_>, may_have_twins: bool, sink: &mut Sink) -> bool {
    let mesh = &*survey.mesh;
    let dimension = |cell: usize| mesh.shapes[cell].dimension();
    if !may_have_twins && !survey.has_boundary_cells() {
        return false;
    }
    let key = |cell: usize| {
        let mut parts: Vec<usize> = mesh
            .shaping_parts(cell)
            .iter()
            .map(|part| part.index())
            .collect();
        parts.sort_unstable();
        (dimension(cell), parts)
    };
    let hash = |cell: usize| {
        let is_due = (may_have_twins || dimension(cell) < survey.dimension)
            && mesh.health[Kind::Cell][cell] != Health::Broken;
        is_due.then(|| {
            mesh.shaping_parts(cell).iter().fold(0_u64, |sum, part| {
                sum.wrapping_add(mix(mix(part.index() as u64)))
            })
        })
    };
    let mut has_twins = false;
    for (first, later) in repeats::find(mesh.shapes.len(), hash, key) {
        let (first, later) = (Kind::Cell.at(first), Kind::Cell.at(later));
        let describe = || {
            let parts = plural(survey.origin.noun(survey.mesh.part_kind(later)));
            Draft::new(
                survey.origin.record(later),
                format!(
                    "{} has the same {parts} as {}",
                    survey.title(later),
                    survey.title(first)
                ),
            )
            .related(survey.origin.record(first), "first defined here")
            .help("remove one of the two")
            .figure(survey.figure([later, first], []))
        };
        if survey.mesh.shapes[later.index].dimension() < survey.dimension {
            sink.report_once(DUPLICATE_BOUNDARY_CELL, "cell", describe);
        } else {
            sink.report(DUPLICATE_CELL, describe);
            survey.mesh.mark(later, Health::Broken);
            has_twins = true;
        }
    }
    has_twins
}
