//! Each kind of fix gives the sound file back, and what has no one right answer stays as it is.

use std::fs;

use serde_json::Value;

use super::{GRID, Project, SOUND};
use crate::support::repository;

const RESULTS: &str = "       0       11.22    
       1       0TANK    1.0     anon    26-03-0112:00:00
       2       0host    1       anon    26-03-0112:00:00
       3       2        tank.in anon    26-03-0112:00:00
TWO DROPS

       4       1GEOMETRY       2       0     200
       0       0       0       0  0.00000000E+00  0.00000000E+00  0.00000000E+00
      10       0CYCLINIT       0  0.00000000E+00
      16       2DROPS          2       0       1
  0.10000000E+01  0.20000000E+01
  0.30000000E+01  0.40000000E+01
      17       1MASS           0       0       1
  0.50000000E+00  0.60000000E+00
";

fn corpus(name: &str) -> String {
    fs::read_to_string(repository("corpus").join(name)).unwrap()
}

/// A project with the file `name`, in which `right` has become `wrong`.
fn damaged(name: &str, sound: &str, right: &str, wrong: &str) -> Project {
    let table = corpus("diadem/sound/weather.asc");
    let project = Project::new([(name, sound), ("weather.asc", &table)]);
    project.check(name).ends(0, "1 file: no findings.");
    assert!(sound.contains(right), "{right}");
    project.write(name, sound.replacen(right, wrong, 1));
    project
}

/// The edits of the JSON and SARIF reports must be the one that `--fix` makes.
fn assert_mended(name: &str, sound: &str, slips: &[(&str, &str)]) {
    for (right, wrong) in slips {
        let project = damaged(name, sound, right, wrong);
        let report = project.json(name);
        let mut findings = report["diagnostics"].as_array().unwrap().iter();
        let fixable = findings.find(|finding| !finding["fix"].is_null());
        let edit = &fixable.expect(wrong)["fix"]["edits"][0];
        let byte = |end: &str| edit["span"][end]["byte"].as_u64().expect(wrong) as usize;
        let mut edited = project.read(name);
        edited.replace_range(
            byte("start")..byte("end"),
            edit["content"].as_str().unwrap(),
        );
        assert_eq!(edited, sound, "{wrong}");

        let sarif = project.check("--output-format sarif").out;
        let sarif: Value = serde_json::from_str(&sarif).unwrap();
        let mut results = sarif["runs"][0]["results"].as_array().unwrap().iter();
        let fixes = results.find_map(|result| result.get("fixes")).unwrap();
        let change = &fixes[0]["artifactChanges"][0];
        let inserted = &change["replacements"][0]["insertedContent"]["text"];
        assert_eq!(*inserted, edit["content"], "{wrong}");

        project.check("--fix").ends(0, "left. Fixed 1 finding.");
        assert_eq!(project.read(name), sound, "{wrong}");
    }
}

fn assert_left_alone(name: &str, sound: &str, faults: &[(&str, &str)]) {
    for (right, wrong) in faults {
        let project = damaged(name, sound, right, wrong);
        let before = project.read(name);
        project.check("--fix").ends(1, "");
        assert_eq!(project.read(name), before, "{right}");
    }
}

#[test]
fn a_standard_file() {
    let house = corpus("std/sound/house.std");
    let slips = [
        ("#EDGE: 16", "#EDGE: 17"),
        ("#EDGE: 16", "#EDGE: 15"),
        ("\n9 16 10 2", "\n9 15 10 2"),
        ("#FACE:", "FACE:"),
        ("#FACE:", "#FACE"),
        ("#VERSION", "\u{feff}#VERSION"),
    ];
    assert_mended("a.std", &house, &slips);
    let tail = &house[house.find("69 1 6 9").unwrap()..];
    let losses = [("9 2.0 1.5 4.0\n", ""), (tail, "")];
    assert_left_alone("a.std", &house, &losses);
}

#[test]
fn a_ucd_file() {
    let slips = [("tri", "Tri"), ("3 1 0", "\u{feff}3 1 0")];
    assert_mended("a.inp", SOUND, &slips);
    let square = "4 2 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 1 0\n1 1 tri 1 2 3\n2 1 tri 2 4 3\n";
    assert_mended("a.inp", square, &[("4 2 0", "4 1 0")]);
    let losses = [("2 1 tri 2 4 3\n", ""), ("4 2 0", "5 2 0")];
    assert_left_alone("a.inp", square, &losses);
}

#[test]
fn a_dfise_grid() {
    let slips = [
        ("nb_vertices = 4", "nb_vertices = 5"),
        ("Edges (6)", "Edges (7)"),
        ("3 0 4 -4", "3 0 -5 -4"),
        ("5 0 1 2 3", "5 0 1 -3 3"),
    ];
    assert_mended("a.grd", GRID, &slips);
    let tail = &GRID[GRID.find("    2 3\n").unwrap()..];
    assert_left_alone("a.grd", GRID, &[("    2 3\n", ""), (tail, "")]);
}

#[test]
fn a_visart_file() {
    let slips = [("      16       2", "      16       3")];
    assert_mended("a.visart", RESULTS, &slips);
    let last_record = "  0.50000000E+00  0.60000000E+00\n";
    assert_left_alone("a.visart", RESULTS, &[(last_record, "")]);
}

#[test]
fn a_diadem_header() {
    let header = corpus("diadem/sound/weather.dat");
    let header = header.replace("\r\n", "\n");
    let slips = [("#ENDGLOBALHEADER", "ENDGLOBALHEADER")];
    assert_mended("a.dat", &header, &slips);
    assert_left_alone("a.dat", &header, &[("220,4", "220,5")]);
}
