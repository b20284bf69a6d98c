//! Formatted files as compilers write them and as people save them.

use super::writer::{cycle, group, plane, reals, scalar, text, whole};
use super::{messages, rules};
use crate::support::{check, findings};

const MALFORMED: &str = "syntax/malformed-record";

/// The value 2.5 on line 14.
const FIELD: &str = "  0.25000000E+01";

fn sample() -> String {
    let total = group(19, "TOTAL", [3, 0, 1], [reals([-1.0, -2.0, -3.0])]);
    text(&plane(
        "1.30",
        [
            cycle("C", 1, 1.0),
            scalar(15, "DICHTE", 6, whole(12, 0)),
            total,
        ],
    ))
}

fn each_line(change: impl Fn(&str) -> String) -> String {
    sample().lines().map(|line| change(line) + "\n").collect()
}

#[test]
fn line_ends_and_trailing_blanks_do_not_matter() {
    let variants = [
        sample().replace('\n', "\r\n"),
        sample().replace('\n', "\r"),
        sample().trim_end().to_owned(),
        sample() + "\n  \n",
        sample() + "\x1a",
        each_line(|line| line.trim_end().to_owned()),
        each_line(|line| format!("{line:132}")),
        sample().replace("A TEST", "Größe – 水"),
        sample().replace("DICHTE  ", "GRÖßE "),
    ];
    for variant in variants {
        let outcome = check("run", &variant);
        assert!(!outcome.skipped);
        assert_eq!(messages(&outcome), [""; 0], "{variant}");
    }
}

#[test]
fn a_habit_of_the_editor_is_one_finding_that_names_it() {
    let variants = [
        (format!("\u{feff}{}", sample()), "byte-order mark"),
        (sample().replace("0.", "0,"), "decimal comma"),
        (sample().replace("  0.", " −0."), "typographic minus"),
        (sample().replace(' ', "\u{a0}"), "non-breaking space"),
        (sample().replace("  0.", " \u{a0}0."), "non-breaking space"),
        (sample().replace("C              1", "C\t       1"), "tab"),
        (sample().replace("DICHTE", "GRÖSSE"), "several bytes"),
        (sample().replace("\n      1", "\n\n      1"), "blank line"),
        (
            each_line(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")),
            "separated by blanks",
        ),
    ];
    for (variant, cause) in variants {
        let outcome = check("run", &variant);
        assert!(
            matches!(messages(&outcome)[..], [only] if only.contains(cause)),
            "{cause}: {:#?}",
            messages(&outcome)
        );
    }
}

#[test]
fn reals_are_read_as_fortran_writes_them() {
    let with = |field: &str| check("run", sample().replace(FIELD, &format!("{field:>16}")));
    for field in [
        "0.10000000+100",
        "-0.10000000-100",
        "1.00000000E+00",
        "0.25D+01",
        "-.1E+01",
        "2.5   ",
        "0",
    ] {
        assert_eq!(messages(&with(field)), [""; 0], "{field}");
    }
    for field in ["NaN", "-Infinity", "0.1E+999"] {
        assert_eq!(
            findings(&with(field)),
            [("data/non-finite-value", 14)],
            "{field}"
        );
    }
    for field in [
        "****************",
        "1.0E",
        "25",
        "",
        "0.25 0.5",
        "0.25000000E,01",
        "+-0.25000000E+01",
    ] {
        assert_eq!(findings(&with(field)), [(MALFORMED, 14)], "{field}");
    }
}

#[test]
fn a_short_line_is_malformed() {
    for rest in ["", "  0.2500"] {
        assert_eq!(
            findings(&check("run", sample().replace(FIELD, rest))),
            [(MALFORMED, 14)]
        );
    }
}

#[test]
fn a_remark_after_the_fields_of_any_line_passes_the_gate() {
    let sample = sample();
    for (at, line) in sample.lines().enumerate() {
        let with = |changed: String| {
            let mut lines: Vec<&str> = sample.lines().collect();
            lines[at] = &changed;
            findings(&check("run", lines.join("\n")))
        };
        let only = |rule| [(rule, at as u64 + 1)];
        assert_eq!(with(format!("{line:80}00000010")), only("visart/long-line"));
        assert_eq!(
            with(format!("{line} {}", "word ".repeat(20))),
            only("visart/long-line")
        );
        if line.len() < 70 {
            assert_eq!(
                with(format!("{line} ! checked")),
                only("syntax/surplus-data")
            );
        }
    }
}

#[test]
fn utf_16_is_one_finding_and_latin_1_is_none() {
    let text = sample().replace("DICHTE", "GRÖSSE");
    let latin_1: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    assert_eq!(rules(&check("RUN.VIS", latin_1)), [""; 0]);
    for encode in [u16::to_le_bytes, u16::to_be_bytes] {
        let marked = format!("\u{feff}{}", sample());
        let bytes: Vec<u8> = marked.encode_utf16().flat_map(encode).collect();
        assert_eq!(rules(&check("run", bytes)), ["file/encoding"]);
    }
}

#[test]
fn a_damaged_first_line_is_one_finding() {
    let rest = sample().split_once('\n').unwrap().1.to_owned();
    assert_eq!(
        findings(&check("run", format!("results of Monday\n{}", sample()))),
        [(MALFORMED, 1)]
    );
    assert_eq!(
        findings(&check("run", format!("       O       11.30\n{rest}"))),
        [(MALFORMED, 1)]
    );
    assert_eq!(rules(&check("run", rest)), ["visart/missing-group"]);
}

#[test]
fn tables_of_numbers_are_not_claimed() {
    let rows = |row: fn(usize) -> String| (0..9).map(|n| row(n) + "\n").collect::<String>();
    let tables = [
        rows(|n| format!("{n:8}{:8}{:8.2}", usize::from(n == 0), 1.3)),
        rows(|n| format!("{n:8}{:12.2}", if n == 0 { 11.3 } else { 0.5 })),
        rows(|n| format!("{n:8}{:8}{:16.8E}", 0, 1.5)),
        rows(|n| format!("{n:8}{:8}   label", 0)),
    ];
    for table in tables {
        assert!(check("table.vis", &table).skipped, "{table}");
    }
}

#[test]
fn a_slip_in_a_line_of_integers_spoils_no_other_line() {
    let slips = [
        ("      15       3DICHTE", "       15       3DICHTE", 12),
        ("      10       0C", "      1O       0C", 11),
        (
            "       0       0       0       0       0       0       0       0      12       0",
            "       2       0       O       0      12       0",
            13,
        ),
    ];
    for (sound, faulty, line) in slips {
        assert_eq!(
            findings(&check("run", sample().replace(sound, faulty))),
            [(MALFORMED, line)]
        );
    }
}
