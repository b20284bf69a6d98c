//! The binary form.

use super::{as_binary, fixed, octahedron, rules, torus};
use crate::support::{check, folder_with, json_report};

fn sound() -> Vec<u8> {
    as_binary(&torus(6))
}

fn with(start: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = sound();
    file[start..start + bytes.len()].copy_from_slice(bytes);
    file
}

#[test]
fn the_header_and_the_spare_bytes_are_free() {
    let wide = b"b\0i\0n\0a\0r\0y\0 \0S\0T\0L\0";
    for header in [
        &[0; 80],
        &wide[..],
        b"\xef\xbb\xbfpart",
        b"\x07",
        b"#VERSION: 2.1\n",
        b"\x1f\x8b",
    ] {
        assert_eq!(rules(with(0, header)), [""; 0], "{header:?}");
    }
    assert_eq!(rules(with(132, b"\r\n")), [""; 0]);
    assert_eq!(
        rules(with(0, b" SOLID x\nfacet")),
        ["stl/misleading-header"]
    );
    assert_eq!(rules([0; 84]), ["stl/no-facets"]);
}

#[test]
fn only_the_extension_or_an_option_makes_it_stl() {
    assert!(check("part.bin", sound()).skipped);
    assert!(!check("PART.STL", sound()).skipped);
    let folder = folder_with([("part.bin", sound())]);
    let report = json_report(folder.path(), &["--input-format", "stl", "part.bin"]);
    assert_eq!(report["summary"]["files"], 1);
    assert_eq!(report["diagnostics"], serde_json::json!([]));
}

#[test]
fn a_low_count_is_mended_and_a_high_one_is_not() {
    for low in [0, 95] {
        assert_eq!(rules(with(80, &[low])), ["syntax/count-mismatch"]);
        assert_eq!(fixed(with(80, &[low])), sound());
    }
    for high in [with(80, &[97]), with(80, &[0xff; 4])] {
        assert_eq!(rules(&high), ["file/truncated"]);
        assert_eq!(fixed(&high), high);
    }
}

#[test]
fn bytes_at_the_end_that_are_no_facets_pass() {
    for surplus in [&b"\n"[..], b"\r\n", &[0xff; 49], &[0; 500]] {
        assert_eq!(rules([&sound(), surplus].concat()), ["syntax/surplus-data"]);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_truncated() {
    let file = as_binary(&octahedron(1.3, 0.1));
    for length in 8..file.len() {
        assert_eq!(rules(&file[..length]), ["file/truncated"], "{length}");
    }
}

#[test]
fn converted_line_ends_and_shifted_facets_are_corrupt() {
    let converted = |file: Vec<u8>| {
        file.split(|&byte| byte == b'\n')
            .collect::<Vec<_>>()
            .join(&b"\r\n"[..])
    };
    let ten_facets = as_binary(&torus(6)[..10]);
    let shortened = [&sound()[..100], &sound()[101..]].concat();
    let as_utf_8 = String::from_utf8_lossy(&as_binary(&torus(9)))
        .as_bytes()
        .into();
    for file in [
        converted(with(4, b"\n")),
        converted(with(4800, b"\n")),
        converted(ten_facets),
        shortened,
        as_utf_8,
    ] {
        let outcome = check("part.stl", file);
        assert_eq!(outcome.findings.len(), 1);
        assert_eq!(outcome.findings[0].rule.name(), "file/corrupt");
        assert!(
            outcome.findings[0]
                .help
                .as_ref()
                .unwrap()
                .contains("*.stl -text")
        );
    }
}

#[test]
fn a_finding_has_the_bytes_of_its_number_in_any_piece() {
    let mut file = as_binary(&torus(600));
    assert_eq!(rules(&file), [""; 0]);
    let at = 84 + 50 * 9000 + 28;
    file[at..at + 4].copy_from_slice(&f32::NAN.to_le_bytes());
    let outcome = check("part.stl", file);
    let extent = outcome.findings[0].location.extent.unwrap();
    assert_eq!(outcome.findings.len(), 1);
    assert_eq!(
        (extent.start.byte, extent.end.byte, extent.start.line),
        (at as u64, at as u64 + 4, None)
    );
}

#[test]
fn a_span_in_data_that_were_taken_for_utf16_lies_within_the_file() {
    let stored = b"\xfe\xff\xff\xff\x00\x00222\x0022";
    let outcome = check("a.stl", stored);
    let end = outcome.findings[0].location.extent.unwrap().end;
    assert!(end.byte <= stored.len() as u64, "{end:?}");
}
