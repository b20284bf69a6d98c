//! The part of the mesh, or the one cell, that a specification record names.

use std::ops::RangeInclusive;

use super::grid::{Cells, Grid, MeshKind, report_surplus_direction};
use super::indicators::{self, is_within_mesh, report_invalid};
use super::release::Declared;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{
    At, Bounds, DIRECTIONS, Group, Location, Number, Part, Probe, Release,
};
use crate::rules::names;
use crate::wording::count;

/// The first and last index in each direction that is restricted.
type Ends = [Option<[Number; 2]>; 3];

/// The places that the values of a group stand for.
#[derive(Clone, Copy)]
pub struct MeshPart {
    /// After subdivision.
    pub cells: Cells,
    pub power: u32,
    pub location: At<Location>,
    pub ends: Ends,
    /// The directions from the fastest to the slowest.
    pub order: Option<[usize; 3]>,
}

impl MeshPart {
    /// The number of values along each direction, where the description settles it.
    pub fn sizes(&self) -> Option<[i64; 3]> {
        let (location, mut sizes) = (self.location.value, [1; 3]);
        for (direction, size) in sizes.iter_mut().enumerate().take(self.cells.dimension) {
            let whole = location.values(direction, self.cells.counts[direction])?;
            *size = match self.ends[direction] {
                Some(_) if location.left_out(direction) > 0 => return None,
                Some([first, last]) => last.value - first.value + 1,
                None => whole,
            };
        }
        Some(sizes)
    }

    /// The index of the first value in each direction; 0 in one that the mesh lacks.
    pub fn first(&self) -> [i64; 3] {
        [0, 1, 2].map(|direction| match self.ends[direction] {
            _ if direction >= self.cells.dimension => 0,
            Some([first, _]) => first.value,
            None => *self.location.value.indices(direction, 1).start(),
        })
    }
}

pub fn check(
    group: &Group,
    part: &Part,
    grid: &Grid,
    release: &Declared,
    sink: &mut Sink,
) -> Option<MeshPart> {
    if matches!(grid.kind, Some(MeshKind::Points | MeshKind::Undescribed)) {
        return None;
    }
    let location = indicators::location(group, part.location, grid, release, sink);
    let order = indicators::order(group, part.order, grid, sink);
    let power = if group.is_subdivided() {
        indicators::power(group, part.mark, sink)
    } else {
        Some(0)
    };
    let ends = match part.bounds {
        Bounds::Fixed(indices) => fixed_ends(group, part.mark, indices, grid, sink),
        Bounds::Ranges { directions, ends } => {
            if !group.is_subdivided() {
                let feature = "a specification record of 10 integers";
                release.require(
                    Release::PART_MESHES,
                    feature,
                    group,
                    part.mark.span.to(part.location.span),
                    sink,
                );
            }
            restricted_ends(group, directions, ends, grid, sink)
        }
    };
    let location = At::new(location?, part.location.span);
    let mesh_part = MeshPart {
        cells: grid.cells?.subdivided(power?),
        power: power?,
        location,
        ends: ends?,
        order,
    };
    are_ends_inside(group, &mesh_part, sink).then_some(mesh_part)
}

/// Judges the cell at which a group 21 was taken.
pub fn check_probe(
    group: &Group,
    probe: &Probe,
    grid: &Grid,
    release: &Declared,
    sink: &mut Sink,
) -> Option<()> {
    let power = match group.slots[0].value {
        1 if release.in_force() < Release::NEW_SERIES => 0,
        kind => indicators::valid_power(-kind)?,
    };
    let location = At::new(
        indicators::location(group, probe.location, grid, release, sink)?,
        probe.location.span,
    );
    let cells = grid.cells?.subdivided(power);
    let mut ends = probe.position.map(|index| Some([index; 2]));
    for (direction, end) in ends.iter_mut().enumerate().skip(cells.dimension) {
        report_surplus_direction(group, "index", direction, probe.position[direction], sink);
        *end = None;
    }
    are_ends_inside(
        group,
        &MeshPart {
            cells,
            power,
            location,
            ends,
            order: None,
        },
        sink,
    )
    .then_some(())
}

