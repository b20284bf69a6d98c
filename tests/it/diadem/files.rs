//! Which data files are found, and which are never opened.

use std::fs;
use std::io::Write;

use meshvet::Settings;

use super::data_set::{DataSet, ascii, assert_says, binary, header, int16};
use crate::support::{findings, run};

const OUTSIDE: &str = "diadem/outside-data-file";
const MISSING: &str = "diadem/missing-data-file";

/// A data set whose maximum is stale, which shows whether its values were read.
fn stale(file_name: &str) -> DataSet {
    DataSet::sound()
        .edit("251,126", "251,7")
        .edit("run.bin", file_name)
}

/// The rules that `set` breaks from within the folder `inner`, with its data files one level up.
fn rules_from_inner(
    set: &DataSet,
    data_paths: &[&str],
    prepare: impl Fn(&std::path::Path),
) -> Vec<&'static str> {
    let folder = set
        .clone()
        .with("inner/run.dat", set.header.clone())
        .write();
    prepare(folder.path());
    let mut settings = Settings::default();
    settings.options.data_paths = data_paths
        .iter()
        .map(|path| folder.path().join(path))
        .collect();
    let outcome = meshvet::check_path(folder.path().join("inner/run.dat"), &settings);
    findings(&outcome)
        .into_iter()
        .map(|(rule, _)| rule)
        .collect()
}

#[test]
fn a_missing_file_is_reported_once_with_a_near_name() {
    let channels = [1, 2].map(|n| binary("Axis", "CHANNEL", "INT16", &format!("220,1|221,{n}")));
    let set = DataSet::new(&header("", &channels)).with("run1.bin", []);
    assert_says(&set.only(MISSING, "211,run.bin"), "`run1.bin`");
}

#[test]
fn a_file_in_another_case_is_still_checked() {
    let rules: Vec<_> = findings(&stale("RUN.BIN").check())
        .into_iter()
        .map(|(rule, _)| rule)
        .collect();
    assert_eq!(rules.last(), Some(&"diadem/stale-extreme"));
    if cfg!(target_os = "linux") {
        assert_eq!(rules[0], "diadem/file-name-case");
    }
}

#[test]
fn a_file_may_lie_below_the_header() {
    let set = stale(r".\raw\run.bin")
        .with("raw/run.bin", int16(&[3, 10, 10, 250]))
        .with("run.bin", []);
    set.only_finding("diadem/stale-extreme");
}

#[test]
fn a_name_may_be_in_the_windows_or_dos_code_page() {
    for letter in [0xfc, 0x81] {
        let mut set = DataSet::sound()
            .edit("run.bin", "pr?f.bin")
            .with("prüf.bin", int16(&[3, 10, 10, 250]));
        set.header
            .iter_mut()
            .filter(|byte| **byte == b'?')
            .for_each(|byte| *byte = letter);
        set.assert_clean();
    }
}

#[test]
fn a_file_outside_is_not_opened_and_its_existence_is_not_told() {
    for name in [
        "../run.bin",
        r"..\run.bin",
        "../lost.bin",
        "../RUN.BIN",
        r"C:\data\run.bin",
    ] {
        assert_eq!(
            rules_from_inner(&stale(name), &[], |_| {}),
            [OUTSIDE],
            "{name}"
        );
    }
    let elsewhere = DataSet::sound().write();
    stale(elsewhere.path().join("run.bin").to_str().unwrap()).only_finding(OUTSIDE);
}

