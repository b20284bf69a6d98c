//! A cell that is numbered inside out, but overlaps nothing.

use super::INVERTED_CELL;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::{DisjointSets, Entity, Form, Handedness, Kind, Mesh, Shape};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::wording::{count, plural};

/// How the cells of one shape are numbered.
#[derive(Clone, Copy, Default)]
struct Poll {
    right: usize,
    left: usize,
    first: Handedness,
}

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let mesh = &*checker.mesh;
    let has_convention = mesh.form == Form::Corners && checker.dimension > 1
        || mesh.form == Form::SignedBoundary && checker.dimension == 3;
    let Some(handedness) = checker.handedness.as_ref().filter(|_| has_convention) else {
        return;
    };
    let is_overlapping = super::overlap::overlapping_cells(mesh, &checker.conflicts);
    let is_overlapping = is_overlapping.as_deref();
    let is_judged = |cell: usize| {
        mesh.shapes[cell].dimension() == checker.dimension
            && mesh.health[Kind::Cell][cell].is_measurable()
    };
    let mut polls = [Poll::default(); Shape::COUNT];
    let is_mixed = handedness.contains(&Handedness::Left)
        && (mesh.form != Form::Corners || handedness.contains(&Handedness::Right));
    if !is_mixed {
        return;
    }
    if mesh.form == Form::Corners {
        (0..handedness.len())
            .filter(|&cell| is_judged(cell))
            .for_each(|cell| polls[mesh.shapes[cell] as usize].add(handedness[cell]));
    }
    let mut inverted = parallel::filter(handedness.len(), |&cell| {
        is_judged(cell) && handedness[cell] != polls[mesh.shapes[cell] as usize].usual()
    });
    if let Some(is_overlapping) = is_overlapping {
        leave_out_folds(mesh, &mut inverted, is_overlapping);
    }
    for cell in inverted {
        sink.report(INVERTED_CELL, || {
            describe(
                checker,
                Kind::Cell.at(cell),
                polls[mesh.shapes[cell] as usize],
            )
        });
    }
}

/// The cells inside a fold are inverted by it, also those that touch it only through each other.
fn leave_out_folds(mesh: &Mesh, inverted: &mut Vec<usize>, is_overlapping: &[bool]) {
    let corners = |cell: usize| mesh.corners(Kind::Cell.at(cell));
    let fold = mesh.points.len();
    let mut patches = DisjointSets::new(fold + 1);
    for &cell in &*inverted {
        patches.join_all(corners(cell).chain(is_overlapping[cell].then_some(fold as u32)));
    }
    let fold = patches.root(fold);
    inverted.retain(|&cell| {
        !is_overlapping[cell]
            && corners(cell)
                .next()
                .is_none_or(|corner| patches.root(corner as usize) != fold)
    });
}

fn describe(checker: &MeshChecker<'_>, cell: Entity, poll: Poll) -> Draft {
    let shape = checker.mesh.shapes[cell.index];
    let (message, help) = if checker.mesh.form == Form::Corners {
        let how = if shape.dimension() == 3 {
            "is numbered inside out"
        } else {
            "runs the other way round"
        };

        let message = format!(
            "{} {how}, unlike {} of the {}",
            checker.title(cell),
            poll.right.max(poll.left),
            count(poll.right + poll.left, shape.name())
        );
        (
            message,
            format!(
                "list its {} in mirrored order; solvers that do not correct it get a negative Jacobian",
                plural(checker.origin.noun(Kind::Vertex))
            ),
        )
    } else {
        (
            format!(
                "{} is inside out: its faces point inward",
                checker.title(cell)
            ),
            "turn the sign of each of its faces".into(),
        )
    };
    Draft::new(checker.origin.record(cell), message)
        .help(help)
        .figure(checker.figure([cell], [Highlight::InsideOut]))
}

impl Poll {
    fn add(&mut self, handedness: Handedness) {
        if self.first == Handedness::Unknown {
            self.first = handedness;
        }
        *if handedness == Handedness::Right {
            &mut self.right
        } else {
            &mut self.left
        } += 1;
    }

    /// The majority, then the first cell, and without a poll the outward sense.
    fn usual(self) -> Handedness {
        let is_left =
            self.left > self.right || self.left == self.right && self.first == Handedness::Left;
        if is_left {
            Handedness::Left
        } else {
            Handedness::Right
        }
    }
}
