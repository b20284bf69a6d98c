//! Included files: where they are found, their bounds, and one finding for each fault in a run.

use std::path::Path;

use super::{MESH, REST};
use crate::support::{folder_with, json_report, run, stdout};

fn including(name: &str) -> String {
    format!("*INCLUDE, INPUT={name}\n{REST}")
}

/// "rule path:line" for each finding.
fn report(folder: &Path, arguments: &[&str]) -> Vec<String> {
    let report = json_report(folder, arguments);
    let findings = report["diagnostics"].as_array().unwrap();
    let classes = ["critical", "severe", "non-critical", "warning"];
    let counted: u64 = classes
        .iter()
        .map(|class| report["summary"][class].as_u64().unwrap())
        .sum();
    assert_eq!(counted, findings.len() as u64);
    let each = findings.iter().map(|each| {
        format!(
            "{} {}:{}",
            each["rule"], each["path"], each["span"]["start"]["line"]
        )
    });
    each.map(|line| line.replace('"', "").replace("\\\\", "/"))
        .collect()
}

#[test]
fn a_file_is_looked_for_beside_the_deck_and_then_beside_its_includer() {
    let (nodes, elements) = MESH.split_once("*ELEMENT").unwrap();
    let mesh = format!("*NODE, INPUT=Nodes.TXT\n*ELEMENT{elements}");
    let nodes = nodes
        .replace("*NODE, NSET=NALL\n", "")
        .replace("7, 1.", "7, l.");
    let folder = folder_with([
        ("job.inp", including(r#""my parts\MESH""#)),
        ("my parts/mesh", mesh),
        ("my parts/nodes.txt", nodes),
    ]);
    assert_eq!(
        report(folder.path(), &["job.inp"]),
        ["syntax/malformed-record my parts/nodes.txt:7"]
    );
}

#[test]
fn a_fault_in_an_included_file_is_reported_once_and_as_the_job_sees_it() {
    let mesh = MESH
        .replace(
            "2, 2, 11, 12, 3, 6, 13, 14, 7",
            "2, 6, 13, 14, 7, 2, 11, 12, 3",
        )
        .replace("1, 0., 0.", "1, 0., O.");
    let files = [
        ("a.inp", including("mesh.inp")),
        ("b.inp", including("mesh.inp")),
        (
            "mesh.inp",
            mesh + "*ELSET, ELSET=X\nLATER\n*ELSET, ELSET=LATER\n",
        ),
    ];
    let mut found = report(folder_with(files).path(), &[]);
    found.sort();
    assert_eq!(
        found,
        [
            "abaqus/negative-jacobian mesh.inp:16",
            "syntax/malformed-record mesh.inp:2"
        ]
    );
    let folder = folder_with([
        ("job.inp", format!("{MESH}*INCLUDE, INPUT=rest.inp\n")),
        ("rest.inp", REST.into()),
    ]);
    assert_eq!(
        report(folder.path(), &["rest.inp"]),
        ["file/not-checked rest.inp:4"]
    );
    assert_eq!(report(folder.path(), &[]), [""; 0]);
}

#[test]
fn the_hook_checks_each_deck_that_includes_a_changed_file() {
    let folder = folder_with([
        (".git/HEAD", String::new()),
        (
            "jobs/a.inp",
            including("../parts/mesh.inp").replace("ROOT, 1", "NALL, 1"),
        ),
        ("jobs/other.inp", super::job().replace("ROOT, 1", "ROT, 1")),
        (
            "parts/mesh.inp",
            MESH.replace("NALL\n1, 0., 0., 0.", "ALL\n*INCLUDE, INPUT=first.txt"),
        ),
        ("parts/first.txt", "1, 0., 0., 0.\n".into()),
    ]);
    for changed in ["parts/mesh.inp", "parts/first.txt"] {
        let found = report(
            folder.path(),
            &["--force-exclude", "--skip-unknown", changed],
        );
        assert_eq!(found, ["names/undefined jobs/a.inp:11"]);
    }
    assert_eq!(report(folder.path(), &["parts/mesh.inp"]), [""; 0]);
}

#[test]
fn nothing_outside_the_project_or_hidden_in_it_is_quoted() {
    let folder = folder_with([
        ("other/notes", "private"),
        ("project/.git/config", "private"),
    ]);
    let (project, notes) = (
        folder.path().join("project"),
        folder.path().join("other/notes"),
    );
    let mut names = vec!["../other/notes", notes.to_str().unwrap(), ".git/config"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&notes, project.join("link")).unwrap();
        names.push("link");
    }
    let quotes = |name: &str| {
        std::fs::write(
            project.join("a.inp"),
            format!("*NODE\n*INCLUDE, INPUT={name}\n"),
        )
        .unwrap();
        let text = stdout(&run(&project, &["check", "a.inp"]));
        assert_eq!(
            text.contains("private"),
            !text.contains("abaqus/missing-include"),
            "{text}"
        );
        text.contains("private")
    };
    assert!(!names.iter().any(|name| quotes(name)));
    std::fs::write(project.join("meshvet.toml"), "data-paths = ['../other']").unwrap();
    assert!(quotes("../other/notes") && quotes("notes") && !quotes(".git/config"));
}

#[test]
fn includes_are_bounded() {
    let chain = |files: usize, times: usize| {
        let text = |next| format!("*INCLUDE, INPUT={next}\n").repeat(times) + &"*".repeat(1 << 14);
        let folder = folder_with(
            (0..files)
                .map(|file| (file.to_string(), text(file + 1)))
                .chain([(files.to_string(), String::new())]),
        );
        report(folder.path(), &["0"])
    };
    assert_eq!(chain(64, 1), [""; 0]);
    assert_eq!(chain(65, 1), ["file/limit-exceeded 64:1"]);
    assert!(matches!(&chain(30, 2)[..], [only] if only.starts_with("file/limit-exceeded")));

    let folder = folder_with([
        ("a.inp", including("b")),
        ("b", format!("{MESH}<<<<<<< HEAD\n")),
    ]);
    assert_eq!(report(folder.path(), &[]), ["file/merge-conflict b:17"]);
}

#[test]
#[cfg(unix)]
fn a_pipe_is_not_opened() {
    let folder = folder_with([("a.inp", "*INCLUDE, INPUT=pipe\n")]);
    let made = std::process::Command::new("mkfifo")
        .arg(folder.path().join("pipe"))
        .status();
    assert!(made.unwrap().success());
    assert!(
        stdout(&run(folder.path(), &["check", "a.inp"]))
            .contains("`pipe` cannot be read: it is not a regular file")
    );
}
