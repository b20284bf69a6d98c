//! What every target asserts of every input.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use flate2::read::MultiGzDecoder;
use meshvet::{Extent, FileOutcome, Format, OutputFormat, Rule, Settings};
use tempfile::TempDir;

/// Stands between the two files of an input. `seed.py` writes it too.
const SEPARATOR: &[u8] = b"\n-- next file --\n";

/// Far below the memory limit, so that a gzip bomb is no find.
const UNPACKED_SIZE: u64 = 1 << 20;

const INPUTS_FOR_ONE_RENDERED: usize = 31;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().expect("a scratch folder"));

/// The two files of an input. The second is empty if the separator is missing.
pub fn split(input: &[u8]) -> (&[u8], &[u8]) {
    let mut windows = input.windows(SEPARATOR.len());
    match windows.position(|window| window == SEPARATOR) {
        Some(at) => (&input[..at], &input[at + SEPARATOR.len()..]),
        None => (input, &[]),
    }
}

/// Stores a file where [`check`] finds it beside the one that it checks.
pub fn store(name: &str, content: &[u8]) {
    fs::write(path(name), content).expect("room in the scratch folder");
}

/// Checks `content` as a user would, and as `format` too if it is not recognised as that.
pub fn check(format: &str, name: &str, content: &[u8]) {
    let format: Format = format.parse().expect("a format's name");
    let mut settings = Settings::default();
    settings.select = Some(Rule::all().collect());
    // Drawing and rendering take many times as long as the check.
    let sum: usize = content.iter().map(|&byte| usize::from(byte)).sum();
    settings.options.figures = sum.is_multiple_of(INPUTS_FOR_ONE_RENDERED);
    settings.options.limits.unpacked_size = UNPACKED_SIZE;
    for forced in [None, Some(format)] {
        settings.format = forced;
        let outcome = meshvet::stats_bytes(path(name), content, &settings);
        assert_eq!(outcome.internal_error, None);
        assert_spans_are_inside(&outcome, content);
        if outcome.format == Some(format) || forced.is_some() {
            if settings.options.figures {
                assert_is_rendered(outcome);
            }
            return;
        }
    }
}

fn path(name: &str) -> PathBuf {
    FOLDER.path().join(name)
}

fn assert_spans_are_inside(outcome: &FileOutcome, content: &[u8]) {
    let length = |path: &Path| {
        if path == outcome.path {
            addressable_length(content)
        } else {
            addressable_length(&fs::read(path).expect("a span lies in a file that exists"))
        }
    };
    for finding in &outcome.findings {
        let fix = finding.fix.as_ref();
        let spans = std::iter::once(&finding.location)
            .chain(&finding.related)
            .filter_map(|location| Some((&location.path, location.extent?)))
            .chain(fix.map(|fix| (&finding.location.path, fix.extent)));
        for (path, Extent { start, end }) in spans {
            let is_inside = start.byte <= end.byte && end.byte <= length(path);
            assert!(is_inside, "a span is outside its file: {finding:#?}");
        }
    }
}

/// Offsets into a gzip file count in what it unpacks to, unless they point at damage to it.
fn addressable_length(content: &[u8]) -> u64 {
    let stored = content.len() as u64;
    if !content.starts_with(&[0x1f, 0x8b]) {
        return stored;
    }
    let mut stream = MultiGzDecoder::new(content).take(UNPACKED_SIZE);
    io::copy(&mut stream, &mut io::sink()).map_or(stored, |unpacked| unpacked.max(stored))
}

fn assert_is_rendered(outcome: FileOutcome) {
    let findings = outcome.findings.len();
    let outcomes = [outcome];
    for format in OutputFormat::all() {
        let mut report = Vec::new();
        let written = meshvet::write_report(&outcomes, format, &mut report);
        written.unwrap_or_else(|error| panic!("no {format:?} report: {error}"));
        let report = String::from_utf8(report).expect("a report is UTF-8");
        assert!(!report.contains('\x1b'), "an escape code in {report:?}");
        if format == OutputFormat::Json {
            let report: serde_json::Value = serde_json::from_str(&report).expect("valid JSON");
            let listed = report["diagnostics"].as_array().map(Vec::len);
            assert_eq!(listed, Some(findings));
        }
    }
    meshvet::write_defects(&outcomes, &mut io::sink()).expect("the defects are exported");
}
