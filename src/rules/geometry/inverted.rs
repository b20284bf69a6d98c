//! A cell that is numbered inside out, but overlaps nothing.

use super::INVERTED_CELL;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::{DisjointSets, Entity, Form, Handedness, Kind, Shape, scan};
use crate::parallel;
use crate::rules::narrowing::FOLDED;
use crate::rules::{MeshChecker, Orientation, repair};
use crate::wording::{count, plural};

/// How the cells of one shape are numbered, or all solids where the format fixes their sense.
#[derive(Clone, Copy, Default)]
struct Poll {
    right: usize,
    left: usize,
    first: Handedness,
    is_fixed: bool,
}

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let mesh = &*checker.mesh;
    let has_convention = mesh.form == Form::Corners && checker.dimension > 1
        || mesh.form == Form::SignedBoundary && checker.dimension == 3;
    let is_due = has_convention && checker.applies(INVERTED_CELL);
    let Some(handedness) = checker.handedness.as_ref().filter(|_| is_due) else {
        return;
    };
    let is_once = checker.narrowing.orientation == Orientation::Fixed;
    let is_fixed = checker.dimension == 3 && (is_once || mesh.form != Form::Corners);
    let has = |hand: Handedness| {
        scan::positions(handedness, |&of| of == hand)
            .next()
            .is_some()
    };
    if !has(Handedness::Left) || !is_fixed && !has(Handedness::Right) {
        return;
    }
    let is_judged = |cell: usize| {
        mesh.shapes[cell].dimension() == checker.dimension
            && mesh.health[Kind::Cell][cell].is_measurable()
    };
    let poll_of = |cell: usize| {
        if is_fixed {
            0
        } else {
            mesh.shapes[cell] as usize
        }
    };
    let mut polls = [Poll {
        is_fixed,
        ..Poll::default()
    }; Shape::COUNT];
    (0..handedness.len())
        .filter(|&cell| is_judged(cell))
        .for_each(|cell| polls[poll_of(cell)].add(handedness[cell]));
    let poll = |cell: usize| polls[poll_of(cell)];
    let mut inverted = parallel::filter(handedness.len(), |&cell| {
        is_judged(cell) && handedness[cell] != poll(cell).usual()
    });
    leave_out_folds(checker, &mut inverted);

    let describe = |cell: usize| describe(checker, Kind::Cell.at(cell), poll(cell));
    let mendable = |cells: &[usize]| {
        let edit = |&cell: &usize| {
            poll(cell)
                .is_clear()
                .then(|| repair::mirror(checker, cell))?
        };
        let edits = repair::each(cells, edit);
        describe(cells[0]).fix_all(fix_title(checker, edits.len()), edits)
    };
    inverted.retain(|&cell| {
        let fold = checker.fold_of(cell);
        fold.inspect(|&into| sink.report_once(into, FOLDED, || describe(cell)))
            .is_none()
    });
    let is_habit = is_fixed && inverted.len() > Habit::MOST_SLIPS && polls[0].left > polls[0].right;
    if is_once || is_habit {
        sink.report_cases(INVERTED_CELL, "cell", inverted.len() as u64, || {
            mendable(&inverted)
        });
    } else {
        for cell in inverted {
            sink.report(INVERTED_CELL, || mendable(&[cell]));
        }
    }
}

fn fix_title(checker: &MeshChecker<'_>, cells: usize) -> String {
    match (
        checker.mesh.form,
        count(cells, checker.origin.noun(Kind::Cell)),
    ) {
        (Form::Corners, cells) => format!("renumber {cells} in mirrored order"),
        (_, cells) => format!("turn the signs of the faces of {cells}"),
    }
}

/// The cells inside a fold are inverted by it, also those that touch it only through each other.
pub fn leave_out_folds(checker: &MeshChecker<'_>, inverted: &mut Vec<usize>) {
    let mesh = &*checker.mesh;
    let Some(is_overlapping) = super::overlap::overlapping_cells(mesh, &checker.conflicts) else {
        return;
    };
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

        let message = if poll.is_fixed {
            format!("{} {how}: its volume is negative", checker.title(cell))
        } else {
            format!(
                "{} {how}, unlike {} of the {}",
                checker.title(cell),
                poll.right.max(poll.left),
                count(poll.right + poll.left, shape.name())
            )
        };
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
    let draft = Draft::new(checker.origin.record(cell), message)
        .help(help)
        .figure(checker.figure([cell], [Highlight::InsideOut]));
    if !poll.is_fixed {
        return draft;
    }
    let habit = Habit::new("solid", "{cases} are inside out").among(poll.right + poll.left);
    draft.habit(match poll.right {
        0 => habit.help("look for a mirrored axis, or for a writer with the opposite convention"),
        _ => habit,
    })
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

    /// Whether it is the numbering that is wrong, and of the odd cells. Where all solids are inside
    /// out, an axis may be mirrored instead, and renumbering would hide that.
    fn is_clear(self) -> bool {
        if self.is_fixed {
            return self.right > 0;
        }
        repair::is_clear_minority(self.right.min(self.left), self.right.max(self.left))
    }

    /// The format's sense, or else that of the majority, or else of the first cell.
    fn usual(self) -> Handedness {
        let is_left = !self.is_fixed
            && (self.left > self.right
                || self.left == self.right && self.first == Handedness::Left);
        if is_left {
            Handedness::Left
        } else {
            Handedness::Right
        }
    }
}
