//! The legacy form, in text and in binary.

use super::{BEAM, CHANNEL, MALFORMED, MISMATCH, ROOF, assert_edits, rules};
use crate::support::{assert_one_finding_says, check, failing, findings};

#[test]
fn a_stray_line_before_the_offsets_is_one_finding() {
    let outcome = check("a.vtk", ROOF.replace("LINES 2 2\n", "LINES 2 2\nnote\n"));
    assert_one_finding_says(&outcome, "stands between LINES and its OFFSETS");
}

#[test]
fn each_mistake_of_a_writer_is_one_finding() {
    let edits = [
        (
            "A beam of two bricks, heated at one end\n",
            "",
            "file/corrupt",
        ),
        ("ASCII", "TEXT", "file/corrupt"),
        ("UNSTRUCTURED_GRID", "UNSTRUCTURED", "file/corrupt"),
        ("UNSTRUCTURED_GRID", "TABLE", "file/not-checked"),
        ("# vtk", "#vtk", "vtk/signature"),
        ("# vtk DataFile Version 4.2\n", "", "vtk/signature"),
        ("Version 4.2", "Version 5.1", "vtk/cell-layout"),
        ("CELLS 2", "CELLS 3", MISMATCH),
        ("CELLS 2 18\n", "CELLS 2 18\n1 2\n", MISMATCH),
        ("CELL_TYPES 2\n12", "CELL_TYPES 1", MISMATCH),
        ("CELL_TYPES 2\n12\n12\n", "", MALFORMED),
        ("12\n12\n", "99\n99\n", MALFORMED),
        ("12\n12\n", "10\n10\n", MALFORMED),
        ("11 10\n", "11 -1\n", "names/undefined"),
        ("FIELD more 1", "FIELD more 2", MISMATCH),
        ("strain 1 12", "strain 1 11", MISMATCH),
        ("int 1\nLOOKUP_TABLE default", "int 1", MALFORMED),
        ("int 1\nLOOKUP_TABLE default", "int 1\nLOOKU", MALFORMED),
        ("int 1\nLOOKUP", "int 1\n0.5 1.5\nLOOKUP", MALFORMED),
        ("POINT_DATA", "# results\nPOINT_DATA", MALFORMED),
        ("FIELD more", "POINT_DATA 12\nFIELD more", MALFORMED),
        ("SCALARS wall", "SCALRS wall", MALFORMED),
        ("heat float", "heat real", MALFORMED),
        ("default\n1\n", "default\n1.0\n", MALFORMED),
        ("default\n1\n", "default\n3000000000\n", MALFORMED),
        ("35.5", "3.55D+01", MALFORMED),
        ("35.5", "3.55-100", MALFORMED),
        ("35.5", "-nan(ind)", MALFORMED),
        ("35.5", "1e60", MALFORMED),
        ("35.5", "NaN", "vtk/unportable-number"),
        ("35.5 80", "35.5-80", "vtk/unportable-number"),
        ("2 0 0\n", "2 nan 0\n", "geometry/non-finite-coordinate"),
        ("int 1", "int1", "vtk/unportable"),
        ("strain", "wall%20heat", "vtk/duplicate-array"),
        ("strain", "2", ""),
        ("strain", "intensity", ""),
        ("strain", "Normals", ""),
        ("\nCELLS 2 18\n", " cells\t2\n18 ", ""),
    ];
    assert_edits("a.vtk", BEAM, &edits);
    assert_eq!(
        rules("a.vtk", format!("{BEAM}END\n")),
        ["syntax/surplus-data"]
    );
    assert_eq!(
        rules("a.vtk", format!("{BEAM}CELL_DATA 0\n")),
        ["vtk/unportable"]
    );
    assert_eq!(rules("a.vtu", BEAM), ["vtk/wrong-extension"]);
}

#[test]
fn offsets_and_lattices_are_held_to_their_counts() {
    let edits = [
        ("Version 5.1", "Version 4.2", "vtk/cell-layout"),
        ("0 4 8", "4 8 8", "vtk/offsets"),
        ("0 4 8", "0 9 8", "vtk/offsets"),
        ("POLYGONS 3 8", "POLYGONS 2 8", MISMATCH),
        ("POLYGONS 3 8", "POLYGONS 3 10", MISMATCH),
        ("LINES", "POLYGONS", MALFORMED),
        ("0 1 3 2", "0 1 1 0", "vtk/distorted-cell"),
    ];
    assert_edits("a.vtk", ROOF, &edits);
    let edits = [
        ("DIMENSIONS 3 4", "DIMENSIONS 2 3", MISMATCH),
        ("CELL_DATA 6", "CELL_DATA 12", MISMATCH),
        ("flow float", "flow float\nLOOKUP_TABLE default", MALFORMED),
        ("0.1 0.3", "0.3 0.1", "vtk/distorted-cell"),
        ("Z_COORDINATES 1 float\n0\n", "", MISMATCH),
    ];
    assert_edits("a.vtk", CHANNEL, &edits);
}

