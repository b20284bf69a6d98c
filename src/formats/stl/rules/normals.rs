//! Stored normals that contradict their facets.

use rustc_hash::FxHashMap;

use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::formats::stl::WRONG_NORMAL;
use crate::formats::stl::model::is_finite;
use crate::formats::stl::origin::{Places, short_coordinates};
use crate::mesh::Kind;
use crate::mesh::vector::unit;
use crate::mesh::whole::Sheets;
use crate::rules::MeshChecker;
use crate::wording::measure;

pub fn check(checker: &MeshChecker<'_>, places: &Places<'_>, mut wrong: Vec<u32>, sink: &mut Sink) {
    if let Some(surface) = checker.surface().filter(|_| !wrong.is_empty()) {
        drop_flipped(&surface.sheets, &mut wrong);
    }
    sink.report_cases(WRONG_NORMAL, "facet", wrong.len() as u64, || {
        let cell = Kind::Cell.at(wrong[0] as usize);
        let facet = places.facet(cell.index);
        let fault = if is_finite(facet.normal) {
            let due = unit(facet.true_normal()).map(|part| measure(part + 0.0));
            format!("but the order of its vertices gives ({})", due.join(", "))
        } else {
            "which is not finite".into()
        };
        let stored = short_coordinates(facet.normal);
        let message = format!("the normal of {} is {stored}, {fault}", checker.title(cell));
        let further = wrong[1..]
            .iter()
            .map(|&other| Kind::Cell.at(other as usize));
        Draft::new(places.point(cell.index, 0), message)
            .help("readers differ in which they trust; work out the normals again, or write zeros")
            .figure(checker.figure([cell], further.map(Highlight::Further)))
    });
}

/// Where a facet faces the other way than most of its sheet, its corners are wrong and not its normal.
fn drop_flipped(sheets: &Sheets, facets: &mut Vec<u32>) {
    if sheets.seams.is_empty() {
        return;
    }
    let mut votes = FxHashMap::<usize, [usize; 2]>::default();
    for sheet in &sheets.of_cell {
        votes.entry(sheet.index()).or_default()[usize::from(sheet.is_reversed())] += 1;
    }
    facets.retain(|&facet| {
        let sheet = sheets.of_cell[facet as usize];
        let [like, unlike] = votes[&sheet.index()];
        sheet.is_reversed() != (unlike <= like)
            || sheets
                .one_sided
                .binary_search(&(sheet.index() as u32))
                .is_ok()
    });
}
