//! Known findings pass and new ones fail.

use std::fs;

use serde_json::json;

use super::{GRID, Project, SOUND, faulty, sample, utf16, with_unused};
use crate::support::json_report;

const WRITE: &str = "--write-baseline known.json";
const READ: &str = "--baseline known.json";

fn recorded<const N: usize>(files: [(&str, &str); N]) -> Project {
    let project = Project::new(files);
    project.check(WRITE).ends(0, "known from the baseline");
    project
}

#[test]
fn the_stored_form_is_pinned() {
    let project = recorded([("z.inp", &faulty(1)), ("d/a.inp", &with_unused(2))]);
    insta::assert_snapshot!(project.read("known.json"));
    let on_standard_output = project.check("--write-baseline -").out;
    assert_eq!(on_standard_output, project.read("known.json"));
}

#[test]
fn a_finding_stays_known_when_its_file_is_saved_differently() {
    let project = recorded([("a.inp", &faulty(2))]);
    let moved = format!("# one\n# two\n{}", faulty(2))
        .replace(" tri ", "\ttri  ")
        .replace('\n', "\r\n");
    for saved in [moved.clone().into_bytes(), utf16(&moved)] {
        project.write("a.inp", saved);
        project
            .check(READ)
            .ends(0, "Passed 2 findings known from the baseline.\n");
    }
}

#[test]
fn a_new_finding_is_shown_even_behind_more_known_ones_than_the_cap() {
    let project = recorded([("a.inp", &faulty(50))]);
    project.write("a.inp", faulty(51));
    let report = project.json(READ);
    assert_eq!(report["diagnostics"][0]["span"]["start"]["line"], 56);
    let totals = ["severe", "known", "omitted"].map(|total| &report["summary"][total]);
    assert_eq!(totals, [1, 50, 0]);
    project.write("a.inp", faulty(75));
    project.check(READ).ends(
        1,
        "25 severe. Passed 50 findings known from the baseline. Left out 5 findings",
    );
}

#[test]
fn the_same_fault_in_another_file_or_once_more_is_new() {
    let repeats = |times: usize| {
        SOUND
            .replacen("3 1", &format!("{} 1", 3 + times), 1)
            .replace("3 0 1 0\n", &"3 0 1 0\n".repeat(times + 1))
    };
    let project = recorded([("a.inp", &repeats(2))]);
    assert!(project.read("known.json").contains("\"count\":2"));
    project.write("a.inp", repeats(3));
    project.write("b.inp", repeats(1));
    assert_eq!(
        project.findings(READ),
        ["a.inp names/duplicate", "b.inp names/duplicate"]
    );
}

#[test]
fn a_finding_of_many_cases_passes_until_they_grow() {
    let project = recorded([("a.inp", &with_unused(3))]);
    let strict = format!("{READ} --fail-on warning");
    project.write("a.inp", with_unused(2));
    project.check(&strict).ends(0, "known from the baseline.\n");
    project.write("a.inp", with_unused(4));
    project
        .check(&strict)
        .ends(1, "the baseline knows 3 of the 4 cases");
}

#[test]
fn a_known_critical_finding_still_stops_and_a_missing_file_is_never_known() {
    let project = recorded([("empty.ucd", "")]);
    project.check(READ).ends(0, "Stopped early in 1 file.");
    project
        .check(&format!("{WRITE} typo.inp"))
        .ends(1, "file/unreadable");
}

#[test]
fn entries_are_stale_only_where_they_were_looked_for() {
    let bad = faulty(2);
    let project = recorded([
        ("mended.inp", &bad),
        ("gone.inp", &bad),
        ("other.inp", &bad),
        ("cut.inp", &bad),
    ]);
    project.write("mended.inp", faulty(1));
    project.write("other.inp", SOUND);
    project.write("cut.inp", bad.replace("2 1 0 0", "\0"));
    fs::remove_file(project.path("gone.inp")).unwrap();
    let stale = |arguments: &str| project.json(&format!("{READ} {arguments}"))["stale"].clone();
    let entry = |path, count| json!({"path": path, "rule": "names/undefined", "count": count});
    assert_eq!(
        stale("mended.inp cut.inp"),
        json!([entry("mended.inp", 1), entry("gone.inp", 2)])
    );
    assert_eq!(
        stale("mended.inp --ignore names"),
        json!([entry("gone.inp", 2)])
    );
    project
        .check(&format!("{READ} mended.inp"))
        .ends(0, "3 stale entries");

    project.check(&format!("{WRITE} mended.inp")).ends(0, "");
    assert_eq!(stale(""), json!([entry("other.inp", 2)]));
}

#[test]
fn a_configured_baseline_holds_from_any_folder() {
    let project = Project::new([
        ("meshvet.toml", "baseline = 'known.json'"),
        ("d/a.inp", &faulty(1)),
    ]);
    project.check("").ends(2, "the baseline does not exist");
    project.check(WRITE).ends(0, "");
    assert_eq!(json_report(&project.path("d"), &[])["summary"]["known"], 1);
    project.check("--no-baseline").ends(1, "1 severe");
}

#[test]
fn a_baseline_may_be_saved_in_any_way() {
    let project = recorded([("a.inp", &faulty(1))]);
    let text = project.read("known.json").replace('\n', "\r\n");
    for saved in [utf16(&text), format!("\u{feff}{text}\x1a").into_bytes()] {
        project.write("known.json", saved);
        project.check(READ).ends(0, "Passed 1 finding");
    }
}