#[test]
fn a_line_that_is_lost_or_doubled_is_one_failing_finding() {
    for text in [BEAM, ROOF, CHANNEL] {
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        for (at, times) in (0..lines.len()).flat_map(|at| [(at, 0), (at, 2)]) {
            let edited =
                lines[..at].concat() + &lines[at].repeat(times) + &lines[at + 1..].concat();
            let found = failing(&check("a.vtk", edited));
            assert_eq!(found.len(), 1, "{times} times {}: {found:?}", lines[at]);
        }
    }
}

fn binary(bytes: fn(u32) -> [u8; 4], points: usize) -> Vec<u8> {
    let coordinates = [0., 0., 0., 1., 0., 0., 0., 1., 0.].map(f32::to_bits);
    let sections: [(String, &[u32]); 3] = [
        (format!("POINTS {points} float\n"), &coordinates),
        ("CELLS 1 4\n".into(), &[3, 0, 1, 2]),
        ("CELL_TYPES 1\n".into(), &[5]),
    ];
    let mut file = b"# vtk DataFile Version 3.0\n\nBINARY\nDATASET UNSTRUCTURED_GRID\n".to_vec();
    for (heading, values) in sections {
        file.extend(
            heading
                .bytes()
                .chain(values.iter().copied().flat_map(bytes)),
        );
        file.push(b'\n');
    }
    file
}

#[test]
fn binary_data_are_big_endian_and_end_at_the_next_keyword() {
    let sound = binary(u32::to_be_bytes, 3);
    assert_eq!(rules("a.vtk", &sound), [""; 0]);
    assert_eq!(
        rules("a.vtk", binary(u32::to_le_bytes, 3)),
        ["vtk/byte-order"]
    );
    for points in [2, 4, usize::MAX / 2] {
        assert_eq!(rules("a.vtk", binary(u32::to_be_bytes, points)), [MISMATCH]);
    }
    for end in 30..sound.len() - 1 {
        let found = failing(&check("a.vtk", &sound[..end]));
        let has_points = memchr::memmem::find(&sound[..end], b"POINTS").is_some();
        let is_between_sections = has_points
            && sound[end - 1..]
                .windows(6)
                .take(2)
                .any(|next| next == b"\nCELLS" || next == b"\nPOINT");
        assert_eq!(found.len(), usize::from(!is_between_sections), "{end}");
    }
}

#[test]
fn a_fault_far_into_a_large_array_has_its_line_and_index() {
    let values = "0.123456789012345\n".repeat(20_000);
    let text = format!(
        "# vtk DataFile Version 3.0\n\nASCII\nFIELD all 1\nheat 1 40001 double\n{values}1,5\n{values}"
    );
    let outcome = check("a.vtk", text);
    assert_eq!(findings(&outcome), [(MALFORMED, 20_006)]);
    assert_one_finding_says(&outcome, "value 20000 of `heat`");
}

#[test]
fn line_ends_that_were_converted_twice_are_read_as_vtk_reads_them() {
    for text in [BEAM, ROOF, CHANNEL] {
        assert_eq!(rules("a.vtk", text.replace('\n', "\r\r\n")), [""; 0]);
    }
}

#[test]
fn a_file_that_ends_below_its_dataset_line_is_cut() {
    let header = &BEAM[..BEAM.find("POINTS").unwrap()];
    assert_eq!(rules("a.vtk", header), ["file/truncated"]);
    assert_eq!(rules("a.vtk", format!("{header}POINTS 0 float\n")), [""; 0]);
}

#[test]
fn a_value_that_is_lost_from_the_cells_is_one_finding_that_shows_its_place() {
    let points: String = (0..6).map(|x| format!("{x} 0 0 {x} 1 0\n")).collect();
    let mut cells = Vec::from_iter((0..10).flat_map(|first| [3, first, first + 1, first + 2]));
    cells.remove(8);
    let cells: String = cells.iter().map(|value| format!("{value}\n")).collect();
    let header = &BEAM[..BEAM.find("POINTS").unwrap()];
    let types = "5 ".repeat(10);
    let text = format!("{header}POINTS 12 int\n{points}CELLS 10 40\n{cells}CELL_TYPES 10\n{types}");
    let outcome = check("a.vtk", text);
    assert_one_finding_says(&outcome, "CELLS announces 40 values, but holds 39");
    let label = &outcome.findings[0].related[0].label;
    assert_eq!(label, "cell 2 should start here, with its 3 points");
}

#[test]
fn metadata_that_lack_an_entry_at_the_end_of_the_file_are_cut() {
    let whole = format!("{BEAM}METADATA\nINFORMATION 1\nNAME UNITS LOCATION vtkDataArray\nDATA m");
    assert_eq!(rules("a.vtk", &whole), [""; 0]);
    for lost in ["MATION 1", "NAME UNITS", "DATA m"] {
        let kept = &whole[..whole.rfind(lost).unwrap()];
        assert_eq!(rules("a.vtk", kept), ["file/truncated"], "{lost}");
    }
}
