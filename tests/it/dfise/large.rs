//! Files that are read in several pieces, and records of great length.

use std::fmt::Write;

use super::samples::{LONELY, assert_clean, assert_only, line_at};
use crate::support::{check, failing, folder_with, json_report};

const PIECE: usize = 1 << 18;

/// A boundary of one polyhedron: a prism over a polygon of so many `corners`.
fn drum(corners: usize) -> String {
    let n = corners as i64;
    let wrapped = |fields: Vec<i64>| {
        let line = |line: &[i64]| {
            line.iter()
                .map(|field| format!(" {field}"))
                .collect::<String>()
                + "\n"
        };
        fields.chunks(10).map(line).collect::<String>()
    };
    let mut text = format!(
        "DF-ISE text\nInfo {{\nversion = 1.0 type = boundary dimension = 3\n\
            nb_vertices = {} nb_edges = {} nb_faces = {} nb_elements = 1 nb_regions = 1\n\
         regions = [ \"drum\" ] materials = [ Oxide ]\n}}\nData {{\n\
             CoordSystem {{ translate = [ 0 0 0 ] transform = [ 1 0 0 0 1 0 0 0 1 ] }}\nVertices ({0}) {{\n",
        2 * n,
        3 * n,
        n + 2
    );
    for vertex in 0..2 * n {
        let (y, x) = (std::f64::consts::TAU * (vertex % n) as f64 / n as f64).sin_cos();
        writeln!(text, "{x:.9} {y:.9} {}", vertex / n).unwrap();
    }
    writeln!(text, "}}\nEdges ({}) {{", 3 * n).unwrap();
    (0..2 * n).for_each(|from| writeln!(text, "{from} {}", from / n * n + (from + 1) % n).unwrap());
    (0..n).for_each(|from| writeln!(text, "{from} {}", from + n).unwrap());
    writeln!(text, "}}\nFaces ({}) {{", n + 2).unwrap();
    text.extend(
        (0..n).map(|at| wrapped(vec![4, at, 2 * n + (at + 1) % n, !(n + at), !(2 * n + at)])),
    );
    text += &wrapped(
        [n].into_iter()
            .chain((0..n).rev().map(|edge| !edge))
            .collect(),
    );
    text += &wrapped([n].into_iter().chain(n..2 * n).collect());
    writeln!(
        text,
        "}}\nLocations ({}) {{ {} }}\nElements (1) {{",
        n + 2,
        "e".repeat(corners + 2)
    )
    .unwrap();
    text += &wrapped([10, n + 2].into_iter().chain(0..n + 2).collect());
    text + "}\nRegion (\"drum\") { material = Oxide Elements (1) { 0 } }\n}\n"
}

#[test]
fn a_fault_deep_in_a_wrapped_record_is_found_there() {
    let text = drum(3000);
    assert_clean(&text);
    assert_only(
        &text.replace(" 4500 4501", " -4501 4501"),
        "topology/inconsistent-orientation",
        "-4501 4501",
        "in face 3001, edge 4500",
    );
    assert_only(
        &text.replace(" -1501 -1500", " -1500"),
        "syntax/malformed-record",
        " 3000 -3000 -2999",
        "face 3000 is incomplete: it has 2999 edges",
    );
}

#[test]
fn a_wrapped_record_that_has_lost_a_line_is_one_finding() {
    // The lids fill their last lines, so that the first can take a line of the second.
    let text = drum(49).replace(" -40 -39 -38 -37 -36 -35 -34 -33 -32 -31\n", "");
    assert_eq!(failing(&check(LONELY, text)).len(), 1);
}

#[test]
fn faults_between_pieces_are_the_same_for_any_number_of_threads() {
    let sound = drum(12_000);
    let mut text = sound.clone();
    let mut lines = Vec::new();
    for (block, fault) in [("Vertices (", "x"), ("Edges (", " ")] {
        let body = sound.find(block).unwrap();
        let boundary = body + sound[body..].find('{').unwrap() + 1 + PIECE;
        let last_end = boundary + sound[boundary..].find('\n').unwrap();
        // The last line of one piece, and the first of the next.
        for at in [last_end - 2, last_end + 2] {
            text.replace_range(at..=at, fault);
            lines.push(line_at(&text, at));
        }
    }
    let folder = folder_with([("drum.bnd", text)]);
    let [one, eight] = ["1", "8"].map(|threads| {
        json_report(
            folder.path(),
            &["--isolated", "--threads", threads, "drum.bnd"],
        )
    });
    assert_eq!(one, eight);
    let found = one["diagnostics"].as_array().unwrap().iter();
    assert_eq!(
        found
            .map(|finding| finding["span"]["start"]["line"].as_u64().unwrap())
            .collect::<Vec<_>>(),
        lines
    );
}

#[test]
fn a_fault_in_every_record_is_counted() {
    let outcome = check(LONELY, drum(3000).replace("\n 4 ", "\n 5 "));
    let counts: Vec<_> = outcome
        .counts
        .iter()
        .map(|count| (count.rule.name(), count.total))
        .collect();
    assert_eq!(counts, [("syntax/malformed-record", 1)]);
    assert!(
        outcome.findings[0]
            .message
            .starts_with("3000 of the 3002 faces")
    );
}
