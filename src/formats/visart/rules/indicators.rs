//! Indicators against the tables of section 4.3.

use super::grid::Grid;
use super::release::Declared;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{DIRECTIONS, Group, Kind, Location, Number, Release};
use crate::formats::visart::{
    INVALID_INDICATOR, UNFIT_COORDINATE_SYSTEM, UNKNOWN_ORDER, WRONG_COMPONENTS,
};
use crate::wording::{choices, count};

/// Beyond this power of two, the indices of one cell no longer fit an integer.
const HIGHEST_POWER: i64 = 30;

/// The systems of table 4.3.5, by the dimension indicator that they go with.
const SYSTEMS: [(i64, &[i64]); 5] = [
    (1, &[100]),
    (2, &[200, 201, 202, 203, 210, 212, 220, 232]),
    (3, &[300, 301, 302, 303, 305, 306]),
    (4, &[102]),
    (5, &[270, 290]),
];

/// Reports a `field` whose value means nothing as `role`. `allowed` says which values do.
pub fn report_invalid(group: &Group, role: &str, field: Number, allowed: &str, sink: &mut Sink) {
    sink.report(INVALID_INDICATOR, || {
        Draft::new(
            field.span,
            format!(
                "{group} has the {role} {}, which VISART does not define there",
                field.value
            ),
        )
        .help(format!("write {allowed}"))
    });
}

/// Tells whether the fields that decide a group's layout are sound.
pub fn check_key(group: &Group, grid: &Grid, sink: &mut Sink) -> bool {
    let first = group.slots[0];
    let mut is_sound = check_components(group, grid, sink);
    if let Some(field) = group.data_type().filter(|_| group.data().is_none()) {
        let types = group
            .types()
            .iter()
            .map(|of| format!("{} for {}s", of.code(), of.noun()));
        report_invalid(
            group,
            "data type",
            field,
            &choices(types.chain(["-1 for no data".into()])),
            sink,
        );
    }
    match group.kind {
        Kind::File if !matches!(first.value, 1 | 2) => {
            report_invalid(
                group,
                "precision flag",
                first,
                "1 for single or 2 for double precision",
                sink,
            );
        }
        Kind::Reference if group.is_subdivided() => {
            power(group, group.slots[1], sink);
        }
        Kind::Series if !(-HIGHEST_POWER..=3).contains(&first.value) => {
            let allowed = "0 for a cell, 1 for a point, 2 for an integral, or minus the power of \
                           two for a subdivided cell";
            report_invalid(group, "quantity kind", first, allowed, sink);
        }
        _ => {}
    }
    if let Some(count) = group.count().filter(|count| count.value < 0) {
        report_invalid(
            group,
            "number of values",
            count,
            "how many values follow",
            sink,
        );
        is_sound = false;
    }
    is_sound
}

pub fn valid_power(value: i64) -> Option<u32> {
    (0..=HIGHEST_POWER).contains(&value).then_some(value as u32)
}

/// The power of two by which a group subdivides cells.
pub fn power(group: &Group, field: Number, sink: &mut Sink) -> Option<u32> {
    let power = valid_power(field.value);
    if power.is_none() {
        report_invalid(
            group,
            "power of two",
            field,
            "how many times the cells are halved",
            sink,
        );
    }
    power
}

/// `None` for a location that is wrong, or from a release with another table.
pub fn location(
    group: &Group,
    field: Number,
    grid: &Grid,
    release: &Declared,
    sink: &mut Sink,
) -> Option<Location> {
    if release.in_force() < Release::HULLS {
        return (field.value == 0 && group.kind != Kind::Subgroup).then_some(Location::CENTRES);
    }
    let may_leave_cells_out = group.kind == Kind::Field && !group.is_subdivided();
    let Some(location) =
        Location::new(field.value).filter(|_| field.value < 100 || may_leave_cells_out)
    else {
        let allowed = "0 for cell centres, 11, 22 or 44 for the faces in i, j or k, 88 for \
                       centres and hull, 99 for grid points, or another value of table 4.3.6";
        report_invalid(group, "location", field, allowed, sink);
        return None;
    };
    is_within_mesh(
        group,
        "location",
        field,
        |direction| location.names(direction),
        grid,
        sink,
    )
    .then_some(location)
}

