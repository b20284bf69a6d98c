//! What holds for every file, in every encoding.

use fastrand::Rng;
use meshvet::Class;

use super::generator::sound_file;
use super::writer::{Encoding, Field, Group, PC, write};
use super::{assert_rules, messages, rules};
use crate::support::{check, failing};

/// A change to one group that breaks one rule.
struct Fault {
    name: &'static str,
    numbers: &'static [i64],
    rule: &'static str,
    plant: fn(&mut Group),
}

const FIELDS: &[i64] = &[5, 15, 51, 151];
const QUANTITIES: &[i64] = &[5, 15, 51, 151, 7, 17, 71, 171, 9, 19, 21];

const FAULTS: [Fault; 11] = [
    Fault {
        name: "record count too high",
        numbers: &[1, 3, 4, 5, 6, 7, 9, 10, 15, 16, 17, 20, 21, 151],
        rule: "syntax/count-mismatch",
        plant: |group| group[0][1] = Field::Records(3),
    },
    Fault {
        name: "record count too low",
        numbers: QUANTITIES,
        rule: "syntax/count-mismatch",
        plant: |group| group[0][1] = Field::Records(-1),
    },
    Fault {
        name: "stale number of values",
        numbers: &[5, 6, 9, 15, 19, 20, 51, 61],
        rule: "syntax/count-mismatch",
        plant: |group| add(&mut group[0][3], 10),
    },
    Fault {
        name: "values too many",
        numbers: QUANTITIES,
        rule: "syntax/count-mismatch",
        plant: |group| {
            let last = group.last_mut().unwrap();
            last.extend([last[0]; 3]);
        },
    },
    Fault {
        name: "unknown data type",
        numbers: &[5, 6, 7, 9, 15, 17, 20, 21, 61],
        rule: "visart/invalid-indicator",
        plant: |group| group[0][5] = Field::Integer(4),
    },
    Fault {
        name: "too many components",
        numbers: QUANTITIES,
        rule: "visart/wrong-components",
        plant: |group| group[0][4] = Field::Integer(4),
    },
    Fault {
        name: "unknown location",
        numbers: FIELDS,
        rule: "visart/invalid-indicator",
        plant: |group| *group[1].last_mut().unwrap() = Field::Integer(98),
    },
    Fault {
        name: "part beyond the mesh",
        numbers: &[51, 151],
        rule: "names/out-of-range",
        plant: |group| add(&mut group[1][3], 40),
    },
    Fault {
        name: "index beyond the mesh",
        numbers: &[6, 61, 161],
        rule: "names/out-of-range",
        plant: |group| group[1][0] = Field::Integer(77),
    },
    Fault {
        name: "index 0 for a cell centre",
        numbers: &[6, 61, 161],
        rule: "names/out-of-range",
        plant: |group| group.last_mut().unwrap()[0] = Field::Integer(0),
    },
    Fault {
        name: "repeated coordinate",
        numbers: &[4],
        rule: "visart/non-monotonic-axis",
        plant: |group| group[2][1] = group[2][0],
    },
];

fn add(field: &mut Field, amount: i64) {
    if let Field::Integer(value) = field {
        *value += amount;
    }
}

#[test]
fn sound_files_are_silent() {
    for seed in 0..30 {
        assert_rules(&sound_file(seed), &[]);
    }
}

#[test]
fn one_fault_gives_one_finding_in_its_group() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        for Fault {
            name,
            numbers,
            rule,
            plant,
        } in FAULTS
        {
            let mut groups = sound_file(seed);
            let is_fit = |at: &usize| {
                numbers
                    .iter()
                    .any(|&number| groups[*at][0][0] == Field::Integer(number))
            };
            let at = rng
                .choice((0..groups.len()).filter(is_fit).collect::<Vec<_>>())
                .unwrap();
            plant(&mut groups[at]);
            for encoding in [
                Encoding::Formatted,
                Encoding::all().nth(rng.usize(1..17)).unwrap(),
            ] {
                let written = write(&groups, encoding);
                let outcome = check("run", &written.bytes);
                let case = format!(
                    "{name}, seed {seed}, {encoding:?}: {:#?}",
                    messages(&outcome)
                );
                assert_eq!(rules(&outcome), [rule], "{case}");
                let start = outcome.findings[0].location.extent.unwrap().start.byte;
                assert!(written.groups[at].contains(&(start as usize)), "{case}");
            }
        }
    }
}

