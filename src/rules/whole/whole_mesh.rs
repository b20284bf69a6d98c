//! What the rules on the whole know of a mesh, and what they have reported so far.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::finding::{Draft, Habit, Rule, Sink};
use crate::mesh::whole::{Boundary, Parts, Shells, Skin, Standing};
use crate::mesh::{Entity, Form, Frame, Health, Kind, Point, scan};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::wording::{coordinates, significant};

/// More findings of one rule than this become one.
const MOST_APART: usize = 5;

pub struct WholeMesh<'a> {
    pub checker: &'a MeshChecker<'a>,
    pub skin: Skin<'a>,
    pub shells: Shells,
    /// Whether a cell could not be read, and so might fill any gap or join any parts.
    pub lacks_cells: bool,
    /// The vertices of the other broken cells.
    pub damaged: FxHashSet<u32>,
    parts: OnceCell<Parts>,
    settled_parts: FxHashSet<[u32; 2]>,
    /// Whether each cell lies on a reported interface or overlap; empty if none does.
    is_settled: Vec<bool>,
}

impl<'a> WholeMesh<'a> {
    pub(super) fn new(
        checker: &'a MeshChecker<'a>,
        standings: &'a [Standing],
        boundary: &'a Boundary,
    ) -> Self {
        let mesh = &*checker.mesh;
        let (skin, shells) = parallel::join(
            boundary.len(),
            || {
                Skin::new(
                    mesh,
                    checker.space(),
                    standings,
                    boundary,
                    checker.is_surface(),
                )
            },
            || Shells::of(boundary),
        );
        let (mut lacks_cells, mut damaged) = (checker.is_incomplete, FxHashSet::default());
        for cell in scan::positions(standings, |&standing| standing == Standing::Absent) {
            let (shape, nodes) = (mesh.shapes[cell], mesh.cells.get(cell));
            if mesh.health[Kind::Cell][cell] != Health::Broken {
                lacks_cells |= shape.dimension() == checker.dimension;
            } else if mesh.form == Form::Corners
                && shape
                    .corners()
                    .is_some_and(|corners| nodes.len() >= corners)
                && nodes.iter().all(|node| node.index() < mesh.points.len())
            {
                damaged.extend(nodes.iter().map(|node| node.0));
            } else {
                lacks_cells = true;
            }
        }
        Self {
            checker,
            skin,
            shells,
            lacks_cells,
            damaged,
            parts: OnceCell::new(),
            settled_parts: FxHashSet::default(),
            is_settled: Vec::new(),
        }
    }

    pub fn parts(&self) -> &Parts {
        (self.parts).get_or_init(|| {
            self.skin
                .boundary
                .parts(self.skin.mesh, self.skin.standings)
        })
    }

    /// Whether there may be several parts, which the boundary mostly tells without finding them.
    pub fn may_have_parts(&self) -> bool {
        if self.skin.is_surface {
            self.parts().count > 1
        } else {
            self.shells.count > 1
        }
    }

    /// The parts of two cells, the earlier first.
    pub fn parts_of(&self, cells: [u32; 2]) -> [u32; 2] {
        let [a, b] = cells.map(|cell| self.parts().of_cell[cell as usize]);
        [a.min(b), a.max(b)]
    }

    pub fn cells_of(&self, sides: [u32; 2]) -> [u32; 2] {
        sides.map(|side| self.skin.boundary.cells[side as usize])
    }

    /// Sorts cases by the parts of their two cells, and drops those of parts that are settled.
    pub fn by_parts<T>(
        &self,
        cases: impl Iterator<Item = T>,
        cells: impl Fn(&T) -> [u32; 2],
    ) -> Vec<Vec<T>> {
        let keyed = cases.map(|case| (self.parts_of(cells(&case)), case));
        let mut keyed: Vec<_> = keyed
            .filter(|(parts, _)| !self.settled_parts.contains(parts))
            .collect();
        keyed.sort_by_key(|(parts, _)| *parts);
        let (mut groups, mut last) = (Vec::<Vec<T>>::new(), None);
        for (parts, case) in keyed {
            match groups.last_mut().filter(|_| last == Some(parts)) {
                Some(group) => group.push(case),
                None => groups.push(vec![case]),
            }
            last = Some(parts);
        }
        groups
    }

    /// Notes that the parts of two cells have a finding.
    pub fn settle_parts(&mut self, cells: [u32; 2]) {
        self.settled_parts.insert(self.parts_of(cells));
    }