#[test]
fn a_data_path_is_searched_and_allowed() {
    for name in ["run.bin", "../run.bin"] {
        assert_eq!(
            rules_from_inner(&stale(name), &["."], |_| {}),
            ["diadem/stale-extreme"],
            "{name}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_judged_by_its_target() {
    for (target, rule) in [
        ("../run.bin", OUTSIDE),
        ("../lost.bin", OUTSIDE),
        ("copy.bin", "diadem/stale-extreme"),
        ("lost.bin", MISSING),
        ("link.bin", MISSING),
    ] {
        let rules = rules_from_inner(&stale("link.bin"), &[], |folder| {
            fs::copy(folder.join("run.bin"), folder.join("inner/copy.bin")).unwrap();
            std::os::unix::fs::symlink(target, folder.join("inner/link.bin")).unwrap();
        });
        assert_eq!(rules, [rule], "{target}");
    }
}

#[test]
fn a_folder_is_no_data_file() {
    assert_says(
        &stale("raw").with("raw/file", []).only_finding(MISSING),
        "not a regular file",
    );
}

#[test]
fn a_data_file_left_in_git_lfs_is_critical() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 8\n";
    DataSet::sound()
        .with("run.bin", pointer)
        .only_finding("file/lfs-pointer");
}

#[test]
fn a_finding_points_into_the_right_one_of_many_files() {
    let channel = |n| {
        binary("Axis", "CHANNEL", "WORD8", "220,1|221,1|251,1")
            .replace("run.bin", &format!("{n}.bin"))
    };
    let set = DataSet::new(&header("", &[0, 1, 2, 3].map(channel)));
    let set = (0..4).fold(set, |set, n| set.with(&format!("{n}.bin"), [1 + n % 2 * 5]));
    let labelled: Vec<_> = set
        .check()
        .findings
        .iter()
        .map(|finding| finding.related[0].path.file_name().unwrap().to_owned())
        .collect();
    assert_eq!(labelled, ["1.bin", "3.bin"]);
}

#[test]
fn a_data_file_that_grows_while_it_is_read_is_not_judged() {
    const LENGTH: usize = 1 << 20;
    let channel = binary(
        "Force",
        "CHANNEL",
        "WORD8",
        &format!("220,{LENGTH}|221,1|251,7"),
    );
    let folder = DataSet::new(&header("", &[channel]))
        .with("run.bin", vec![0; LENGTH])
        .write();
    let mut file = fs::File::options()
        .append(true)
        .open(folder.path().join("run.bin"))
        .unwrap();
    let check = || meshvet::check_path(folder.path().join("run.dat"), &Settings::default());
    let noticed = std::thread::scope(|scope| {
        // A check that no write falls into proves nothing, and is repeated.
        let checks = scope.spawn(|| (0..200).map(|_| check()).find(|outcome| outcome.stopped));
        while !checks.is_finished() {
            file.write_all(&[0]).unwrap();
        }
        checks.join().unwrap().unwrap()
    });
    assert_eq!(noticed.findings.len(), 1);
    assert_says(
        &noticed.findings[0],
        "`run.bin` cannot be read: it changed while it was read",
    );
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A stale data set that names its data file one way, and stores it another.
fn stored_as(written: &str, stored: &str, content: Vec<u8>) -> DataSet {
    DataSet {
        files: vec![(stored.into(), content)],
        ..stale(written)
    }
}

#[test]
fn a_gzipped_data_file_is_read() {
    let packed = gzip(&int16(&[3, 10, 10, 250]));
    for (written, stored) in [
        ("run.bin", "run.bin.gz"),
        ("run.bin.gz", "run.bin.gz"),
        ("run.bin", "run.bin"),
    ] {
        let finding =
            stored_as(written, stored, packed.clone()).only_finding("diadem/stale-extreme");
        assert_says(&finding, "its greatest value is 126");
    }
    let table = DataSet::new(&header("", &[ascii("Force", "CHANNEL", "220,2|221,1")]));
    let finding = table
        .with("run.asc.gz", gzip(b"1\n2x\n"))
        .only_finding("syntax/malformed-record");
    assert_eq!(crate::support::line(&finding), 2);
}

#[test]
fn a_gzipped_data_file_must_be_whole_and_within_the_limits() {
    let packed = gzip(&[0; 1000]);
    stored_as("run.bin", "run.bin.gz", packed[..packed.len() - 3].into())
        .only_finding("file/corrupt");
    let mut settings = Settings::default();
    settings.options.limits.unpacked_size = 999;
    let outcome = stored_as("run.bin", "run.bin.gz", packed).check_with(&settings);
    assert_eq!(findings(&outcome)[0].0, "file/limit-exceeded");
}

#[test]
fn binary_values_may_start_as_gzip_does() {
    let channel = binary("Bits", "CHANNEL", "WORD8", "220,4|221,1|251,139");
    DataSet::new(&header("", &[channel]))
        .with("run.bin", [0x1f, 0x8b, 8, 0])
        .assert_clean();
}

#[test]
fn a_data_file_leads_to_its_header_under_any_of_its_names() {
    for (written, stored) in [
        ("run.bin", "run.bin.gz"),
        ("pr\u{fc}f.bin", "pru\u{308}f.bin"),
    ] {
        let folder = stored_as(written, stored, gzip(&[0; 3])).write();
        let output = run(folder.path(), &["check", "--isolated", stored]);
        assert!(
            crate::support::stdout(&output).contains("syntax/count-mismatch"),
            "{output:?}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_with_a_decomposed_letter_is_found_and_explained() {
    let (composed, decomposed) = ("pr\u{fc}f.bin", "pru\u{308}f.bin");
    for (written, stored, place) in [
        (composed, decomposed, "on disk"),
        (decomposed, composed, "in the header"),
    ] {
        let found = stored_as(written, stored, int16(&[3, 10, 10, 250]))
            .check()
            .findings;
        let rules: Vec<_> = found.iter().map(|finding| finding.rule.name()).collect();
        assert_eq!(rules, ["diadem/file-name-case", "diadem/stale-extreme"]);
        assert_says(&found[0], &format!("{place}, a letter and its accent"));
    }
}

#[test]
fn a_data_file_leads_to_a_gzipped_header() {
    let header = gzip(&DataSet::sound().header);
    let folder = crate::support::folder_with([("run.dat.gz", header), ("run.bin", vec![0; 3])]);
    let output = run(folder.path(), &["check", "--isolated", "run.bin"]);
    assert!(
        crate::support::stdout(&output).contains("syntax/count-mismatch"),
        "{output:?}"
    );
}
