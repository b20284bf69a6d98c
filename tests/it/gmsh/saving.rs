//! The same mesh in every layout: whole, faulty, cut off, damaged and large.

use meshvet::Class;

use super::sample;
use super::writer::{Layout, Square, layouts};
use crate::support::{
    assert_one_finding_says, assert_same_on_any_threads, check, failing, findings, folder_with,
    json_report,
};

fn rules(bytes: impl AsRef<[u8]>) -> Vec<&'static str> {
    let outcome = check("a.msh", bytes);
    assert!(!outcome.skipped);
    findings(&outcome)
        .into_iter()
        .map(|(rule, _)| rule)
        .collect()
}

fn find(bytes: &[u8], word: &str) -> Option<usize> {
    memchr::memmem::find(bytes, word.as_bytes())
}

#[test]
fn every_layout_passes_alone_and_twice_in_one_file() {
    for layout in layouts() {
        let bytes = Square::new(2).write(layout);
        assert_eq!(rules(&bytes), [""; 0], "{layout:?}");
        assert_eq!(rules(bytes.repeat(2)), [""; 0], "{layout:?}");
    }
}

#[test]
fn a_finding_stands_on_the_very_number_in_every_layout() {
    let mut square = Square::new(2);
    (square.triangles[5][1], square.points[2][1]) = (77, f64::NAN);
    for layout in layouts() {
        let bytes = square.write(layout);
        let outcome = check("a.msh", &bytes);
        let marked = |finding: &meshvet::Finding| {
            let extent = finding.location.extent.unwrap();
            let mut marked = bytes[extent.start.byte as usize..extent.end.byte as usize].to_vec();
            assert_eq!(extent.start.line.is_none(), layout.binary.is_some());
            if layout.binary == Some(true) {
                marked.reverse();
            }
            marked
        };
        let width = if layout.version == "4.1" {
            layout.size
        } else {
            4
        };
        let expected: [&[u8]; 2] = match layout.binary {
            None => [b"NaN", b"77"],
            Some(_) => [&f64::NAN.to_le_bytes(), &77_u64.to_le_bytes()[..width]],
        };
        assert_eq!(
            Vec::from_iter(outcome.findings.iter().map(marked)),
            expected,
            "{layout:?}"
        );
    }
}

#[test]
fn a_file_that_is_cut_within_a_section_fails_once() {
    for layout in layouts()
        .into_iter()
        .filter(|layout| layout.binary != Some(true))
    {
        let bytes = Square::new(1).write(layout);
        for length in (12..bytes.len()).step_by(2) {
            let kept = bytes[..length].trim_ascii_end();
            let last_line = kept.rsplit(|&byte| byte == b'\n').next().unwrap();
            let is_whole_line = bytes[kept.len()] == b'\n';
            let ends_marker = last_line.to_ascii_lowercase().starts_with(b"$end") && is_whole_line;
            let outcome = check("a.msh", &bytes[..length]);
            let case = format!("{layout:?}, {length} bytes: {:?}", findings(&outcome));
            let has_elements = [&b"$Elements"[..], b"$ELM"]
                .iter()
                .any(|marker| memchr::memmem::find(kept, marker).is_some());
            // Below the elements, a last end marker may be all that is lost.
            let may_pass = ends_marker || has_elements && length > kept.len();
            assert!(ends_marker || !outcome.findings.is_empty(), "{case}");
            assert!(
                (usize::from(!may_pass)..=1).contains(&failing(&outcome).len()),
                "{case}"
            );
        }
        let last_element = find(&bytes, "$EndElements")
            .or(find(&bytes, "$ENDELM"))
            .unwrap()
            - 4;
        assert_eq!(
            rules(&bytes[..last_element]),
            ["file/truncated"],
            "{layout:?}"
        );
    }
}

#[test]
fn lost_or_added_bytes_in_binary_data_fail_once() {
    for layout in layouts()
        .into_iter()
        .filter(|layout| layout.binary == Some(false))
    {
        let bytes = Square::new(1).write(layout);
        let data = find(&bytes, "$Nodes").unwrap() + 10..find(&bytes, "$EndNodes").unwrap() - 1;
        for at in data.step_by(5) {
            for changed in [
                [&bytes[..at], &bytes[at + 3..]].concat(),
                [&bytes[..at], b"\xff\xff", &bytes[at..]].concat(),
            ] {
                let found = failing(&check("a.msh", changed));
                assert_eq!(found.len(), 1, "{layout:?} at {at}: {found:?}");
            }
        }
    }
}

#[test]
fn converted_line_endings_harm_only_binary_data_that_hold_a_line_feed() {
    for layout in layouts() {
        let convert = |side| {
            let bytes = Square::new(side).write(layout);
            Vec::from_iter(bytes.split(|&byte| byte == b'\n')).join(&b"\r\n"[..])
        };
        assert_eq!(rules(convert(1)), [""; 0], "{layout:?}");
        let outcome = check("a.msh", convert(3));
        match layout.binary {
            None => assert_eq!(findings(&outcome), []),
            Some(_) => assert_one_finding_says(&outcome, "line endings"),
        }
    }
}

