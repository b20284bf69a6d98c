//! Files that are read in several pieces and windows.

use std::fmt::Write;

use super::data_set::{DataSet, ascii, assert_says, binary, header};
use crate::support::{json_report, line};

const PIECE: usize = 1 << 18;
const WINDOW: usize = 8 << 20;

/// Asserts that the report is the same for 1 and 8 threads, and returns its messages.
fn messages_for_any_threads(set: &DataSet) -> Vec<String> {
    let folder = set.write();
    let [one, eight] = ["1", "8"].map(|threads| {
        json_report(
            folder.path(),
            &["--isolated", "--threads", threads, "run.dat"],
        )
    });
    assert_eq!(one, eight);
    let findings = one["diagnostics"].as_array().unwrap().iter();
    findings
        .map(|finding| finding["message"].as_str().unwrap().into())
        .collect()
}

#[test]
fn a_binary_value_on_a_boundary_is_read_once() {
    // Six bytes do not divide a piece, so one value lies across each boundary.
    let length = 2 * PIECE / 6;
    for index in PIECE / 6 - 1..=PIECE / 6 + 1 {
        let mut values = vec![[0x84, 0, 0, 0, 0, 0x20]; length];
        values[index] = [0x81, 0, 0, 0, 0, 0];
        let channel = binary(
            "Force",
            "CHANNEL",
            "REAL48",
            &format!("220,{length}|221,1|251,10|253,increasing"),
        );
        let set = DataSet::new(&header("", &[channel])).with("run.bin", values.concat());
        let message = format!(
            "channel `Force` is said to be increasing, but it falls from 10 to 1 at value {}",
            index + 1
        );
        assert_eq!(messages_for_any_threads(&set), [message]);
    }
}

#[test]
fn ascii_faults_on_a_boundary_keep_their_lines() {
    const ROW: usize = "100000;1234567\r\n".len();
    let length = 2 * PIECE / ROW;
    for index in PIECE / ROW - 1..=PIECE / ROW + 2 {
        let mut text = String::new();
        for row in 0..length {
            let (count, value) = if row == index {
                (100_000, "12345x7")
            } else {
                (100_001 + row, "1234567")
            };
            write!(text, "{count};{value}\r\n").unwrap();
        }
        let channels = ["223,1|253,increasing", "223,2"]
            .map(|rest| ascii("C", "BLOCK", &format!("220,{length}|230,59|{rest}")));
        let messages =
            messages_for_any_threads(&DataSet::new(&header("", &channels)).with("run.asc", text));
        let at = index + 1;
        assert!(
            matches!(&messages[..], [fall, bad] if fall.ends_with(&format!("at value {at}")) && bad.starts_with(&format!("value {at} "))),
            "{messages:?}"
        );
    }
}

fn after_title(title_length: usize, first_line: usize) -> DataSet {
    let channel = ascii("Force", "CHANNEL", &format!("220,2|221,{first_line}"));
    let data = format!("1\r\n{}\r\n2\r\nx\r\n", "t".repeat(title_length));
    DataSet::new(&header("", &[channel])).with("run.asc", data)
}

#[test]
fn a_line_end_between_two_windows_counts_once() {
    for title_length in [WINDOW - 4, WINDOW - 1, WINDOW + 5] {
        assert_eq!(
            line(&after_title(title_length, 3).only_finding("syntax/malformed-record")),
            4
        );
    }
}

#[test]
fn a_value_longer_than_a_window_is_a_fault() {
    let finding = after_title(WINDOW + 5, 2).only_finding("syntax/malformed-record");
    assert_says(&finding, "does not end within the first 8 MiB");
}

#[test]
fn a_column_that_is_wrong_throughout_is_one_finding() {
    let channel = ascii("Force", "CHANNEL", "220,100000|221,1");
    let set = DataSet::new(&header("", &[channel])).with("run.asc", "1 N\n".repeat(100_000));
    assert_says(
        &set.only_finding("syntax/malformed-record"),
        "the first of 100000 cases",
    );
}
