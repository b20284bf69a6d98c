//! Which files are checked, and paths of every kind.

use super::{EPANET, Project, SOUND, faulty};

const HEADER: &str = "DIAEXTENDED  {@:ENGLISH
#BEGINGLOBALHEADER
1,WINDOWS
#ENDGLOBALHEADER
#BEGINCHANNELHEADER
200,Force
210,EXPLICIT
211,RUN.I16
213,CHANNEL
214,INT16
220,4
221,1
#ENDCHANNELHEADER
";

#[test]
fn a_folder_is_searched_by_extension_and_honours_gitignore() {
    let bad = faulty(1);
    let project = Project::new([
        (".gitignore", "build/\n"),
        ("build/a.inp", &bad),
        ("deep/er/B.INP", &bad),
        ("deck.inp", EPANET),
        ("notes.txt", &bad),
    ]);
    assert_eq!(project.findings(""), ["deep/er/B.INP names/undefined"]);
    project.check("").ends(
        1,
        "Checked 1 file: 1 severe. Skipped 1 file in other formats.",
    );
    assert_eq!(
        project.findings("build/a.inp notes.txt deck.inp"),
        [
            "build/a.inp names/undefined",
            "notes.txt names/undefined",
            "deck.inp file/unknown-format"
        ]
    );
}

#[test]
fn a_gitignore_above_the_repository_hides_nothing() {
    let project = Project::new([
        (".gitignore", "*"),
        ("repository/.git/HEAD", ""),
        ("repository/a.inp", SOUND),
    ]);
    project.check("repository").ends(0, "Checked 1 file:");
}

#[test]
fn a_file_is_checked_once_however_it_is_named() {
    let project = Project::new([("a/b.inp", SOUND)]);
    project
        .check(". a a/b.inp ./a/../a/b.inp")
        .ends(0, "Checked 1 file:");
}

#[test]
fn skip_unknown_passes_over_what_a_hook_should_not_read() {
    let bad = faulty(1);
    let project = Project::new([
        ("README.md", "# A"),
        ("deck.inp", EPANET),
        ("notes.txt", &bad),
        ("mesh", &bad),
    ]);
    assert_eq!(
        project.findings("--skip-unknown README.md deck.inp notes.txt mesh"),
        ["mesh names/undefined"]
    );
}

#[test]
fn a_data_file_has_its_header_checked_in_its_place() {
    let project = Project::new([
        ("d/test.dat", HEADER),
        ("d/run.i16", "\x01\0\x02\0"),
        ("d/other.i16", "\0\0"),
    ]);
    let of_header = project.findings("d/test.dat");
    assert!(of_header.contains(&"d/test.dat syntax/count-mismatch".into()));
    for arguments in [
        "d/run.i16",
        "d/run.i16 d/test.dat",
        "--skip-unknown d/run.i16 d/other.i16",
    ] {
        assert_eq!(project.findings(arguments), of_header, "{arguments}");
    }
    assert_eq!(
        project.findings("d/other.i16"),
        ["d/other.i16 file/unknown-format"]
    );
    project.write("meshvet.toml", "exclude = ['test.dat']");
    project.check("d/run.i16").ends(0, "Excluded 1 path");
}

#[test]
fn a_header_is_found_above_its_data_file_and_through_data_paths() {
    let short = "\x01\0\x02\0";
    let project = Project::new([
        ("meshvet.toml", "data-paths = ['raw']"),
        ("a/above.dat", &HEADER.replace("RUN", "Data\\run")),
        ("a/data/run.i16", short),
        ("a/other/run.i16", short),
        ("b/c/apart.dat", HEADER),
        ("raw/RUN.I16", short),
    ]);
    for (data_file, header) in [
        ("a/data/run.i16", "a/above.dat"),
        ("raw/RUN.I16", "b/c/apart.dat"),
    ] {
        project.check(data_file).ends(1, header);
        assert_eq!(project.findings(data_file), project.findings(header));
    }
    project
        .check("--skip-unknown a/other/run.i16")
        .ends(0, "Checked 0 files");
    project.check("-o a/data/run.i16").ends(
        2,
        "is a data file of a/above.dat and will not be overwritten",
    );
}

#[test]
fn a_data_file_in_data_paths_is_never_overwritten() {
    for (config, folder) in [("meshvet.toml", "raw"), ("h/meshvet.toml", "../raw")] {
        let project = Project::new([
            (config, &format!("data-paths = ['{folder}']")),
            ("h/run.dat", HEADER),
            ("raw/RUN.I16", "11223344"),
        ]);
        for option in ["-o", "--export-defects", "--write-baseline"] {
            project
                .check(&format!("{option} raw/RUN.I16"))
                .ends(2, "is a data file of h/run.dat");
        }
        assert_eq!(project.read("raw/RUN.I16"), "11223344");
    }
}

