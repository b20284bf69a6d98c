//! The XML form, with its values in text.

use super::{GRID, MALFORMED, MISMATCH, assert_edits, rules};

#[test]
fn each_mistake_of_a_writer_is_one_finding() {
    let edits = [
        ("\"heat", "\"heat & cold", "file/corrupt"),
        ("\"heat", "\"heat < 5", "file/corrupt"),
        ("<?xml", "\n<?xml", "file/corrupt"),
        ("<?xml", "done\n<?xml", "file/corrupt"),
        ("</VTKFile>", "</VTKFile> done", "file/corrupt"),
        ("</Points>", "", "file/corrupt"),
        ("</VTKFile>", "", "file/truncated"),
        ("Points=\"12", "Points=\"13", MISMATCH),
        ("Cells=\"2", "Cells=\"1", MISMATCH),
        ("20 35.5 80", "", MISMATCH),
        ("20 35.5 80", "20 35.5 80 1", "syntax/surplus-data"),
        ("11 10\n", "11\n", MISMATCH),
        ("8 16", "8 8", "vtk/offsets"),
        ("8 16", "0 8 16", "vtk/offsets"),
        ("8 16", "7 16", "vtk/offsets"),
        ("8 16", "8 17", "vtk/offsets"),
        ("Components=\"3", "Components=\"2", MALFORMED),
        ("Name=\"offsets\"", "", MALFORMED),
        ("Name=\"heat\"", "", MALFORMED),
        ("\"types\"", "\"types\" NumberOfComponents=\"2\"", MALFORMED),
        ("Float64", "float64", MALFORMED),
        ("35.5", "Infinity", MALFORMED),
        ("35.5", "nan", "data/non-finite-value"),
        ("Int32", "Int64", "vtk/mixed-index-types"),
        (
            "<PointData>",
            "<PointData/><PointData>",
            "vtk/duplicate-array",
        ),
        ("\"heat\"", "'heat &amp; cold' NumberOfComponents=\"\"", ""),
        ("<?xml", "\u{feff}<?xml", ""),
        (
            "<VTKFile",
            "<!--\n# vtk DataFile Version 3.0\n--><VTKFile compressor='any'",
            "",
        ),
        ("<Points>", "<Note by='me'/><Points>", ""),
    ];
    assert_edits("a.vtu", GRID, &edits);
}

#[test]
fn latin_1_must_be_declared() {
    let latin = |text: String| {
        Vec::from_iter(
            text.replace("heat", "Wärme")
                .chars()
                .map(|letter| letter as u8),
        )
    };
    assert_eq!(rules("a.vtu", latin(GRID.into())), ["file/corrupt"]);
    assert_eq!(
        rules(
            "a.vtu",
            latin(GRID.replace("?>", " encoding='ISO-8859-1'?>"))
        ),
        [""; 0]
    );
}

#[test]
fn entities_are_not_expanded_and_nesting_is_bounded() {
    let declared = GRID.replace(
        "<VTKFile",
        "<!DOCTYPE VTKFile [<!ENTITY n \"12\">]><VTKFile",
    );
    assert_eq!(rules("a.vtu", &declared), [""; 0]);
    assert_eq!(
        rules("a.vtu", declared.replace("\"12\" N", "\"&n;\" N")),
        [MALFORMED]
    );
    let deep = GRID.replace("<Points>", &"<a>".repeat(10_000));
    assert_eq!(rules("a.vtu", deep), ["file/limit-exceeded"]);
}

#[test]
fn a_file_that_is_cut_anywhere_is_truncated() {
    for end in (31..GRID.len() - 1).step_by(7) {
        assert_eq!(rules("a.vtu", &GRID[..end]), ["file/truncated"], "{end}");
    }
}