#[test]
fn what_is_no_baseline_is_neither_used_nor_overwritten() {
    let project = recorded([("a.inp", &faulty(1))]);
    let text = project.read("known.json");
    for (broken, error) in [
        (
            text.replace("\"version\": 1", "\"version\": 2"),
            "has version 2",
        ),
        (
            text.replace("\"hash\":\"", "\"hash\":\"x"),
            "known.json:4:5",
        ),
        (text[..60].to_owned(), "not a valid baseline"),
        (
            format!("<<<<<<< HEAD\n{text}=======\n>>>>>>> topic\n"),
            "Git conflict",
        ),
        ("my notes".to_owned(), "not a valid baseline"),
    ] {
        project.write("known.json", &broken);
        project.check(READ).ends(2, error);
        project.check(WRITE).ends(2, error);
        assert_eq!(project.read("known.json"), broken);
    }
}

#[test]
fn a_file_that_has_moved_keeps_its_entries_but_a_second_copy_does_not() {
    let project = recorded([("a.inp", &faulty(2)), ("empty.ucd", "")]);
    fs::rename(project.path("a.inp"), project.path("b.inp")).unwrap();
    project.check(READ).ends(0, "2 stale entries");
    project.write("c.inp", faulty(1));
    fs::rename(project.path("empty.ucd"), project.path("other.ucd")).unwrap();
    assert_eq!(
        project.findings(READ),
        ["c.inp names/undefined", "other.ucd file/corrupt"]
    );
}

#[test]
fn without_a_file_each_configured_baseline_is_written() {
    let project = Project::new([("a/a.inp", &faulty(1)), ("b/b.inp", &faulty(2))]);
    project.check("--write-baseline").ends(2, "needs a file");
    for folder in ["a", "b"] {
        project.write(format!("{folder}/meshvet.toml"), "baseline = 'known.json'");
    }
    let receipts = "Recorded 1 finding in a/known.json.\nRecorded 2 findings in b/known.json.\n";
    assert_eq!(project.check("--write-baseline").error, receipts);
    assert!(!project.read("a/known.json").contains("b.inp"));
    project.check("").ends(0, "Passed 3 findings");
}

/// Cells that all use the missing node 4.
fn with_uses(uses: usize) -> String {
    let cells = ["1 1 tri 1 2 4\n", "2 1 tri 2 3 4\n", "3 1 tri 3 1 4\n"];
    format!(
        "3 {uses} 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n{}",
        cells[..uses].concat()
    )
}

#[test]
fn a_fault_passes_until_its_amount_grows() {
    let project = recorded([("a.inp", &with_uses(2))]);
    project.write("a.inp", with_uses(1));
    project.check(READ).ends(0, "known from the baseline.\n");
    project.write("a.inp", with_uses(3));
    project.check(READ).ends(1, "it has grown from 2 to 3");
}

#[test]
fn a_file_that_loses_more_than_the_baseline_knows_fails() {
    let rows = |rows: &str| SOUND.replacen("3 1 0", "3 1 1", 1) + "1 1\nt, K\n" + rows;
    let without = |text: &str, lines: &[&str]| {
        lines
            .iter()
            .fold(text.to_owned(), |text, line| text.replace(line, ""))
            .into_bytes()
    };
    let (data, stream) = (
        sample("diadem/faulty/cut-off-data.i16"),
        sample("visart/sound/heated-channel-unformatted.vis"),
    );
    for (name, known, worse) in [
        ("cut-off-data.i16", data.clone(), Vec::new()),
        ("rows.inp", rows("1 5\n3 5\n").into(), rows("3 5\n").into()),
        ("cut.inp", rows("1 5\n2 5").into(), rows("2 5").into()),
        (
            "a.grd",
            without(GRID, &["    0 3\n"]),
            without(GRID, &["    0 3\n", "    1 3\n"]),
        ),
        (
            "a.vis",
            stream[..stream.len() - 5].into(),
            stream[..stream.len() - 6].into(),
        ),
    ] {
        let project = Project::new([]);
        project.write("cut-off-data.dat", sample("diadem/faulty/cut-off-data.dat"));
        project.write(name, known);
        project
            .check(&format!("{WRITE} {name}"))
            .ends(0, "Passed 1 finding");
        project
            .check(&format!("{READ} {name}"))
            .ends(0, "Passed 1 finding");
        project.write(name, worse);
        project
            .check(&format!("{READ} {name}"))
            .ends(1, "the baseline knows this fault");
    }
}

#[test]
fn a_baseline_of_the_first_release_still_holds() {
    const WRITTEN_BY_0_1_0: &str = r#"{
  "version": 1,
  "findings": [
    {"path":"cut-off-data.dat","rule":"syntax/count-mismatch","hash":"89fa4db656125394","count":1},
    {"path":"habit.inp","rule":"syntax/malformed-record","hash":"538d68baa935a056","count":1},
    {"path":"habit.inp","rule":"syntax/malformed-record","hash":"710e4a134b039e35","count":1},
    {"path":"habit.inp","rule":"syntax/malformed-record","hash":"dddd7f86a0adde68","count":1},
    {"path":"uses.inp","rule":"names/undefined","hash":"88fbaed1407bf96d","count":1}
  ]
}
"#;
    let habit = "3 1 0 0 0\n1.0 0 0 0\n2.0 1 0 0\n3.0 0 1 0\n1 1 tri 1 2 3\n";
    let project = Project::new([
        ("known.json", WRITTEN_BY_0_1_0),
        ("uses.inp", &with_uses(2)),
        ("habit.inp", habit),
    ]);
    for name in ["cut-off-data.dat", "cut-off-data.i16"] {
        project.write(name, sample(&format!("diadem/faulty/{name}")));
    }
    project.check(READ).ends(0, "known from the baseline.\n");
    project.write(
        "habit.inp",
        habit
            .replace("3 1 0 0 0", "4 1 0 0 0")
            .replace("1 1 tri", "4.0 1 1 0\n1 1 tri"),
    );
    project.check(READ).ends(1, "1 severe");
}