#[test]
fn version_4_may_be_wrapped_in_any_way() {
    let text = sample("wedge");
    let (head, body) = text.split_at(text.find("$Entities").unwrap());
    for separator in ["\n", " "] {
        let wrap = |word: &str| match word.starts_with('$') {
            true => format!("\n{word}\n"),
            false => format!("{word}{separator}"),
        };
        let wrapped = head.to_owned() + &String::from_iter(body.split_whitespace().map(wrap));
        assert_eq!(rules(&wrapped), [""; 0]);
        let misprinted = wrapped.replacen("0.9906", "0,9906", 1);
        assert_one_finding_says(&check("a.msh", misprinted), "decimal comma");
    }
}

#[test]
fn faults_at_the_ends_of_pieces_are_found_on_any_threads() {
    const LINES_PER_PIECE: usize = 1 << 13;
    let mut square = Square::new(92);
    let faulty = [1, 2]
        .into_iter()
        .flat_map(|piece| piece * LINES_PER_PIECE - 2..piece * LINES_PER_PIECE + 2);
    faulty
        .clone()
        .for_each(|cell| square.triangles[cell][0] = 100_000 + cell);
    let layout = Layout {
        version: "4.1",
        binary: None,
        size: 8,
    };
    let text = String::from_utf8(square.write(layout)).unwrap();
    let first = text.lines().position(|line| line == "$Elements").unwrap() + 6;
    let expected = Vec::from_iter(faulty.map(|cell| ("names/undefined", (first + cell) as u64)));
    assert_same_on_any_threads("a.msh", &text, &expected);
}

#[test]
fn a_large_binary_block_gives_the_findings_of_its_text_and_is_seen_to_be_cut() {
    let mut square = Square::new(92);
    for cell in [0, 1, 8192, 8193, square.triangles.len() - 1] {
        square.triangles[cell][0] = 100_000 + cell;
    }
    square.points[8193][1] = f64::NAN;
    let write = |binary| {
        square.write(Layout {
            version: "4.1",
            binary,
            size: 8,
        })
    };
    let messages = |bytes| {
        Vec::from_iter(
            check("a.msh", bytes)
                .findings
                .into_iter()
                .map(|finding| finding.message),
        )
    };
    let (expected, binary) = (messages(write(None)), write(Some(true)));
    assert_eq!(expected.len(), 6);
    let cut = &binary[..find(&binary, "$EndElements").unwrap() - 4];
    assert_eq!(rules(cut), ["file/truncated"]);
    assert_eq!(messages(binary), expected);
}

#[test]
fn other_programs_files_are_skipped_and_named() {
    let others: [(&[u8], &str); 6] = [
        (b"(0 \"grid\")\n(2 3)\n", "Fluent"),
        (b"!HEADER\n test\n!NODE\n1, 0, 0, 0\n", "FrontISTR"),
        (b"MESH dimension 3 ElemType Triangle Nnode 3\n", "GiD"),
        (b"# mesh\nMSHID=3;euclidean-mesh\n", "JIGSAW"),
        (
            b"#FEM_MSH\n$NODES\n1\n0 0 0 0\n$ELEMENTS\n0\n#STOP\n",
            "OpenGeoSys",
        ),
        (b"$\0\0\0\0\0\0\0$\0\0\0\x0c\0\0\0", "binary data"),
    ];
    for (content, name) in others {
        let outcome = check("a.msh", content);
        assert!(outcome.skipped && outcome.findings[0].class == Class::Warning);
        assert_one_finding_says(&outcome, name);
    }
}

#[test]
fn the_mesh_of_a_calculix_deck_is_skipped_unless_a_deck_includes_it() {
    let mesh = "*NODE, NSET=Nall\n1, 0, 0, 0\n";
    let deck = "*INCLUDE, INPUT=all.msh\n";
    let folder = folder_with([
        ("alone/all.msh", mesh),
        ("job/all.msh", mesh),
        ("job/a.inp", deck),
    ]);
    for (path, skipped) in [("alone/all.msh", 1), ("job/all.msh", 0)] {
        assert_eq!(
            json_report(folder.path(), &[path])["summary"]["skipped"],
            skipped,
            "{path}"
        );
    }
}

#[test]
fn the_header_may_stand_below_long_comments() {
    let comments = format!(
        "$Comments\n{}$EndComments\n",
        "notes on the model\n".repeat(2000)
    );
    assert_eq!(rules(comments + &sample("channel")), [""; 0]);
}

#[test]
fn a_header_alone_is_an_empty_file() {
    assert_eq!(
        rules(b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"),
        ["file/empty"]
    );
}

#[test]
fn line_ends_that_were_converted_twice_are_read_as_gmsh_reads_them() {
    for layout in layouts()
        .into_iter()
        .filter(|layout| layout.binary.is_none())
    {
        let text = String::from_utf8(Square::new(1).write(layout)).unwrap();
        assert_eq!(
            rules(text.replace('\n', "\r\r\n").as_bytes()),
            [""; 0],
            "{layout:?}"
        );
    }
}
