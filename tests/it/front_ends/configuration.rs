//! `meshvet.toml`.

use super::{EPANET, GRID, HOOK, Project, SOUND, faulty, utf16, with_unused};
use crate::support::{json_report, repository};

#[test]
fn each_file_has_the_nearest_configuration_and_its_gate() {
    let mild = with_unused(1);
    let project = Project::new([
        ("meshvet.toml", "fail-on = 'warning'"),
        ("strict/deep/a.inp", &mild),
        ("lax/meshvet.toml", ""),
        ("lax/a.inp", &mild),
    ]);
    project.check("strict").ends(1, "1 warning");
    project.check("lax").ends(0, "1 warning");
    assert_eq!(project.json("")["summary"]["failing"], 1);
    assert_eq!(
        json_report(&project.path("strict/deep"), &[])["summary"]["failing"],
        1
    );
    assert_eq!(
        project.json("--config meshvet.toml")["summary"]["failing"],
        2
    );
    project.check("--isolated").ends(0, "2 warnings");
    project.check("--fail-on severe").ends(0, "2 warnings");
    project
        .check_input("--stdin-filename strict/new.inp", &mild)
        .ends(1, "1 warning");
}

#[test]
fn the_command_line_goes_before_the_file() {
    let project = Project::new([
        (
            "meshvet.toml",
            "ignore = ['names/unused']\nmax-per-rule = 1",
        ),
        ("a.inp", &faulty(3)),
        ("b.inp", &with_unused(1)),
    ]);
    assert_eq!(project.findings(""), ["a.inp names/undefined"]);
    assert_eq!(project.findings("--max-per-rule 2").len(), 2);
    assert_eq!(
        project.findings("--select names/unused"),
        ["b.inp names/unused"]
    );
    project
        .check("--ignore names/undefined")
        .ends(0, "no findings");
}

#[test]
fn classes_and_ignores_apply_by_rule_and_by_glob() {
    let configuration = "[classes]\n'names/unused' = 'severe'\nnames = 'warning'\n[per-file-ignores]\n'../old' = ['names']";
    let project = Project::new([
        ("ci/lint.toml", configuration),
        ("a.inp", &faulty(2)),
        ("b.inp", &with_unused(1)),
        ("old/c.inp", &faulty(1)),
    ]);
    project
        .check("--config ci/lint.toml")
        .ends(1, "Checked 3 files: 1 severe, 2 warnings.");
}

#[test]
fn excludes_hold_for_named_files_only_by_force() {
    let bad = faulty(1);
    let project = Project::new([
        (
            "meshvet.toml",
            "exclude = ['old/', '*.bak.inp', '!keep.bak.inp']",
        ),
        ("old/a.inp", &bad),
        ("d/b.bak.inp", &bad),
        ("d/keep.bak.inp", SOUND),
    ]);
    project
        .check("")
        .ends(0, "Checked 1 file: no findings. Excluded 2 paths.");
    project.check("old d/b.bak.inp").ends(1, "2 severe");
    project
        .check("--force-exclude old old/a.inp d/b.bak.inp")
        .ends(0, "Excluded 3 paths.");
    project
        .check_input("--force-exclude --stdin-filename old/a.inp", &bad)
        .ends(0, "Excluded 1 path.");
}

#[test]
fn hook_and_gate_agree_on_what_is_excluded() {
    let bad = faulty(1);
    let project = Project::new([
        ("meshvet.toml", "exclude = ['repo/']"),
        ("repo/.git/HEAD", ""),
        ("repo/meshvet.toml", "exclude = ['vendor/', 'a.inp/']"),
        ("repo/vendor/lib/meshvet.toml", ""),
        ("repo/vendor/lib/b.inp", &bad),
        ("repo/a.inp", &bad),
    ]);
    for arguments in ["repo", &format!("{HOOK} repo/a.inp repo/vendor/lib/b.inp")] {
        project
            .check(arguments)
            .ends(1, "Checked 1 file: 1 severe. Excluded 1 path.");
    }
}

#[test]
fn globs_may_be_absolute_and_come_from_the_command_line() {
    let project = Project::new([
        ("old/a.inp", SOUND),
        ("b.inp", SOUND),
        ("c.avs", SOUND),
        ("d.ucd", SOUND),
    ]);
    project.write(
        "meshvet.toml",
        format!("exclude = ['{}']", project.path("old/*.inp").display()),
    );
    project.check("").ends(0, "Checked 3 files");
    project
        .check("--exclude *.{avs,ucd},b.inp")
        .ends(0, "Excluded 4 paths");
    project.check("--exclude !a.inp").ends(0, "Checked 4 files");
    project.check("--exclude [").ends(2, "is not a glob");
}

#[test]
fn a_configuration_may_extend_another_whose_paths_stay_its_own() {
    let root = "baseline = 'known.json'\nexclude = ['/sub/old.inp']\nignore = ['file/encoding']\nfail-on = 'critical'";
    let project = Project::new([
        ("meshvet.toml", root),
        (
            "sub/meshvet.toml",
            "fail-on = 'warning'\nextend = '../meshvet.toml'\nignore = ['names/unused']",
        ),
        ("sub/old.inp", &faulty(1)),
        ("sub/a.inp", &format!("\u{feff}{}", with_unused(1))),
        ("sub/b.inp", &faulty(1)),
    ]);
    project
        .check("--no-baseline")
        .ends(1, "2 files: 1 severe. Excluded 1 path.");
    project.check("--write-baseline").ends(0, "");
    project.check("sub").ends(0, "Passed 1 finding");
    project.write("meshvet.toml", "extend = 'sub/meshvet.toml'");
    project.check("").ends(2, "in a circle");
    project.write("meshvet.toml", "extend = 'absent.toml'");
    project.check("").ends(2, "to extend does not exist");
}