/// The directions from the fastest to the slowest.
pub fn order(group: &Group, field: Number, grid: &Grid, sink: &mut Sink) -> Option<[usize; 3]> {
    const ORDERS: [(i64, [usize; 3]); 8] = [
        (12, [0, 1, 2]),
        (21, [1, 0, 2]),
        (123, [0, 1, 2]),
        (132, [0, 2, 1]),
        (213, [1, 0, 2]),
        (231, [1, 2, 0]),
        (312, [2, 0, 1]),
        (321, [2, 1, 0]),
    ];
    let fitting = match grid.dimension()? {
        1 => return Some([0, 1, 2]),
        2 => &ORDERS[..2],
        _ => &ORDERS[2..],
    };
    let find = |orders: &[(i64, [usize; 3])]| {
        orders
            .iter()
            .find(|(code, _)| *code == field.value)
            .map(|(_, order)| *order)
    };
    let order = find(fitting);
    let names_k = find(&ORDERS[2..]).is_some();
    if order.is_none() && is_within_mesh(group, "order", field, |_| names_k, grid, sink) {
        sink.report(UNKNOWN_ORDER, || {
            Draft::new(
                field.span,
                format!(
                    "{group} has the order {}, which does not name each direction of the mesh once",
                    field.value
                ),
            )
            .help(format!(
                "write {}, with the direction that varies fastest first",
                choices(fitting.iter().map(|(code, _)| code))
            ))
        });
    }
    order
}

/// Reports an indicator that `names` a direction which the mesh lacks.
pub fn is_within_mesh(
    group: &Group,
    role: &str,
    field: Number,
    names: impl Fn(usize) -> bool,
    grid: &Grid,
    sink: &mut Sink,
) -> bool {
    let dimension = grid.dimension().unwrap_or(3);
    let Some(lacking) = (dimension..3).find(|&direction| names(direction)) else {
        return true;
    };
    sink.report(INVALID_INDICATOR, || {
        let message = format!(
            "{group} has the {role} {}, which names the {} direction, but the mesh has {}",
            field.value,
            DIRECTIONS[lacking],
            count(dimension, "dimension")
        );
        Draft::new(field.span, message)
            .related_all(grid.dimension_label())
            .help("name only directions that the mesh has")
    });
    false
}

/// Judges the coordinate system of a group 4 whose mesh has `dimension`.
pub fn check_system(group: &Group, dimension: usize, sink: &mut Sink) {
    let [indicator, _, system] = group.slots;
    let listed_for = SYSTEMS
        .iter()
        .find(|(_, systems)| systems.contains(&system.value));
    let problem = match listed_for {
        Some(&(fitting, _)) if fitting == indicator.value => return,
        Some((fitting, _)) => format!(
            "goes with the dimension indicator {fitting}, not {}",
            indicator.value
        ),
        None if system.value / 100 == dimension as i64 => return,
        None => format!("is not one for a mesh of {}", count(dimension, "dimension")),
    };
    sink.report(UNFIT_COORDINATE_SYSTEM, || {
        let help = match SYSTEMS
            .iter()
            .find(|(fitting, _)| *fitting == indicator.value)
        {
            Some((_, systems)) => format!("write {}", choices(*systems)),
            None => "write a system whose first digit is the dimension of the mesh".into(),
        };
        Draft::new(
            system.span,
            format!(
                "{group} has the coordinate system {}, which {problem}",
                system.value
            ),
        )
        .related(indicator.span, "the dimension indicator")
        .help(help)
    });
}

fn check_components(group: &Group, grid: &Grid, sink: &mut Sink) -> bool {
    let space = grid.space().map(|space| space as i64);
    let is_allowed = |components: i64| {
        components == 0 || space.map_or((1..=3).contains(&components), |space| components == space)
    };
    let Some(components) = group
        .components()
        .filter(|components| !is_allowed(components.value))
    else {
        return true;
    };
    sink.report(WRONG_COMPONENTS, || {
        let space = space.map_or("the dimension of space".into(), |space| space.to_string());
        Draft::new(
            components.span,
            format!(
                "{group} has {}, but a vector has {space} and a scalar 0",
                count(components.value, "component")
            ),
        )
        .related_all(grid.dimension_label())
        .help(
            "write one component for each dimension of space, or each as a scalar group of its own",
        )
    });
    false
}
