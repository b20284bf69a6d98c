//! A few free sides that close round a space of the size of one cell.

use super::facet::{self, Facet};
use super::rings::has_fixed_shape;
use super::shells::ridges;
use super::{Shells, Skin};
use crate::mesh::vector::{cross, dot, length, scale, sub, unit};
use crate::mesh::{Kind, Point};

/// The least and the greatest size of a gap, as a multiple of the mean of the cells round it.
const SIZES: [f64; 2] = [0.01, 4.0];

/// The cosine of 60°. A cell that would bend more against all its neighbours is a lid.
const LEAST_CONTINUATION: f64 = 0.5;

/// Where more free sides meet at a ridge, only so many are tried.
const MOST_AT_RIDGE: usize = 8;

/// The place of a lost cell.
pub struct Gap {
    /// The free sides round it, the earliest first.
    pub sides: Vec<usize>,
    /// Round a polygon in order, and otherwise ascending.
    pub corners: Vec<u32>,
    /// In the file's units.
    pub place: Point,
    /// Its size as a multiple of the mean of the cells round it.
    pub size: f64,
}

struct Finder<'a, F> {
    skin: &'a Skin<'a>,
    shells: &'a Shells,
    is_open: F,
    most_sides: usize,
}

/// The gaps among the sides that are `due`, in order.
pub fn find(skin: &Skin<'_>, shells: &Shells, is_due: impl Fn(usize) -> bool) -> Vec<Gap> {
    let boundary = skin.boundary;
    let mut shell_sizes = vec![0_u8; boundary.len()];
    for &shell in &shells.of_side {
        shell_sizes[shell as usize] = shell_sizes[shell as usize].saturating_add(1);
    }
    let most_sides =
        |side: usize| 2 * usize::from(skin.mesh.shapes[boundary.cell(side)].dimension());
    let is_open = |side: usize| {
        usize::from(shell_sizes[shells.of_side[side] as usize]) <= most_sides(side)
            && skin.measures(side).is_some()
            && has_fixed_shape(skin.mesh, boundary.cell(side))
            && is_due(side)
    };
    let starts =
        (0..boundary.len()).filter(|&side| shells.of_side[side] as usize == side && is_open(side));
    let close = |side: usize| {
        let finder = Finder {
            skin,
            shells,
            is_open,
            most_sides: most_sides(side),
        };
        finder.close(&mut vec![side])
    };
    starts.filter_map(close).collect()
}

impl<F: Fn(usize) -> bool> Finder<'_, F> {
    /// Adds later sides of further cells until each ridge has two.
    fn close(&self, sides: &mut Vec<usize>) -> Option<Gap> {
        let boundary = self.skin.boundary;
        let all = || {
            sides
                .iter()
                .flat_map(|&side| ridges(boundary.corners.get(side)))
        };
        let uses = |ridge| all().filter(|&other| other == ridge).count();
        if all().any(|ridge| uses(ridge) > 2) {
            return None;
        }
        let Some(open) = all().find(|&ridge| uses(ridge) == 1) else {
            return self.judge(sides);
        };
        if sides.len() == self.most_sides {
            return None;
        }
        self.shells
            .sides_at(open)
            .take(MOST_AT_RIDGE)
            .find_map(|next| {
                let is_new = sides
                    .iter()
                    .all(|&side| boundary.cells[side] != boundary.cells[next]);
                if next < sides[0] || !is_new || !(self.is_open)(next) {
                    return None;
                }
                sides.push(next);
                let gap = self.close(sides);
                sides.pop();
                gap
            })
    }

    fn judge(&self, sides: &[usize]) -> Option<Gap> {
        let (skin, dimension) = (self.skin, self.most_sides / 2);
        if sides.len() <= dimension || !sides.iter().any(|&side| skin.boundary.is_alone(side)) {
            return None;
        }
        if self.is_framed(sides) {
            return None;
        }
        let corners = self.corners(sides);
        let points: Vec<Point> = corners
            .iter()
            .map(|&corner| skin.space.point(corner))
            .collect();
        let centre = facet::centre(&points);
        let (mut facet, mut size, mut around, mut continues) = (Facet::default(), 0.0, 0.0, false);
        for &side in sides {
            around += skin.load(&mut facet, side)? * facet.size / sides.len() as f64;
            size += facet.level(centre) * facet.size / dimension as f64;
            let along = unit(sub(facet.points[1], facet.points[0]));
            let inward = cross(along, cross(sub(centre, facet.centre), along));
            continues |= dot(unit(inward), facet.normal) > LEAST_CONTINUATION;
        }
        if skin.is_surface {
            size = length(scale(
                facet::area(points.len(), |at| points[at]),
                f64::from(continues),
            ));
        }
        (SIZES[0]..=SIZES[1])
            .contains(&(size / around))
            .then(|| Gap {
                sides: sides.to_vec(),
                corners,
                place: skin.space.place(centre),
                size: size / around,
            })
    }

    /// Whether the cells make a closed layer of their own, as an O-grid round a wire or pore does.
    fn is_framed(&self, sides: &[usize]) -> bool {
        let (mesh, boundary) = (self.skin.mesh, self.skin.boundary);
        let corners = |side: usize| mesh.vertices(Kind::Cell.at(boundary.cell(side)));
        let are_joined = |a: usize, b: usize| {
            let ridges = |side: usize| ridges(boundary.corners.get(side));
            let (own, other) = (corners(a), corners(b));
            !ridges(a).any(|ridge| ridges(b).any(|same| same == ridge))
                || own.iter().filter(|corner| other.contains(corner)).count() >= self.most_sides / 2
        };
        sides
            .iter()
            .all(|&a| sides.iter().all(|&b| are_joined(a, b)))
    }

    fn corners(&self, sides: &[usize]) -> Vec<u32> {
        let rings = || {
            sides
                .iter()
                .map(|&side| self.skin.boundary.corners.get(side))
        };
        let mut corners: Vec<u32> = rings().flatten().map(|corner| corner.0).collect();
        if corners.len() > 2 * sides.len() {
            corners.sort_unstable();
            corners.dedup();
            return corners;
        }
        // Against the first neighbour's edge, so that a cell on these corners faces as that does.
        corners = vec![corners[1], corners[0]];
        for at in 2..sides.len() {
            let ways = rings().flat_map(|ends| [[ends[0].0, ends[1].0], [ends[1].0, ends[0].0]]);
            let next =
                { ways }.find(|&[from, to]| from == corners[at - 1] && to != corners[at - 2]);
            corners.push(next.map_or(corners[0], |[_, to]| to));
        }
        corners
    }
}
