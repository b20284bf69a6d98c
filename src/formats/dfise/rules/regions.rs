//! Each element belongs to one region, and a contact has no bulk.

use rustc_hash::FxHashMap;

use crate::finding::{Draft, Sink};
use crate::formats::dfise::{
    ELEMENT_IN_NO_REGION, ELEMENT_IN_TWO_REGIONS, FULL_DIMENSION_CONTACT, Geometry, Region, Regions,
};
use crate::mesh::{Health, Kind, Origin};
use crate::wording::count;

pub fn check(geometry: &Geometry<'_>, sink: &mut Sink) {
    check_repeats(geometry, sink);
    check_orphans(geometry, sink);
    check_contacts(geometry, sink);
}

pub fn is_contact(region: &Region<'_>) -> bool {
    region
        .material
        .is_some_and(|material| material.text == b"Contact")
}

/// Two regions get one finding, however many elements they share.
fn check_repeats(geometry: &Geometry<'_>, sink: &mut Sink) {
    let Geometry {
        regions, origin, ..
    } = geometry;
    let mut pairs = FxHashMap::<(usize, usize), (usize, usize)>::default();
    for &(later, position) in &regions.repeats {
        let first = regions.owners[regions.all[later].members[position].value as usize];
        pairs
            .entry((later, first as usize))
            .or_insert((position, 0))
            .1 += 1;
    }
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    pairs.sort_unstable();
    for ((later, first), (position, shared)) in pairs {
        sink.report(ELEMENT_IN_TWO_REGIONS, || {
            let member = regions.all[later].members[position];
            let title = origin.title(Kind::Cell.at(member.value as usize));
            let (first_title, later_title) = (&regions.all[first].title, &regions.all[later].title);
            let message = match first == later {
                true => format!("{later_title} lists {title} twice"),
                false => format!("{title} is in {first_title} and in {later_title}"),
            };
            let earlier = regions.all[first]
                .members
                .iter()
                .find(|other| other.value == member.value);
            let orphan = regions
                .owners
                .iter()
                .position(|&owner| owner == Regions::NONE);
            Draft::new(member.span(), message)
                .label(if shared > 1 {
                    format!("the first of {}", count(shared, "such repeat"))
                } else {
                    String::new()
                })
                .related_if(earlier.map(|earlier| earlier.span()), "first listed here")
                .help(match orphan {
                    Some(orphan) => format!(
                        "{} is in no region, so one of the two is probably meant to be it",
                        origin.title(Kind::Cell.at(orphan))
                    ),
                    None => "remove it from one of the two places, and lower that count".into(),
                })
        });
    }
}

fn check_orphans(geometry: &Geometry<'_>, sink: &mut Sink) {
    let Geometry {
        regions, origin, ..
    } = geometry;
    let mut orphans = (0..regions.owners.len())
        .filter(|&cell| regions.is_whole && regions.owners[cell] == Regions::NONE);
    let Some(first) = orphans.next().map(|cell| Kind::Cell.at(cell)) else {
        return;
    };
    sink.report_cases(
        ELEMENT_IN_NO_REGION,
        "element",
        1 + orphans.count() as u64,
        || {
            Draft::new(
                origin.record(first),
                format!("{} is in no region", origin.title(first)),
            )
            .help(
                "it has no material, and no dataset covers it; add it to a region's `Elements`, \
                 or remove it",
            )
        },
    );
}

fn check_contacts(geometry: &Geometry<'_>, sink: &mut Sink) {
    let Geometry {
        mesh,
        regions,
        origin,
        ..
    } = geometry;
    let Some(space) = mesh.space.filter(|_| regions.is_whole) else {
        return;
    };
    for region in regions.all.iter().filter(|region| is_contact(region)) {
        let mut cells = region
            .members
            .iter()
            .map(|member| Kind::Cell.at(member.value as usize));
        let Some(cell) = cells.find(|&cell| {
            mesh.shapes[cell.index].dimension() == space && mesh.health_of(cell) != Health::Broken
        }) else {
            continue;
        };
        sink.report_once(FULL_DIMENSION_CONTACT, "region", || {
            let message = format!(
                "{} is a contact, but its {} has the full {} of the file",
                region.title,
                origin.title(cell),
                count(space, "dimension")
            );
            Draft::new(
                region
                    .material
                    .map_or(region.keyword, |material| material.span),
                message,
            )
            .related(
                origin.record(cell),
                format!("a {}", mesh.shapes[cell.index].name()),
            )
            .help(
                "a contact is made of the sides of elements; list those, or give the region a \
                 bulk material such as `Aluminum`",
            )
        });
    }
}
