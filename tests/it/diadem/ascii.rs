//! ASCII data files: notations, dates, and one finding for each cause.

use super::data_set::{DataSet, ascii, assert_says, header};
use crate::support::failing;

const MALFORMED: &str = "syntax/malformed-record";

/// Two columns of three rows, whose second holds 900, -7.5 and 0.
fn table(notation: &str, data: impl Into<Vec<u8>>) -> DataSet {
    let column = |name, rest| ascii(name, "BLOCK", &format!("220,3|{rest}|{notation}"));
    let channels = [
        column("Force", "223,1"),
        column("Travel", "223,2|250,-7.5|251,900"),
    ];
    DataSet::new(&header("", &channels)).with("run.asc", data)
}

#[test]
fn any_separator_decimal_sign_and_exponent_sign_is_read() {
    for (notation, data) in [
        ("230,59", "1;9e2\n2;-7.5\n3;+0\n"),
        ("230,,", "1, 900,spare\n2, -7.5,\n3, 0\n"),
        ("230,32", "  1   900\n2\t-7.5\n 3 0 \n"),
        ("230, ", "1 900\n2 -7.5\n3 0\n"),
        ("230,9", "1\t900\n2\t -7.5\n3\t0\n"),
        ("230,;|231,44|232,D", "1,5;9,0D+02\n2;-7,5\n3;0d0\n"),
        ("230,59|221,3", "title\n\n1;900\n2;-7.5\n3;0\nfooter\n"),
    ] {
        table(notation, data).assert_clean();
    }
}

#[test]
fn harmless_ways_of_saving_change_nothing() {
    let text = "1;900\n2;-7.5\n3;0\n";
    for data in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n").into_bytes(),
        text.trim_end().into(),
        format!("\u{feff}{text}\n\x1a").into_bytes(),
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    ] {
        table("230,59", data).assert_clean();
    }
}

#[test]
fn values_may_have_a_line_each() {
    let by_channel = ["221,1|251,2", "221,3|251,4"]
        .map(|rest| ascii("Force", "CHANNEL", &format!("220,2|{rest}")));
    let by_block = ["221,1|251,3", "221,2|251,4"]
        .map(|rest| ascii("Force", "BLOCK", &format!("220,2|222,2|230,CRLF|{rest}")));
    for channels in [&by_channel, &by_block] {
        DataSet::new(&header("", channels))
            .with("run.asc", "1\n2\n3\n4\n")
            .assert_clean();
    }
    let set = DataSet::new(&header("", &by_block)).with("run.asc", "1\n2\n3\n4\n");
    set.edit("222,2|", "").only_finding("diadem/missing-key");
}

#[test]
fn each_cause_gets_one_finding_that_names_it() {
    for (data, line, words) in [
        (
            "1;9OO\n2;-7.5\n3;0\n",
            "1;9OO",
            "the letter O for the digit 0",
        ),
        ("1;900\n2;****\n3;0\n", "2;****", "overflows its field"),
        (
            "1;900\n2;\n3;0\n",
            "2;",
            "value 2 of channel `Travel` is empty",
        ),
        ("1;900\n2\n3;0\n", "2", "the line has 1 column"),
        ("1;900\n\n2;-7.5\n3;0\n", "", "is empty"),
        ("1,5;900,0\n2,5;-7,5\n3;0\n", "1,5;900,0", "`231,44`"),
        (
            "\"1\";\"900\"\n\"2\";\"-7.5\"\n\"3\";\"0\"\n",
            "\"1\";\"900\"",
            "quotation marks",
        ),
        ("a\t900\nb\t-7.5\nc\t0\n", "a\t900", "`230,9`"),
        ("1;9D2\n2;-7.5\n3;0\n", "1;9D2", "`232,68`"),
        ("−1;900\n−2;−7.5\n−3;0\n", "−1;900", "typographic minus"),
        ("1\t900\n2\t-7.5\n3\t0\n", "1\t900", "`230,9`"),
        ("1,900\n2,-7.5\n3,0\n", "1,900", "`230,44`"),
        (
            "Force;Travel\nN;mm\n1;900\n2;-7.5\n3;0\n",
            "Force;Travel",
            "`221,3`",
        ),
    ] {
        assert_says(&table("230,59", data).only(MALFORMED, line), words);
    }
}

