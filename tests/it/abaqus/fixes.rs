//! Wrapping lines and renumbering elements.

use std::fs;

use super::{MESH, REST, edited, job};
use crate::support::{folder_with, repository, run};

const SECOND: &str = "2, 11, 12, 3, 6, 13, 14, 7";
const MIRRORED: &str = "11, 2, 3, 12, 13, 6, 7, 14";

/// The first of some files after `--fix` on all, and the exit status.
fn fixed(files: &[(&str, &str)]) -> (String, i32) {
    let folder = folder_with(files.iter().copied());
    let status = run(folder.path(), &["check", "--fix"])
        .status
        .code()
        .unwrap();
    (
        fs::read_to_string(folder.path().join(files[0].0)).unwrap(),
        status,
    )
}

#[test]
fn a_wide_line_is_wrapped_with_the_line_ends_of_its_file() {
    let list = |times| vec!["1, 4, 5, 8"; times].join(", ");
    let with = |members: &str| edited(&job(), &[("1, 4, 5, 8", members)]).replace('\n', "\r\n");
    let wrapped = with(&format!("{},\n{},\n{},", list(4), list(4), list(1)));
    assert_eq!(fixed(&[("a.inp", &with(&(list(9) + ",")))]), (wrapped, 0));
}

#[test]
fn a_quadratic_element_is_wrapped_and_mirrored_with_its_mid_side_nodes() {
    let text = fs::read_to_string(repository("corpus/abaqus/faulty/from-a-script.inp")).unwrap();
    let (after, status) = fixed(&[("a.inp", &text)]);
    assert_eq!(status, 0);
    assert!(
        after.contains(
            "\n2, 18, 13, 25, 30, 20, 15, 27, 32, 16, 21, 28, 23, 17, 22, 29,\n24, 19, 14, 26, 31\n"
        ),
        "{after}"
    );
}

#[test]
fn a_named_face_keeps_its_number_or_the_element_is_left_alone() {
    let faulty = |faces| edited(&job(), &[(SECOND, MIRRORED), ("2, S4", faces)]);
    let two_faces = faulty("2, S1\n2, S3");
    assert_eq!(
        fixed(&[("a.inp", &two_faces)]),
        (two_faces.replace(MIRRORED, SECOND), 0)
    );
    let one_face = faulty("2, S4");
    assert_eq!(
        fixed(&[("a.inp", &one_face)]),
        (one_face.replace(MIRRORED, "13, 6, 7, 14, 11, 2, 3, 12"), 0)
    );
    for kept in [
        faulty("2, S1\n2, S3\n2, S4"),
        faulty("2, S4\n*INITIAL CONDITIONS, TYPE=STRESS"),
    ] {
        assert_eq!(fixed(&[("a.inp", &kept)]), (kept.clone(), 1));
    }
}

#[test]
fn an_included_mesh_is_renumbered_only_if_its_deck_names_no_face() {
    let mesh = edited(MESH, &[(SECOND, MIRRORED)]);
    let deck = format!("*INCLUDE, INPUT=parts/mesh.inp\n{REST}");
    assert_eq!(
        fixed(&[("parts/mesh.inp", &mesh), ("job.inp", &deck)]),
        (mesh.clone(), 1)
    );
    let deck = edited(&deck, &[("NAME=END\n2, S4", "NAME=END, TYPE=NODE\n14")]);
    let (after, status) = fixed(&[("parts/mesh.inp", &mesh), ("job.inp", &deck)]);
    assert!(after != mesh && status == 0);
}

#[test]
fn an_element_that_a_mid_side_node_has_turned_is_not_renumbered() {
    let triangle = "*NODE\n1, 0., 0.\n2, 1., 0.\n3, 0., 1.\n4, 0.5, 0.\n5, -9., -9.\n6, 0., 0.5
*ELEMENT, TYPE=CPS6\n1, 1, 2, 3, 4, 5, 6\n";
    assert_eq!(
        super::found(triangle),
        [
            ("geometry/inverted-cell", 9),
            ("geometry/misplaced-mid-node", 9)
        ]
    );
    assert_eq!(fixed(&[("a.inp", triangle)]).0, triangle);
}
