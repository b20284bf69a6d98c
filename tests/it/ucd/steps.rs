//! The multi-step form.

use super::{edited, found};
use crate::support::{assert_one_finding_says, check, failing};

const ROD: &str = include_str!("../../../corpus/ucd/sound/cooling-rod.inp");
const GEOMETRY: &str = "2 1\n1 0 0 0\n2 1 0 0\n1 1 line 1 2\n";
const VALUES: &str = "0 1\n1 1\nload, N\n1 5\n";

#[test]
fn later_steps_bring_what_the_cycle_says() {
    let both = format!("{GEOMETRY}{VALUES}");
    for (cycle, later) in [
        ("data", VALUES),
        ("geom", GEOMETRY),
        ("data_geom", &both),
        ("geom_data", &both),
    ] {
        assert_eq!(
            found(format!(
                "3\n{cycle}\nstep1\n{both}step2\n{later}step3 end\n{later}"
            )),
            [],
            "{cycle}"
        );
    }
}

#[test]
fn every_geometry_is_checked() {
    let text = format!(
        "2\ngeom\nstep1\n{GEOMETRY}0 0\nstep2\n{}",
        edited(GEOMETRY, "line 1 2", "line 1 3")
    );
    assert_eq!(found(text), [("names/undefined", 13)]);
}

#[test]
fn each_fault_has_its_finding() {
    let cases = [
        ("3\ndata", "2\ndata", "syntax/count-mismatch", 2),
        ("3\ndata", "4\ndata", "file/truncated", 30),
        ("3\ndata", "x\ndata", "ucd/bad-header", 2),
        ("\ndata", "\ndatta", "ucd/bad-header", 3),
        ("3 2\n", "4 2\n", "syntax/count-mismatch", 5),
        ("3 2\n", "3 3\n", "syntax/count-mismatch", 5),
        ("step2", "stop2", "syntax/malformed-record", 17),
        ("step1 t = 0 s\n", "", "syntax/malformed-record", 4),
        ("step2 t = 10 s\n", "", "syntax/malformed-record", 17),
        ("10 s\n1 0\n", "10 s\n", "ucd/bad-header", 18),
        (
            "10 s\n1 0\n",
            "10 s\n1 0\n1 0\n",
            "syntax/malformed-record",
            19,
        ),
        ("3 2\n", "3 2\n3 2\n", "syntax/malformed-record", 6),
        ("2 62.5\n", "", "syntax/count-mismatch", 22),
        ("2 62.5\n", "4 62.5\n", "names/undefined", 22),
    ];
    for (from, to, rule, line) in cases {
        assert_eq!(
            found(edited(ROD, from, to)),
            [(rule, line)],
            "{from} to {to}"
        );
    }
}

#[test]
fn a_cut_at_any_byte_fails_the_gate() {
    for length in ROD.find("\nstep1").unwrap()..=ROD.trim_end().rfind('\n').unwrap() + 1 {
        assert_ne!(
            failing(&check("a.inp", &ROD[..length])),
            [],
            "cut at {length}"
        );
    }
}

#[test]
fn a_wrong_cycle_is_one_finding_that_names_the_right_one() {
    let both = format!("{GEOMETRY}{VALUES}");
    let kinds = [("data", VALUES), ("geom", GEOMETRY), ("data_geom", &both)];
    for (right, later) in kinds {
        for (wrong, _) in kinds.iter().filter(|(other, _)| *other != right) {
            let text = format!("3\n{wrong}\nstep1\n{both}step2\n{later}step3\n{later}");
            assert_eq!(
                found(&text),
                [("ucd/wrong-cycle", 2)],
                "{wrong} for {right}"
            );
            let finding = &check("a.inp", text).findings[0];
            assert!(finding.message.contains("2 steps"), "{}", finding.message);
            assert!(
                finding
                    .help
                    .as_ref()
                    .unwrap()
                    .contains(&format!("`{right}`"))
            );
        }
    }
}

#[test]
fn the_same_fault_in_every_step_is_one_finding() {
    let steps = |geometries: [&str; 3]| {
        let steps = (1..)
            .zip(geometries)
            .map(|(step, geometry)| format!("step{step}\n{geometry}{VALUES}"));
        format!("3\ndata_geom\n{}", steps.collect::<String>())
    };
    let faults = [
        ("line 1 2", "line 1 3"),
        ("line 1 2", "line 1"),
        ("2 1 0 0", "2 nan 0 0"),
    ];
    let [undefined, short, not_finite] = faults.map(|(from, to)| edited(GEOMETRY, from, to));
    for faulty in [&undefined, &short, &not_finite] {
        assert_one_finding_says(
            &check("a.inp", steps([faulty; 3].map(String::as_str))),
            "3 cases",
        );
    }
    assert_eq!(found(steps([&undefined, &short, &not_finite])).len(), 3);
}

#[test]
fn what_only_vtk_cannot_read_is_no_finding_in_steps() {
    assert_eq!(
        found(ROD.replace(", degC", ",").replace("62.5", "1e99")),
        []
    );
}
