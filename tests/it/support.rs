//! What the tests share.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use meshvet::{Class, FileOutcome, Finding, Settings};
use serde_json::Value;
use tempfile::TempDir;

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Every file below a folder, sorted.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .flat_map(|path| {
            if path.is_dir() {
                files_below(&path)
            } else {
                vec![path]
            }
        })
        .collect();
    files.sort();
    files
}

/// A scratch folder that holds these files.
pub fn folder_with<N: AsRef<Path>, C: AsRef<[u8]>>(
    files: impl IntoIterator<Item = (N, C)>,
) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// The binary, ready to run in `folder`.
pub fn meshvet(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_meshvet"));
    command
        .current_dir(folder)
        .env_remove("NO_COLOR")
        .env_remove("FORCE_COLOR")
        .env_remove("CLICOLOR_FORCE");
    command
}

pub fn run(folder: &Path, arguments: &[&str]) -> Output {
    meshvet(folder).args(arguments).output().unwrap()
}

pub fn stdout(output: &Output) -> String {
    String::from_utf8(output.stdout.clone()).unwrap()
}

/// The JSON report of `meshvet check` with these arguments.
pub fn json_report(folder: &Path, arguments: &[&str]) -> Value {
    let output = run(
        folder,
        &[&["check", "--output-format", "json"], arguments].concat(),
    );
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("no report: {output:?}"))
}

/// Checks bytes with the default settings.
pub fn check(name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> FileOutcome {
    let outcome = meshvet::check_bytes(name, content.as_ref(), &Settings::default());
    assert_eq!(outcome.internal_error, None);
    outcome
}

/// The line of a finding; 0 in binary data or without a span.
pub fn line(finding: &Finding) -> u64 {
    finding
        .location
        .extent
        .and_then(|extent| extent.start.line)
        .unwrap_or(0)
}

/// The rule and line of each finding.
pub fn findings(outcome: &FileOutcome) -> Vec<(&'static str, u64)> {
    outcome
        .findings
        .iter()
        .map(|finding| (finding.rule.name(), line(finding)))
        .collect()
}

/// The rule and line of each finding that fails the default gate.
pub fn failing(outcome: &FileOutcome) -> Vec<(&'static str, u64)> {
    let failing = outcome
        .findings
        .iter()
        .filter(|finding| finding.class >= Class::Severe);
    failing
        .map(|finding| (finding.rule.name(), line(finding)))
        .collect()
}

/// Expects one finding, whose message holds `words`.
pub fn assert_one_finding_says(outcome: &FileOutcome, words: &str) {
    let messages: Vec<_> = outcome
        .findings
        .iter()
        .map(|finding| &finding.message)
        .collect();
    assert!(
        messages.len() == 1 && messages[0].contains(words),
        "{words}: {messages:?}"
    );
}

/// The lines on both sides of each place at which `block` is cut into pieces for the threads.
pub fn piece_boundaries(lines: &crate::solids::Lines, block: std::ops::Range<usize>) -> Vec<usize> {
    const BYTES_PER_PIECE: usize = 1 << 18;
    let (mut bytes, mut boundaries) = (0, Vec::new());
    for line in block.start + 1..block.end - 2 {
        bytes += lines.0[line - 1].len() + 1;
        if bytes > BYTES_PER_PIECE {
            boundaries.extend(line - 2..line + 2);
            bytes = 0;
        }
    }
    boundaries
}

/// Expects these failing findings, and the same report from one thread as from eight.
pub fn assert_same_on_any_threads(name: &str, text: &str, expected: &[(&str, u64)]) {
    assert!(expected.len() >= 8, "the file has too few pieces");
    let folder = folder_with([(name, text)]);
    let [alone, together] = ["1", "8"].map(|threads| {
        json_report(
            folder.path(),
            &["--max-per-rule", "0", "--threads", threads, name],
        )
    });
    assert_eq!(alone, together);
    let is_failing =
        |finding: &&Value| finding["class"] == "severe" || finding["class"] == "critical";
    let found = alone["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(is_failing);
    let found: Vec<_> = found
        .map(|finding| {
            (
                finding["rule"].as_str().unwrap(),
                finding["span"]["start"]["line"].as_u64().unwrap(),
            )
        })
        .collect();
    assert_eq!(found, expected);
}
