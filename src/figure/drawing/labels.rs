//! The names in a drawing, each beside what it names and clear of the others.

use std::f64::consts::TAU;

use super::camera::Camera;
use super::stage::Stage;
use super::{Pen, REACH};
use crate::figure::markup::{Text, pixels};
use crate::finding::{Role, Tag};
use crate::mesh::Point;

/// Half the width of a character and half the height of a line, generously.
const HALF_LETTER: [f64; 2] = [3.9, 7.5];

/// The room that the dot of a vertex takes.
const DOT: [f64; 2] = [4.0, 4.0];

/// With more faults than this, their names go without the noun.
const MOST_SPELLED_OUT: usize = 4;

/// The directions in which a label may be moved, in twelfths of a turn from straight outward.
const TURNS: [f64; 12] = [0., 1., -1., 2., -2., 3., -3., 4., -4., 5., -5., 6.];

/// How far from its place a label may stand.
const GAPS: [f64; 2] = [8.0, 14.0];

/// Where the axes and the buttons stand.
const CORNERS: [Patch; 2] = [
    Patch {
        middle: [34.0 - REACH[0], REACH[1] - 34.0],
        half: [28.0, 28.0],
    },
    Patch {
        middle: [REACH[0] - 46.0, REACH[1] - 18.0],
        half: [46.0, 16.0],
    },
];

/// A box in the drawing.
#[derive(Clone, Copy)]
struct Patch {
    middle: [f64; 2],
    half: [f64; 2],
}

/// The labels that there is room for, and a dot for each vertex that has a name.
pub fn of(stage: &Stage, camera: &Camera) -> String {
    let placed = (stage.tags.iter()).map(|tag| (tag, camera.project(tag.place)));
    let tags: Vec<_> = placed
        .filter(|(_, place)| Patch::at(*place, DOT).is_visible())
        .collect();
    let (mut dots, mut taken) = (Pen::default(), CORNERS.to_vec());
    for &(tag, place) in tags.iter().filter(|(tag, _)| tag.rank == 0) {
        taken.push(Patch::at(place, DOT));
        if tag.role != Role::Fault {
            dots.draw([place; 2], "");
        }
    }
    let edges = stage.edges(|role| role <= Role::Fault);
    let edges: Vec<_> = edges
        .chain(stage.shafts())
        .map(|ends| ends.map(|end| camera.project(end)))
        .collect();
    let faults = tags.iter().filter(|(tag, _)| tag.role == Role::Fault);
    let spells_faults = faults.count() <= MOST_SPELLED_OUT;

    let mut markup = dots.path("corner", "");
    for &(tag, place) in &tags {
        let words = if tag.rank > 1 || tag.role == Role::Fault && spells_faults {
            format!("{} {}", tag.noun, tag.name)
        } else {
            tag.name.clone()
        };
        let words = words.replace('`', "");
        let half = [
            HALF_LETTER[0] * words.chars().count() as f64,
            HALF_LETTER[1],
        ];
        let is_free =
            |patch: &Patch| patch.is_visible() && taken.iter().all(|other| !patch.overlaps(other));
        // The name of an edge lies on it, to leave no doubt, unless it would hide the faulty arrow.
        let lies_on_edge = tag.rank == 1 && (tag.role != Role::Fault || stage.arrows.is_empty());
        let is_crossed =
            |patch: &Patch| !lies_on_edge && edges.iter().any(|&ends| patch.meets(ends));
        let free = positions(Patch::at(place, half), lies_on_edge || tag.rank > 1).filter(is_free);
        if let Some(patch) = free.min_by_key(is_crossed) {
            let offset = [0, 1].map(|axis| patch.middle[axis] - place[axis]);
            markup += &text(class_of(tag), &words, place, offset);
            taken.push(patch);
        }
    }
    markup
}

pub fn class_of(tag: &Tag) -> &'static str {
    match (tag.role, tag.rank) {
        (Role::Subject, 0) => "vertex",
        (Role::Subject, 1) => "edge",
        (role, _) => super::class_of(role),
    }
}

/// Text that keeps its `offset` from `place` as the drawing turns.
pub fn text(class: &str, words: &str, place: Point, offset: [f64; 2]) -> String {
    let ([x, y, z], [dx, dy], words) = (place.map(pixels), offset.map(pixels), Text(words));
    format!(
        r#"<text class="{class}" x="{x}" y="{y}" data-z="{z}" dx="{dx}" dy="{dy}">{words}</text>"#
    )
}

/// Where a label could stand, the best first: on its place if it may, then round about it.
fn positions(on_place: Patch, may_cover: bool) -> impl Iterator<Item = Patch> {
    let Patch { middle, half } = on_place;
    let outward = middle[1].atan2(middle[0]);
    let ring = |gap: f64| TURNS.map(|turn| (gap, turn));
    let beside = GAPS.into_iter().flat_map(ring).map(move |(gap, turn)| {
        let (sine, cosine) = (outward + turn * TAU / 12.0).sin_cos();
        let [x, y] = half.map(|half| half + gap);
        let distance = (x / cosine.abs()).min(y / sine.abs());
        let middle = [middle[0] + distance * cosine, middle[1] + distance * sine];
        Patch { middle, half }
    });
    may_cover.then_some(on_place).into_iter().chain(beside)
}

impl Patch {
    fn at([x, y, _]: Point, half: [f64; 2]) -> Self {
        let middle = [x, y];
        Self { middle, half }
    }

    fn is_visible(&self) -> bool {
        (0..2).all(|axis| self.middle[axis].abs() + self.half[axis] <= REACH[axis])
    }

    fn overlaps(&self, other: &Self) -> bool {
        let gap = |axis: usize| (self.middle[axis] - other.middle[axis]).abs();
        (0..2).all(|axis| gap(axis) < self.half[axis] + other.half[axis])
    }

    /// Whether a line runs through it.
    fn meets(&self, [a, b]: [Point; 2]) -> bool {
        let around = Self {
            middle: [0, 1].map(|axis| (a[axis] + b[axis]) / 2.0),
            half: [0, 1].map(|axis| (a[axis] - b[axis]).abs() / 2.0),
        };
        let across = [a[1] - b[1], b[0] - a[0]];
        let along = |axis: usize| across[axis] * (self.middle[axis] - a[axis]);
        let reach = |axis: usize| across[axis].abs() * self.half[axis];
        self.overlaps(&around) && (along(0) + along(1)).abs() < reach(0) + reach(1)
    }
}
