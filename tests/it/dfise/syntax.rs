//! Recognition, keys, blocks and limits.

use super::samples::{LONELY, assert_clean, assert_only, edited, sample};
use crate::support::{check, findings};

#[test]
fn other_files_under_the_same_extensions_are_skipped() {
    let others = [
        "DSAA\n2 2\n0 1\n0 1\n0 3\n0 1\n2 3\n",
        "Silicon \"bulk\" { cuboid [ (0 0 0) (1 1 1) ] }\n",
        "0.0 0.1 0.2\n1.0 1.1 1.2\n",
        "set xlabel \"V\"\nplot \"iv.dat\"\n",
        "TEMPLATE = app\nSOURCES += main.cpp\n",
        "Info {\n  version = 2\n  type = album\n}\n",
        "DF-ISE text files lie in this folder.\n",
        "header = \"\"\"DF-ISE text\nInfo {\n version = 1.0\n type = grid\n",
    ];
    for text in others {
        assert!(check(LONELY, text).skipped, "{text}");
    }
}

#[test]
fn a_damaged_first_line_is_named() {
    let first_lines = [
        ("", "dfise/missing-header", "no line `DF-ISE text`"),
        (
            "DF\u{2013}ISE text",
            "dfise/missing-header",
            "typographic dash",
        ),
        ("df-ise text", "dfise/missing-header", "letter case"),
        ("F-ISE text", "dfise/missing-header", "is `F-ISE text`"),
        ("DF-ISE txt", "syntax/malformed-record", "is `DF-ISE txt`"),
        ("DF-ISE", "syntax/malformed-record", "is `DF-ISE`"),
        (
            "# mine\nDF-ISE text",
            "syntax/malformed-record",
            "stands before",
        ),
    ];
    for (line, rule, words) in first_lines {
        let place = if line.is_empty() { "Info {" } else { line };
        assert_only(
            &edited("diode.grd", &[("DF-ISE text", line)]),
            rule,
            place,
            words,
        );
    }
}

#[test]
fn stray_text_above_info_or_data_is_one_finding() {
    for name in ["diode.grd", "diode.dat", "diode.plt"] {
        for block in ["Info {", "Data {"] {
            for stray in [
                "written by mesh",
                "Mesh (v2)",
                "seed = 4",
                "Data of run 7",
                "17\n18",
            ] {
                let text = edited(name, &[(block, &format!("{stray}\n{block}"))]);
                let place = format!("{stray}\n{block}");
                assert_only(
                    &text,
                    "syntax/malformed-record",
                    &place,
                    "belongs to no key or block",
                );
            }
        }
    }
}

#[test]
fn a_binary_file_is_said_to_be_unchecked() {
    let outcome = check(LONELY, b"DF-ISE binary\nInfo {\n  version = \0\0\x80\x3f");
    assert_eq!(findings(&outcome), [("file/not-checked", 1)]);
}

