//! `--fix` and `--diff`.

use std::fs;

use super::{Project, SOUND, faulty, in_capitals, packed, sample, utf16};

/// A sound strip of triangles.
fn strip(cells: usize) -> String {
    let nodes = (1..=cells + 2).map(|node| format!("{node} {} {} 0\n", node / 2, node % 2));
    let triangles = (1..=cells).map(|cell| {
        format!(
            "{cell} 1 tri {} {} {}\n",
            cell + cell % 2,
            cell + 1 - cell % 2,
            cell + 2
        )
    });
    format!("{} {cells} 0 0 0\n", cells + 2) + &nodes.chain(triangles).collect::<String>()
}

#[test]
fn a_fix_keeps_all_other_bytes_and_a_second_run_changes_nothing() {
    let project = Project::new([]);
    let mesh = format!("# Flügel\r\n{}", SOUND.replace('\n', " \r\n").trim_end());
    let latin1 = |text: &str| text.chars().map(|character| character as u8).collect();
    let encodings: [fn(&str) -> Vec<u8>; 3] = [|text| text.into(), latin1, utf16];
    for encode in encodings {
        project.write("a.inp", encode(&in_capitals(&mesh)));
        project.check("").ends(0, "`--fix` can mend 1 finding");
        project.check("--fix").ends(0, "Fixed 1 finding");
        assert!(!project.check("--fix").out.contains("Fixed"));
        assert_eq!(fs::read(project.path("a.inp")).unwrap(), encode(&mesh));
    }
}

#[test]
fn what_cannot_be_fixed_is_reported_and_decides_the_status() {
    let project = Project::new([
        ("a.inp", &format!("\u{feff}{}", faulty(1))),
        ("b.inp", &in_capitals(SOUND)),
    ]);
    project
        .check("--fix a.inp")
        .ends(1, "1 severe. Fixed 1 finding.");
    assert_eq!(project.read("a.inp"), faulty(1));
    project
        .check("--fix --exit-non-zero-on-fix b.inp")
        .ends(1, "no findings left");
}

#[test]
fn an_edit_that_fix_would_drop_is_offered_nowhere() {
    let dome = String::from_utf8(sample("std/sound/dome.std")).unwrap();
    let miscounted = dome.replace("#FACE_GEO: 1", "#FACE_GEO: 0");
    // With the right count, the face would not lie on this sphere.
    let too_wide = miscounted.replace("0.0  2.0", "0.0  3.0");
    for (text, is_offered) in [(miscounted, true), (too_wide, false)] {
        let findings = crate::support::check("a.std", &text).findings;
        assert_eq!(
            findings.iter().any(|finding| finding.fix.is_some()),
            is_offered
        );
        let project = Project::new([("a.std", &text)]);
        assert_eq!(project.check("").out.contains("`--fix`"), is_offered);
        assert_eq!(project.check("--fix").out.contains("Fixed"), is_offered);
    }
}

#[test]
fn each_file_that_was_fixed_is_named() {
    let (one, two) = (
        in_capitals(SOUND),
        format!("\u{feff}{}", in_capitals(SOUND)),
    );
    let files = [("a.inp", &*one), ("b.inp", SOUND), ("c.inp", &two)];
    Project::new(files).check("--fix").ends(
        0,
        "a.inp: fixed 1 finding of ucd/type-spelling\n\
         c.inp: fixed 2 findings of file/encoding and ucd/type-spelling\nChecked 3 files",
    );
    assert_eq!(
        Project::new(files).json("--fix a.inp b.inp")["fixed"],
        serde_json::json!([{"path": "a.inp", "rules": ["ucd/type-spelling"], "count": 1}])
    );
}

#[test]
fn a_diff_says_that_it_has_no_other_form() {
    let run = Project::new([("a.inp", &in_capitals(SOUND))]).check("--diff --output-format json");
    assert!(run.out.starts_with("--- a.inp") && run.error.contains("in any `--output-format`"));
}

