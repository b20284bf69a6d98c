//! Folders and files behind links.

use std::os::unix::fs::symlink;

use super::{HOOK, Project, Run, SOUND, faulty, in_capitals};

/// Runs in `folder`, with `@` in the arguments standing for the project's absolute path.
fn check_in(project: &Project, folder: &str, arguments: &str) -> Run {
    let arguments = arguments.replace("@/", project.path("").to_str().unwrap());
    let mut command = project.command(&arguments);
    command
        .current_dir(project.path(folder))
        .output()
        .unwrap()
        .into()
}

#[test]
fn a_link_to_a_folder_is_counted_by_hook_and_gate_and_followed_if_named() {
    let project = Project::new([("outside/a.inp", &faulty(1)), ("repo/README.md", "")]);
    symlink("../outside", project.path("repo/meshes")).unwrap();
    for arguments in ["", &format!("{HOOK} meshes")] {
        check_in(&project, "repo", arguments).ends(0, "Did not follow 1 folder link.");
    }
    check_in(&project, "repo", "meshes").ends(1, "meshes/a.inp");
}

#[test]
fn baselines_and_globs_hold_whichever_name_a_folder_goes_by() {
    let (bad, config) = (
        faulty(1),
        "exclude = ['/old']\n[per-file-ignores]\n'new/*.inp' = ['names']",
    );
    let project = Project::new([
        ("deep/repo/meshvet.toml", config),
        ("deep/repo/m/a.inp", &bad),
        ("deep/repo/old/b.inp", &bad),
        ("deep/repo/new/c.inp", &bad),
    ]);
    symlink("deep/repo", project.path("link")).unwrap();
    symlink("deep/repo/new", project.path("inner")).unwrap();
    check_in(&project, "link", "--write-baseline b.json @/link").ends(0, "");
    let written = project.read("link/b.json");
    assert!(written.contains(r#""path":"m/a.inp""#), "{written}");
    for stored in [written.clone(), written.replace("m/a", "../../link/m/a")] {
        project.write("link/b.json", stored);
        for (folder, arguments) in [
            (
                "link",
                "--baseline @/link/b.json --config @/link/meshvet.toml",
            ),
            ("link", "--baseline b.json . @/link"),
            (
                "link/m",
                "--baseline @/link/b.json --config ../meshvet.toml @/link",
            ),
            (
                "",
                "--baseline link/b.json --config link/meshvet.toml deep/repo",
            ),
        ] {
            let summary = "Checked 2 files: no findings left. Passed 1 finding known from the baseline. Excluded 1 path.\n";
            check_in(&project, folder, arguments).ends(0, summary);
        }
    }
    project.check("inner/c.inp").ends(0, "Checked 1 file");
}

#[test]
fn a_link_and_its_target_are_reported_once_unless_their_verdicts_differ() {
    let project = Project::new([("b.inp", &faulty(1))]);
    symlink("b.inp", project.path("a.inp")).unwrap();
    assert_eq!(project.findings(""), ["b.inp names/undefined"]);
    project.write("meshvet.toml", "per-file-ignores.'b.inp' = ['names']");
    assert_eq!(project.findings(""), ["a.inp names/undefined"]);
}

#[test]
fn a_diff_applies_however_its_files_were_named() {
    let project = Project::new([("m/b.inp", &in_capitals(SOUND)), ("docs/index.md", "")]);
    symlink("b.inp", project.path("m/a.inp")).unwrap();
    let expected = project.check("--diff m/b.inp").out;
    for (folder, path) in [("", "@/m"), ("", "m/a.inp"), ("docs", "..")] {
        let run = check_in(&project, folder, &format!("--diff {path}"));
        assert_eq!(run.out, expected);
        assert_eq!(
            run.error.contains("The paths start from ..;"),
            folder == "docs"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_diff_applies_to_a_name_that_is_not_utf8() {
    use std::os::unix::ffi::OsStrExt;

    let (project, name) = (
        Project::new([]),
        std::ffi::OsStr::from_bytes(b"fl\xfcgel 2.inp"),
    );
    project.write(name, in_capitals(SOUND));
    project.check("--diff -o fix.patch").ends(1, "");
    project.run("git apply -p0 fix.patch");
    assert_eq!(std::fs::read_to_string(project.path(name)).unwrap(), SOUND);
}
