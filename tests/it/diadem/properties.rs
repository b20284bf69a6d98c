//! Random data sets: sound ones are silent, a planted fault is found, and no cut passes.

use fastrand::Rng;
use meshvet::Settings;

use super::data_set::{DataSet, ascii, binary, header};
use crate::support::{failing, line};

/// The binary types with a function that stores a small whole number in them.
type Store = fn(u8) -> Vec<u8>;
const TYPES: [(&str, Store); 5] = [
    ("WORD8", |value| vec![value]),
    ("INT16", |value| i16::from(value).to_le_bytes().into()),
    ("WORD32", |value| u32::from(value).to_le_bytes().into()),
    ("REAL32", |value| f32::from(value).to_le_bytes().into()),
    ("REAL64", |value| f64::from(value).to_le_bytes().into()),
];

/// A sound data set of one file, whose claims are all stated.
fn random_set(rng: &mut Rng) -> DataSet {
    let (width, length, is_block) = (rng.usize(1..4), rng.usize(1..6), rng.bool());
    let columns: Vec<Vec<u8>> = (0..width)
        .map(|_| (0..length).map(|_| rng.u8(..10)).collect())
        .collect();
    let data_type = TYPES.get(rng.usize(..TYPES.len() + 3));
    let storage = if is_block { "BLOCK" } else { "CHANNEL" };
    let mut channels = Vec::new();
    for (n, values) in columns.iter().enumerate() {
        let position = match (is_block, data_type) {
            (false, _) => format!("221,{}", n * length + 1),
            (true, None) => format!("221,1|223,{}|230,59", n + 1),
            (true, Some(_)) if rng.bool() => format!("221,{}|222,{width}", n + 1),
            (true, Some(_)) => format!("221,{}", n + 1),
        };
        let rest = format!("220,{length}|{position}|{}", claims(values, rng));
        channels.push(data_type.map_or(ascii("C", storage, &rest), |(name, _)| {
            binary("C", storage, name, &rest)
        }));
    }
    let rows: Vec<Vec<u8>> = if is_block {
        (0..length)
            .map(|row| columns.iter().map(|values| values[row]).collect())
            .collect()
    } else {
        columns
            .concat()
            .into_iter()
            .map(|value| vec![value])
            .collect()
    };
    let set = DataSet::new(&header("101,Random", &channels));
    let text_row =
        |row: &Vec<u8>| row.iter().map(u8::to_string).collect::<Vec<_>>().join(";") + "\n";
    match data_type {
        Some((_, store)) => set.with(
            "run.bin",
            rows.concat()
                .into_iter()
                .flat_map(store)
                .collect::<Vec<_>>(),
        ),
        None => set.with("run.asc", rows.iter().map(text_row).collect::<String>()),
    }
}

fn claims(values: &[u8], rng: &mut Rng) -> String {
    let (offset, factor) = (rng.i32(-50..50), [1.0, -1.0, 0.125, 1e-3][rng.usize(..4)]);
    let scaled: Vec<f64> = values
        .iter()
        .map(|&value| f64::from(offset) + f64::from(value) * factor)
        .collect();
    let monotony = match (scaled.is_sorted(), scaled.iter().rev().is_sorted()) {
        (true, _) => "increasing",
        (_, true) => "decreasing",
        _ => "not monotone",
    };
    let [least, greatest] =
        [f64::min, f64::max].map(|pick| scaled.iter().copied().reduce(pick).unwrap());
    format!("240,{offset}|241,{factor}|250,{least:.6}|251,{greatest:.6}|252,No|253,{monotony}")
}

fn seeds(count: u64) -> impl Iterator<Item = (DataSet, Rng)> {
    (0..count)
        .map(Rng::with_seed)
        .map(|mut rng| (random_set(&mut rng), rng))
}

#[test]
fn sound_sets_are_silent() {
    seeds(300).for_each(|(set, _)| set.assert_clean());
}

