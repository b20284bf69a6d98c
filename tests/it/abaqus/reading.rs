//! Lines, records, placeholders, and files that are saved or cut in other ways.

use std::fmt::Write;

use super::{MESH, assert_cases, edited, found, job};
use crate::support::{assert_one_finding_says, assert_same_on_any_threads, check, failing};

const MALFORMED: &str = "syntax/malformed-record";
const NOT_CHECKED: &str = "file/not-checked";

#[test]
#[rustfmt::skip]
fn loose_spelling_is_no_finding() {
    assert_cases(&job(), &[
        (&[("*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL", "\t*solid  sect, els = \"bar\",\n mat=Steel")], &[]),
        (&[("11, 2., 0., 0.", "** between\n\n11,\t0.2 D+1"), ("12, 2., 1., 0.", "12, .2+1, 1, , 0., 0., 1.,")], &[]),
        (&[("2, 2, 11, 12, 3, 6,", "2, 2, 11\n** within\n12, 3,\n6,"), ("ELSET=BAR\n", "ELSET=BAR,\n")], &[]),
        (&[("ROOT\n1, 4, 5, 8", "ROOT,\nGENERATE\n1, 99, 3")], &[]),
        (&[("*NODE", "\u{feff}** a comment\n*NODE")], &[]),
        (&[("*MATERIAL", "*MEMBRANE, ELSET=SKIN, MATERIAL=FOIL\n0.\n*MATERIAL")], &[]),
        (&[("*SOLID SECTION", "*SOLID")], &[]),
        (&[("11, 2., 0., 0.", "11, 2, 0, 0, 0, 0, 1"), ("12, 2., 1., 0.", "12,2,1,0,0,0,1")], &[]),
        (&[("*NODE", "*HEADING\n100% of {it}\n*NODE")], &[]),
    ]);
    for line_end in ["\r\n", "\r"] {
        assert_eq!(found(&job().replace('\n', line_end)), []);
    }
}

#[test]
#[rustfmt::skip]
fn a_faulty_record_is_one_finding() {
    assert_cases(&job(), &[
        (&[("7, 1., 1., 1.", "7, 1., l., 1.")], &[(MALFORMED, 8)]),
        (&[("7, 1., 1., 1.", "7.0, 1., 1., 1.")], &[(MALFORMED, 8)]),
        (&[("7, 1., 1., 1.", "7 1. 1. 1.")], &[(MALFORMED, 8)]),
        (&[("7, 1., 1., 1.", "7, 1, 1,05, 1")], &[(MALFORMED, 8)]),
        (&[("5, 6, 7, 8\n", "5,\nedited\n6, 7, 8\n")], &[(MALFORMED, 16)]),
        (&[("7, 1., 1., 1.", "x, 1., 1., 1.")], &[(MALFORMED, 8)]),
        (&[("7, 1., 1., 1.", "7, 1., nan, 1.")], &[("geometry/non-finite-coordinate", 8)]),
        (&[("7, 1., 1., 1.", "6, 1., 1., 1.")], &[("names/duplicate", 8)]),
        (&[("6, 7, 8\n", "6, 7\n")], &[(MALFORMED, 15)]),
        (&[("6, 7, 8\n", "6, 7,\n")], &[(MALFORMED, 15)]),
        (&[("6, 7, 8\n", ", 7, 8\n")], &[(MALFORMED, 15)]),
        (&[("6, 7, 8\n", "6, 7, 8, 11\n")], &[("syntax/surplus-data", 15)]),
        (&[("6, 7, 8\n", "6, 7, 8888888888\n")], &[("names/out-of-range", 15)]),
        (&[("*NSET", "*ELEMENT, TYPE=B31, ELSET=BAR\n3, 1, 2, ?\n*NSET")], &[(MALFORMED, 18)]),
        (&[("*STEP", "*FLUID SECTIONS, ELSET=PIPE\n*STEP")], &[("names/undefined", 23)]),
        (&[("TYPE=C3D8, ", "")], &[(MALFORMED, 14)]),
        (&[("ROOT\n1, 4, 5, 8", "ROOT, GENERATE\n1, 8, 0")], &[(MALFORMED, 18)]),
        (&[("ROOT\n1, 4, 5, 8", "ROOT, GENERATE\n1, 4, 5, 8")], &[(MALFORMED, 18)]),
        (&[("*NODE", "\u{feff}*NODE")], &[("file/encoding", 1)]),
    ]);
    assert_eq!(found(&MESH.replace(".,", ",25,").replace(".\n", ",25\n")), [(MALFORMED, 2)]);
}

#[test]
fn a_lost_line_of_a_wrapped_record_displaces_no_other() {
    for (first_end, last_end) in [(",", ""), ("", ""), (",", ",")] {
        let record = |number| format!("{number}, 1, 2, 3, 4, 5{first_end}\n6, 7, 8{last_end}\n");
        let text: String = (1..6).map(record).collect();
        for lost in [4, 5] {
            let mut lines: Vec<_> = text.lines().collect();
            lines.remove(lost);
            let text = format!("*ELEMENT, TYPE=C3D8\n{}\n", lines.join("\n"));
            assert_eq!(failing(&check("a.inp", &text)), [(MALFORMED, 6)], "{text}");
        }
    }
}

#[test]
fn what_calculix_reads_instead_is_said() {
    let says = |new, words| {
        assert_one_finding_says(
            &check("a.inp", edited(MESH, &[("1, 0., 0., 0.", new)])),
            words,
        )
    };
    says(
        "1, 6.123233995736766e-17",
        "silently takes 0.6123233995736767",
    );
    says(
        "1, -6.123233995736766e-17",
        "stops at `-6.123233995736766e-`",
    );
    says("1, 0,25, 0,5, 0,75", "puts it at (0, 25, 0)");
    assert_eq!(
        found(&edited(MESH, &[("1, 0.,", "1, -0.00123456789012345678,")])),
        []
    );
}

