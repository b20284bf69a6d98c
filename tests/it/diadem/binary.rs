//! Binary data files: types, byte orders, masks and layouts.

use super::data_set::{DataSet, assert_says, binary, header, int16, real64};

#[test]
fn every_type_is_decoded_in_both_byte_orders() {
    for (data_type, bytes, value) in [
        ("INT16", &[0x18, 0xfc][..], "-1000"),
        ("TWOC16", &[0x18, 0xfc], "-1000"),
        ("INT32", &[0x60, 0x79, 0xfe, 0xff], "-100000"),
        ("WORD8", &[0xc8], "200"),
        ("WORD16", &[0x18, 0xfc], "64536"),
        ("WORD32", &[0x60, 0x79, 0xfe, 0xff], "4294867296"),
        ("REAL32", &(-2.5_f32).to_le_bytes(), "-2.5"),
        ("REAL48", &[0x82, 0, 0, 0, 0, 0xa0], "-2.5"),
        ("REAL64", &(-2.5_f64).to_le_bytes(), "-2.5"),
        ("MSREAL32", &[0, 0, 0xa0, 0x82], "-2.5"),
    ] {
        let reversed = bytes.iter().rev().copied().collect();
        for (order, bytes) in [
            ("112,High -> Low", bytes.to_vec()),
            ("112,Low -> High", reversed),
        ] {
            let channel = binary("Probe", "CHANNEL", data_type, "220,1|221,2|251,7");
            let set = DataSet::new(&header(order, &[channel]))
                .with("run.bin", [vec![0; bytes.len()], bytes].concat());
            let message = set.only("diadem/stale-extreme", "251,7").message;
            assert!(
                message.ends_with(&format!(" is {value}")),
                "{data_type}: {message}"
            );
        }
    }
}

#[test]
fn twoc12_is_checked_for_size_alone() {
    let set = DataSet::sound()
        .edit("INT16", "TWOC12")
        .edit("251,126", "251,7");
    set.assert_clean();
    set.with("run.bin", [0; 7])
        .only_finding("syntax/count-mismatch");
}

#[test]
fn novalues_are_matched_before_scaling_at_the_precision_of_the_type() {
    for (data_type, no_value, bytes) in [
        ("INT16", "-32768", int16(&[i16::MIN])),
        ("REAL32", "9.9E+34", 9.9e34_f32.to_le_bytes().into()),
        ("REAL48", "0.1", vec![0x7d, 0xcd, 0xcc, 0xcc, 0xcc, 0x4c]),
        ("REAL48", "0.1", vec![0x7d, 0xcc, 0xcc, 0xcc, 0xcc, 0x4c]),
        ("MSREAL32", "0.1", vec![0xcd, 0xcc, 0x4c, 0x7d]),
        ("REAL64", "NaN", real64(&[f64::NAN])),
    ] {
        let channel = binary(
            "Gap",
            "CHANNEL",
            data_type,
            &format!("220,1|221,1|241,3|252,Yes|254,{no_value}"),
        );
        DataSet::new(&header("111,5", &[channel]))
            .with("run.bin", bytes)
            .assert_clean();
    }
}

#[test]
fn infinity_is_not_a_novalue_that_the_type_cannot_hold() {
    let channel = binary("Heat", "CHANNEL", "REAL32", "220,2|221,1|251,80|252,No");
    let values = [1.0, f32::INFINITY].map(f32::to_le_bytes).concat();
    let finding = DataSet::new(&header("111,9.9E+300", &[channel]))
        .with("run.bin", values)
        .only_finding("data/non-finite-value");
    assert_eq!(finding.message, "value 2 of channel `Heat` is infinite");
    assert_eq!(finding.location.extent.unwrap().start.byte, 4);
}

#[test]
fn masks_share_a_word_among_channels() {
    let bit = |mask, rest| {
        binary(
            "Bit",
            "CHANNEL",
            "INT16",
            &format!("215,{mask}|220,2|221,1|{rest}"),
        )
    };
    let word = binary("Word", "CHANNEL", "INT16", "220,2|221,1|250,-1");
    let channels = [
        bit(132, "250,4|251,132"),
        bit(16, "241,0.0625|250,0|251,1"),
        word,
    ];
    DataSet::new(&header("", &channels))
        .with("run.bin", int16(&[5, -1]))
        .assert_clean();

    let real = binary("Real", "CHANNEL", "REAL64", "215,1|220,1|221,1|251,2.0");
    DataSet::new(&header("", &[real]))
        .with("run.bin", real64(&[2.0]))
        .only("diadem/mask-on-real", "215,1");
}

fn block(entries: &[&str]) -> DataSet {
    let channels: Vec<_> = entries
        .iter()
        .map(|rest| binary("Axis", "BLOCK", "INT16", rest))
        .collect();
    DataSet::new(&header("", &channels))
        .with("run.bin", int16(&[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]))
}

#[test]
fn a_block_file_may_leave_out_every_position_but_not_one() {
    block(&["220,6|251,11", "220,6|251,12"]).assert_clean();
    block(&["220,6", "220,6|221,2"]).only_finding("diadem/missing-key");
}

#[test]
fn the_odd_length_in_a_block_file_is_the_one_reported() {
    block(&["220,5|221,1", "220,4|221,2", "220,4|221,3"]).only("diadem/unequal-lengths", "220,5");
    block(&["220,7|221,1", "220,6|221,2"]).only("diadem/unequal-lengths", "220,7");
}

#[test]
fn a_preamble_needs_a_stride() {
    block(&["220,4|221,5|222,2|250,5|251,11", "220,4|221,6|222,2|250,6"]).assert_clean();
    block(&["220,4|221,5", "220,4|221,6"]).only("diadem/underivable-stride", "221,6");
}

#[test]
fn overlaps_are_found_within_and_across_strides() {
    for [first, second] in [
        ["221,1|222,3", "221,4|222,3"],
        ["221,1|222,3", "221,2|222,2"],
        ["221,3|222,1", "221,5|222,1"],
    ] {
        block(&[&format!("220,3|{first}"), &format!("220,3|{second}")])
            .only_finding("diadem/overlapping-channels");
    }
    block(&["220,3|221,1|222,4", "220,3|221,2|222,2"]).assert_clean();
}

#[test]
fn a_short_file_gets_one_finding_for_all_its_channels() {
    let finding =
        block(&["220,9|221,1|222,2", "220,9|221,2|222,2"]).only("syntax/count-mismatch", "220,9");
    assert_says(
        &finding,
        "holds only 6 of them, and is too short for 1 other channel as well",
    );
    assert!(finding.related[0].path.ends_with("run.bin"));
}

#[test]
fn counts_beyond_every_file_are_an_ordinary_mismatch() {
    let huge = "9".repeat(30);
    for rest in [
        format!("220,{huge}|221,1"),
        format!("220,2|221,{huge}|222,1"),
        format!("220,{huge}|221,{huge}|222,{huge}"),
    ] {
        block(&[&rest]).only_finding("syntax/count-mismatch");
    }
}
