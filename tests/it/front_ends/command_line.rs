//! Statuses, the choice of rules, colour and the other commands.

use std::process::Stdio;

use super::{Project, Run, SOUND, faulty, with_unused};
use crate::support::run;

fn project() -> Project {
    Project::new([
        ("sound.inp", SOUND),
        ("bad.inp", &faulty(1)),
        ("mild.inp", &with_unused(1)),
    ])
}

#[test]
fn the_status_follows_the_gate() {
    let project = project();
    project
        .check("sound.inp")
        .ends(0, "Checked 1 file: no findings.\n");
    project.check("mild.inp").ends(0, "1 warning");
    project
        .check("mild.inp --fail-on warning")
        .ends(1, "1 warning");
    project
        .check("")
        .ends(1, "Checked 3 files: 1 severe, 1 warning.\n");
    project.check("--fail-on critical").ends(0, "1 severe");
    project.check("--exit-zero").ends(0, "1 severe");
    project
        .check("absent.inp")
        .ends(1, "critical[file/unreadable]");
}

#[test]
fn wrong_usage_is_status_2() {
    let project = project();
    project.check("--fail-on fatal").ends(2, "non-critical");
    project.check("--threads 0").ends(2, "--threads");
    project.check("- sound.inp").ends(2, "standard input");
    project.check("--interactive").ends(2, "needs a terminal");
    project
        .check("--exit-zero --select names/undefind")
        .ends(2, "the nearest name is `names/undefined`");
}

#[test]
fn the_narrower_choice_of_rules_wins() {
    let project = project();
    for arguments in [
        "--select names/unused",
        "--ignore names/undefined",
        "--select names --ignore names/undefined",
        "--select names/unused --ignore names",
    ] {
        assert_eq!(
            project.findings(arguments),
            ["mild.inp names/unused"],
            "{arguments}"
        );
    }
    assert_eq!(
        project.findings("--select topology absent.inp"),
        ["absent.inp file/unreadable"]
    );
}

#[test]
fn the_cap_limits_what_is_shown_and_not_what_is_counted() {
    let project = Project::new([("a.inp", &faulty(25))]);
    for (arguments, shown) in [("", 20), ("--max-per-rule 2", 2), ("--max-per-rule 0", 25)] {
        let report = project.json(arguments);
        assert_eq!(report["diagnostics"].as_array().unwrap().len(), shown);
        assert_eq!(report["summary"]["severe"], 25);
        assert_eq!(report["summary"]["omitted"], 25 - shown);
    }
    project
        .check("")
        .ends(1, "a.inp: 5 more findings of names/undefined left out");
}

#[test]
fn standard_input_is_checked_under_its_name() {
    let project = project();
    let concise = "--output-format concise --stdin-filename sound.inp -";
    project
        .check_input(concise, &faulty(1))
        .ends(1, "sound.inp:6:13: severe [names/undefined]");
    project.check_input("-", SOUND).ends(0, "Checked 1 file");
}

#[test]
fn quiet_prints_findings_alone() {
    let project = project();
    assert_eq!(project.check("-q sound.inp").out, "");
    assert_eq!(
        project
            .check("-q --output-format concise bad.inp")
            .out
            .lines()
            .count(),
        1
    );
}

#[test]
fn colour_follows_the_option_and_then_the_environment() {
    let project = project();
    for (arguments, variables, is_coloured) in [
        ("", &[][..], false),
        ("", &["FORCE_COLOR"], true),
        ("", &["FORCE_COLOR", "NO_COLOR"], false),
        ("--color always", &["NO_COLOR"], true),
        ("--color never", &["FORCE_COLOR"], false),
    ] {
        let mut command = project.command(arguments);
        let run = Run::from(
            command
                .envs(variables.iter().map(|name| (name, "1")))
                .output()
                .unwrap(),
        );
        assert_eq!(
            run.out.contains('\x1b'),
            is_coloured,
            "{arguments} {variables:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error_and_keeps_the_status() {
    let project = Project::new([("a.inp", &faulty(2000))]);
    let mut command = project.command("--max-per-rule 0");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, run.error.as_str()), (1, ""));
}

#[test]
fn the_report_is_the_same_with_any_number_of_threads() {
    let project = project();
    (1..30).for_each(|number| project.write(format!("{number}.inp"), faulty(number)));
    assert_eq!(
        project.check("--threads 1").out,
        project.check("--threads 8").out
    );
}

#[test]
fn rules_are_listed_explained_and_completed() {
    let command = |arguments: &[&str]| Run::from(run(".".as_ref(), arguments));
    command(&["explain", "names/unused"]).ends(0, "## Failing example");
    command(&["explain", "unused"]).ends(2, "the nearest name is `names/unused`");
    command(&["explain", "names"]).ends(0, "\nnames/unused ");
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        command(&["completions", shell]).ends(0, "write-baseline");
    }
    let count = meshvet::Rule::all().count();
    assert_eq!(command(&["rules"]).out.lines().count(), count);
    let json = command(&["rules", "--output-format", "json"]).out;
    assert_eq!(
        serde_json::from_str::<Vec<serde_json::Value>>(&json)
            .unwrap()
            .len(),
        count
    );
}

#[test]
fn a_rule_is_suggested_only_if_it_is_near() {
    let project = Project::new([]);
    for (word, advice) in [
        ("foo", "`meshvet rules` lists all rules"),
        ("E501", "`meshvet rules` lists all rules"),
        ("topo", "`topology`"),
        ("udc", "`ucd`"),
        ("geomtery", "`geometry`"),
        ("inverted", "`geometry/inverted-cell`"),
        ("count_mismatch", "`syntax/count-mismatch`"),
    ] {
        project.check(&format!("--select {word}")).ends(2, advice);
    }
}

#[test]
fn the_server_takes_the_process_id_that_editors_add() {
    for flag in [&["--clientProcessId=1"][..], &["--clientProcessId", "1"]] {
        let output = crate::support::run(".".as_ref(), &[&["lsp"], flag].concat());
        // Its input is closed, so it ends at once, but not for wrong usage.
        assert_eq!(output.status.code(), Some(1), "{output:?}");
    }
}
