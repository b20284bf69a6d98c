//! The reports for CI services.

use serde_json::{Value, json};

use super::{EPANET, Project, Run, SOUND, faulty, with_unused};

fn project() -> Project {
    Project::new([
        ("a 50%,<&>.inp", &with_unused(1)),
        ("b.inp", &format!("\u{feff}{}", faulty(3))),
        ("deck.inp", EPANET),
        ("empty.ucd", ""),
        ("sound.inp", SOUND),
    ])
}

fn report(project: &Project, format: &str) -> String {
    let run = project.check(&format!("--max-per-rule 2 --output-format {format}"));
    run.ends(1, "");
    run.out
}

fn parsed(project: &Project, format: &str) -> Value {
    serde_json::from_str(&report(project, format)).unwrap()
}

#[test]
fn annotations_come_worst_first_and_end_with_the_totals() {
    insta::assert_snapshot!(report(&project(), "github"));
}

#[test]
fn gitlab_has_an_entry_for_what_was_left_out() {
    insta::assert_snapshot!(report(&project(), "gitlab"));
}

#[test]
fn a_junit_case_fails_only_if_the_gate_does() {
    insta::assert_snapshot!(report(&project(), "junit"));
}

#[test]
fn sarif_has_true_totals_encoded_paths_and_fixes() {
    let run = &parsed(&project(), "sarif")["runs"][0];
    let results = run["results"].as_array().unwrap();
    let levels: Vec<_> = results.iter().map(|result| &result["level"]).collect();
    assert_eq!(levels, ["error", "error", "error", "warning", "note"]);
    for result in results {
        let index = result["ruleIndex"].as_u64().unwrap() as usize;
        assert_eq!(
            run["tool"]["driver"]["rules"][index]["id"],
            result["ruleId"]
        );
    }
    assert_eq!(run["properties"]["summary"]["severe"], 3);
    assert_eq!(
        results[3]["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{"deletedRegion": {"byteOffset": 0, "byteLength": 3}, "insertedContent": {"text": ""}}])
    );
    let place = &results[4]["locations"][0]["physicalLocation"];
    assert_eq!(
        place["artifactLocation"]["uri"],
        "a%2050%25%2C%3C%26%3E.inp"
    );
}

#[test]
fn fingerprints_are_distinct_and_outlast_the_moving_of_lines() {
    let mesh = SOUND
        .replacen("3 1", "5 1", 1)
        .replace("3 0 1 0\n", &"3 0 1 0\n".repeat(3));
    let project = Project::new([("a.inp", &mesh)]);
    let fingerprints = || {
        [0, 1].map(|index| {
            parsed(&project, "gitlab")[index]["fingerprint"]
                .as_str()
                .unwrap()
                .to_owned()
        })
    };
    let before = fingerprints();
    assert_ne!(before[0], before[1]);
    project.write("a.inp", format!("# moved\n{mesh}"));
    assert_eq!(fingerprints(), before);
}

#[test]
fn paths_start_from_the_root_of_the_repository() {
    let project = Project::new([
        ("repository/.git/HEAD", ""),
        ("repository/d/a.inp", &faulty(1)),
    ]);
    let mut command = project.command("--output-format github");
    command.current_dir(project.path("repository/d"));
    Run::from(command.output().unwrap()).ends(1, "file=d/a.inp,");
    command.env("GITHUB_WORKSPACE", project.path(""));
    Run::from(command.output().unwrap()).ends(1, "file=d/a.inp,");
    command.current_dir(project.path(""));
    Run::from(command.output().unwrap()).ends(1, "file=d/a.inp,");
    // The inner repository is now a submodule.
    std::fs::create_dir(project.path(".git")).unwrap();
    Run::from(command.output().unwrap()).ends(1, "file=repository/d/a.inp,");
}

#[test]
fn a_junit_case_keeps_its_name_and_file_when_it_moves_or_the_run_starts_elsewhere() {
    let project = Project::new([(".git/HEAD", ""), ("d/a.inp", &faulty(1))]);
    let case_from = |folder: &str| {
        let mut command = project.command("--output-format junit");
        let report = Run::from(command.current_dir(project.path(folder)).output().unwrap()).out;
        report
            .split('<')
            .find(|tag| tag.starts_with("testcase"))
            .unwrap()
            .to_owned()
    };
    let before = case_from("");
    assert!(
        before.ends_with(r#"classname="meshvet.d/a_inp" file="d/a.inp">"#),
        "{before}"
    );
    project.write("d/a.inp", format!("# moved\n{}", faulty(1)));
    assert_eq!(case_from("d"), before);
}

#[test]
fn what_was_not_checked_does_not_look_sound() {
    let project = Project::new([("notes.txt", "")]);
    let assert_said = |options: &str, words: &str| {
        let report = |format| {
            project
                .check(&format!("{options} --output-format {format}"))
                .out
        };
        assert!(report("junit").contains(&format!(r#"<skipped message="{words}"#)));
        let sarif: Value = serde_json::from_str(&report("sarif")).unwrap();
        let notes = &sarif["runs"][0]["invocations"][0]["toolExecutionNotifications"];
        assert!(notes.to_string().contains(words), "{notes}");
    };
    assert_said(".", "no file was checked");
    project.write("empty.ucd", "");
    project.check("--write-baseline known.json");
    assert_said("--baseline known.json", "the check stopped early");
    assert_said("--ignore file/corrupt", "the check stopped early");
}

#[test]
fn statistics_count_every_finding_of_each_rule() {
    let project = Project::new([
        ("a.inp", &faulty(30)),
        ("b.inp", &super::in_capitals(&faulty(1))),
    ]);
    let table = "31  severe        names/undefined (2 files)\n 1  non-critical  ucd/type-spelling (1 file, fixable)\n";
    project.check("--statistics").ends(1, table);
    assert_eq!(project.json("--statistics")["statistics"][0]["count"], 31);
    project
        .check("--statistics --output-format sarif")
        .ends(2, "only text or JSON");
}

#[test]
fn sarif_holds_every_finding_unless_a_cap_is_given() {
    let project = Project::new([("a.inp", &faulty(30))]);
    let results = |cap: &str| {
        project
            .check(&format!("--output-format sarif {cap}"))
            .out
            .matches("\"ruleId\"")
            .count()
    };
    assert_eq!([results(""), results("--max-per-rule 5")], [30, 5]);
}

#[test]
fn forced_colour_stays_out_of_a_report_file() {
    let project = Project::new([("a.inp", &faulty(1))]);
    project
        .command("-o r.txt")
        .env("FORCE_COLOR", "1")
        .output()
        .unwrap();
    assert_eq!(project.read("r.txt"), project.check("").out);
}