#[test]
#[rustfmt::skip]
fn what_cannot_be_checked_is_said_and_is_no_fault() {
    const UNDEFINED: (&str, &str) = ("ROOT, 1, 3", "ELSEWHERE, 1, 3");
    assert_cases(&job(), &[
        (&[UNDEFINED, ("*STEP\n", "")], &[(NOT_CHECKED, 25)]),
        (&[UNDEFINED, ("P, 1.", "P, ${load}")], &[(NOT_CHECKED, 26)]),
        (&[UNDEFINED, ("*END STEP", "*RESTART, READ")], &[(NOT_CHECKED, 26)]),
        (&[UNDEFINED, ("*END STEP", "*RESTART, WRITE")], &[("names/undefined", 26)]),
        (&[UNDEFINED, ("P, 1.", "P, <load>\n*PARAMETER\nload = [1][0]")], &[("names/undefined", 26)]),
        (&[("14, 2., 1., 1.", "<n>, 2., 1., 1."), ("*END STEP", "*PARAMETER")], &[(NOT_CHECKED, 13)]),
        (&[("14, 2., 1., 1.", "#nodes#")], &[(NOT_CHECKED, 13)]),
        (&[("14, 2., 1., 1.", "*NGEN\n1, 99")], &[(NOT_CHECKED, 13)]),
        (&[("14, 2., 1., 1.", "*NODE, SYSTEM=C\n14, 0., 0., 0.")], &[(NOT_CHECKED, 13)]),
        (&[("6, 13, 14, 7", "{rest}")], &[(NOT_CHECKED, 16)]),
    ]);
    assert_cases(MESH, &[
        (&[("14, 2., 1., 1.\n", "")], &[("names/undefined", 15)]),
        (&[("13, 2., 0., 1.\n14, 2., 1., 1.\n", "")], &[(NOT_CHECKED, 14)]),
    ]);
}

#[test]
#[rustfmt::skip]
fn an_unlisted_type_is_held_only_to_what_is_known() {
    const NEXT: &str = "*NSET, NSET=ROOT";
    assert_cases(&job(), &[
        (&[(NEXT, "*ELEMENT, TYPE=D\n3, 0, 1, \n*ELEMENT, TYPE=SPRINGA\n4, , 1\n*NSET, NSET=ROOT")], &[]),
        (&[(NEXT, "*ELEMENT, TYPE=MASS\n3, 99\n*NSET, NSET=ROOT")], &[("names/undefined", 18)]),
        (&[(NEXT, "*USER ELEMENT, TYPE=U1, NODES=3\n*ELEMENT, TYPE=U1\n3, 1, 2\n*NSET, NSET=ROOT")], &[(MALFORMED, 19)]),
    ]);
}

#[test]
fn a_deck_that_is_cut_anywhere_fails_at_most_once() {
    let text = job();
    for end in 6..text.len() {
        let found = failing(&check("a.inp", &text[..end]));
        let in_element = (MESH.len() - 29..MESH.len() - 2).contains(&end);
        assert!(found.len() <= 1, "{end}: {found:?}");
        assert!(
            !in_element || found == [("file/truncated", 16)],
            "{end}: {found:?}"
        );
    }
}

#[test]
fn other_programs_and_prose_are_skipped() {
    let others = [
        ("a.inp", "*KEYWORD\n*NODE\n1 0. 0. 0.\n", "LS-DYNA"),
        ("a.inp", "*material, name=a\n*job, name=b\n", "EdelweissFE"),
        ("a.inp", "*MODEL\n*NODE\n1, 0, 0\n*LOADCASE\n", "FEMaster"),
        (
            "NOTES",
            "To do:\n* Element\n* Step, then load\n",
            "none of the formats",
        ),
    ];
    for (name, text, words) in others {
        assert!(check(name, text).skipped, "{text}");
        assert_one_finding_says(&check(name, text), words);
    }
    assert!(!check("a.inp", "** a remark\n".repeat(3000) + MESH).skipped);
    assert!(!check("mesh.inc", MESH).skipped);
}

#[test]
fn wrapped_records_are_read_alike_on_any_threads() {
    let (mut text, mut expected) = (String::from("*ELEMENT, TYPE=COH3D8\n"), Vec::new());
    for number in 1..2000 {
        let is_faulty = number % 100 == 7;
        let node = if is_faulty { "x" } else { "1" };
        writeln!(text, "{number}, {node}, 2, 3, 4, 5,\n{:400}6, 7, 8", "").unwrap();
        expected.extend(is_faulty.then_some((MALFORMED, 2 * number)));
    }
    assert_same_on_any_threads("a.inp", &text, &expected);
}

#[test]
fn non_breaking_spaces_are_one_finding_and_none_in_free_text() {
    let pasted = job().replace(", ", ",\u{a0}");
    assert_eq!(found(&pasted), [("syntax/malformed-record", 1)]);
    let titled = format!("*HEADING\nBar, 10\u{a0}mm\n** 1,\u{a0}2\n{}", job());
    assert_eq!(found(&titled), []);
}

#[test]
fn utf_32_is_named() {
    let wide = ['\u{feff}'].into_iter().chain(MESH.chars());
    let bytes = Vec::from_iter(wide.flat_map(|letter| u32::from(letter).to_le_bytes()));
    crate::support::assert_one_finding_says(&check("deck.inp", bytes), "is in UTF-32");
}
