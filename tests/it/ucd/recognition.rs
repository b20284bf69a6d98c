//! What is taken for UCD, and what is not.

use super::found;
use crate::support::check;

fn numbered(rows: usize) -> String {
    (1..=rows).map(|id| format!("{id} {id}.5 0 0\n")).collect()
}

#[test]
fn other_files_are_skipped() {
    let others = [
        "02 1 1\nx, m\ny, m\n1 0.5 0.5\n".into(),
        "1 2 3 4\n5 6 7 8\n9 10 11 12\n".into(),
        "1 2 3 4 5\n6 7 8 9 10\n11 12 13 14 15\n".into(),
        "3\nwater\nO 0 0 0\nH 1 0 0\nH 0 1 0\n".into(),
        numbered(3000),
        (1..3000).map(|id| format!("{id} {id} 0 0 0\n")).collect(),
        "id x y z\n".to_owned() + &numbered(40),
    ];
    for text in others {
        assert!(check("a.inp", &text).skipped, "{text}");
    }
}

#[test]
fn a_damaged_or_lost_header_is_seen_however_far_the_cells_are() {
    let body = numbered(3000) + "1 1 line 1 2\n";
    for header in ["", "3OOO 1 0 0 0\n", "mesh of a rod\n3000 1 0 0 0\n"] {
        assert_eq!(
            found(header.to_owned() + &body),
            [("ucd/bad-header", 1)],
            "{header}"
        );
    }
}

#[test]
fn nodes_with_a_spare_column_are_seen_however_far_the_cells_are() {
    let nodes = numbered(3000).replace('\n', " 7\n");
    let text = format!("3000 1 0 0 0\n{nodes}1 1 line 1 2\n");
    assert_eq!(found(text), [("syntax/malformed-record", 2)]);
}

#[test]
fn partial_files_are_recognised_and_said_to_be_unchecked() {
    for text in [
        "0 0 0 2 0\n2 1 1\ncell, integer\nface, integer\n1 3\n2 3\n",
        "0 1 0 0 0\n1 1 tri 1 2 3\n",
        "geom\nrun1.dat\n",
        "AVS UCD\0\0\u{7f}?title",
    ] {
        assert_eq!(
            found(text)
                .iter()
                .map(|(rule, _)| *rule)
                .collect::<Vec<_>>(),
            ["file/not-checked"],
            "{text}"
        );
    }
}

#[test]
fn numbers_alone_need_the_extension() {
    let nodes = format!("3000 2 0 0 0\n{}", numbered(3000));
    let foreign = format!("{nodes}1 1 2 1\n2 2 3 1\n");
    assert!(check("truss.dat", &foreign).skipped && check("truss.dat", &nodes).skipped);
    assert_eq!(found(&nodes), [("file/truncated", 3001)]);
    for own in [
        format!("{nodes}1 1 line 1 2\n"),
        nodes.replacen(" 2 ", " 0 ", 1),
    ] {
        assert!(!check("truss.dat", own).skipped);
    }
}

#[test]
fn a_first_node_of_zeros_is_no_header() {
    assert_eq!(
        found("0 0 0 0\n70 1 0 0\n1 1 line 0 70\n"),
        [("ucd/bad-header", 1)]
    );
}
