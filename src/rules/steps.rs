//! The shared rules in the order in which they run, each with what it needs.
//!
//! A cause comes before its effects: a rule marks what it reports, and later ones leave that out.

use super::geometry::{cells, faces, flat, inverted, moved, overlap, vertices};
use super::names::unused;
use super::topology::{boundary_cells, duplicates, overshared, polygons, polyhedra, repeated_part};
use super::{MeshChecker, quality, whole};
use crate::finding::Sink;
use crate::memory;
use crate::mesh::Kind::{self, Cell, Edge, Face};
use crate::parallel;
use Need::{ConflictFilter, Conflicts, CurvedEdges, HealthOf};
use Step::{Marks, Reads};

static CELL_STEPS: &[(&[Need], Step)] = &[
    (&[], Marks(vertices::check_finite)),
    (&[HealthOf(Edge)], Marks(repeated_part::check_edges)),
    (&[CurvedEdges, HealthOf(Face)], Marks(polygons::check_faces)),
    (&[HealthOf(Cell)], Marks(repeated_part::check_corners)),
    (&[], Marks(polygons::check_cells)),
    (&[], Marks(polyhedra::check)),
    (&[], Marks(flat::check_mesh)),
    (&[], Marks(faces::check)),
    (&[HealthOf(Cell)], Marks(cells::check)),
    (&[], Reads(&[boundary_cells::check_attached])),
    (&[ConflictFilter], Marks(duplicates::check)),
    (&[Conflicts], Marks(overshared::check)),
    (&[], Marks(moved::check_folds)),
    (&[], Reads(&[overlap::check, inverted::check])),
];

/// A structured mesh is spared these, since it may have unused and coincident vertices.
static UNSTRUCTURED_STEPS: &[(&[Need], Step)] = &[
    (&[], Marks(whole::check)),
    (&[], Reads(&[unused::check, vertices::check_coincident])),
];

static LAST_STEPS: &[(&[Need], Step)] = &[(&[], Reads(&[quality::check]))];

/// What is worked out before a step, and stays at hand for those after it.
#[derive(Clone, Copy)]
enum Need {
    HealthOf(Kind),
    CurvedEdges,
    ConflictFilter,
    Conflicts,
}

enum Step {
    /// A rule that may leave entities out of later steps.
    Marks(fn(&mut MeshChecker<'_>, &mut Sink)),
    /// Rules that change nothing, and so run side by side.
    Reads(&'static [fn(&MeshChecker<'_>, &mut Sink)]),
}

impl MeshChecker<'_> {
    /// Runs every shared rule.
    pub fn check(&mut self, sink: &mut Sink) {
        self.run(&[CELL_STEPS, UNSTRUCTURED_STEPS, LAST_STEPS], sink);
    }

    /// Runs the shared rules that hold for a structured mesh.
    pub fn check_cells(&mut self, sink: &mut Sink) {
        self.is_structured = true;
        self.run(&[CELL_STEPS, LAST_STEPS], sink);
    }

    fn run(&mut self, lists: &[&[(&[Need], Step)]], sink: &mut Sink) {
        /// About the most that a rule takes for each part that an entity lists, and each vertex.
        const BYTES_EACH: usize = 24;
        let parts = self.mesh.cells.items.len() + self.mesh.faces.items.len();
        memory::require(parts + 2 * self.mesh.points.len(), BYTES_EACH);
        let mut fork = self.narrowing.fork(sink);
        parallel::in_pool(self.mesh.shapes.len(), &mut || {
            (lists.iter()).for_each(|steps| self.run_steps(steps, &mut fork));
        });
        self.narrowing.apply(&mut fork);
        sink.absorb(fork);
    }

    fn run_steps(&mut self, steps: &[(&[Need], Step)], sink: &mut Sink) {
        for (needs, step) in steps {
            for need in *needs {
                match *need {
                    HealthOf(kind) => self.inherit_health(kind),
                    CurvedEdges => self.mark_curved_edges(),
                    ConflictFilter => self.filter_conflicts(),
                    Conflicts => self.find_conflicts(),
                }
            }
            match step {
                Marks(rule) => rule(self, sink),
                Reads(rules) => self.side_by_side(rules, sink),
            }
        }
    }

    fn side_by_side(&self, rules: &[fn(&MeshChecker<'_>, &mut Sink)], sink: &mut Sink) {
        // Figures draw on one budget, which must not go to whichever thread is quicker.
        let entities = self.mesh.points.len().max(self.mesh.shapes.len());
        if self.options.figures || entities <= parallel::ENTITIES_PER_PIECE {
            return rules.iter().for_each(|rule| rule(self, sink));
        }
        let forks = parallel::map(rules.to_vec(), |rule| {
            let mut fork = sink.fork();
            rule(self, &mut fork);
            fork
        });
        forks.into_iter().for_each(|fork| sink.absorb(fork));
    }
}
