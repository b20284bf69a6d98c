//! What the format's writers do, and what each departure is taken for.

use super::{PLATE, TOWER, edited, found};
use crate::solids::{harmful_variants, harmless_variants};
use crate::support::{assert_one_finding_says, check};

#[test]
fn line_ends_and_blanks_change_nothing() {
    for (variant, content) in harmless_variants(TOWER) {
        assert_eq!(found(content), [], "{variant}");
    }
    assert_eq!(found(TOWER.replace('\n', "\n\n")), []);
}

#[test]
fn what_readers_do_not_take_is_one_finding_that_names_it() {
    for (cause, content) in harmful_variants(TOWER) {
        assert_one_finding_says(&check("a.inp", content), cause);
    }
}

#[test]
fn labels_may_hold_any_text() {
    for label in [
        "Dichte ρ, kg/m³",
        "1st stress, Pa",
        "2, none",
        "-def-, real ",
        "x 1 2 3, 1",
        "step1, s",
        "# of hits, none",
        "#hits, none",
        "a\u{a0}b, #",
    ] {
        assert_eq!(found(edited(TOWER, "density, kg/m3", label)), [], "{label}");
    }
}

#[test]
fn any_row_may_be_wrapped_anywhere() {
    for wrapped in [
        "1\n8.0 0.00 0.00 0.00",
        "1 8.0 0.00\n0.00\n0.00",
        "1 8.0 0.00 0.00\n 0",
    ] {
        assert_eq!(
            found(edited(TOWER, "1 8.0 0.00 0.00 0.00", wrapped)),
            [],
            "{wrapped}"
        );
    }
}

#[test]
fn each_departure_has_its_finding() {
    let cases = [
        ("11 5 4 1 0", "11 5 4 1", "ucd/header-length", 2),
        ("11 5 4 1 0", "11 5 4 1 0 0", "ucd/header-length", 2),
        ("11 5 4 1 0", "11 5 4", "ucd/bad-header", 2),
        ("11 5 4 1 0", "11 -5 4 1 0", "ucd/bad-header", 2),
        ("11 5 4 1 0\n", "", "ucd/bad-header", 2),
        ("11 5 4 1 0", "11 5 0 1 0", "syntax/count-mismatch", 2),
        ("11 5 4 1 0", "11 5 4 0 0", "syntax/count-mismatch", 2),
        ("11 5 4 1 0", "11 5 4 1 3", "file/truncated", 39),
        (
            "11 5 4 1 0",
            "11 5 4 1 0 # counts",
            "ucd/comment-in-body",
            2,
        ),
        (
            "3 4.0 4.0 0.0",
            "3 4.0 4.0 0.0 # corner",
            "ucd/comment-in-body",
            5,
        ),
        ("3 4.0 4.0 0.0", "3 4.0 4.0\n0.0", "ucd/wrapped-record", 5),
        (
            "3 4.0 4.0 0.0\n",
            "3 4.0 4.0 0.0 ",
            "syntax/malformed-record",
            5,
        ),
        (
            "3 4.0 4.0 0.0\n",
            "3 4.0 4.0 0.0\n3 4.0 4.0 0.0\n",
            "names/duplicate",
            6,
        ),
        ("3 4.0 4.0 0.0", "2 4.0 4.0 0.0", "names/duplicate", 5),
        (
            "3 4.0 4.0 0.0",
            "3 0.4+001 4.0 0.0",
            "ucd/fortran-exponent",
            5,
        ),
        (
            "pyr 9 5 6 7 8",
            "pyramid 9 5 6 7 8",
            "ucd/type-spelling",
            15,
        ),
        (
            "pyr 9 5 6 7 8",
            "pyramid 5 6 7 8 9",
            "ucd/type-spelling",
            15,
        ),
        ("2 2 pyr", "1 2 pyr", "names/duplicate", 15),
        ("2 1 3\n", "", "syntax/malformed-record", 19),
        ("2 1 3\n", "3 1 3\n", "syntax/count-mismatch", 19),
        ("displacement, mm\n", "", "syntax/count-mismatch", 19),
        ("density, kg/m3", "density,", "ucd/incomplete-label", 34),
        ("2 650\n", "", "syntax/count-mismatch", 36),
        ("2 650\n", "2 1e999\n", "data/non-finite-value", 36),
        ("5 0\n", "5 0\nend\n", "syntax/surplus-data", 40),
    ];
    for (from, to, rule, line) in cases {
        assert_eq!(found(edited(TOWER, from, to)), [(rule, line)], "{to}");
    }
}

