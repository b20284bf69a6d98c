//! The location letter of each side of a grid, against the elements that meet there.

use super::regions::is_contact;
use crate::finding::{Draft, Sink};
use crate::formats::dfise::{Geometry, Regions, WRONG_LOCATION};
use crate::mesh::{Health, Kind, Origin};
use crate::wording::list;

/// Stands for the letter of a side that no element has, or about which writers may differ.
const ANY: u8 = b'?';

pub fn check(geometry: &Geometry<'_>, sink: &mut Sink) {
    let Geometry {
        mesh,
        regions,
        origin,
        ..
    } = geometry;
    let (Some(locations), Some(space)) = (&geometry.locations, mesh.space) else {
        return;
    };
    if !regions.is_whole || mesh.health[Kind::Cell].contains(&Health::Broken) {
        return;
    }
    let cells = || (0..mesh.shapes.len()).filter(|&cell| mesh.shapes[cell].dimension() == space);
    let name = |region: u32| regions.all[region as usize].name.map(|name| name.text);
    let mut expected = vec![0_u8; locations.letters.len()];
    let mut first_region = vec![0_u32; expected.len()];
    for cell in cells() {
        let region = regions.owners[cell];
        // Both of these have a warning of their own.
        let is_doubtful = region == Regions::NONE || is_contact(&regions.all[region as usize]);
        for side in mesh.cells.get(cell).iter().map(|side| side.index()) {
            let first = std::mem::replace(&mut first_region[side], region);
            expected[side] = match expected[side] {
                _ if is_doubtful => ANY,
                0 => b'e',
                b'e' if first == region => b'i',
                b'e' if name(first) != name(region) => b'f',
                _ => ANY,
            };
        }
    }
    let is_wrong = |&side: &usize| {
        expected[side] != locations.letters[side]
            && !matches!(expected[side], 0 | ANY)
            && b"ifeu".contains(&locations.letters[side])
    };
    let mut wrong = (0..expected.len()).filter(is_wrong);
    let Some(side) = wrong.next() else { return };
    sink.report_cases(WRONG_LOCATION, "side", 1 + wrong.count() as u64, || {
        let users: Vec<usize> = cells()
            .filter(|&cell| mesh.cells.get(cell).iter().any(|part| part.index() == side))
            .collect();
        let region = |cell: usize| &regions.all[regions.owners[cell] as usize].title;
        let place = match expected[side] {
            b'e' => format!("on the outside of {}", region(users[0])),
            b'i' => format!("within {}", region(users[0])),
            _ => format!("between {}", list(users.iter().map(|&cell| region(cell)))),
        };
        let title = origin.title(mesh.form.part_kind(space).at(side));
        let message = format!(
            "{title} has the location `{}`, but lies {place}",
            char::from(locations.letters[side])
        );
        Draft::new(locations.span(origin.text, side), message)
            .label(format!("should be `{}`", char::from(expected[side])))
            .related_all(users.iter().map(|&cell| {
                (
                    origin.record(Kind::Cell.at(cell)),
                    format!("element {cell} has this side"),
                )
            }))
            .help(
                "tools find boundaries and interfaces by these letters; correct them, or write \
                 the grid again",
            )
    });
}
