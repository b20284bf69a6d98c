//! The binary form, in both byte orders.

use crate::support::check;

/// Where the words of [`words`] stand.
const CELL_TYPE: usize = 9;
const FIRST_REFERENCE: usize = 10;
const FIRST_X: usize = 13;
const COMPONENTS: usize = 22 + 512;
const FIRST_VALUE: usize = COMPONENTS + 4;

/// A triangle with one value for each node.
fn words() -> Vec<u32> {
    let mut words = vec![3, 1, 1, 0, 0, 3, 1, 1, 3, 2, 1, 2, 3];
    words.extend([0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0].map(f32::to_bits));
    words.extend([0; 512]);
    words.extend([1, 1]);
    words.extend([5.0, 7.0, 5.0, 6.0, 7.0, 0.0].map(f32::to_bits));
    words
}

fn files(words: &[u32]) -> [Vec<u8>; 2] {
    [u32::to_be_bytes, u32::to_le_bytes].map(|order| {
        [7].into_iter()
            .chain(words.iter().copied().flat_map(order))
            .collect()
    })
}

/// The rule and first byte of each finding.
fn found(file: &[u8]) -> Vec<(&'static str, u64)> {
    let findings = check("a.inp", file).findings;
    findings
        .iter()
        .map(|finding| {
            (
                finding.rule.name(),
                finding.location.extent.unwrap().start.byte,
            )
        })
        .collect()
}

#[test]
fn a_sound_file_is_silent() {
    files(&words())
        .iter()
        .for_each(|file| assert_eq!(found(file), []));
}

#[test]
fn a_wrong_word_is_one_finding_at_its_byte() {
    let cases = [
        (CELL_TYPE, 12, "syntax/malformed-record"),
        (CELL_TYPE - 1, 4, "syntax/malformed-record"),
        (FIRST_REFERENCE, 9, "names/undefined"),
        (FIRST_REFERENCE, 1 << 31, "names/undefined"),
        (
            FIRST_X,
            f32::NAN.to_bits(),
            "geometry/non-finite-coordinate",
        ),
        (COMPONENTS, 2, "syntax/count-mismatch"),
        (
            FIRST_VALUE + 1,
            f32::INFINITY.to_bits(),
            "data/non-finite-value",
        ),
        (0, 2, "syntax/count-mismatch"),
        (0, 2_000_000_000, "syntax/count-mismatch"),
    ];
    for (at, word, rule) in cases {
        let mut words = words();
        words[at] = word;
        for file in files(&words) {
            assert_eq!(found(&file), [(rule, 1 + 4 * at as u64)], "word {at}");
        }
    }
}

#[test]
fn a_cut_after_the_header_is_critical() {
    for file in files(&words()) {
        for length in 25..file.len() {
            assert_eq!(
                found(&file[..length]),
                [("file/truncated", length as u64 - 4)],
                "cut at {length}"
            );
        }
    }
}
