//! Grids and boundaries.

use super::samples::{LONELY, assert_clean, assert_only, edited, line_of, messages, sample};
use crate::support::{check, findings};

const MISCOUNT: &str = "syntax/count-mismatch";
const MALFORMED: &str = "syntax/malformed-record";

/// The text with `fields` words on each line below its comment.
fn rewrapped(text: &str, fields: usize) -> String {
    let words: Vec<&str> = text[text.find("Info {").unwrap()..]
        .split_whitespace()
        .collect();
    let lines: Vec<String> = words.chunks(fields).map(|line| line.join(" ")).collect();
    format!("DF-ISE text\n{}", lines.join("\n"))
}

#[test]
fn line_breaks_mean_nothing() {
    for name in [
        "diode.grd",
        "mesa.grd",
        "via.bnd",
        "gate-mask.lyt",
        "implant.cel",
        "diode.dat",
    ] {
        for fields in [1, 2, 3, 4, 5, 7, 10, 23, usize::MAX] {
            assert_clean(rewrapped(&sample(name), fields));
        }
    }
}

#[test]
fn a_missing_field_without_lines_to_go_by_is_one_finding() {
    for (old, new) in [
        ("    4 0 1.2\n", "    4 0\n"),
        ("    4 9 22 -15 -9\n", "    4 9 -15 -9\n"),
        ("    6 -8 ", "    6 "),
    ] {
        let outcome = check(
            LONELY,
            rewrapped(&edited("mesa.grd", &[(old, new)]), usize::MAX),
        );
        assert_eq!(
            findings(&outcome),
            [(MALFORMED, 2)],
            "{:?}",
            messages(&outcome)
        );
    }
}

#[test]
fn a_spare_field_that_comes_out_even_is_still_found() {
    let wrapped = ("    3 12 13 14 -11", "    4 4\n    12 13 14 -11");
    assert_clean(edited("diode.grd", &[wrapped]));
    let text = edited(
        "diode.grd",
        &[wrapped, ("    3 0 1 2 3", "    3 0 1 2 3 3")],
    );
    assert_only(&text, MALFORMED, "3 0 1 2 3 3", "element 0 is too long");
}

#[test]
fn a_lost_or_spare_line_is_one_finding() {
    let lines = [
        ("    0.8 0\n", "", "Vertices ("),
        ("    1 6\n", "", "Edges ("),
        ("    1 6\n", "    1 6\n    1 6\n", "Edges ("),
        ("    1 5 0\n", "", "Elements (8"),
    ];
    for (old, new, place) in lines {
        let outcome = assert_only(
            &edited("diode.grd", &[(old, new)]),
            MISCOUNT,
            place,
            "but holds",
        );
        assert!(outcome.findings[0].fix.is_none());
    }
    let text = edited(
        "diode.grd",
        &[("    1 6\n", "    1 6\nConnection closed by peer\n")],
    );
    assert_only(&text, MALFORMED, "Connection", "not an integer");
}

#[test]
fn a_broken_record_keeps_later_indices_in_place() {
    let text = edited(
        "mesa.grd",
        &[
            ("    3 5\n", "    3\n"),
            ("    5.5 3 0\n", "    5.5 3 nan\n"),
        ],
    );
    let expected = [
        ("geometry/non-finite-coordinate", line_of(&text, "nan")),
        (MALFORMED, line_of(&text, "    3\n")),
    ];
    assert_eq!(findings(&check(LONELY, &text)), expected);
}

#[test]
fn a_wrong_dimension_is_one_finding() {
    for (name, old, new) in [
        ("diode.grd", "dimension = 2", "dimension = 3"),
        ("diode.grd", "dimension = 2", "dimension = 1"),
        ("via.bnd", "dimension = 3", "dimension = 2"),
    ] {
        assert_only(
            &edited(name, &[(old, new)]),
            MISCOUNT,
            new,
            "but each vertex has",
        );
    }
    assert_only(
        &edited("diode.grd", &[("    3 0 1 2 3", "    5 0 1 2 3")]),
        "dfise/excess-dimension",
        "5 0 1 2 3",
        "tetrahedron",
    );
}

#[test]
fn regions_agree_with_their_lists() {
    const MISMATCH: &str = "dfise/info-mismatch";
    let faults = [
        (
            "nb_regions = 4",
            "nb_regions = 5",
            MISCOUNT,
            "nb_regions",
            "4 `Region` blocks",
        ),
        (
            "\"anode\" \"cathode\"",
            "\"cathode\"",
            MISCOUNT,
            "  regions",
            "lists 3 names",
        ),
        (
            "Contact Contact",
            "Contact",
            MISCOUNT,
            "materials",
            "lists 3 materials",
        ),
        (
            "\"anode\" \"cathode\"",
            "\"cathode\" \"anode\"",
            MISMATCH,
            "(\"anode",
            "order",
        ),
        (
            "(\"anode\")",
            "(\"Anode\")",
            MISMATCH,
            "Anode",
            "but `anode`",
        ),
        (
            "      3 4 5",
            "      3 4 1",
            "dfise/element-in-two-regions",
            "      3 4 1",
            "`p-side` and in region `n-side`",
        ),
        (
            "      3 4 5",
            "      3 4 -5",
            "names/undefined",
            "3 4 -5",
            "element -5",
        ),
        (
            "  Region (\"cathode\") {\n    material = Contact\n    Elements (1) {\n      7\n    }\n  }\n",
            "",
            MISCOUNT,
            "nb_regions",
            "3 `Region` blocks",
        ),
    ];
    for (old, new, rule, place, words) in faults {
        assert_only(&edited("diode.grd", &[(old, new)]), rule, place, words);
    }
    assert_clean(edited(
        "diode.grd",
        &[
            ("[ Silicon", "[ Silicon&Germanium"),
            ("= Silicon", "= Germanium&Silicon"),
        ],
    ));
    assert_clean(sample("diode.grd").replace("n-side", "p-side"));
}

#[test]
fn location_letters_are_judged_in_grids_only() {
    let text = edited("diode.grd", &[("    eiee", "    eiie")]);
    assert_only(
        &text,
        "dfise/wrong-location",
        "eiie",
        "edge 2 has the location `i`, but lies on the outside",
    );
    assert_clean(text.replace("= grid", "= boundary"));
    assert_clean(edited("diode.grd", &[("    eiee", "    e i e e ")]));
}

#[test]
fn a_clockwise_polygon_is_sound() {
    assert_clean(edited(
        "diode.grd",
        &[("    3 0 1 2 3", "    3 -4 -3 -2 -1")],
    ));
}

#[test]
fn a_faulty_edge_is_one_finding_that_labels_its_users() {
    let faults = [
        (
            "    1 9\n",
            "topology/open-polygon",
            "edge 1 ends at vertex 9, which leaves elements 0 and 2 open",
        ),
        (
            "    6 1\n",
            "topology/inconsistent-orientation",
            "edge 1 is defined backwards",
        ),
    ];
    for (new, rule, words) in faults {
        let outcome = assert_only(
            &edited("diode.grd", &[("    1 6\n", new)]),
            rule,
            new,
            words,
        );
        assert_eq!(outcome.findings[0].related.len(), 2);
    }
}

#[test]
fn the_signs_to_turn_leave_a_solid_facing_outward() {
    let text = edited(
        "mesa.grd",
        &[("    8 9 -11 7 12 -19 -9", "    8 -10 10 -8 -13 -19 -9")],
    );
    assert_only(
        &text,
        "topology/inconsistent-orientation",
        "8 -10 10",
        "faces 9, 10, 7 and 12 run",
    );
}