    pub fn are_parts_settled(&self, cells: [u32; 2]) -> bool {
        self.settled_parts.contains(&self.parts_of(cells))
    }

    /// Notes that two cells lie on an interface or overlap that has a finding.
    pub fn settle_cells(&mut self, cells: [u32; 2]) {
        self.is_settled.resize(self.skin.standings.len(), false);
        cells
            .iter()
            .for_each(|&cell| self.is_settled[cell as usize] = true);
    }

    pub fn is_settled(&self, cell: usize) -> bool {
        self.is_settled.get(cell) == Some(&true)
    }

    /// The coincident vertices that no finding accounts for, unless that is all of them.
    pub(super) fn unexplained_coincident(&self) -> Option<Vec<(usize, usize)>> {
        if self.is_settled.is_empty() {
            return None;
        }
        let mesh = self.skin.mesh;
        let (mut cell_at, mut is_explained) = (
            vec![None; mesh.points.len()],
            vec![false; mesh.points.len()],
        );
        for cell in
            (0..mesh.shapes.len()).filter(|&cell| self.skin.standings[cell] != Standing::Absent)
        {
            for node in self.nodes(cell) {
                cell_at[node as usize] = Some(cell as u32);
                is_explained[node as usize] |= self.is_settled[cell];
            }
        }
        let is_left = |&(first, later): &(usize, usize)| {
            let cells = cell_at[first].zip(cell_at[later]).map(<[u32; 2]>::from);
            let join_two_parts = |cells| {
                let [a, b] = self.parts_of(cells);
                a != b && self.are_parts_settled(cells)
            };
            !(is_explained[first] && is_explained[later] || cells.is_some_and(join_two_parts))
        };
        Some(
            self.checker
                .coincident_vertices()
                .iter()
                .copied()
                .filter(is_left)
                .collect(),
        )
    }

    /// The corners of a cell that is not broken, and its further nodes.
    pub fn nodes(&self, cell: usize) -> impl Iterator<Item = u32> {
        let mesh = self.skin.mesh;
        let further = &mesh.cells.get(cell)[mesh.shaping_parts(cell).len()..];
        mesh.corners(Kind::Cell.at(cell))
            .chain(further.iter().map(|node| node.0))
    }

    /// The box round some cells: "from (0, 0, 0) to (1, 2, 1)".
    pub fn region(&self, cells: &[u32]) -> String {
        let mesh = self.skin.mesh;
        let corners = cells
            .iter()
            .flat_map(|&cell| mesh.corners(Kind::Cell.at(cell as usize)));
        let points: Vec<Point> = corners.map(|corner| mesh.point(corner)).collect();
        let end = |pick: fn(f64, f64) -> f64| {
            let corner = [0, 1, 2].map(|axis| {
                points
                    .iter()
                    .map(|point| point[axis])
                    .fold(points[0][axis], pick)
            });
            rounded(corner, Frame::around(points.iter().copied()).extent)
        };
        format!("from {} to {}", end(f64::min), end(f64::max))
    }
}

/// A place at a cell, with the digits that it takes to find that cell.
pub fn near(checker: &MeshChecker<'_>, place: Point, cell: Entity) -> String {
    let mesh = &*checker.mesh;
    rounded(
        place,
        Frame::around(mesh.corners(cell).map(|corner| mesh.point(corner))).extent,
    )
}

/// A place with the digits that matter for something of this size.
pub fn rounded(place: Point, size: f64) -> String {
    let last_place = size.log10().floor() - 2.0;
    coordinates(place.map(|x| match x.abs().log10().floor() - last_place {
        decimals @ 0.0.. => significant(x, decimals.min(16.0) as usize + 1),
        _ => 0.0,
    }))
}

/// Gives each case its finding, or past a few, all of them one. `describe` gets the cases that a
/// finding stands for, and words the first.
pub fn report_each<T>(
    sink: &mut Sink,
    rule: Rule,
    cases: &[T],
    habit: impl FnOnce() -> Habit,
    describe: impl Fn(&[T]) -> Draft,
) {
    if cases.len() > MOST_APART {
        sink.report_cases(rule, "place", cases.len() as u64, || {
            describe(cases).habit(habit())
        });
    } else {
        cases
            .chunks(1)
            .for_each(|case| sink.report(rule, || describe(case)));
    }
}