#[test]
fn each_slip_in_the_structure_is_one_finding() {
    const BROKEN: &str = "dfise/broken-block";
    const MISSING: &str = "dfise/missing-entry";
    const MALFORMED: &str = "syntax/malformed-record";
    let slips = [
        (
            "  }\n  Edges",
            "  Edges",
            BROKEN,
            "Vertices (",
            "closing `}`",
        ),
        ("Contact ]\n}", "Contact ]", BROKEN, "Info {", "closing `}`"),
        ("  }\n  Edges", "  } }\n  Edges", BROKEN, "} }", "too many"),
        (
            "Edges (15) {",
            "Edges (15)",
            BROKEN,
            "Edges (",
            "opening `{`",
        ),
        (
            "Edges (15) {",
            "Edges {",
            BROKEN,
            "Edges {",
            "count in parentheses",
        ),
        (
            "(\"anode\")",
            "(\"anode)",
            BROKEN,
            "(\"anode",
            "lacks a quote",
        ),
        (
            "[ \"p-side\"",
            "[ \"p-side",
            BROKEN,
            "[ \"p-side",
            "lacks a quote",
        ),
        ("Contact ]", "Contact", BROKEN, "materials", "closing `]`"),
        ("regions = [", "regions [", BROKEN, "regions [", "`=`"),
        ("Data {\n", "", BROKEN, "CoordSystem", "`Data {` is missing"),
        ("Edges (", "Egdes (", MISSING, "Egdes", "need `Edges`"),
        (
            "nb_edges",
            "nb_edegs",
            MISSING,
            "nb_edegs",
            "need `nb_edges`",
        ),
        ("  type = grid\n", "", MISSING, "Info {", "no key `type`"),
        (
            "    material = Contact\n",
            "",
            MISSING,
            "(\"anode",
            "no key `material`",
        ),
        ("= grid", "= gird", MALFORMED, "gird", "none of its words"),
        (
            "= grid",
            "= dataset",
            "dfise/info-mismatch",
            "= dataset",
            "`grid` or `boundary`",
        ),
        (
            "dimension = 2",
            "dimension = 4",
            MALFORMED,
            "dimension",
            "at most 3",
        ),
        (
            "nb_edges = 15",
            "nb_edges = -15",
            MALFORMED,
            "nb_edges",
            "negative",
        ),
        (
            "nb_edges = 15",
            "nb_edges =",
            MALFORMED,
            "nb_edges",
            "no value",
        ),
        (
            "= 1.0",
            "= 2.0",
            "syntax/unknown-version",
            "= 2.0",
            "neither",
        ),
        (
            "= 1.0",
            "= 1.0 version = 1.0",
            "names/duplicate",
            "version",
            "twice",
        ),
        (
            "0 0 1 ]",
            "0 1 ]",
            "syntax/count-mismatch",
            "transform",
            "needs 9",
        ),
        (
            "Data {",
            "Data { Notes { a { b = \"}\" } }",
            "syntax/unknown-keyword",
            "Notes",
            "unknown block",
        ),
    ];
    for (old, new, rule, place, words) in slips {
        assert_only(&edited("diode.grd", &[(old, new)]), rule, place, words);
    }
}

#[test]
fn comments_and_records_after_the_data_mean_nothing() {
    assert_clean(edited(
        "diode.grd",
        &[("    0.8 0\n", "    0.8 # } { \"\n 0#1.#\n")],
    ));
    assert_clean(sample("diode.grd") + "Notes { by = \"a tool\" \n");
    assert_clean(sample("diode.grd").replace("p-side", "c(a,b) [#1] {"));
}

#[test]
fn a_million_open_braces_pass_the_limit() {
    for (before, opening) in [
        ("Data {", "{"),
        ("Data {", "Block {"),
        ("Edges (15) {", "{ "),
        ("DF-ISE text\n", "{"),
    ] {
        let text = edited(
            "diode.grd",
            &[(before, &(before.to_owned() + &opening.repeat(1_000_000)))],
        );
        let found = findings(&check(LONELY, text));
        assert!(
            matches!(found[..], [("file/limit-exceeded", _)]),
            "{opening}: {found:?}"
        );
    }
}

#[test]
fn huge_counts_get_their_ordinary_findings() {
    let both = [
        ("nb_edges = 15", "nb_edges = 2000000000"),
        ("Edges (15)", "Edges (2000000000)"),
    ];
    assert_only(
        &edited("diode.grd", &both),
        "syntax/count-mismatch",
        "Edges (",
        "but holds 15",
    );
    let text = edited("via.bnd", &[("    10 10 ", "    10 2000000000 ")]);
    assert_only(
        &text,
        "syntax/malformed-record",
        "2000000000",
        "has 10 faces",
    );
    let text = edited(
        "diode.grd",
        &[("    1 5 0", "    1 5 99999999999999999999")],
    );
    assert_only(&text, "names/undefined", "9999", "`99999999999999999999`");
}
