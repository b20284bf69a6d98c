//! Plots, layouts, cell, tensor and property files.

use super::samples::{assert_clean, assert_only, edited, sample};

const MISCOUNT: &str = "syntax/count-mismatch";
const MALFORMED: &str = "syntax/malformed-record";
const UNDEFINED: &str = "names/undefined";

#[test]
fn each_fault_is_one_finding() {
    let faults = [
        (
            "diode.plt",
            "[ Time ",
            "[ ",
            MISCOUNT,
            "functions",
            "lists 3",
        ),
        (
            "diode.plt",
            "[ \"time\" ",
            "[ ",
            MISCOUNT,
            "datasets",
            "lists 3",
        ),
        (
            "diode.plt",
            "  3.000E-01 ",
            "  3.000E-01 7 ",
            MISCOUNT,
            "3.000E-01",
            "21 values",
        ),
        (
            "diode.plt",
            "0.000E+00 u",
            "u",
            MISCOUNT,
            "0.000E+00 u",
            "19 values",
        ),
        (
            "diode.plt",
            "3.000E-01",
            "inf",
            "data/non-finite-value",
            "inf",
            "`anode OuterVoltage` in row 3",
        ),
        (
            "gate-mask.lyt",
            "2 6 7",
            "2 6 8",
            UNDEFINED,
            "2 6 8",
            "polygon 1 refers to vertex 8",
        ),
        (
            "gate-mask.lyt",
            "nb_polygons = 2",
            "nb_polygons = 3",
            MISCOUNT,
            "nb_polygons",
            "2 polygons",
        ),
        (
            "implant.cel",
            "0 1.0e15",
            "8 1.0e15",
            MALFORMED,
            "8 1.0e15",
            "from 0 to 7",
        ),
        (
            "implant.cel",
            "2 9.0e18",
            "3 9.0e18",
            MALFORMED,
            "3 9.0e18",
            "call for 6",
        ),
        (
            "implant.cel",
            "nb_datasets = 1",
            "nb_datasets = 2",
            MISCOUNT,
            "nb_datasets",
            "1 `Dataset` block",
        ),
        (
            "cavity.ten",
            "= rectilinear",
            "= uniform",
            MISCOUNT,
            "BaseGrid",
            "call for 2",
        ),
        (
            "cavity.ten",
            "= rectilinear",
            "= warped",
            MISCOUNT,
            "BaseGrid",
            "call for 24",
        ),
        (
            "cavity.ten",
            "extents = 4 3",
            "extents = 4",
            MISCOUNT,
            "extents",
            "1 number",
        ),
        (
            "cavity.ten",
            "4 1 0 0 2",
            "40 1 0 0 2",
            UNDEFINED,
            "40 1",
            "cell 40",
        ),
        (
            "cavity.ten",
            "4 1 0 0 2",
            "1 1 0 0 2",
            "names/duplicate",
            "2 8 9",
            "twice",
        ),
        (
            "cavity.ten",
            "4 2 3.2",
            "5 2 3.2",
            UNDEFINED,
            "5 2 3.2",
            "does not refine",
        ),
        (
            "cavity.ten",
            "{ 6 7",
            "{ 600 7",
            UNDEFINED,
            "600",
            "element 600",
        ),
        (
            "colours.pro",
            "dashed",
            "wavy",
            MALFORMED,
            "wavy",
            "`style`",
        ),
        (
            "colours.pro",
            "(DopingConcentration)",
            "(Copper)",
            "names/duplicate",
            "Function",
            "twice",
        ),
    ];
    for (name, old, new, rule, place, words) in faults {
        assert_only(&edited(name, &[(old, new)]), rule, place, words);
    }
}

#[test]
fn a_list_that_has_lost_its_first_line_is_one_finding() {
    for (opening, place) in [("  datasets = [", "\"time\""), ("  functions = [", "Time ")] {
        let text = edited(
            "diode.plt",
            &[
                (opening, ""),
                ("\" \"anode T", "\"\n\"anode T"),
                (" TotalCurrent Con", "\nTotalCurrent Con"),
            ],
        );
        assert_only(&text, MALFORMED, place, "belongs to no key or block");
    }
}

#[test]
fn only_a_plot_with_whole_rows_is_called_interrupted() {
    let text = sample("diode.plt");
    let rows = text.strip_suffix("}\n").unwrap();
    assert_only(
        rows,
        "file/truncated",
        "6.000E-01",
        "5 whole rows without closing `Data`",
    );
    assert_only(
        &rows[..rows.len() - 3],
        "file/truncated",
        "6.000E-01",
        "ends inside `Data`",
    );
}

#[test]
fn rows_after_the_end_of_a_plot_are_not_dropped_in_silence() {
    assert_only(
        &edited("diode.plt", &[("  0.50\n", "  }\n  0.50\n")]),
        "dfise/broken-block",
        "  }",
        "more values follow",
    );
}

#[test]
fn unusual_but_sound_files_are_clean() {
    let plot = sample("diode.plt");
    assert_clean(format!(
        "{}Data {{\n}}\n",
        plot.split_once("Data {").unwrap().0
    ));
    assert_clean(edited(
        "diode.plt",
        &[("Conductance ]", "a(anode,anode) ]")],
    ));
    assert_clean(edited(
        "cavity.ten",
        &[("[ GaAs ]", "[ ]"), ("= GaAs", "=")],
    ));
    let tree = "CellTree (2) {\n    1 1 0 0 2 6 7\n    4 1 0 0 2 8 9\n  }\n  Properties (1) {\n    4 2 3.2 3.6\n";
    assert_clean(edited(
        "cavity.ten",
        &[
            ("variable-", "recursive-"),
            (tree, "CellTree (2) {\n 1 1 4\n 0 1 2 8 9\n"),
        ],
    ));
}