#[test]
fn a_fault_of_every_line_is_one_finding() {
    assert_one_finding_says(
        &check(
            "a.inp",
            edited(&PLATE.replace(" 0\n", "\n"), "4 2 0 0", "4 2 0 0 0"),
        ),
        "3 fields",
    );
    let short_rows =
        edited(PLATE, "4 2 0", "4 2 3") + "1 3\nflow, m/s\n1 0.5\n2 0.5\n3 0.5\n4 0.5\n";
    assert_one_finding_says(&check("a.inp", short_rows), "the rows hold 1");
}

#[test]
fn cells_that_count_from_zero_are_one_finding() {
    let brick = "8 1 0 0 0\n1 0 0 1\n2 1 0 1\n3 1 1 1\n4 0 1 1\n5 0 0 0\n6 1 0 0\n7 1 1 0\n8 0 1 0\n1 1 hex 0 1 2 3 4 5 6 7\n";
    assert_eq!(
        found(edited(brick, "8 1 0", "8 2 0") + "2 1 quad 4 5 6 7\n"),
        [("names/undefined", 10)]
    );
}

#[test]
fn lagrit_may_write_a_zero_for_absent_node_data() {
    assert_eq!(
        found(edited(PLATE, "4 2 0 0", "4 2 0 1") + "0\n1 1\nzone, integer\n1 7\n2 7\n"),
        []
    );
}

#[test]
fn lagrit_may_leave_out_ids_or_cells() {
    let data = |counts: &str, rest: &str| found(edited(PLATE, "4 2 0 0", counts) + rest);
    assert_eq!(
        data("4 2 0 2", "2 1 1\ncell, integer\nface, integer\n7 3\n9 3\n"),
        [("file/not-checked", 11)]
    );
    assert_eq!(
        data("4 2 1 0", "1 1\nheat, real\n0.5\n0.5\n0.5\n0.5\n"),
        [("file/not-checked", 10)]
    );
    assert_eq!(
        data("4 2 1 0", "1 1\nheat, real\n0.5\n0.5\n0.5\n"),
        [("file/not-checked", 10), ("file/truncated", 12)]
    );
    assert_eq!(
        found("2 0 0 1 0\n1 0 0 0\n2 1 0 0\n1 1\nzone, integer\n1 7\n2 7\n"),
        [("file/not-checked", 6)]
    );
}

#[test]
fn a_short_last_line_without_its_line_end_is_a_cut() {
    assert_eq!(
        found(edited(PLATE, "1 3 4\n", "1 3")),
        [("file/truncated", 7)]
    );
    assert_eq!(
        found(edited(PLATE, "1 3 4\n", "1 3\n")),
        [("syntax/malformed-record", 7)]
    );
    assert_eq!(
        found(edited(PLATE, "1 3 4\n", "1 x 4")),
        [("syntax/malformed-record", 7)]
    );
}

#[test]
fn touching_numbers_are_named_as_the_cause() {
    assert_one_finding_says(
        &check("a.inp", edited(PLATE, "2 1 0 0", "2 1.0E+00-1.0E-01 0")),
        "run together",
    );
}

#[test]
fn a_bad_value_in_a_wrapped_row_is_one_finding() {
    assert_eq!(
        found(edited(TOWER, "1 8.0 0.00 0.00 0.00", "1 8.0 0.00 0.00\n x")),
        [("syntax/malformed-record", 23)]
    );
}

#[test]
fn a_mid_edge_node_may_not_be_repeated() {
    assert_eq!(
        found(edited(
            &edited(PLATE, "4 2", "4 3"),
            "1 3 4\n",
            "1 3 4\n3 1 line2 1 2 1\n"
        )),
        [("topology/repeated-part", 8)]
    );
}

#[test]
fn odd_cells_among_plain_ones_are_judged_like_any_other() {
    for odd in [
        "2 1tri 1 3 4",
        "2 1 1 tri 1 3 4",
        "2 tri 1 3 4",
        "2 1 tri 1 3 4 2",
        "2 1 tri 1 3",
    ] {
        assert_eq!(
            found(edited(PLATE, "2 1 tri 1 3 4", odd)),
            [("syntax/malformed-record", 7)],
            "{odd}"
        );
    }
    assert_eq!(
        found(edited(PLATE, "tri 1 3 4", "tri 1 3 4294967300")),
        [("names/out-of-range", 7)]
    );
}

