//! Datasets, alone and with their grid.

use std::io::Write;

use serde_json::Value;

use super::samples::{assert_clean, assert_only, edited, sample};
use crate::support::{folder_with, json_report};

const MISCOUNT: &str = "syntax/count-mismatch";

/// A dataset that is sound in itself, but has one value too few for the grid.
fn misfit() -> String {
    edited(
        "diode.dat",
        &[("Values (6) {\n      -1.0e+16 ", "Values (5) {\n      ")],
    )
}

fn report<C: AsRef<[u8]>>(files: &[(&str, C)], path: &str) -> Vec<Value> {
    let folder = folder_with(files.iter().map(|(name, content)| (name, content)));
    json_report(folder.path(), &[path])["diagnostics"]
        .as_array()
        .unwrap()
        .clone()
}

/// The messages for a dataset beside the sample grid.
fn with_grid(dataset: String) -> Vec<String> {
    let found = report(
        &[("a.dat", dataset), ("a.grd", sample("diode.grd"))],
        "a.dat",
    );
    found
        .iter()
        .map(|finding| finding["message"].as_str().unwrap().into())
        .collect()
}

/// The grid against which the misfit `a.dat` is checked, if any.
fn chosen(others: &[(&str, String)]) -> Option<String> {
    let found = report(&[&[("a.dat", misfit())], others].concat(), "a.dat");
    let related = found.first()?["related"].as_array().unwrap();
    let mut paths = related.iter().map(|place| place["path"].as_str().unwrap());
    paths.find(|path| *path != "a.dat").map(String::from)
}

#[test]
fn the_grid_is_the_namesake_or_the_only_one_that_fits() {
    let (fitting, other) = (|| sample("diode.grd"), || sample("via.bnd"));
    assert_eq!(chosen(&[]), None);
    assert_eq!(
        chosen(&[("a.grd", fitting()), ("b.grd", fitting())]).unwrap(),
        "a.grd"
    );
    assert_eq!(
        chosen(&[("a.GRD", other()), ("b.grd", fitting())]).unwrap(),
        "a.GRD"
    );
    assert_eq!(
        chosen(&[("a.bnd", other()), ("a.grd", fitting())]).unwrap(),
        "a.grd"
    );
    assert_eq!(chosen(&[("a.bnd", other())]).unwrap(), "a.bnd");
    assert_eq!(
        chosen(&[("b.grd", fitting()), ("c.bnd", other())]).unwrap(),
        "b.grd"
    );
    assert_eq!(
        chosen(&[("a.grd", "DSAA\n".into()), ("b.grd", fitting())]).unwrap(),
        "b.grd"
    );
    assert_eq!(chosen(&[("b.grd", fitting()), ("c.grd", fitting())]), None);
    assert_eq!(chosen(&[("c.bnd", other())]), None);
}

#[test]
fn a_configured_grid_goes_first_and_is_never_skipped_in_silence() {
    let config = (
        "meshvet.toml",
        "[grids]\n\"*.dat\" = \"mesh/m.grd\"\n".to_owned(),
    );
    let grid = chosen(&[
        config.clone(),
        ("a.grd", sample("via.bnd")),
        ("mesh/m.grd", sample("diode.grd")),
    ]);
    assert!(grid.unwrap().ends_with("m.grd"));
    assert_eq!(
        report(&[config, ("a.dat", misfit())], "a.dat")[0]["rule"],
        "file/not-checked"
    );
}

#[test]
fn both_files_may_be_gzipped() {
    let packed = |text: String| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let found = report(
        &[
            ("a.dat.gz", packed(misfit())),
            ("a.grd.gz", packed(sample("diode.grd"))),
        ],
        ".",
    );
    assert_eq!(found.len(), 1);
    assert_eq!(found[0]["related"][0]["path"], "a.grd.gz");
    assert_eq!(
        found[0]["related"][0]["message"],
        "region `p-side` has 6 vertices"
    );
}

#[test]
fn faults_of_the_grid_are_not_repeated() {
    let faults = [
        ("nb_edges = 15", "nb_edges = 14"),
        ("    1 6\n", "    1 66\n"),
        ("    1 6\n", ""),
        ("3 0 1 2 3", "3 0 1 2 9"),
        ("(\"p-side\")", "(\"p\")"),
        ("      0 1 2", "      0 2"),
    ];
    for fault in faults {
        let files = [
            ("a.dat", sample("diode.dat")),
            ("a.grd", edited("diode.grd", &[fault])),
        ];
        assert_eq!(report(&files, "a.dat"), [Value::Null; 0], "{fault:?}");
        let paths: Vec<Value> = report(&files, ".")
            .iter()
            .map(|finding| finding["path"].clone())
            .collect();
        assert_eq!(paths, ["a.grd"], "{fault:?}");
    }
}