/// The finding for an index outside `range`. `places` says what the range counts.
pub fn outside(
    subject: String,
    index: Number,
    direction: usize,
    range: RangeInclusive<i64>,
    places: &str,
    cells: &Cells,
) -> Draft {
    let message = format!(
        "{subject} has the {} index {}, but {places} run from {} to {}",
        DIRECTIONS[direction],
        index.value,
        range.start(),
        range.end()
    );
    Draft::new(index.span, message)
        .related_all([cells.label()])
        .help("correct the index; cell centres count from 1, and faces and grid points from 0")
}

fn are_ends_inside(group: &Group, mesh_part: &MeshPart, sink: &mut Sink) -> bool {
    let location = mesh_part.location.value;
    let fault = (0..3).find_map(|direction| {
        let [first, last] = mesh_part.ends[direction]?;
        let range = location.indices(direction, mesh_part.cells.counts[direction]);
        let stray = [first, last]
            .into_iter()
            .find(|end| !range.contains(&end.value));
        (stray.is_some() || first.value > last.value).then_some((
            direction,
            [first, last],
            range,
            stray,
        ))
    });
    let Some((direction, [first, last], range, stray)) = fault else {
        return true;
    };
    sink.report(names::OUT_OF_RANGE, || match stray {
        Some(index) => {
            let halved = if mesh_part.power > 0 {
                format!(" halved {}", count(mesh_part.power, "time"))
            } else {
                String::new()
            };
            let places = format!(
                "the indices at location {} of this mesh{halved}",
                location.code()
            );
            outside(
                group.to_string(),
                index,
                direction,
                range,
                &places,
                &mesh_part.cells,
            )
        }
        None => {
            let message = format!(
                "{group} covers {} from {} to {}, which is no index at all",
                DIRECTIONS[direction], first.value, last.value
            );
            Draft::new(first.span.to(last.span), message).help("write the lower index first")
        }
    });
    false
}

fn restricted_ends(
    group: &Group,
    directions: Number,
    ends: [[Number; 2]; 3],
    grid: &Grid,
    sink: &mut Sink,
) -> Option<Ends> {
    let role = "part-mesh indicator";
    if !matches!(directions.value, 0..=3 | 12 | 13 | 23 | 123) {
        report_invalid(
            group,
            role,
            directions,
            "0 for the whole mesh, or the restricted directions: 1, 2, 3, 12, 13, 23 or 123",
            sink,
        );
        return None;
    }
    let names = |direction: usize| {
        [1, 10, 100]
            .iter()
            .any(|unit| directions.value / unit % 10 == direction as i64 + 1)
    };
    is_within_mesh(group, role, directions, names, grid, sink)
        .then(|| [0, 1, 2].map(|direction| names(direction).then_some(ends[direction])))
}

fn fixed_ends(
    group: &Group,
    declared: Number,
    indices: [Number; 3],
    grid: &Grid,
    sink: &mut Sink,
) -> Option<Ends> {
    let dimension = grid.dimension()?;
    for (direction, &index) in indices.iter().enumerate().skip(dimension) {
        report_surplus_direction(group, "fixed index", direction, index, sink);
    }
    let ends = [0, 1, 2].map(|direction| {
        Some([indices[direction]; 2]).filter(|[index, _]| index.value != 0 && direction < dimension)
    });
    let free = dimension - ends.iter().flatten().count();
    // The old form has no way to declare a single cell, whose dimension is 0.
    if declared.value != free as i64 && free > 0 {
        let allowed = format!("{free}, the number of directions whose index is not fixed");
        report_invalid(group, "sub-mesh dimension", declared, &allowed, sink);
        return None;
    }
    Some(ends)
}
