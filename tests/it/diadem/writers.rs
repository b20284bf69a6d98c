//! What real writers do, though the description does not foresee it.

use super::data_set::{DataSet, ascii, assert_says, binary, header, int16, real64};

fn accepts(edits: &[(&str, &str)]) {
    for (old, new) in edits {
        DataSet::sound().edit(old, new).assert_clean();
    }
}

#[test]
fn only_the_first_word_of_the_first_line_counts() {
    accepts(&[("  {@:ENGLISH", ""), ("  {@:ENGLISH", " {@:ENGLISH")]);
}

#[test]
fn german_words_mean_what_english_ones_do() {
    let german = DataSet::sound()
        .edit("IMPLICIT", "IMPLIZIT")
        .edit("EXPLICIT", "explizit")
        .edit("213,CHANNEL", "213,KANAL")
        .edit("Numeric", "Numerisch")
        .edit("252,No", "252,Nein");
    for word in ["steigend", "nicht berechnet"] {
        german.clone().edit("increasing", word).assert_clean();
    }
    for word in ["fallend", "nicht monoton"] {
        german
            .clone()
            .edit("increasing", word)
            .only_finding("diadem/false-monotony");
    }
    german.clone().edit("Numerisch", "Zeit").assert_clean();
    german
        .edit("Nein", "Ja")
        .only_finding("diadem/false-novalue-flag");
}

#[test]
fn keys_and_values_may_be_padded() {
    accepts(&[
        ("101,Bench", "  1,DOS|  2,{@R:504|111, 9.9000000000E+34"),
        ("IMPLICIT", "IMPLIZIT  "),
    ]);
}

#[test]
fn the_encoding_is_taken_from_the_bytes_and_not_from_key_1() {
    let sound = DataSet::sound()
        .edit("101,Bench", "1,DOS")
        .edit("202,s", "202,°C");
    let text = sound.text();
    for header in [
        text.chars().map(|character| character as u8).collect(),
        text.chars()
            .map(|character| {
                if character == '°' {
                    0xf8
                } else {
                    character as u8
                }
            })
            .collect(),
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        text.replace('\n', "\r\n").trim_end().into(),
    ] {
        DataSet {
            header,
            ..sound.clone()
        }
        .assert_clean();
    }
}

#[test]
fn names_and_texts_may_be_long_empty_or_repeated() {
    let long = "x".repeat(300);
    accepts(&[
        (
            "200,Time|202,s",
            &format!("200,{long}|201,{long}|202,{long}"),
        ),
        ("200,Force", "200,Time"),
        ("101,Bench", "101,|102,|103, |111,"),
        ("250,2.5", "250,"),
    ]);
}

#[test]
fn origin_revision_date_and_comments_are_free_text() {
    accepts(&[
        (
            "101,Bench",
            "1,WINDOWS 32Bit|2,{@R:1200 {@V:12.00.4911 {@F:4.00",
        ),
        ("101,Bench", "106,Rig|102,B|106,123456789|102,C"),
        (
            "101,Bench",
            "104,12-31-2019|105,7:05:00|,a comment that starts with a comma",
        ),
        ("101,Bench", "110,#dd.mm.yyyy HH:MM:SS ns"),
        ("101,Bench", "110,no pattern at all"),
    ]);
}

#[test]
fn keys_of_later_editions_are_known() {
    accepts(&[
        ("101,Bench", "120,Arial|121,9|122,Arial|123,9|130,a|133,d"),
        (
            "252,No",
            "255,1|261,1|262,0|263,0|264,d.dd|265,0|275,1.5|280,1|284,5|300,a|301,b",
        ),
    ]);
}

#[test]
fn the_novalue_comes_from_the_header() {
    let channel = binary("Gap", "CHANNEL", "REAL64", "220,2|221,1|251,1.0|252,Yes");
    DataSet::new(&header("111,9.9E+300", &[&channel]))
        .with("run.bin", real64(&[1.0, 9.9e300]))
        .assert_clean();
    DataSet::new(&header("", &[&channel]))
        .with("run.bin", real64(&[1.0, 9.9e34]))
        .assert_clean();
}

#[test]
fn high_to_low_is_little_endian() {
    let swapped = DataSet::sound().edit("High -> Low", "Low -> High");
    assert!(!swapped.check().findings.is_empty());
    swapped
        .with("run.bin", [0, 3, 0, 10, 0, 10, 0, 250])
        .assert_clean();
}

#[test]
fn offset_and_factor_default_to_0_and_1() {
    accepts(&[(
        "240,1|241,0.5|250,2.5|251,126|252,No|253,increasing|260,Numeric",
        "250,3.0|251,250.0",
    )]);
}

