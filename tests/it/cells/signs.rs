//! The signs of DF-ISE, where a writer or one part is at fault.

use super::{assert_mended, fixed_bytes, mended, rules};
use crate::support::{assert_one_finding_says, check, folder_with, run};

const DIODE: &str = include_str!("../../../corpus/dfise/sound/diode.grd");
const MESA: &str = include_str!("../../../corpus/dfise/sound/mesa.grd");

/// Changes the parts of each record in a block whose first field is `chosen`.
fn with_parts(text: &str, block: &str, chosen: fn(i32) -> bool, change: fn(i32) -> i32) -> String {
    let start = text.find(&format!("\n  {block} (")).unwrap() + 1;
    let records = text[start..]
        .lines()
        .skip(1)
        .take_while(|line| *line != "  }");
    records.fold(text.to_owned(), |text, line| {
        let fields = Vec::from_iter(line.split_whitespace().map(|field| field.parse().unwrap()));
        let parts = fields[1..].iter().map(|&part| format!(" {}", change(part)));
        let new = format!("\n    {}{}\n", fields[0], parts.collect::<String>());
        let rest =
            text[start..].replacen(&format!("\n{line}\n"), &new, usize::from(chosen(fields[0])));
        text[..start].to_owned() + &rest
    })
}

fn unsigned(part: i32) -> i32 {
    part.max(!part)
}

#[test]
fn a_writer_without_signs_is_one_finding_and_gets_them_back() {
    let faults = [
        (
            DIODE,
            with_parts(DIODE, "Elements", |_| true, unsigned),
            "no edge has",
        ),
        (
            MESA,
            with_parts(MESA, "Faces", |_| true, unsigned),
            "no edge has",
        ),
        (
            MESA,
            with_parts(MESA, "Elements", |code| code >= 5, unsigned),
            "no face has",
        ),
    ];
    for (sound, faulty, words) in &faults {
        assert_one_finding_says(&check("nowhere/a.grd", faulty), words);
        assert_mended(faulty, sound);
    }
    let neither = with_parts(&faults[2].1, "Faces", |_| true, unsigned);
    assert_eq!(fixed_bytes(neither.as_bytes()), MESA.as_bytes());
}

#[test]
fn a_part_that_is_defined_backwards_is_reversed() {
    let faults = [
        ("    2 3\n", "    3 2\n", "edge 7 is defined backwards"),
        (
            "4 8 12 -11 -8",
            "4 7 10 -13 -9",
            "face 7 is defined backwards",
        ),
    ];
    for (old, new, words) in faults {
        let faulty = MESA.replacen(old, new, 1);
        assert_one_finding_says(&check("nowhere/a.grd", &faulty), words);
        assert_mended(&faulty, MESA);
    }
}

#[test]
fn an_edge_with_a_wrong_end_is_one_finding_in_the_standard_file_too() {
    let faulty = MESA.replacen("    2 3\n", "    2 13\n", 1);
    assert_one_finding_says(&check("nowhere/a.grd", faulty), "edge 7 ends at vertex 13");

    let page = meshvet::Rule::named("topology/open-polygon").unwrap();
    let sound = crate::rule_pages::example(page, "## Sound example")
        .remove(0)
        .1
        .unwrap();
    let faulty = String::from_utf8(sound)
        .unwrap()
        .replace("6 1 3 4\n", "6 1 3 1\n");
    assert_one_finding_says(&check("a.std", faulty), "edge 6 ends at vertex 1");
}

#[test]
fn edges_out_of_order_are_one_mild_finding() {
    let faulty =
        (MESA.replacen("4 8 12 -11 -8", "4 8 -11 12 -8", 1)).replacen("3 4 7 -6", "3 4 -6 7", 1);
    assert_eq!(rules(&faulty), ["topology/unordered-edges"]);
    assert_mended(&faulty, MESA);
}

#[test]
fn solids_that_face_inward_are_turned_unless_all_do() {
    assert_mended(
        &with_parts(MESA, "Elements", |code| code == 7, |face| !face),
        MESA,
    );
    let all = with_parts(MESA, "Elements", |code| code >= 5, |face| !face);
    assert_one_finding_says(&check("nowhere/a.grd", &all), "all 5 solids are inside out");
    assert_eq!(mended(&all), all);
}

#[test]
fn a_grid_that_has_lost_a_coordinate_is_one_finding() {
    let (start, end) = (
        MESA.find("  Vertices (").unwrap(),
        MESA.find("  Edges (").unwrap(),
    );
    let flat = MESA[start..end]
        .replace(" 1.2\n", " 0\n")
        .replace(" 0.2\n", " 0\n")
        .replace(" 0.3\n", " 0\n");
    let text = [&MESA[..start], &flat, &MESA[end..]].concat();
    assert_one_finding_says(&check("nowhere/a.grd", text), "every vertex has z = 0");
}

#[test]
fn a_brick_without_thickness_is_a_joint_in_a_grid_too() {
    let (start, end) = (
        MESA.find("  Vertices (").unwrap(),
        MESA.find("  Edges (").unwrap(),
    );
    let pinched = MESA[start..end].replace("    4 ", "    0 ");
    let text = [&MESA[..start], &pinched, &MESA[end..]].concat();
    // The pyramid in front of it is then flat indeed.
    let outcome = check("nowhere/a.grd", text);
    let messages = Vec::from_iter(outcome.findings.iter().map(|finding| &finding.message));
    assert!(
        !messages
            .iter()
            .any(|message| message.starts_with("face 9 ")),
        "{messages:?}"
    );
    assert!(
        messages
            .iter()
            .any(|message| message.starts_with("face 1 has no area")),
        "{messages:?}"
    );
}

#[test]
fn a_baseline_that_knows_each_effect_of_a_faulty_edge_knows_the_edge() {
    let faulty = DIODE.replacen("    1 6\n", "    1 9\n", 1);
    let folder = folder_with([("a.grd", faulty.as_str())]);
    let status = |arguments: &[&str]| run(folder.path(), arguments).status.code();
    // Other edges open the same two elements, so that each has a finding of its own.
    let apart = (DIODE.replacen("    0 1\n", "    0 9\n", 1)).replacen("    1 6\n", "    1 8\n", 1);
    let one = DIODE.replacen("    0 1\n", "    0 9\n", 1);
    for (recorded, due) in [(apart, 0), (one, 1)] {
        std::fs::write(folder.path().join("a.grd"), recorded).unwrap();
        assert_eq!(
            status(&["check", "--write-baseline", "b.json", "a.grd"]),
            Some(0)
        );
        std::fs::write(folder.path().join("a.grd"), &faulty).unwrap();
        assert_eq!(
            status(&["check", "--baseline", "b.json", "a.grd"]),
            Some(due)
        );
    }
}
