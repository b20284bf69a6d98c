//! What holds for every mesh, however it is named, ordered, scaled or placed.

use std::ops::Range;

use fastrand::Rng;

use super::{TOWER, found};
use crate::solids::{Lines, Solids, garbled, names};
use crate::support::{assert_same_on_any_threads, check, failing, piece_boundaries};

const SEEDS: u64 = 100;

pub struct Written {
    pub lines: Lines,
    /// The indices of the lines of the nodes, the cells, and the rows of each.
    pub sections: [Range<usize>; 4],
}

pub fn write(solids: &Solids, rng: &mut Rng) -> Written {
    let ids = [solids.points.len(), solids.cells.len()].map(|count| names(count, rng));
    let values = [0; 2].map(|_| rng.usize(1..5));
    let mut lines = Lines(vec![format!(
        "{} {} {} {} 0",
        ids[0].len(),
        ids[1].len(),
        values[0],
        values[1]
    )]);
    let nodes = lines.add(
        ids[0]
            .iter()
            .enumerate()
            .map(|(node, id)| format!("{id} {}", solids.coordinates(node))),
    );
    let cell = |(id, corners): (&usize, &Vec<usize>)| {
        corners
            .iter()
            .fold(format!("{id} 1 {}", solids.word), |line, &corner| {
                format!("{line} {}", ids[0][corner])
            })
    };
    let cells = lines.add(ids[1].iter().zip(&solids.cells).map(cell));
    let [node_rows, cell_rows] = [0, 1].map(|owner| {
        lines.add([format!("{}{}", values[owner], " 1".repeat(values[owner]))]);
        lines.add((0..values[owner]).map(|component| format!("field {component}, none")));
        let mut ids = ids[owner].clone();
        if rng.bool() {
            rng.shuffle(&mut ids);
        }
        // Small integers make rows look like the lines of sizes.
        let value = if rng.bool() { " 1" } else { " -0.25" };
        lines.add(
            ids.iter()
                .map(|id| format!("{id}{}", value.repeat(values[owner]))),
        )
    });
    Written {
        lines,
        sections: [nodes, cells, node_rows, cell_rows],
    }
}

/// Plants a fault in each of many files, and expects one failing finding on the line that `plant` gives.
fn assert_one_finding(rule: &str, plant: impl Fn(&mut Written, &mut Rng) -> u64) {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut file = write(&Solids::random(&mut rng), &mut rng);
        let line = plant(&mut file, &mut rng);
        assert_eq!(
            failing(&check("a.inp", file.lines.text())),
            [(rule, line)],
            "seed {seed}"
        );
    }
}

fn any_record(file: &Written, rng: &mut Rng) -> usize {
    let section = file.sections[rng.usize(..4)].clone();
    rng.usize(section)
}

#[test]
fn sound_meshes_are_silent_and_so_are_their_mirror_images() {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut solids = Solids::random(&mut rng);
        if rng.bool() {
            solids
                .points
                .iter_mut()
                .for_each(|point| point[0] = -point[0]);
        }
        assert_eq!(
            found(write(&solids, &mut rng).lines.text()),
            [],
            "seed {seed}"
        );
    }
}

#[test]
fn a_garbled_field_is_one_finding() {
    assert_one_finding("syntax/malformed-record", |file, rng| {
        file.lines.edit(any_record(file, rng), |fields| {
            let at = rng.usize(..fields.len());
            fields[at] = garbled(rng);
        })
    });
}

#[test]
fn a_missing_field_is_one_finding() {
    assert_one_finding("syntax/malformed-record", |file, rng| {
        file.lines.edit(any_record(file, rng), |fields| {
            drop(fields.remove(rng.usize(..fields.len())))
        })
    });
}

#[test]
fn a_spare_field_is_one_finding() {
    assert_one_finding("syntax/malformed-record", |file, rng| {
        file.lines.edit(any_record(file, rng), |fields| {
            fields.insert(rng.usize(1..=fields.len()), "7".into())
        })
    });
}

#[test]
fn a_stray_line_is_one_finding() {
    assert_one_finding("syntax/malformed-record", |file, rng| {
        let line = any_record(file, rng);
        file.lines.0.insert(line, "Segmentation fault".into());
        line as u64 + 1
    });
}

#[test]
fn a_dangling_or_turned_id_is_one_finding() {
    assert_one_finding("names/undefined", |file, rng| {
        let section = rng.usize(1..4);
        file.lines
            .edit(rng.usize(file.sections[section].clone()), |fields| {
                let at = if section == 1 {
                    rng.usize(3..fields.len())
                } else {
                    0
                };
                fields[at] = if rng.bool() {
                    "987654321".into()
                } else {
                    format!("-{}", fields[at])
                };
            })
    });
}

#[test]
fn a_wrong_count_is_one_finding() {
    assert_one_finding("syntax/count-mismatch", |file, rng| {
        file.lines.edit(0, |counts| {
            let count = &mut counts[rng.usize(..4)];
            *count = (count.parse::<i64>().unwrap() + [-1, 1, 7, 2_000_000_000][rng.usize(..4)])
                .to_string();
        })
    });
}

#[test]
fn a_lost_node_or_cell_is_one_finding() {
    assert_one_finding("syntax/count-mismatch", |file, rng| {
        let section = file.sections[rng.usize(..2)].clone();
        file.lines.0.remove(rng.usize(section));
        1
    });
}

#[test]
fn a_cut_at_any_byte_is_one_critical_finding() {
    let after_first_node = TOWER.find("\n2 4.0").unwrap();
    for length in after_first_node..=TOWER.trim_end().rfind('\n').unwrap() + 1 {
        let rules: Vec<_> = failing(&check("a.inp", &TOWER[..length]))
            .iter()
            .map(|(rule, _)| *rule)
            .collect();
        assert_eq!(rules, ["file/truncated"], "cut at {length}");
    }
}

#[test]
fn faults_between_pieces_are_found_on_any_number_of_threads() {
    let mut file = write(&Solids::block([20, 20, 20], 2), &mut Rng::with_seed(2));
    let lines = file
        .sections
        .clone()
        .map(|section| piece_boundaries(&file.lines, section))
        .concat();
    let plant = |&line: &usize| {
        let garble = |fields: &mut Vec<String>| {
            fields[1].replace_range(..1, "1l");
        };
        ("syntax/malformed-record", file.lines.edit(line, garble))
    };
    let expected: Vec<_> = lines.iter().map(plant).collect();
    assert_same_on_any_threads("a.inp", &file.lines.text(), &expected);
}