#[test]
fn a_notch_is_a_fault_in_a_plane_and_only_a_twist_is_in_space() {
    let dart = "4 1 0 0 0\n1 0 0 0\n2 4 0 0\n3 1 1 0\n4 0 4 0\n1 1 quad 1 2 3 4\n";
    assert_eq!(found(dart), [("geometry/tangled-cell", 6)]);
    assert_eq!(found(edited(dart, "3 1 1 0", "3 1 1 0.2")), []);
    let twisted = edited(&edited(dart, "3 1 1 0", "3 4 4 0.2"), "2 3 4\n", "2 4 3\n");
    assert_eq!(found(twisted), [("geometry/tangled-cell", 6)]);
}

#[test]
fn a_count_is_lowered_only_where_the_rows_agree() {
    let fix = |text: &str| {
        check("a.inp", text).findings[0]
            .fix
            .clone()
            .map(|fix| fix.replacement)
    };
    assert_eq!(fix(&edited(TOWER, "11 5", "12 5")).as_deref(), Some("11"));
    assert_eq!(fix(&edited(TOWER, "3 4.0 4.0 0.0\n", "")), None);
    assert_eq!(fix(&edited(PLATE, "4 2", "5 2")), None);
    assert_eq!(fix(&edited(PLATE, "4 2", "4 3")), None);
    assert_eq!(fix(&edited(PLATE, "4 2", "4 1")).as_deref(), Some("2"));
}

#[test]
fn no_count_is_fitted_to_a_loss_or_to_a_stray_line() {
    let without_cell = edited(&edited(TOWER, "2 650\n", ""), "2 2 pyr 9 5 6 7 8\n", "");
    let with_stray = edited(&edited(PLATE, "4 2", "4 1"), "2 1 tri", "7\n2 1 tri");
    for text in [without_cell, with_stray, edited(TOWER, "11 5 4", "11 5 5")] {
        let findings = check("a.inp", &text).findings;
        assert_eq!(findings[0].rule.name(), "syntax/count-mismatch", "{text}");
        assert!(findings[0].fix.is_none(), "{text}");
    }
}

#[test]
fn only_a_value_that_no_float_holds_is_a_warning() {
    let with = |value: &str| found(edited(TOWER, "2 650\n", &format!("2 {value}\n")));
    assert_eq!(with("-3.5e38"), [("ucd/value-beyond-float", 36)]);
    assert_eq!(with("3.4028235e38"), []);
    assert_eq!(with("1e-99"), []);
}

#[test]
fn a_missing_last_row_names_the_writer_that_leaves_it_out() {
    let text = edited(PLATE, "4 2 0", "4 2 1") + "1 1\nheat, K\n1 5\n2 5\n3 5\n";
    let help = |text: &str| check("a.inp", text).findings[0].help.clone().unwrap();
    assert!(help(&text).contains("libMesh"));
    assert!(!help(&edited(&text, "3 5\n", "")).contains("libMesh"));
}

#[test]
fn a_label_may_start_with_a_hash_wherever_one_is_expected() {
    let rows = "1 5\n2 5\n3 5\n4 5\n";
    let text =
        edited(PLATE, "4 2 0 0", "4 2 1 1") + "1 1\n# a, m\n" + rows + "1 1\n# b, m\n1 5\n2 5\n";
    assert_eq!(found(&text), []);
    let commented = edited(&text, "# a, m\n", "# a, m\na, m\n");
    assert_eq!(found(commented), [("ucd/comment-in-body", 9)]);
}

#[test]
fn a_stray_or_doubled_line_is_one_finding() {
    for (above, stray) in [
        ("1 0.0 0.0 0.0", "11 5 4 1 0"),
        ("3 4.0 4.0 0.0", "3"),
        ("2 2 pyr", "1 2 3"),
        ("displacement", "0.5 1.5"),
        ("2 650", "1 2 3"),
    ] {
        let text = edited(TOWER, above, &format!("{stray}\n{above}"));
        let line = 1 + TOWER[..TOWER.find(above).unwrap()].lines().count() as u64;
        assert_eq!(found(text), [("syntax/malformed-record", line)], "{stray}");
    }
    for stray in ["7", "stray text"] {
        let wrapped = format!("1 8.0 0.00\n{stray}\n0.00 0.00");
        let text = edited(TOWER, "1 8.0 0.00 0.00 0.00", &wrapped);
        assert_eq!(found(text).len(), 1, "{stray}");
    }
}
