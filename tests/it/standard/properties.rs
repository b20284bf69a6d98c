//! What holds for every mesh, however it is named, ordered, scaled or placed.

use fastrand::Rng;

use super::writer::{Written, write};
use crate::solids::{Solids, garbled};
use crate::support::{assert_same_on_any_threads, check, failing, findings, piece_boundaries};

const SEEDS: u64 = 60;

fn sound(rng: &mut Rng) -> Written {
    write(&Solids::random(rng), rng)
}

/// Plants a fault in each of many files, and expects one failing finding on the line that `plant` gives.
fn assert_one_finding(rule: &str, plant: impl Fn(&mut Written, &mut Rng) -> u64) {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut file = sound(&mut rng);
        let line = plant(&mut file, &mut rng);
        assert_eq!(
            failing(&check("a.std", file.lines.text())),
            [(rule, line)],
            "seed {seed}"
        );
    }
}

/// The index of a line in one of the blocks from `first_kind` on.
fn any_record(file: &Written, first_kind: usize, rng: &mut Rng) -> usize {
    let block = file.blocks[rng.usize(first_kind..4)].clone();
    rng.usize(block)
}

#[test]
fn sound_meshes_are_silent() {
    for seed in 0..3 * SEEDS {
        let mut found = findings(&check(
            "a.std",
            sound(&mut Rng::with_seed(seed)).lines.text(),
        ));
        found.retain(|(rule, _)| *rule != "std/single-precision");
        assert_eq!(found, [], "seed {seed}");
    }
}

#[test]
fn a_garbled_number_is_one_finding() {
    assert_one_finding("syntax/malformed-record", |file, rng| {
        file.lines.edit(any_record(file, 0, rng), |fields| {
            let at = rng.usize(..fields.len());
            fields[at] = garbled(rng);
        })
    });
}

#[test]
fn a_missing_last_field_is_one_finding() {
    assert_one_finding("syntax/malformed-record", |file, rng| {
        file.lines
            .edit(any_record(file, 0, rng), |fields| drop(fields.pop()))
    });
}

#[test]
fn a_dangling_name_is_one_finding() {
    assert_one_finding("names/undefined", |file, rng| {
        file.lines.edit(any_record(file, 1, rng), |fields| {
            *fields.last_mut().unwrap() = "987654321".into()
        })
    });
}

#[test]
fn a_lost_line_is_one_finding() {
    assert_one_finding("syntax/count-mismatch", |file, rng| {
        let block = file.blocks[rng.usize(..4)].clone();
        file.lines.0.remove(rng.usize(block.clone()));
        block.start as u64
    });
}

#[test]
fn a_face_without_one_edge_is_one_finding() {
    assert_one_finding("topology/open-polygon", |file, rng| {
        file.lines
            .edit(rng.usize(file.blocks[2].clone()), shorten_list)
    });
}

#[test]
fn a_solid_without_one_face_is_one_finding() {
    assert_one_finding("topology/open-polyhedron", |file, rng| {
        file.lines
            .edit(rng.usize(file.blocks[3].clone()), shorten_list)
    });
}

#[test]
fn a_part_listed_twice_is_one_finding() {
    assert_one_finding("topology/repeated-part", |file, rng| {
        file.lines.edit(any_record(file, 1, rng), |fields| {
            fields.pop();
            fields.push(fields.last().unwrap().clone());
        })
    });
}

fn shorten_list(fields: &mut Vec<String>) {
    fields.pop();
    fields[2] = (fields.len() - 3).to_string();
}

#[test]
fn a_cut_at_any_byte_fails_the_gate() {
    let text = write(&Solids::block([1, 1, 1], 1), &mut Rng::with_seed(1))
        .lines
        .text();
    for length in "#VERSION:".len()..text.rfind("#END").unwrap() {
        assert_ne!(
            failing(&check("a.std", &text[..length])),
            [],
            "cut at {length}"
        );
    }
}

#[test]
fn faults_between_pieces_are_found_on_any_number_of_threads() {
    let mut file = write(&Solids::block([15, 15, 15], 2), &mut Rng::with_seed(2));
    let lines = file
        .blocks
        .clone()
        .map(|block| piece_boundaries(&file.lines, block))
        .concat();
    let mut expected: Vec<_> = lines
        .iter()
        .map(|&line| {
            (
                "syntax/malformed-record",
                file.lines.edit(line, |fields| fields[1] = "1x".into()),
            )
        })
        .collect();
    expected.sort();
    assert_same_on_any_threads("a.std", &file.lines.text(), &expected);
}