#[test]
fn a_spoilt_line_gives_one_failing_finding_on_that_line() {
    for (mut set, mut rng) in seeds(400) {
        let in_data = set.files[0].0 == "run.asc" && rng.bool();
        let content = if in_data {
            &mut set.files[0].1
        } else {
            &mut set.header
        };
        let text = String::from_utf8(content.clone()).unwrap();
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        let is_free = |line: &str| {
            ["DIA", "101,", "200,"]
                .iter()
                .any(|start| line.starts_with(start))
        };
        let index = std::iter::repeat_with(|| rng.usize(..lines.len()))
            .find(|&index| !is_free(&lines[index]))
            .unwrap();
        lines[index].push('x');
        *content = (lines.join("\n") + "\n").into_bytes();

        let outcome = set.check();
        assert_eq!(
            (outcome.findings.len(), failing(&outcome).len()),
            (1, 1),
            "{lines:?}: {outcome:?}"
        );
        assert_eq!(line(&outcome.findings[0]), index as u64 + 1, "{lines:?}");
        assert_eq!(
            outcome.findings[0].location.path.ends_with("run.asc"),
            in_data
        );
    }
}

#[test]
fn a_lost_line_of_the_header_gives_one_failing_finding_if_needed_and_never_more() {
    for (set, _) in seeds(12) {
        let text = set.text();
        for lost in 0..text.lines().count() {
            let kept = text
                .split_inclusive('\n')
                .enumerate()
                .filter(|(index, _)| *index != lost);
            let header: String = kept.map(|(_, line)| line).collect();
            let outcome = DataSet {
                header: header.clone().into(),
                ..set.clone()
            }
            .check();
            let line = text.lines().nth(lost).unwrap();
            let found = failing(&outcome).len();
            let is_needed = ["#", "210,", "211,", "214,", "220,"]
                .iter()
                .any(|start| line.starts_with(start));
            assert!(
                found <= 1 && (found == 1 || !is_needed),
                "{found} without {line}:\n{header}"
            );
        }
    }
}

#[test]
fn a_cut_header_fails_unless_it_ends_between_channels() {
    for (set, _) in seeds(6) {
        let folder = set.write();
        for length in "DIAEXTENDED".len()..set.header.len() {
            let rest = &set.header[..length];
            let outcome =
                meshvet::check_bytes(folder.path().join("run.dat"), rest, &Settings::default());
            let rules: Vec<_> = outcome
                .findings
                .iter()
                .map(|finding| finding.rule.name())
                .collect();
            let is_whole = rest.trim_ascii_end().ends_with(b"#ENDCHANNELHEADER");
            assert_eq!(
                rules,
                &["file/truncated"][usize::from(is_whole)..],
                "cut at {length}"
            );
        }
    }
}

#[test]
fn a_cut_data_file_gives_one_failing_finding() {
    for (set, _) in seeds(40) {
        let (name, data) = &set.files[0];
        let without_last_line_end = data.len() - usize::from(name == "run.asc");
        for length in 0..without_last_line_end {
            let outcome = set.clone().with(name, &data[..length]).check();
            assert_eq!(
                failing(&outcome).len(),
                1,
                "cut at {length} of {}: {outcome:?}",
                set.text()
            );
        }
    }
}

#[test]
fn random_damage_never_panics() {
    const PIECES: [&[u8]; 10] = [
        b"",
        b"\n",
        b",",
        b"0",
        b"-",
        b"\xa0",
        b"99999999999999999999",
        b"\n260,Time\n",
        b"\n215,3\n",
        b"e308",
    ];
    let mut settings = Settings::default();
    settings.options.figures = true;
    for (mut set, mut rng) in seeds(1000) {
        for _ in 0..rng.usize(1..5) {
            let content = if rng.usize(..4) == 0 {
                &mut set.files[0].1
            } else {
                &mut set.header
            };
            let at = rng.usize(..=content.len());
            let end = content.len().min(at + rng.usize(..2));
            content.splice(at..end, PIECES[rng.usize(..PIECES.len())].iter().copied());
        }
        assert_eq!(set.check_with(&settings).internal_error, None);
    }
}
