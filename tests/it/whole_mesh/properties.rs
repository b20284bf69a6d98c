//! Verdicts depend on neither scale, place, rotation, numbering, the form of the file nor threads.

use fastrand::Rng;

use super::cases::{self, Case};
use super::rules;
use super::sample::{Sample, TETRAHEDRA};
use crate::support::{check, folder_with, json_report};

/// The disguises of each case. `MESHVET_SEEDS` asks for more.
fn seeds() -> u64 {
    std::env::var("MESHVET_SEEDS").map_or(3, |seeds| seeds.parse().unwrap())
}

fn assert_verdicts_hold(cases: Vec<Case>) {
    let mut misses = Vec::new();
    for (name, sample, due) in cases {
        let disguises =
            (0..seeds()).map(|seed| sample.clone().disguised(&mut Rng::with_seed(seed)));
        for (round, sample) in [sample.clone()].into_iter().chain(disguises).enumerate() {
            let standard = sample.standard().filter(|_| round % 3 == 0);
            let files = [("a.inp", Some(sample.ucd())), ("a.std", standard)];
            for (file, text) in files
                .into_iter()
                .filter_map(|(file, text)| Some((file, text?)))
            {
                let mut found = rules(&check(file, text));
                // The standard file's readers have single precision, and its faces must be plane.
                found.retain(|rule| !rule.starts_with("std/"));
                if found != due && !found.contains(&"geometry/non-planar-face") {
                    misses.push(format!("{name}, round {round}, {file}: {found:?}"));
                }
            }
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn verdicts_on_solids_hold_in_any_disguise() {
    assert_verdicts_hold(cases::solids());
}

#[test]
fn verdicts_on_plane_meshes_hold_in_any_disguise() {
    assert_verdicts_hold(cases::planes());
}

#[test]
fn verdicts_on_surfaces_hold_in_any_disguise() {
    assert_verdicts_hold(cases::surfaces());
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    // More cells than one piece of work holds.
    let waves = Sample::plate([96, 96], "tri")
        .without([40.6, 50.3, 0.0])
        .flipped([70.6, 9.3, 0.0]);
    let waves = waves.bent(|[x, y, _]| [x, y, (0.3 * x).sin()]);
    let buoy = Sample::block([2; 3], TETRAHEDRA)
        .hull()
        .placed(2.0, [20.3, 80.4, -2.0]);
    let sample = waves.beside(buoy).disguised(&mut Rng::with_seed(1));
    let folder = folder_with([("sea.inp", sample.ucd())]);
    let [alone, together] =
        ["1", "8"].map(|threads| json_report(folder.path(), &["--threads", threads]));
    assert_eq!(alone, together);
    assert_eq!(alone["summary"]["non-critical"], 3, "{alone}");
}