#[test]
fn every_case_is_fixed_however_few_are_shown() {
    let project = Project::new([("a.inp", &in_capitals(&strip(50_000)))]);
    project
        .check("--fix --max-per-rule 1")
        .ends(0, "no findings left. Fixed 1 finding.");
    assert_eq!(project.read("a.inp"), strip(50_000));
}

#[test]
fn ignored_known_and_packed_faults_are_left_alone() {
    let marked = format!("\u{feff}{SOUND}");
    let project = Project::new([("a.inp", &marked)]);
    let packed = packed(&marked);
    project.write("b.inp.gz", &packed);
    project
        .check("--write-baseline known.json a.inp")
        .ends(0, "");
    project
        .check("--fix --ignore file/encoding")
        .ends(0, "no findings.");
    project
        .check("--fix --baseline known.json")
        .ends(0, "1 non-critical");
    assert_eq!(project.read("a.inp"), marked);
    assert_eq!(fs::read(project.path("b.inp.gz")).unwrap(), packed);
}

#[test]
fn a_diff_changes_nothing_and_fails_unless_it_is_empty() {
    let project = Project::new([("a.inp", &in_capitals(SOUND)), ("b.inp", &faulty(1))]);
    let run = project.check("--diff");
    let diff = "--- a.inp\n+++ a.inp\n@@ -2,4 +2,4 @@\n 1 0 0 0\n 2 1 0 0\n 3 0 1 0\n-1 1 TRI 1 2 3\n+1 1 tri 1 2 3\n";
    assert_eq!(
        (run.status, &*run.out, &*run.error),
        (1, diff, "Would fix 1 finding and leave 1.\n")
    );
    assert_eq!(project.read("a.inp"), in_capitals(SOUND));
    project.check("--diff typo.inp").ends(1, "");
    let run = project.check("--diff b.inp");
    assert_eq!((run.status, &*run.out), (0, ""));
}

#[test]
fn a_diff_holds_control_characters_only_in_a_file() {
    let project = Project::new([("a.inp", &format!("\u{feff}# \x1b[2J\n{SOUND}"))]);
    project.check("--diff").ends(1, "-<BOM># ␛[2J\n+# ␛[2J\n");
    project.check("--diff -o fix.patch").ends(1, "");
    assert!(
        project
            .read("fix.patch")
            .contains("-\u{feff}# \x1b[2J\n+# \x1b[2J\n")
    );
}

#[test]
fn standard_input_goes_to_standard_output_mended_or_not() {
    let project = Project::new([
        ("meshvet.toml", "exclude = ['old.inp']"),
        ("a.inp", "untouched"),
    ]);
    for (name, input, output) in [
        ("a.inp", in_capitals(SOUND), SOUND.to_owned()),
        ("a.inp", faulty(1), faulty(1)),
        ("old.inp", in_capitals(SOUND), in_capitals(SOUND)),
    ] {
        let run = project.check_input(
            &format!("--fix --force-exclude --stdin-filename {name}"),
            &input,
        );
        assert_eq!(run.out, output);
        assert!(run.error.contains("Checked"));
    }
    assert_eq!(project.read("a.inp"), "untouched");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_read_only_file_is_not_touched() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new([("store/mesh", &in_capitals(SOUND))]);
    let mesh = project.path("store/mesh");
    symlink("store/mesh", project.path("a.inp")).unwrap();
    fs::set_permissions(&mesh, PermissionsExt::from_mode(0o440)).unwrap();
    project.check("--fix").ends(
        2,
        "cannot fix a.inp, which is left as it was: it is read-only",
    );
    fs::set_permissions(&mesh, PermissionsExt::from_mode(0o750)).unwrap();
    project.check("--fix").ends(0, "Fixed 1 finding");
    assert_eq!(project.read("store/mesh"), SOUND);
    assert_eq!(mesh.metadata().unwrap().permissions().mode() & 0o777, 0o750);
    assert!(project.path("a.inp").is_symlink());
}