#[test]
fn places_that_regions_share_count_once() {
    let sizes = [
        ("vertex", "\"p-side\" \"n-side\"", "10 vertices"),
        ("vertex", "\"anode\" \"n-side\"", "8 vertices"),
        ("edge", "\"p-side\" \"n-side\"", "15 edges"),
        ("element", "\"anode\" \"n-side\"", "4 elements"),
        ("region", "\"anode\" \"n-side\"", "2 regions"),
    ];
    for (location, validity, places) in sizes {
        let new = format!("{location}\n    validity = [ {validity} ]");
        let found = with_grid(edited(
            "diode.dat",
            &[("element\n    validity = [ \"p-side\" \"n-side\" ]", &new)],
        ));
        assert!(
            found.len() == 1 && found[0].contains(&format!("its regions have {places}")),
            "{found:?}"
        );
    }
    assert_eq!(
        with_grid(edited("diode.dat", &[("= element", "= vertex_element")])),
        [""; 0]
    );
}

#[test]
fn a_missing_region_and_a_foreign_grid_are_one_finding_each() {
    assert_eq!(
        with_grid(sample("diode.dat").replace("p-side", "p")).len(),
        1
    );
    let foreign = edited(
        "diode.dat",
        &[
            ("nb_vertices = 10", "nb_vertices = 4"),
            ("nb_edges = 15", "nb_edges = 5"),
        ],
    );
    assert_eq!(
        with_grid(foreign),
        ["`nb_vertices` is 4, but 10 in the grid `a.grd`"]
    );
}

#[test]
fn a_dataset_alone_agrees_with_itself() {
    assert_clean(misfit());
    let faults = [
        (
            "dimension = 2\n    location",
            "dimension = 5\n    location",
            MISCOUNT,
            "Values (12",
            "no multiple",
        ),
        (
            "nb_vertices = 10",
            "nb_vertices = 5",
            MISCOUNT,
            "Values (6",
            "only 5 vertices",
        ),
        (
            "[ \"n-side\" ]",
            "[  \"p-side\" ]",
            "names/duplicate",
            "[  \"p",
            "twice for region `p-side`",
        ),
        (
            "= ElectricField",
            "= Field",
            "dfise/info-mismatch",
            "= Field",
            "`ElectricField` in `functions`",
        ),
        (
            "= element",
            "= cell",
            "syntax/malformed-record",
            "= cell",
            "none of its words",
        ),
        (
            "= vector",
            "= matrix",
            "syntax/unknown-keyword",
            "matrix",
            "unknown type",
        ),
        (
            "-2.1e+04 0.0",
            "-1.#QNAN00e+000 0.0",
            "data/non-finite-value",
            "QNAN",
            "value 2 of dataset `Field` is NaN",
        ),
        (
            "-2.1e+04 0.0",
            "-2.1D+04 0.0",
            "syntax/malformed-record",
            "D+04",
            "only Fortran",
        ),
        (
            "-2.1e+04 0.0",
            "-2.1e+04 Killed by signal 0.0",
            "syntax/malformed-record",
            "Killed",
            "`Killed`",
        ),
        (
            "-2.1e+04 0.0",
            "-2.1e+04-1.0",
            "syntax/malformed-record",
            "04-1",
            "run together",
        ),
    ];
    for (old, new, rule, place, words) in faults {
        assert_only(&edited("diode.dat", &[(old, new)]), rule, place, words);
    }
}

#[test]
fn a_scalar_has_one_component() {
    let text = edited("diode.dat", &[("type = vector", "type =  scalar")]);
    assert_only(
        &text,
        "dfise/scalar-with-components",
        "=  scalar",
        "its dimension is 2",
    );
    assert_clean(edited("diode.dat", &[("type = scalar", "type = vector")]));
    let miscounted = with_grid(edited("diode.dat", &[("dimension = 1", "dimension = 2")]));
    assert!(matches!(&miscounted[..], [only] if only.contains("but needs 12")));
}