#[test]
fn a_file_cut_within_a_group_is_truncated() {
    for (seed, encoding) in (0..).zip(Encoding::all().step_by(3)) {
        let mut rng = Rng::with_seed(seed);
        let written = write(&sound_file(seed), encoding);
        for (index, group) in written.groups.iter().enumerate().skip(2) {
            let near_ends = [1, 5, 9, 20]
                .into_iter()
                .flat_map(|by| [group.start + by, group.end - by]);
            for cut in near_ends.chain([rng.usize(group.clone()), group.end]) {
                let outcome = check("run", &written.bytes[..cut]);
                let is_blank =
                    |bytes: &[u8]| encoding == Encoding::Formatted && bytes.trim_ascii().is_empty();
                let is_at =
                    |end: usize| cut == end || is_blank(&written.bytes[cut.min(end)..cut.max(end)]);
                let is_between = index > 4 && is_at(group.start) || index >= 4 && is_at(group.end);
                let expected: &[&str] = if is_between { &[] } else { &["file/truncated"] };
                // A name may be shorter than its field, so a cut within the last one leaves a valid file.
                let is_in_name = encoding == Encoding::Formatted
                    && index > 4
                    && group.end - cut < 9
                    && rules(&outcome).is_empty()
                    && written.bytes[group.start + 47] == b'2';
                assert!(
                    is_in_name || rules(&outcome) == expected,
                    "seed {seed}, {encoding:?}, byte {cut}: {:?}",
                    messages(&outcome)
                );
            }
        }
    }
}

#[test]
fn a_cut_file_names_its_last_whole_cycle() {
    let groups = (0..)
        .map(sound_file)
        .find(|groups| groups.len() > 40)
        .unwrap();
    for encoding in Encoding::all() {
        let bytes = write(&groups, encoding).bytes;
        let outcome = check("run", &bytes[..bytes.len() - 20]);
        let message = messages(&outcome)[0];
        assert!(message.contains("group 21 `TOTAL` (cycle 16)"), "{message}");
        assert!(
            message.ends_with("the last whole cycle is 8 (`CYCLPOST`, time 1)"),
            "{message}"
        );
    }
}

#[test]
fn any_wrong_marker_is_corrupt_even_the_first() {
    let written = write(&sound_file(1), Encoding::Unformatted(PC));
    let all_but_last = &written.groups[..written.groups.len() - 1];
    for at in all_but_last
        .iter()
        .flat_map(|group| [group.start, group.start + 2, group.end - 4])
    {
        let mut bytes = written.bytes.clone();
        bytes[at] ^= 0x40;
        assert_eq!(rules(&check("run", bytes)), ["file/corrupt"], "byte {at}");
    }
}

#[test]
fn scrambled_files_end_in_findings_within_the_file() {
    for (seed, encoding) in (0..400).zip(
        Encoding::all()
            .take(2)
            .chain(Encoding::all().last())
            .collect::<Vec<_>>()
            .into_iter()
            .cycle(),
    ) {
        let mut rng = Rng::with_seed(seed);
        let mut groups = sound_file(seed % 20);
        for _ in 0..rng.usize(1..12) {
            let at = rng.usize(2..groups.len());
            let record = rng.usize(..groups[at].len().min(2));
            let field = rng.usize(..groups[at][record].len());
            groups[at][record][field] = Field::Integer(
                rng.choice([
                    -99,
                    -1,
                    0,
                    1,
                    2,
                    3,
                    4,
                    30,
                    99,
                    99_999_999,
                    i32::MAX.into(),
                    i32::MIN.into(),
                ])
                .unwrap(),
            );
        }
        let bytes = write(&groups, encoding).bytes;
        let outcome = check("run.visart", &bytes);
        let criticals = outcome
            .findings
            .iter()
            .filter(|finding| finding.class == Class::Critical);
        assert!(
            criticals.count() <= 1,
            "seed {seed}: {:?}",
            failing(&outcome)
        );
        let mut extents = outcome
            .findings
            .iter()
            .filter_map(|finding| finding.location.extent);
        assert!(
            extents.all(|extent| extent.end.byte <= bytes.len() as u64),
            "seed {seed}"
        );
    }
}
