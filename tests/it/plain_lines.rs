//! Plain lines are read in a quicker way than others, which must not show in any finding.

use std::fs;

use fastrand::Rng;

use crate::solids::Lines;
use crate::support::{check, findings, repository};

const SAMPLES: [&str; 4] = [
    "std/sound/house.std",
    "ucd/sound/tower.inp",
    "dfise/sound/mesa.grd",
    "dfise/sound/via.bnd",
];

/// Only UCD reads reals in the quick way.
fn is_plain(sample: &str, line: &str) -> bool {
    let is_field = |field: &str| {
        field.parse::<i32>().is_ok()
            || sample.starts_with("ucd/") && field.parse::<f64>().is_ok()
            || field.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    line.split_whitespace().count() > 1 && line.split_whitespace().all(is_field)
}

/// A plus keeps an integer's value, but its line is no longer plain.
fn add_plus(fields: &mut [String]) {
    if let Some(first) = fields.iter_mut().find(|field| field.parse::<u32>().is_ok()) {
        first.insert(0, '+');
    }
}

fn damage(fields: &mut Vec<String>, rng: &mut Rng) {
    const EDGE_CASES: [&str; 14] = [
        "0",
        "-0",
        "-1",
        "2",
        "11",
        "-",
        "2147483647",
        "2147483648",
        "tet",
        "1.5",
        "1e999",
        "nan",
        "1.0d0",
        "1.0E",
    ];
    let (at, value) = (rng.usize(..fields.len()), rng.choice(EDGE_CASES).unwrap());
    match rng.usize(..4) {
        0 => drop(fields.remove(at)),
        1 => fields.insert(at, value.into()),
        _ => fields[at] = value.into(),
    }
}

#[test]
fn a_fault_gives_the_same_findings_below_plain_lines_as_below_others() {
    for sample in SAMPLES {
        let text = fs::read_to_string(repository("corpus").join(sample)).unwrap();
        let spaced = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
        let lines: Vec<_> = text.lines().map(spaced).collect();
        let follows_plain = |&line: &usize| {
            lines[line - 1..=line]
                .iter()
                .all(|line| is_plain(sample, line))
        };
        let targets: Vec<_> = (1..lines.len()).filter(follows_plain).collect();
        let mut with_findings = 0;
        for seed in 0..300 {
            let mut rng = Rng::with_seed(seed);
            let (mut file, line) = (Lines(lines.clone()), *rng.choice(&targets).unwrap());
            file.edit(line, |fields| damage(fields, &mut rng));
            let quick = findings(&check(sample, file.text()));
            file.edit(line - 1, |fields| add_plus(fields));
            assert_eq!(
                findings(&check(sample, file.text())),
                quick,
                "{sample}, seed {seed}"
            );
            with_findings += usize::from(!quick.is_empty());
        }
        assert!(with_findings > 200, "{sample}: {with_findings}");
    }
}
