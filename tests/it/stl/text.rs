//! The grammar of the text form.

use super::{as_text, fixed, found, octahedron, rules, torus};
use crate::support::{assert_one_finding_says, assert_same_on_any_threads, check, failing};

const MALFORMED: &str = "syntax/malformed-record";

fn sound() -> String {
    as_text(&octahedron(1.0, 0.0))
}

#[test]
fn any_case_layout_name_and_colour_is_sound() {
    let text = sound();
    let variants = [
        text.to_uppercase(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \n\n\t").replace(' ', " \t"),
        text.trim_end().into(),
        text.replace(" part", ""),
        text.replacen("part", "C:\\end of facet #1\u{a0}vertex 月\\", 1),
        text.replace("outer loop", "color 1 0 0\nouter loop"),
        text.replacen("part\n", "part\n  color 0.5 0.5 0.5\n", 1),
        text.replacen("endfacet\n", "endfacet\nendsolid a\nsolid b\n", 3),
        text.replace("normal 1 1 1", "normal 0 0 0"),
        text.replacen("vertex 1 0 0", "vertex +1.0E+00 -0.0 -0", 1),
    ];
    for variant in variants {
        assert_eq!(found(&variant), [], "{variant}");
    }
}

#[test]
fn utf_16_is_not_taken_for_binary() {
    let indented = format!(
        "\u{feff}{}",
        sound()
            .replace('\n', "\n        ")
            .replace(" 0", " 0.000000000")
    );
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide: Vec<u8> = indented.encode_utf16().flat_map(order).collect();
        assert_eq!(rules(wide), ["file/encoding"]);
    }
}

#[test]
fn what_only_some_readers_take_is_one_finding_that_passes() {
    let text = sound();
    let variants = [
        text.replace("end", "end "),
        text.replace("facet normal 1 1 1", "facet"),
        text.replace("endsolid part\n", ""),
        text.replace('\n', " "),
    ];
    for variant in variants {
        assert_eq!(rules(&variant), ["stl/unportable"], "{variant}");
    }
    assert_eq!(fixed(text.replace("end", "end ")), text.as_bytes());
    assert_eq!(found(text + "bye\n"), [("syntax/surplus-data", 59)]);
}

#[test]
fn a_lost_or_doubled_line_is_one_finding() {
    let text = sound();
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    for at in 0..lines.len() - 1 {
        let lost = [&lines[..at], &lines[at + 1..]].concat().concat();
        let doubled = [&lines[..=at], &lines[at..]].concat().concat();
        for changed in [lost, doubled] {
            let found = found(&changed);
            let is_near = |line: u64| line.abs_diff(at as u64 + 1) <= 3;
            assert!(
                matches!(found[..], [(MALFORMED, line)] if is_near(line)),
                "{at}: {found:?}"
            );
        }
    }
}

#[test]
fn a_fault_is_named_with_its_facet() {
    let faults = [
        ("vertex -1 0 0\n", "", "facet 2 has 2 vertices"),
        (
            "vertex -1 0 0\n",
            "vertex -1 0 0\nvertex 1 1 1\n",
            "facet 2 has more than 3",
        ),
        (
            "vertex -1 0 0",
            "vertex -1 0",
            "the first vertex of facet 2 has 2 numbers",
        ),
        (
            "vertex -1 0 0",
            "vertex -1 0-0",
            "y of the first vertex of facet 2",
        ),
        ("vertex -1 0 0", "vertex -1D0 0 0", "only Fortran reads"),
        (
            "vertex -1 0 0",
            "vertex -1 0 nan",
            "the z coordinate of vertex (-1, 0, NaN)",
        ),
        (
            "normal 1 1 1",
            "normal 1 1 1 1",
            "the normal of facet 1 has 4 numbers",
        ),
        (
            "endfacet\n",
            "",
            "in facet 1, `facet normal` stands where `endfacet` is due",
        ),
        (
            "endfacet\n",
            "endfacet\nsolid b\n",
            "where `endsolid` is due",
        ),
    ];
    for (old, new, words) in faults {
        assert_one_finding_says(&check("part.stl", sound().replacen(old, new, 1)), words);
    }
}

#[test]
fn a_habit_of_the_writer_is_one_finding() {
    for (old, new) in [
        (" 0", " 0,0"),
        ("outer loop\n", ""),
        ("endloop", "vertex 5 5 5\nendloop"),
    ] {
        assert_eq!(rules(sound().replace(old, new)), [MALFORMED], "{new}");
    }
}

#[test]
fn a_file_that_is_cut_anywhere_before_its_last_facet_ends_is_truncated() {
    let text = sound();
    for length in "solid".len()..text.rfind("endfacet").unwrap() + "endfacet".len() {
        assert_eq!(
            rules(&text[..length]),
            ["file/truncated"],
            "{}",
            &text[..length]
        );
    }
}

#[test]
fn faults_keep_their_place_in_a_file_of_many_pieces() {
    let text = as_text(&torus(400));
    let mut lines: Vec<&str> = text.lines().collect();
    // Also in the facets on both sides of the first boundary between pieces.
    let boundary = text[..1 << 18].matches("endfacet").count();
    let mut facets = [
        0,
        boundary,
        boundary + 1,
        boundary + 2,
        4000,
        5000,
        6000,
        6399,
    ];
    facets.sort_unstable();
    facets
        .iter()
        .for_each(|facet| lines[4 + 7 * facet] = "vertex 1 2");
    let expected: Vec<_> = (facets
        .iter()
        .map(|facet| (MALFORMED, 5 + 7 * *facet as u64)))
    .collect();
    let faulty = lines.join("\n");
    assert_same_on_any_threads("part.stl", &faulty, &expected);
    let outcome = check("part.stl", faulty);
    assert_eq!(failing(&outcome).len(), outcome.findings.len());
    assert!(outcome.findings[7].message.contains("facet 6400 "));
    assert_eq!(found(text), []);
}

#[test]
fn text_is_known_under_any_name_and_its_namesakes_are_skipped() {
    assert_eq!(check("part.txt", sound()).format.unwrap().name(), "stl");
    let mut subtitles = format!("{:1024}", "850STL25.0100009").into_bytes();
    subtitles.extend([0, 1, 0, 0xff, 0].iter().chain(&[0x8f; 123]));
    let others: [(&str, &[u8]); 5] = [
        ("film.stl", &subtitles),
        (
            "film.stl",
            b"$FontName = Arial\n00:00:01:00 , 00:00:02:00 , Hello\n",
        ),
        (
            "plc.stl",
            b"FUNCTION_BLOCK FB 1\nBEGIN\n  A I 0.0\n  = Q 4.0\n",
        ),
        (
            "trust.stl",
            &[b"\x30\x82\x01\x00\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02\xa0".as_slice(); 20]
                .concat(),
        ),
        ("notes.txt", b"solid state physics\nchapter one\n"),
    ];
    for (name, content) in others {
        assert!(check(name, content).skipped, "{name}");
    }
}

#[test]
fn a_packed_file_that_is_shorter_than_a_binary_header_is_unpacked() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(&mut packer, b"solid a\nendsolid a\n").unwrap();
    let outcome = check("a.stl.gz", packer.finish().unwrap());
    assert_one_finding_says(&outcome, "no facets");
}