#[test]
fn a_block_stride_is_derived_from_the_size() {
    let channels = [1, 2].map(|n| {
        binary(
            "Axis",
            "BLOCK",
            "INT16",
            &format!("220,2|221,{n}|250,{n}|251,{n}0"),
        )
    });
    let set = DataSet::new(&header("", &channels));
    set.clone()
        .with("run.bin", int16(&[1, 2, 10, 20]))
        .assert_clean();
    set.clone()
        .with("run.bin", int16(&[1, 2, 0, 10, 20, 0]))
        .assert_clean();
    set.with("run.bin", int16(&[1, 2, 10, 20, 0]))
        .only("diadem/underivable-stride", "220,2");
}

#[test]
fn a_data_file_may_have_any_name_and_spare_bytes() {
    for name in ["Trace 2019_KRCIpo#1.r64", "run.S03", "run.W16", "run"] {
        DataSet::sound()
            .edit("run.bin", name)
            .with(name, int16(&[3, 10, 10, 250, -1]))
            .assert_clean();
    }
}

#[test]
fn a_header_may_have_empty_channels_and_several_data_files() {
    let empty = binary(
        "Unused",
        "BLOCK",
        "REAL32",
        "220,0|221,2|222,2|250,1|251,12|253,decreasing",
    );
    let set = DataSet::new(&header(
        "",
        &[empty, ascii("Text", "CHANNEL", "220,1|221,1")],
    ));
    set.with("run.bin", [])
        .with("run.asc", "1\n")
        .assert_clean();
}

#[test]
fn a_data_file_that_was_renamed_with_its_header_is_suggested() {
    let finding = DataSet::sound()
        .edit("run.bin", "PO07_RYL.BIN")
        .only("diadem/missing-data-file", "211,PO07_RYL.BIN");
    assert_says(&finding, "the folder has `run.bin`");
}

#[test]
fn kvaser_logs_pass() {
    let global = "  1,Windows|  2,{@R:200|101,Log|106,Unit|102,1|103,|104,01.02.2020|105,10:00:00|\
        110,#dd.mm.yyyy hh:nn:ss|111, 99000000000000000000000000000000000.000000|112,High -> Low";
    let time = "200,Time|201,|202,s|210,IMPLICIT|220,2|240,0.000000|241,0.010000|253,increasing|260,Numeric".into();
    let signal = |n| {
        format!(
            "200,S{n}|201,|202,|210,EXPLICIT|211,log.d01|213,BLOCK|214,REAL64|220,2|221,{n}|\
                240,0.000000|241,1.000000|255,1|260,Numeric|261,1|262,0"
        )
    };
    let text = header(global, &[time, signal(1), signal(2)]).replace("|#BEGIN", "||#BEGIN");
    DataSet::new(&text)
        .with("log.d01", real64(&[1.0, 9.9e34, 3.0, 4.0]))
        .assert_clean();
}

#[test]
fn diadat_files_get_only_a_warning_for_their_maximum() {
    let global = "  1,Windows|  2,DiaDat|101,|103,|104,2020-02-01|105,10-00-00|111,9.900000e+034|112,High -> Low";
    let time =
        "200,t|201,|202,s|210,IMPLICIT|213,BLOCK|214,REAL64|220,2|240,0.000000|241,0.010000|\
        250,0.000000|251,0.020000|252,NO|253,increasing|260,Time"
            .into();
    let signal = binary(
        "v",
        "BLOCK",
        "WORD8",
        "220,2|221,1|240,0.000000|241,0.500000|260,Numeric",
    );
    let set = DataSet::new(&header(global, &[time, signal])).with("run.bin", [1, 2]);
    assert_says(
        &set.only("diadem/stale-extreme", "251,0.020000"),
        "write 0.01: the last value is start + (length - 1) × step",
    );
}

#[test]
fn files_of_the_python_writer_get_only_a_warning_for_their_maximum() {
    let global = "  1,Windows|  2,{@R:200|101,Prüfung|103,|104,2020-02-01|105,10:00:00|111,9.9E+34|112,High -> Low";
    let time = "200,Zeit|210,IMPLICIT|220,2|240,0.000000|241,0.500000|250,0.000000|251,1.000000";
    let signal = "200,Druck|210,EXPLICIT|211,run.W16|213,BLOCK|214,REAL64|220,2|221,1|250,0.333333|251,0.666667|252,No";
    let set = DataSet::new(&header(global, &[time, signal]))
        .with("run.W16", real64(&[1.0 / 3.0, 2.0 / 3.0]));
    set.only("diadem/stale-extreme", "251,1.000000");
}