#[test]
fn a_configuration_may_be_hidden_or_part_of_pyproject() {
    let project = Project::new([
        ("sub/a.inp", &faulty(1)),
        ("sub/pyproject.toml", "[tool.other"),
    ]);
    project.write(
        "pyproject.toml",
        "[project]\nname = 'a'\n[tool.meshvet.classes]\nnames = 'warning'",
    );
    project.check("").ends(0, "1 warning");
    project.write(".meshvet.toml", "ignore = ['names']");
    project.check("").ends(0, "no findings");
    project.write("meshvet.toml", "include = ['*.txt']");
    project.check("").ends(2, "under `[formats]`");
}

#[test]
fn a_format_by_glob_finds_files_and_requires_the_format() {
    let project = Project::new([
        ("meshvet.toml", "[formats]\n'out/*.txt' = 'ucd'"),
        ("out/a.txt", &faulty(1)),
        ("out/b.txt", EPANET),
        ("c.txt", EPANET),
    ]);
    assert_eq!(
        project.findings(""),
        ["out/a.txt names/undefined", "out/b.txt file/corrupt"]
    );
}

#[test]
fn limits_and_tolerances_reach_the_checks() {
    let sliver = SOUND.replace("3 0 1 0", "3 0.5 1e-6 0");
    let project = Project::new([("a.inp", &sliver)]);
    project.check("").ends(0, "no findings");
    project.write("meshvet.toml", "tolerances.zero-size = 1e-3");
    assert_eq!(project.findings(""), ["a.inp geometry/zero-size"]);
    project.write("meshvet.toml", "limits.file-size = 1_0");
    assert_eq!(project.findings(""), ["a.inp file/limit-exceeded"]);
}

#[test]
fn a_dataset_is_held_against_the_grid_that_is_configured() {
    let info = &GRID[..GRID.find("  regions").unwrap()];
    let dataset = info.replace("type = grid", "type = dataset")
        + r#"  datasets = [ "Doping" ]
  functions = [ DopingConcentration ]
}
Data {
  Dataset ("Doping") {
    function = DopingConcentration
    type = scalar
    dimension = 1
    location = vertex
    validity = [ "top" ]
    Values (4) { 1 2 3 4 }
  }
}
"#;
    let project = Project::new([("mesh/tip.grd", GRID), ("results/run.dat", &dataset)]);
    project.check("results").ends(0, "1 file");
    project.write("meshvet.toml", "[grids]\n'results/*.dat' = 'mesh/tip.grd'");
    project.check("results").ends(1, "names/undefined");
    project.write("results/run.dat", dataset.replace("top", "tip"));
    project.check("results").ends(0, "1 file: no findings");
}

#[test]
fn a_configuration_may_be_saved_in_any_way() {
    let project = Project::new([("a.inp", &faulty(1))]);
    let text = "# Flügel\nignore =\t['names']  \nfail-on = 'severe'";
    for saved in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(text),
        text.chars().map(|latin1| latin1 as u8).collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("{text}\r\n\x1a").into_bytes(),
    ] {
        project.write("meshvet.toml", saved);
        project.check("").ends(0, "Checked 1 file: no findings");
    }
}

#[test]
fn a_mistake_is_status_2_with_its_place_and_cause() {
    let project = Project::new([]);
    let errors = [
        "Fail_On = 'severe'",
        "colour = true",
        "fail-on = 'fatal'",
        "select = 'names'",
        "ignore = ['names', 'names/undefind']",
        "exclude = ['[a']",
        "max-per-rule = -1",
        "[tolerances]\ndistance = nan",
        "[tolerances]\ndistance = 0,01",
        "[tolerances]\ndistance = 1e−4",
        "[limits]\nnesting = 9\nignore = []",
        "fail-on = “severe”",
        "fail-on =\u{a0}'severe'",
        "data-paths = [\"D:\\data\"]",
        "exclude = [\"old\\tests\"]",
        "ignore = []\nignore = []",
        "\"\\u001b[2J\" = 1",
        "<<<<<<< HEAD\nignore = []\n=======\n>>>>>>> topic",
    ]
    .map(|text| {
        project.write("meshvet.toml", text);
        let run = project.check("");
        run.ends(2, "meshvet.toml:");
        run.error
    });
    insta::assert_snapshot!(errors.join("\n"));
    project
        .check("--config absent.toml")
        .ends(2, "does not exist");
}

#[test]
fn the_example_in_the_manual_is_valid() {
    let manual = std::fs::read_to_string(repository("docs/configuration.md")).unwrap();
    let example = manual
        .split("```")
        .nth(1)
        .unwrap()
        .strip_prefix("toml")
        .unwrap();
    let project = Project::new([("meshvet.toml", example), ("a.inp", &with_unused(1))]);
    project.check("").ends(1, "1 severe");
}