#[test]
fn faults_on_different_lines_get_a_finding_each() {
    let outcome = table("230,59", "1x;900\n2x;-7.5\n3;0x\n").check();
    assert_eq!(
        failing(&outcome),
        [(MALFORMED, 1), (MALFORMED, 2), (MALFORMED, 3)]
    );
}

#[test]
fn a_file_that_is_cut_within_a_line_is_only_too_short() {
    table("230,59", "1;900\n2;-").only("syntax/count-mismatch", "220,3");
}

#[test]
fn commas_between_values_are_not_taken_for_the_declared_decimal_commas() {
    for data in [
        "1.5,900.0\n2.5,-7.5\n3.5,0.0\n",
        "1,900\n2,-7.5\n3,0\n",
        "1,900,4\n2,-7.5,5\n3,0,6\n",
    ] {
        let finding = table("230,59|231,44", data).only_finding(MALFORMED);
        assert!(
            finding.message.contains("separated by `,`, not by `;`"),
            "{finding:?}"
        );
        assert!(finding.help.unwrap().contains("`230,44` and `231,46`"));
    }
    let finding = table("230,59|231,44", "1,5;900\n2,5\n3,5;0\n").only_finding(MALFORMED);
    assert!(
        finding.message.contains("the line has 1 column"),
        "{finding:?}"
    );
}

#[test]
fn a_separator_must_differ_from_the_decimal_sign() {
    table("230,44|231,44", "1,900\n2,-7,5\n3,0\n").only("diadem/ambiguous-separator", "230,44");
}

#[test]
fn two_channels_in_one_column_overlap() {
    table("230,59", "1;900\n2;-7.5\n3;0\n")
        .edit("223,2", "223,01")
        .only("diadem/overlapping-channels", "223,01");
}

#[test]
fn damage_to_the_file_is_critical() {
    table("230,59", "1;900\n2;\0\0\0\n3;0\n").only_finding("file/corrupt");
    table(
        "230,59",
        "1;900\n<<<<<<< HEAD\n2;1\n=======\n2;2\n>>>>>>> b\n",
    )
    .only("file/merge-conflict", "<<<<<<< HEAD");
}

fn dates(global: &str, data: &str) -> DataSet {
    let channel = ascii(
        "Clock",
        "CHANNEL",
        "220,2|221,1|250,1|251,2|253,increasing|260,Time",
    );
    DataSet::new(&header(global, &[channel])).with("run.asc", data)
}

#[test]
fn dates_are_checked_for_form_and_monotony_but_not_for_extremes() {
    let format = "110,#dd.mm.yyyy hh:nn:ss.ffff";
    dates(format, "31.12.1999\n01.01.2000 00:00:00.25\n").assert_clean();
    dates(format, "9.9E+34\n01.01.2000 00:00:00\n").assert_clean();
    dates(format, "01.01.2000 00:00:00.5\n01.01.2000 00:00:00.25\n")
        .only_finding("diadem/false-monotony");
    assert_says(
        &dates(format, "01.01.2000\n01.01.2000 25:00:00\n").only_finding(MALFORMED),
        "no hour 25",
    );
    assert_says(
        &dates(format, "2000-01-01\n2000-01-02\n").only_finding(MALFORMED),
        "does not follow the time format",
    );
}

#[test]
fn a_time_format_may_be_absent_and_an_unknown_one_is_owned_up_to() {
    dates("", "31.12.1999 23:59:59\n01.01.2000\n").assert_clean();
    dates("", "0.5\n1.5\n").assert_clean();
    dates("110,#dd-ttt-yyyy", "01-Jan-2000\n02-Jan-2000\n")
        .only("file/not-checked", "110,#dd-ttt-yyyy");
}
