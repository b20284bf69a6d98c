//! A run never passes in silence over something that it has not checked.

use serde_json::json;

use super::{HOOK, Project, Run, SOUND, faulty, packed, sample};

const FOREIGN: &str = "[TITLE]\nA water network\n";

#[test]
fn tracked_files_are_checked_whatever_is_ignored_and_the_others_counted() {
    let bad = faulty(1);
    let tracked = ["a.inp", "results/deep/b.inp", "results/deep/c.inp"];
    for (init, update) in [
        ("", "--index-version 2"),
        ("", "--index-version 4"),
        ("", "--skip-worktree a.inp"),
        ("", "--split-index"),
        ("--object-format=sha256", "--index-version 4"),
        ("--separate-git-dir=.git-data", "--index-version 2"),
    ] {
        let project = Project::new(tracked.map(|name| (name, &*bad)));
        project.run(&format!("git init {init}"));
        project.run("git add a.inp results");
        project.run(&format!("git update-index {update}"));
        project.write(".gitignore", "/*.inp\nresults/\n");
        for name in [
            "new.inp",
            "results/new.inp",
            "results/dee/new.inp",
            "results/log.txt",
        ] {
            project.write(name, &bad);
        }
        let expected = tracked.map(|name| format!("{name} names/undefined"));
        assert_eq!(project.findings(""), expected, "{init} {update}");
        project
            .check("")
            .ends(1, "3 severe. Ignored 3 untracked paths");
        project
            .check("--no-respect-gitignore")
            .ends(1, "6 severe.\n");
    }
}

#[test]
fn an_index_that_cannot_be_read_hides_nothing() {
    let project = Project::new([
        (".git/index", "DIRC?"),
        (".gitignore", "*"),
        ("a.inp", &faulty(1)),
    ]);
    project.check("").ends(1, "1 severe");
}

#[test]
fn isolation_leaves_out_the_ignore_files_that_no_checkout_shares() {
    let project = Project::new([(".git/info/exclude", "*.inp"), ("a.inp", &faulty(1))]);
    project.check("").ends(0, "Ignored 1 untracked path");
    project.check("--isolated").ends(1, "1 severe");
}

#[test]
fn an_emptied_mesh_gets_a_warning_from_hook_and_gate() {
    let project = Project::new([("run.dat", "")]);
    let emptied = [
        ("a.inp", Vec::new()),
        ("b.AVS", vec![0; 4096]),
        ("c.inp", b"\r\n".to_vec()),
        ("d.grd.gz", packed("")),
        ("e.bnd", Vec::new()),
        ("f.vis", Vec::new()),
    ];
    for (name, content) in &emptied {
        project.write(name, content);
        for arguments in [name.to_string(), format!("{HOOK} {name}")] {
            assert_eq!(project.findings(&arguments), [format!("{name} file/empty")]);
        }
    }
    project
        .check("--fail-on warning")
        .ends(1, "6 warnings. Skipped 1 file");
}

#[test]
fn a_dataset_says_that_it_had_no_grid() {
    let project = Project::new([]);
    project.write("a.dat", sample("dfise/faulty/remeshed.dat"));
    project
        .check("")
        .ends(0, "no findings. Had no grid for 1 dataset file.");
    let grid = sample("dfise/faulty/remeshed.grd");
    for unusable in [&grid[..0], &grid[..grid.len() / 2], b"DF-ISE binary\n"] {
        project.write("a.grd", unusable);
        assert_eq!(project.findings("a.dat"), ["a.dat file/not-checked"]);
        assert_eq!(project.json("a.dat")["summary"]["without-grid"], 1);
    }
    project.write("a.grd", grid);
    assert_eq!(project.json("a.dat")["summary"]["without-grid"], 0);
}

#[test]
fn a_file_without_an_extension_is_found_by_its_content() {
    let project = Project::new([("Makefile", "all:\n")]);
    project.write("out/RESULT", sample("visart/faulty/edited-by-hand.visart"));
    let report = project.json("");
    assert_eq!(report["summary"]["files"], 1);
    assert_eq!(report, project.json(&format!("{HOOK} Makefile out/RESULT")));
}

#[test]
fn a_run_that_checks_nothing_says_so_unless_it_is_the_hook() {
    let project = Project::new([]);
    assert!(
        project
            .check("")
            .error
            .starts_with("warning: no file was checked")
    );
    project
        .check("--config absent.toml")
        .ends(2, "does not exist");
    project.write("README.md", "# A");
    assert_eq!(project.check(&format!("{HOOK} README.md")).error, "");
}

#[test]
fn the_files_of_a_run_can_be_listed() {
    let project = Project::new([
        (".gitignore", "build"),
        ("a.inp", &faulty(1)),
        ("build/b.inp", SOUND),
        ("net.inp", FOREIGN),
        ("old.inp", SOUND),
    ]);
    let run = project.check("--show-files --exclude old.*");
    assert_eq!(
        (run.status, &*run.out, &*run.error),
        (
            0,
            "a.inp\n",
            "skipped: net.inp\nignored: build\nexcluded: old.inp\n"
        )
    );
    assert_eq!(
        project.json("--show-files a.inp net.inp")["files"],
        json!([{"path": "a.inp", "status": "checked"}, {"path": "net.inp", "status": "skipped"}])
    );
}

#[test]
fn a_format_that_is_switched_off_is_counted_as_skipped() {
    let project = Project::new([
        ("a.inp", &faulty(1)),
        ("b.ucd", ""),
        ("c.inp", ""),
        ("d.std", ""),
    ]);
    let summary = "Checked 1 file: 1 critical. Stopped early in 1 file. Skipped 3 files";
    project.check("--skip-formats ucd,visart").ends(1, summary);
    project.write("meshvet.toml", "skip-formats = ['ucd']");
    project.check("").ends(1, summary);
    project
        .check("a.inp")
        .ends(0, "no findings. Skipped 1 file");
}

#[test]
fn zeros_may_follow_a_member_of_a_gzip_file_but_nothing_else() {
    let project = Project::new([]);
    let (first, second) = SOUND.split_at(20);
    let padded = [packed(first), vec![0; 3], packed(second), vec![0; 100_000]].concat();
    project.write("a.inp.gz", &padded);
    project.check("").ends(0, "Checked 1 file: no findings.");
    project.write(
        "a.inp.gz",
        [&padded, &b"a tail of something else"[..]].concat(),
    );
    assert_eq!(project.findings(""), ["a.inp.gz file/corrupt"]);
}

#[cfg(unix)]
#[test]
fn a_bad_temporary_folder_is_not_blamed_on_the_mesh() {
    let project = Project::new([]);
    let blanks = packed(vec![b' '; 1 << 20]);
    project.write("a.inp.gz", [packed(SOUND), blanks.repeat(33)].concat());
    let mut command = project.command("--exit-zero");
    let run: Run = command
        .env("TMPDIR", project.path("absent"))
        .output()
        .unwrap()
        .into();
    run.ends(2, "absent cannot be written to");
}