#[test]
fn the_help_for_a_file_in_another_format_works() {
    let project = Project::new([("deck.inp", EPANET)]);
    project.check("deck.inp").ends(0, "`--skip-unknown`");
    assert_eq!(project.findings("--skip-unknown deck.inp"), [""; 0]);
}

#[test]
fn the_summary_says_when_the_reason_for_a_stop_is_ignored() {
    const REMARK: &str = "Ignored the finding that stopped the check in 1 file.";
    let project = Project::new([]);
    project.check("--ignore file nope.std").ends(0, REMARK);
    assert!(!project.check("nope.std").out.contains(REMARK));
}

#[test]
fn names_may_hold_blanks_and_start_with_a_dash() {
    let project = Project::new([("-a.inp", &faulty(1)), ("left wing.inp", &faulty(1))]);
    project.check("").ends(1, "left wing.inp:6:13");
    project.check("-- -a.inp").ends(1, "-a.inp:6:13");
}

#[test]
fn a_report_replaces_its_file_but_never_a_mesh() {
    let project = Project::new([("a.inp", &faulty(1))]);
    for _ in 0..2 {
        let run = project.check("-o out/report.txt");
        assert_eq!(
            (run.status, &*run.out, &*run.error),
            (1, "", "Checked 1 file: 1 severe.\n")
        );
        assert_eq!(project.read("out/report.txt"), project.check("").out);
    }
    for option in ["-o", "--export-defects", "--write-baseline"] {
        project
            .check(&format!("{option} a.inp"))
            .ends(2, "will not be overwritten");
    }
    assert_eq!(project.read("a.inp"), faulty(1));
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn a_name_need_not_be_utf8() {
        let project = Project::new([]);
        project.write(OsStr::from_bytes(b"fl\xfcgel.inp"), faulty(1));
        project.check("").ends(1, "flügel.inp:6:13");
        project
            .check("--output-format sarif")
            .ends(1, "fl%FCgel.inp");
        project.check("--write-baseline known.json").ends(0, "");
        project
            .check("--baseline known.json")
            .ends(0, "Passed 1 finding known from the baseline.\n");
    }

    #[test]
    fn loops_of_links_end() {
        let project = Project::new([("d/a.inp", SOUND)]);
        symlink("..", project.path("d/up")).unwrap();
        symlink("loop.inp", project.path("loop.inp")).unwrap();
        assert_eq!(project.findings(""), ["loop.inp file/unreadable"]);
        project.check("d -o loop.inp").ends(2, "loop of links");
    }

    #[test]
    fn a_device_takes_a_report_but_is_not_read() {
        let project = Project::new([("a.inp", SOUND)]);
        project.check("/dev/null").ends(1, "not a regular file");
        project
            .check_input("/dev/stdin", "")
            .ends(1, "hand a stream to `meshvet check -`");
        project.check("-o /dev/stdout").ends(0, "Checked 1 file");
        project.check("-o /dev/fd/1").ends(0, "Checked 1 file");
        project
            .check("-o /dev/full")
            .ends(2, "cannot write /dev/full");
    }

    #[test]
    fn a_name_cannot_reach_the_terminal_or_the_runner() {
        let project = Project::new([]);
        for name in [
            "::error::a.inp",
            "b\n::error::b.inp",
            "c\x1b[2J\u{9b}.inp",
            "d##[error].inp",
            "e##vso[task.complete].inp",
        ] {
            project.write(name, faulty(30));
        }
        for format in [
            "text", "concise", "json", "sarif", "github", "gitlab", "junit", "html",
        ] {
            let out = project.check(&format!("--output-format {format}")).out;
            assert!(out.contains("a.inp"), "{format}");
            assert!(
                !out.contains(['\x1b', '\u{9b}'])
                    && !out.contains("##[")
                    && !out.contains("##vso["),
                "{format}"
            );
            assert!(
                out.lines()
                    .all(|line| !line.trim_start().starts_with("::error::")),
                "{format}"
            );
        }
        assert!(
            project
                .findings("")
                .contains(&"d##[error].inp names/undefined".into())
        );
        assert!(
            !project
                .check("--color always --e\x1b[2J.inp")
                .error
                .contains('\x1b')
        );
    }
}
